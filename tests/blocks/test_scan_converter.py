# SPDX-License-Identifier: GPL-3.0-or-later
"""The Robot 400, held to its manual."""
import numpy as np
import pmt
import pytest
import soundfile
from gnuradio import blocks, gr, sstvconv
from PIL import Image
from scipy.signal import resample_poly

from support.paths import SHARED, needs_shared
from support.slow_scan import RATE, audio_of, frequency, grey_lines, video
from support.streams import RunSink, chain, cut_buffers, flat, post, run_of, run_source, run_to_end

LINE_S = {60: 1 / 15, 50: 0.06}
BARS = np.repeat([0, 5, 10, 15], 32)


class Bench:
    """A converter whose memory and clock carry on from one run to the next."""

    def __init__(self, **panel):
        self.converter = sstvconv.scan_converter(RATE, **panel)

    def run(self, seconds=0.1, receiver=None, microphone=(), camera=(), tape=(), other=(), seed=None):
        receiver = np.zeros(round(seconds * RATE)) if receiver is None else receiver
        sources = [blocks.vector_source_f(np.asarray(audio, float))
                   for audio in (receiver, microphone, tape, other)]
        sources.insert(2, run_source(camera) if camera else blocks.vector_source_b([], False, 4))
        top, transmitter, display = gr.top_block(), blocks.vector_sink_f(), RunSink()
        for port, source in enumerate(sources):
            top.connect(source, (self.converter, port))
        top.connect((self.converter, 0), transmitter)
        top.connect((self.converter, 1), display)
        if seed is not None:
            cut_buffers(seed, *sources, self.converter)
        run_to_end(top)
        self.audio, self.frames = np.array(transmitter.data()), display.runs()
        self.screens = np.array([frame.pixels[..., 0] for frame in self.frames])
        self.codes = self.screens[-1, ::2, ::2].astype(int) // 17
        return self

    def set(self, **controls):
        for name, value in controls.items():
            post(self.converter, name, value)
        return self

    def snatch(self, picture):
        self.set(memory_input="camera", hold=True, snatch=True)
        return self.run(camera=[run_of(picture, duration=1.0)])

    def sent(self, mains_hz=60, frame=0):
        """The codes in the audio: 11 counts of sync and 128 of picture, after one whole line of sync."""
        line_s = LINE_S[mains_hz]
        return grey_lines(self.audio, 128, line_s, line_s * 11 / 139, 128, line_s * (1 + 129 * frame)) / 17


def ramp():
    return flat(0, 128, 120) + np.linspace(0, 255, 128).astype(np.uint8)[:, None]


