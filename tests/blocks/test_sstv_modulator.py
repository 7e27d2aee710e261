# SPDX-License-Identifier: GPL-3.0-or-later
import time

import numpy as np
import pytest
from gnuradio import blocks, gr, sstvconv
from scipy.signal import periodogram

from support.slow_scan import RATE, audio_of, frequency, grey_lines, tones_at, video
from support.streams import chain, flat, post, run_of, run_source, run_to_end, running, wait_until

VIS_S = 0.91
BW8_S = VIS_S + 120 * 0.06689709


def send(runs, mode="classic-60", rate=RATE, seed=None, **options):
    return audio_of(sstvconv.sstv_modulator(rate, mode, **options), runs, seed)


def frame_levels(audio):
    """The grey of each flat classic-60 frame."""
    return [round(np.median(grey_lines(audio, start_s=start))) for start in range(0, len(audio) // RATE, 8)]


@pytest.mark.parametrize("rate", [8000, 11025, 22050.5, 44100, 192000])
def test_no_timing_error_builds_up_at_any_rate(rate):
    audio = send([run_of(flat(255))], "robot-bw8", rate, repeats=3, analytic=True)
    assert abs(len(audio) - 3 * BW8_S * rate) <= 0.5
    last_sync_s = 3 * BW8_S - 0.06689709
    first = int((last_sync_s - 0.003) * rate)
    hz = frequency(audio[first:][:int(0.005 * rate)], rate)
    below = np.argmax(hz < 1750)
    crossing = first + 0.5 + np.interp(1750, hz[[below, below - 1]], [below, below - 1])
    assert crossing / rate == pytest.approx(last_sync_s, abs=5e-6)


@pytest.mark.parametrize("mode, width, period", [
    ("robot-bw8", 160, 2), ("robot-bw8", 160, 4), ("robot24", 160, 2), ("robot24", 160, 6),
    ("macdonald-am", 120, 2)])
def test_the_finest_stripes_stay_in_the_voice_band_and_under_full_scale(mode, width, period):
    stripes = flat(0, width, 120)
    stripes[:, np.arange(width) % period < period / 2] = 255
    audio = send([run_of(stripes)], mode, 16000, station_id="N0CALL", keying_tones=True)
    hz, power = periodogram(audio, 16000, nfft=1 << 20, detrend=False)
    assert 10 * np.log10(power[(hz < 200) | (hz > 3600)].sum() / power.sum()) < -55
    assert np.abs(audio).max() < 1


def test_the_analytic_signal_is_the_upper_sideband_of_the_audio():
    runs = [run_of(np.random.default_rng(1).integers(0, 256, (120, 120, 3)))]
    analytic = send(runs, analytic=True)
    assert (analytic.real == send(runs)).all()
    power = np.abs(np.fft.fft(analytic)) ** 2
    assert 10 * np.log10(power[len(power) // 2:].sum() / power.sum()) < -55


def test_level_is_the_amplitude_of_a_steady_tone():
    audio = send([run_of(flat(0))], "robot-bw8", level=0.25, analytic=True)
    assert np.abs(audio[400:2000]) == pytest.approx(0.25, rel=0.003)


def test_keying_tones_lead_the_first_repeat_and_the_id_follows_the_last():
    audio = send([run_of(flat(0))], "robot-bw8", keying_tones=True, repeats=2, station_id="n0call")
    assert tones_at(audio, 0.05 + 0.1 * np.arange(8)) == pytest.approx(
        [1900, 1500, 1900, 1500, 2300, 1500, 2300, 1500], abs=2)
    first_bit_s = 0.8 + 2 * BW8_S + 0.3 + 0.1 + 0.022
    assert len(audio) == round((first_bit_s + 54 * 0.022) * RATE)
    bits = tones_at(audio, first_bit_s + 0.022 * (np.arange(54) + 0.5)) < 2000
    start, *letters, end, check = bits.reshape(-1, 6) @ (1 << np.arange(6))
    assert (start, end, check) == (0x2A, 0x01, np.bitwise_xor.reduce(letters))
    assert bytes(letter + 0x20 for letter in letters) == b"N0CALL"


@pytest.mark.parametrize("full_range, white_hz", [(False, 1500 + 800 * 235 / 255), (True, 2300)])
def test_the_range_of_luma(full_range, white_hz):
    audio = send([run_of(flat(255))], "robot24", full_range=full_range)
    assert tones_at(audio, VIS_S + 0.05) == pytest.approx(white_hz, abs=1)


@pytest.mark.parametrize("fit, white_pixels, white_lines",
                         [("crop", 60, 120), ("pad", 30, 60), ("stretch", 30, 120)])
def test_a_picture_of_another_shape_is_fitted(fit, white_pixels, white_lines):
    wide = flat(0, 240, 120)
    wide[:, 120:180] = 255
    white = grey_lines(send([run_of(wide)], fit=fit)) > 128
    assert (white[60].sum(), white[:, 75].sum()) == (white_pixels, white_lines)


def test_stills_are_sent_in_turn_and_a_slow_picture_when_it_is_finished():
    slow = [run_of(flat(90, 16, 6), height=12, first_row=0, finished=False),
            run_of(flat(90, 16, 6), height=12, first_row=6, finished=True)]
    assert frame_levels(send([run_of(flat(30), duration=100.0), *slow, run_of(flat(200))])) == [30, 90, 200]


def test_frames_with_no_header_run_on_with_no_break():
    audio = send([run_of(flat(0)), run_of(flat(0))], analytic=True)
    assert len(audio) == 16 * RATE
    assert np.abs(audio[8 * RATE - 100:8 * RATE + 100]).min() > 0.6


def test_of_a_video_it_sends_the_frame_that_is_current():
    assert frame_levels(send(video([flat(frame) for frame in range(240)], 10))) == [0, 80, 160]


def test_frames_dropped_from_a_video_do_not_put_it_behind():
    assert frame_levels(send(video([flat(frame) for frame in range(240)], 10)[::2])) == [0, 80, 160]


def test_interlace_sends_even_rows_then_a_pulse_in_mid_line_then_odd_rows():
    picture = flat(0, 240, 240)
    picture[:] = np.arange(240)[:, None, None]
    audio = send([run_of(picture)], "classic-60-interlaced")
    assert len(audio) == round(241 / 15 * RATE)
    lines = grey_lines(audio, lines=241)[:, 70:110].mean(axis=1)
    assert np.delete(lines, 120) == pytest.approx(np.r_[0:240:2, 1:240:2], abs=0.3)
    assert tones_at(audio, 8 + np.array([0.030, 0.036, 0.060])) == pytest.approx([1500, 1200, 1200], abs=15)


@pytest.mark.parametrize("seed", range(3))
def test_buffer_cuts_change_nothing(seed):
    pictures = np.random.default_rng(seed).integers(0, 256, (90, 20, 30, 3))
    runs = [run_of(pictures[0]), *video(pictures, 3), run_of(pictures[1])]
    whole, cut = (send(runs, "robot-bw8", 11025, cuts, station_id="N0CALL") for cuts in (None, seed))
    assert len(whole) > 4 * BW8_S * 11025 and np.array_equal(whole, cut)


def test_switched_off_it_is_silent_and_then_sends_the_picture_as_messages_have_set_it():
    modulator, sink = sstvconv.sstv_modulator(RATE, "martin1", transmit=False), blocks.vector_sink_f()
    top = chain(run_source([run_of(flat(0))]), modulator, blocks.throttle(4, 30 * RATE), sink)
    top.start()
    wait_until(lambda: len(sink.data()) > RATE)
    assert not any(sink.data())
    for name, value in [("mode", "robot-bw8"), ("mode", "nonesuch"), ("level", 0.2), ("level", 7),
                        ("station_id", "A"), ("station_id", "é"), ("transmit", True)]:
        post(modulator, name, value)
    top.wait()
    audio = np.trim_zeros(np.array(sink.data()), "f")
    assert len(audio) == pytest.approx((BW8_S + 0.422 + 24 * 0.022) * RATE, abs=2)
    assert np.abs(audio[400:2000]).max() == pytest.approx(0.2, rel=0.01)


def test_switched_off_after_its_last_picture_it_gives_silence_again():
    modulator, sink = sstvconv.sstv_modulator(RATE, "robot-bw8"), blocks.null_sink(4)
    with running(chain(sstvconv.pattern_generator("bars", 16, 12, 0, live=True), modulator, sink)):
        closed_s = BW8_S + 3  # with the silence that follows a live source's last picture
        wait_until(lambda: sink.nitems_read(0) > closed_s * RATE - 2)
        time.sleep(0.3)
        assert sink.nitems_read(0) < (closed_s + 0.01) * RATE
        modulator.set_transmit(False)
        wait_until(lambda: sink.nitems_read(0) > (closed_s + 1) * RATE)


def test_a_morse_id_follows_the_picture():
    audio = send([run_of(flat(0))], "robot-bw8", morse_id="T")
    assert abs(len(audio) / RATE - (BW8_S + 10 * 0.06)) < 0.01  # a word space and a dash
    assert tones_at(audio, [BW8_S + 8.5 * 0.06]) == pytest.approx([1000], abs=10)


def test_with_resend_each_switching_on_sends_the_still_again():
    modulator, sink = sstvconv.sstv_modulator(RATE, "robot-bw8", resend=True), blocks.vector_sink_f()

    def pictures_sent():
        return np.sum(np.square(sink.data())) / (0.7 ** 2 / 2 * BW8_S * RATE)

    with running(chain(run_source([run_of(flat(0))]), modulator, blocks.throttle(4, 50 * RATE), sink)):
        wait_until(lambda: pictures_sent() > 0.99)
        modulator.set_transmit(True)  # as GRC does when another variable changes
        modulator.set_transmit(False)
        modulator.set_transmit(True)
        wait_until(lambda: pictures_sent() > 1.99)
        post(modulator, "send_again")
        wait_until(lambda: pictures_sent() > 2.99)
    assert pictures_sent() == pytest.approx(3, abs=0.02)


def test_switched_off_it_still_takes_a_video_as_its_time_passes():
    audio = send(video([flat(0)] * 50, 10), transmit=False)
    assert len(audio) >= 5 * RATE and not audio.any()


def test_two_on_one_camera_can_feed_one_block():
    camera = sstvconv.pattern_generator("moving", 160, 120, 25, frames=25 * 40)
    top, adder, sink = gr.top_block(), blocks.add_ff(), blocks.null_sink(4)
    for port, mode in enumerate(["classic-60", "classic-50"]):
        top.connect(camera, sstvconv.sstv_modulator(RATE, mode), (adder, port))
    top.connect(adder, sink)
    run_to_end(top)
    assert sink.nitems_read(0) == 40 * RATE


def test_a_video_that_stops_coming_does_not_stop_the_picture_in_hand():
    camera = sstvconv.pattern_generator("bars", 16, 12, 25, live=True)
    valve, sink = blocks.copy(4), blocks.null_sink(4)
    modulator = sstvconv.sstv_modulator(RATE, "classic-60")
    with running(chain(camera, valve, modulator, blocks.throttle(4, 4 * RATE), sink)):
        wait_until(lambda: sink.nitems_read(0) > 0)
        valve.set_enabled(False)
        wait_until(lambda: sink.nitems_read(0) > 7.9 * RATE)


def test_an_empty_input_ends_it():
    sink = blocks.vector_sink_f()
    run_to_end(chain(blocks.vector_source_b([], False, 4), sstvconv.sstv_modulator(), sink))
    assert not sink.data()


@pytest.mark.parametrize("options, cause", [
    ({"mode": "martin9"}, "martin9.*martin1, martin2.*macdonald-am"),
    ({"sample_rate": 4000}, "4000 Hz.*8000"),
    ({"level": float("nan")}, "level"), ({"repeats": 0}, "repeats"), ({"fit": "zoom"}, "crop, pad"),
    ({"station_id": "N0CALL!"}, "character 7"), ({"station_id": "X" * 33}, "32")])
def test_bad_arguments_are_refused_with_the_choices(options, cause):
    with pytest.raises(ValueError, match=cause):
        sstvconv.sstv_modulator(**options)