def slow_scan(picture, mode="robot400-60"):
    audio = audio_of(sstvconv.sstv_modulator(RATE, mode, fit="stretch"), [run_of(picture)])
    return np.pad(audio, (RATE // 10, RATE // 2))


@pytest.fixture(scope="module")
def grey_six():
    return slow_scan(flat(6 * 17))


def middle(codes):
    return np.median(codes[10:110, 10:110])


def test_there_are_sixteen_levels_and_no_more():
    assert list(np.unique(Bench().snatch(ramp()).screens[-1, :240])) == list(range(0, 256, 17))


def test_the_display_is_square_and_each_line_is_doubled():
    bench = Bench().snatch(np.random.default_rng(0).integers(0, 256, (120, 128, 3)))
    assert [bench.frames[-1].tag[key] for key in ("width", "height", "aspect")] == [256, 256, 1]
    screen = bench.screens[-1]
    assert (screen[0::2] == screen[1::2]).all() and (screen[1:239:2] != screen[2:240:2]).any(axis=1).all()


def test_the_grey_scale_is_codes_0_5_10_and_15():
    assert (Bench(memory_input="grey-scale").run().codes == BARS).all()


def test_a_snatch_has_the_grey_scale_in_its_last_eight_lines():
    codes = Bench().snatch(flat(7 * 17)).codes
    assert (codes[:120] == 7).all() and (codes[120:] == BARS).all()


@pytest.mark.parametrize("mains_hz, frame_s", [(60, 8.6), (50, 7.74)])
def test_a_line_is_139_counts_and_a_frame_is_129_lines(mains_hz, frame_s):
    bench = Bench(mains_hz=mains_hz, memory_input="camera", transmit_select="memory")
    bench.run(frame_s + 0.3, camera=[run_of(flat(0))])
    in_sync = frequency(bench.audio)[100:-100] < 1350
    edges_s = (np.flatnonzero(np.diff(in_sync)) + 101) / RATE
    ends_s, starts_s = edges_s[0::2], edges_s[1::2]
    count_s = LINE_S[mains_hz] / 139
    assert np.diff(starts_s[:119]).mean() == pytest.approx(139 * count_s, abs=2e-6)
    assert (ends_s[1:119] - starts_s[:118]).mean() == pytest.approx(11 * count_s, abs=count_s / 10)
    frame_pulse = np.argmax(ends_s[1:] - starts_s[:len(ends_s) - 1])
    assert ends_s[frame_pulse + 1] - ends_s[0] == pytest.approx(frame_s, abs=1.5 / RATE)
    assert ends_s[0] == pytest.approx(150 * count_s, abs=count_s / 3)
    assert bench.frames[1].tag["time"] == pytest.approx(2 / mains_hz)


def test_continue_snatches_one_whole_field_at_the_start_of_each_frame():
    camera = video([flat(frame % 15 * 17) for frame in range(180)], 10)
    bench = Bench(memory_input="camera", transmit_select="memory").run(17.3, camera=camera)
    assert (np.ptp(bench.screens[:, :240], axis=(1, 2)) == 0).all()
    for frame, code in enumerate([0, 86 % 15]):
        assert bench.sent(frame=frame)[:120, 8:120] == pytest.approx(code, abs=0.3)


def test_a_snatch_of_interlaced_video_takes_one_field_and_never_tears():
    frames = [flat(255, 16, 576) for _ in range(8)]
    for number, frame in enumerate(frames):
        frame[0::2] = number * 17
    halves = [run_of(frame[row:row + 288], height=576, first_row=row, finished=row > 0, time=number / 30,
                     frame_rate=30.0, aspect=4 / 3)
              for number, frame in enumerate(frames) for row in (0, 288)]
    screens = Bench(memory_input="camera", display="camera").run(8 / 30, camera=halves).screens
    assert (screens[:8, :240] == 17 * np.arange(8)[:, None, None]).all()


def test_hold_keeps_the_picture_until_the_next_snatch():
    bench = Bench().snatch(flat(3 * 17))
    assert middle(bench.run(9, camera=[run_of(flat(255))]).codes) == 3
    assert middle(bench.snatch(flat(255)).codes) == 15


def test_the_button_does_nothing_in_continue():
    bench = Bench(memory_input="camera").run(0.2, camera=[run_of(flat(51), duration=0.1)])
    assert middle(bench.set(snatch=True).run(camera=[run_of(flat(255), duration=1.0)]).codes) == 3
    assert middle(bench.set(display="camera").run().codes) == 15


def test_the_camera_is_shown_quantised_and_leaves_the_memory_alone():
    bench = Bench().snatch(flat(51)).set(display="camera")
    assert (bench.run(1.5, camera=[run_of(flat(200))]).screens[-1, :240] == 204).all()
    assert middle(bench.set(display="memory").run().codes) == 3


@pytest.mark.parametrize("select, codes", [("memory", BARS), ("reverse", 15 - BARS)])
def test_the_memory_is_sent_as_it_is_or_reversed(select, codes):
    bench = Bench(memory_input="grey-scale").run(1.234).set(transmit_select=select).run(8.62)
    assert bench.sent()[:, 16::32] == pytest.approx(np.tile(codes[16::32], (128, 1)), abs=0.1)
    assert (bench.screens[100, 0, ::2] == 17 * codes).all()
    assert (bench.set(transmit_select="voice").run(0.2).codes == BARS).all()


@pytest.mark.parametrize("select, blinks_s", [("memory", [8.6, 8.6 + 1 / 30]), ("voice", [])])
def test_the_display_blinks_at_the_end_of_each_frame_sent(select, blinks_s):
    screens = Bench(memory_input="grey-scale", transmit_select=select).run(9).screens
    assert 0.1 + np.flatnonzero(~screens[3:].any(axis=(1, 2))) / 30 == pytest.approx(blinks_s)


@pytest.mark.parametrize("select, jack", [("voice", "microphone"), ("tape", "tape"), ("other", "other")])
def test_transmit_select_passes_on_one_jack(select, jack):
    jacks = {name: np.random.default_rng(seed).normal(size=800).astype(np.float32)
             for seed, name in enumerate(["receiver", "microphone", "tape", "other"])}
    bench = Bench(transmit_select="memory").set(transmit_select=select)
    assert (bench.run(**jacks).audio == jacks[jack]).all()


def test_level_sets_the_amplitude_of_the_slow_scan():
    audio = Bench(transmit_select="memory").set(level=0.2).run(1).audio
    assert audio.std() == pytest.approx(0.2 / np.sqrt(2), rel=0.01)


@pytest.mark.parametrize("jack", ["receiver", "tape", "other"])
def test_memory_input_chooses_the_jack_that_is_stored(jack, grey_six):
    white = slow_scan(flat(255))
    jacks = {"receiver": white, "tape": white, "other": white, jack: grey_six}
    codes = Bench(memory_input="camera", hold=True).set(memory_input=jack, hold=False).run(**jacks).codes
    assert (codes[:, 4:124] == 6).all()


def test_a_received_picture_wipes_down_as_it_arrives(grey_six):
    lines = (Bench().run(receiver=grey_six).screens[:, ::2, 128] > 0).sum(axis=1)
    assert [lines[30 * second] for second in (2, 4, 6)] == pytest.approx([27, 57, 87], abs=4)


@pytest.mark.parametrize("noise, tone", [(0, 0), (0.2, 0), (0.01, 0.3)])
def test_a_signal_that_stops_leaves_the_rest_of_the_memory_alone(noise, tone, grey_six):
    audio = grey_six.copy()
    after = np.arange(len(audio) - 4 * RATE)
    audio[4 * RATE:] = np.random.default_rng(0).normal(0, noise, len(after)) + tone * np.sin(0.3 * after)
    codes = Bench().snatch(flat(255)).set(memory_input="receiver", hold=False).run(receiver=audio).codes
    assert (codes[:55, 4:124] == 6).all() and (codes[59:120] == 15).all()


def test_every_line_of_a_noisy_signal_is_stored(grey_six):
    audio = grey_six + np.random.default_rng(0).normal(0, 0.3, len(grey_six))  # 6 dB in 2500 Hz
    assert Bench().run(receiver=audio).codes.mean(axis=1) == pytest.approx(6, abs=1)


def test_hold_ignores_what_is_received(grey_six):
    assert middle(Bench().snatch(flat(51)).set(memory_input="receiver").run(receiver=grey_six).codes) == 3


@pytest.mark.parametrize("knob, value, code", [("brightness", 0.2, 9), ("brightness", -1, 0),
                                               ("contrast", 3, 3)])
def test_brightness_and_contrast_act_on_their_own_side_only(knob, value, code, grey_six):
    for side, expected in [("receive", [code, 6]), ("snatch", [6, code])]:
        bench = Bench().set(**{f"{side}_{knob}": value})
        assert [middle(bench.run(receiver=grey_six[:3 * RATE]).codes[:35]),
                middle(bench.snatch(flat(6 * 17)).codes)] == expected


@pytest.mark.parametrize("width, filled", [(1, 115), (1.11, 128), (0.5, 58)])
def test_width_makes_a_50_hz_picture_fill_a_60_hz_screen(width, filled):
    codes = Bench().set(width=width).run(receiver=slow_scan(flat(255), "robot400-50")).codes
    assert (codes[60] > 0).sum() == pytest.approx(filled, abs=1)


def test_a_120_line_picture_leaves_the_last_eight_lines():
    bench = Bench().snatch(flat(0)).set(memory_input="receiver", hold=False)
    codes = bench.run(receiver=slow_scan(flat(6 * 17), "classic-60")).codes
    assert (codes[1:120, 4:124] == 6).all() and (codes[120:] == BARS).all()


def test_the_memory_can_be_given_another_size_and_depth():
    bench = Bench().snatch(ramp())
    assert len(np.unique(bench.set(memory_bits=2).run().screens[-1, :200])) == 4
    assert len(np.unique(bench.set(memory_bits=6).snatch(ramp()).screens[-1, :200])) == 64
    assert len(np.unique(bench.set(memory_pixels=16).snatch(ramp()).screens[-1, :200])) == 16
    assert bench.set(memory_lines=200).run().screens.shape[1:] == (400, 256)
    assert bench.set(transmit_select="memory").run(8.7).sent()[[0, 127]][:, [12, 116]] == pytest.approx(
        np.array([[1.3, 13.6], [0, 15]]), abs=0.3)


def test_each_setter_does_what_its_message_does():
    received = slow_scan(ramp())[:2 * RATE]
    settings = {"memory_input": "tape", "hold": True, "display": "camera", "transmit_select": "reverse",
                "level": 0.3, "receive_brightness": 0.2, "receive_contrast": 3.0, "snatch_brightness": 0.2,
                "snatch_contrast": 3.0, "width": 0.7, "memory_pixels": 32, "memory_lines": 32,
                "memory_bits": 2}
    for name, value in settings.items():
        panel = {"transmit_select": "memory", "display": "camera" if name.startswith("snatch") else "memory"}
        plain, by_setter, by_argument = Bench(**panel), Bench(**panel), Bench(**{**panel, name: value})
        getattr(by_setter.converter, "set_" + name)(value)
        for bench in (plain, by_setter, by_argument, by_message := Bench(**panel).set(**{name: value})):
            bench.run(receiver=received, camera=[run_of(ramp())])
            bench.result = bench.screens[-1].tobytes() + bench.audio.tobytes()
        assert plain.result != by_setter.result == by_argument.result == by_message.result, name


def test_bad_controls_are_logged_and_ignored_and_the_picture_stays(capfd):
    bench = Bench().snatch(ramp())
    before = bench.codes
    bad = {"memory_bits": 9, "memory_pixels": 0, "memory_lines": 1.5, "width": float("nan"), "level": "loud",
           "display": "radar", "transmit_select": 3, "receive_contrast": -1, "colour": 1}
    bench.set(**bad)
    for message in (pmt.from_long(3), pmt.make_u8vector(2, 0), pmt.cons(pmt.PMT_T, pmt.PMT_T)):
        bench.converter.to_basic_block()._post(pmt.intern("control"), message)
    assert (bench.run().codes == before).all()
    log = "".join(capfd.readouterr())
    assert log.count(bench.converter.alias() + " :warning") == len(bad) + 3 and "memory, camera" in log


def test_samples_that_are_not_numbers_do_not_poison_it(grey_six):
    rubbish = np.tile([np.nan, np.inf, -np.inf, 1e30], 500)
    assert middle(Bench().run(receiver=np.concatenate([rubbish, np.zeros(RATE), grey_six])).codes) == 6


@pytest.mark.parametrize("seed, memory_input", [(0, "receiver"), (1, "camera")])
def test_buffer_cuts_change_nothing(seed, memory_input):
    pictures = np.random.default_rng(seed).integers(0, 256, (230, 12, 16, 3))
    inputs = {"receiver": slow_scan(pictures[0]), "camera": video(pictures, 25)}
    whole, cut = (Bench(memory_input=memory_input, transmit_select="memory").run(seed=cuts, **inputs)
                  for cuts in (None, seed))
    assert whole.codes.std() > 1
    assert np.array_equal(whole.audio, cut.audio) and np.array_equal(whole.screens, cut.screens)


def test_its_display_keeps_its_rate_however_often_its_input_has_ended():
    bench = Bench()
    for _ in range(10):
        bench.run(0.001)
    assert len(bench.run(1).frames) == 30 + 1  # and one at the end


@pytest.mark.parametrize("options, cause", [({"mains_hz": 55}, "50, 60"),
                                            ({"memory_bits": 9}, "9 bits.*1.*8"),
                                            ({"memory_input": "radio"}, "receiver, tape")])
def test_bad_arguments_are_refused_with_the_choices(options, cause):
    with pytest.raises(ValueError, match=cause):
        sstvconv.scan_converter(**options)


def test_a_second_converter_stores_the_codes_that_the_first_sends():
    first = Bench().snatch(ramp())
    sent = first.codes
    got = Bench().run(receiver=np.pad(first.set(transmit_select="memory").run(8.6).audio, RATE)).codes
    assert (got == sent)[:, 3:-3].mean() > 0.99


def likeness(picture, other):
    small = [np.asarray(Image.fromarray(np.uint8(each)).resize((40, 40), Image.BOX), float).ravel()
             for each in (picture, other)]
    return np.corrcoef(*small)[0, 1]


@needs_shared
def test_a_real_recording_is_shown_on_composite_video_and_sent_on_again():
    audio, rate = soundfile.read(SHARED / "recordings" / "eight-seconds.wav", always_2d=True)
    known = np.asarray(Image.open(SHARED / "recordings" / "eight-seconds.png").convert("L"))
    first = Bench().run(receiver=resample_poly(audio[:, 0], RATE, rate))
    received = first.codes
    assert likeness(17 * received[:120], known) > 0.85

    monitor = RunSink()
    run_to_end(chain(run_source(first.set(hold=True).run(0.3).frames), sstvconv.framestore(720, 480, 30),
                     sstvconv.composite_encoder("mono-525", 13.5e6),
                     sstvconv.composite_decoder("mono-525", 13.5e6), monitor))
    assert likeness(monitor.pictures()[-2].pixels[:, 90:630, 0], 17 * received) > 0.98

    relayed = Bench().run(receiver=first.set(transmit_select="memory").run(9).audio).codes
    assert likeness(17 * relayed, 17 * received) > 0.99
