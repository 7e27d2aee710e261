# SPDX-License-Identifier: GPL-3.0-or-later
"""What the receiver makes of weak, faulty and missing signals."""
import functools
import io
import json
import subprocess

import numpy as np
import pytest
import soundfile

from reference.trials import Trials, recordings_in
from support.command import sstvconv
from support.paths import COMMAND, SHARED, needs_program, needs_shared
from support.pictures import load, save, scene
from support.radio_path import (analytic, ft8, mistuned, morse, music, noise, noisy, of_frequencies, padded,
                                played, rtty, weather_fax)
from support.streams import psnr

RATE = 8000
SIZES = {"robot24": (160, 120), "robot36": (320, 240), "robot-bw8": (160, 120), "robot-bw12": (160, 120),
         "martin2": (320, 256), "martin4": (320, 128), "scottie4": (320, 128), "pd50": (320, 256),
         "mc110-n": (320, 256), "mp73-n": (320, 256), "mr73": (320, 256), "avt90": (320, 240),
         "classic-60": (120, 120), "classic-50": (120, 120), "robot400-60": (128, 128),
         "robot400-50": (128, 128), "macdonald-am": (120, 120), "classic-60-interlaced": (240, 240)}
GREY_MODES = ("robot-bw", "classic", "robot400", "macdonald")
HEADER = int(0.91 * RATE)


def picture(mode, seed=0):
    """A smooth scene with sharp blocks in it, which show any error in timing."""
    width, height = SIZES[mode]
    rgb = scene(width, height, seed).copy()
    rgb[height // 8:-height // 8, width // 4:width // 3] = 230
    rgb[height // 3:height // 2, width // 2:-width // 8] = 25
    grey = np.repeat(np.uint8(rgb @ [[0.299], [0.587], [0.114]] + 0.5), 3, axis=2)
    return grey if mode.startswith(GREY_MODES) else rgb


@pytest.fixture(scope="module")
def send(tmp_path_factory):
    @functools.lru_cache(maxsize=None)
    def audio(mode, *flags, seed=0, rate=RATE):
        path = save(tmp_path_factory.mktemp("sent") / "picture.png", picture(mode, seed))
        wav = sstvconv("encode", path, "-m", mode, "--fit", "stretch", "--rate", rate, *flags, "-o",
                       "-").stdout
        return soundfile.read(io.BytesIO(wav))[0]
    return audio


@pytest.fixture
def receive(tmp_path):
    def pictures(audio, *flags, rate=RATE, status=0):
        soundfile.write(tmp_path / "audio.wav", audio, rate, "FLOAT")
        done = sstvconv("decode", tmp_path / "audio.wav", "-o", f"{tmp_path}/", "--json", *flags,
                        status=status)
        return [{**report, "rgb": load(report["file"])}
                for report in map(json.loads, done.stdout.splitlines())]
    return pictures


def quality(received, mode, rows=slice(None), seed=0):
    assert received["mode"] == mode
    sent, got = picture(mode, seed), received["rgb"]
    return psnr(got[::len(got) // len(sent)][rows][1:], sent[rows][1:])


def seconds(audio):
    return np.arange(len(audio)) / RATE


@pytest.mark.parametrize("offset_hz", [-250, 250])
@pytest.mark.parametrize("mode", ["robot24", "scottie4", "mr73", "mp73-n", "avt90"])
def test_every_kind_of_header_is_read_in_deep_noise_and_off_tune(send, receive, mode, offset_hz):
    audio = mistuned(padded(send(mode), RATE), offset_hz, offset_hz, RATE)[:30 * RATE]
    (received,) = receive(noisy(audio, -5, RATE), "--raw")
    assert received["mode"] == mode
    assert received["offset_hz"] == pytest.approx(offset_hz, abs=12)


@pytest.mark.parametrize("seed", range(4))
def test_the_flicker_of_a_very_weak_picture_is_not_taken_for_another_mode(send, receive, seed):
    pictures = receive(noisy(padded(send("martin2"), RATE), -5, RATE, seed), "--raw")
    assert [(received["mode"], received["complete"]) for received in pictures] == [("martin2", True)]


@pytest.mark.parametrize("mode",
                         ["martin2", "martin4", "scottie4", "robot36", "pd50", "mp73-n", "robot-bw12"])
def test_with_no_header_the_rhythm_and_the_length_tell_the_mode(send, receive, mode):
    (received,) = receive(noisy(mistuned(padded(send(mode)[HEADER:], RATE), 120, 120, RATE), 20, RATE))
    assert received["complete"] and quality(received, mode) > 27


@pytest.mark.parametrize("ppm", [-30000, 30000])
@pytest.mark.parametrize("mode", ["classic-60", "classic-50", "robot400-60", "robot400-50", "macdonald-am"])
def test_the_old_modes_come_frame_after_frame_off_speed(send, receive, mode, ppm):
    frames = receive(noisy(padded(played(send(mode, "--repeats", 3), RATE, ppm), RATE), 25, RATE))
    assert [frame["complete"] for frame in frames] == 3 * [True]
    assert min(quality(frame, mode) for frame in frames) > (25 if mode.endswith("am") else 31)
    assert frames[1]["clock_ppm"] == pytest.approx(ppm, abs=100)


@pytest.mark.parametrize("mode", ["classic-60", "classic-50"])
def test_noise_after_a_frame_does_not_lengthen_it(send, receive, mode):
    frames = receive(noisy(np.tile(padded(send(mode), RATE), 30), 30, RATE), "--raw")
    assert [(frame["mode"], frame["complete"]) for frame in frames] == 30 * [(mode, True)]


def test_the_interlaced_form_is_received_by_name(send, receive):
    mode = "classic-60-interlaced"
    (received,) = receive(padded(send(mode), RATE), "--mode", mode)
    assert quality(received, mode) > 28


def echoing(audio):
    turning = 0.6 * np.exp(2j * np.pi * 0.1 * seconds(audio))
    return audio + (turning * np.roll(analytic(audio), 6)).real


def crashing(audio):
    gate = np.convolve(np.random.default_rng(1).random(len(audio)) < 6 / RATE, np.ones(16), "same")
    return audio + gate * noise(len(audio), -12, RATE, 2)


FAULTS = {
    "drift": (1, lambda audio: mistuned(audio, 100, -100, RATE)),
    "low tuning": (0.5, lambda audio: mistuned(audio, -180, -180, RATE)),
    "slow clock": (1, lambda audio: played(audio, RATE, -10000)),
    "fast clock": (1, lambda audio: played(audio, RATE, 10000)),
    "wow": (1, lambda audio: played(audio, RATE, 0, wow=0.003)),
    "lost buffers": (1, lambda audio: np.delete(audio,
                                                [[at * RATE + i for i in range(777)] for at in (7, 12, 22)])),
    "carrier": (1, lambda audio: audio + 0.5 * np.sin(2 * np.pi * 1811 * seconds(audio))),
    "two carriers": (1, lambda audio: audio + 0.3 * sum(np.sin(2 * np.pi * hz * seconds(audio))
                                                        for hz in (900, 2100))),
    "static": (2.5, crashing),
    "echo": (4, echoing),
    "-50 dB": (0.5, lambda audio: audio * 10 ** -2.5 + 0.2),
    "not a number": (0.5, lambda audio: np.where(np.arange(len(audio)) % 50021 == 9, np.nan, audio)),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_costs_little(send, receive, fault):
    cost_db, spoil = FAULTS[fault]
    audio = noisy(padded(send("scottie4"), RATE), 20, RATE)
    (plain,), (spoilt,) = receive(audio), receive(spoil(audio))
    assert spoilt["complete"]
    assert quality(spoilt, "scottie4") > min(quality(plain, "scottie4"), 36) - cost_db


@pytest.mark.parametrize("lost_ms", [125, 150, 200, 260])
@pytest.mark.parametrize("at_s", [9.0, 17.07])
def test_a_lost_line_of_robot_36_does_not_swap_its_colours(send, receive, at_s, lost_ms):
    audio = noisy(padded(send("robot36"), RATE), 20, RATE)
    (plain,), (spoilt,) = receive(audio), receive(np.delete(audio, int(at_s * RATE) + np.arange(8 * lost_ms)))
    assert quality(spoilt, "robot36", slice(130, 200)) > quality(plain, "robot36", slice(130, 200)) - 3


@pytest.mark.parametrize("rate, gain, least_db",
                         [(48000, 4, 31), (48000, 100, 28), (11025, 4, 25), (8000, 4, 23)])
def test_clipped_audio(send, receive, rate, gain, least_db):
    (received,) = receive(np.clip(gain * send("robot24", rate=rate), -1, 1), rate=rate)
    assert quality(received, "robot24") > least_db


def test_a_fade_of_ten_seconds_is_coasted_through_and_a_short_one_is_filled(send, receive):
    audio = padded(played(send("martin2"), RATE, 3000), RATE)
    audio[10 * RATE:20 * RATE] = audio[40 * RATE:int(40.7 * RATE)] = 0
    (received,) = receive(noisy(audio, 20, RATE))
    assert received["complete"] and quality(received, "martin2", slice(85, None)) > 32


@needs_shared
def test_a_fade_in_an_fm_receiver_leaves_little_green(tmp_path):
    sstvconv("decode", SHARED / "recordings" / "iss-2024-fading.wav", "-o", tmp_path / "a.png")
    red, green, blue = np.moveaxis(load(tmp_path / "a.png")[230:320].astype(int), 2, 0)  # none was sent there
    assert np.mean(green - np.maximum(red, blue) > 80) < 0.002


def test_retuning_in_the_middle_of_a_picture(send, receive):
    audio = padded(send("martin2"), RATE)
    audio = np.where(seconds(audio) < 15, mistuned(audio, 200, 200, RATE), mistuned(audio, -200, -200, RATE))
    (received,) = receive(noisy(audio, 25, RATE))
    assert quality(received, "martin2", slice(140, None)) > 30


@pytest.mark.parametrize("mode, start_s", [("martin2", 21.3), ("robot36", 12.02), ("robot36", 12.17)])
def test_a_recording_that_starts_in_the_middle_gives_the_rest(send, receive, mode, start_s):
    (received,) = receive(noisy(padded(send(mode)[int(start_s * RATE):], RATE, before_s=0), 25, RATE))
    assert not received["complete"] and quality(received, mode, slice(96, None)) > 30
    assert not received["rgb"][:70].any()


def test_a_new_header_or_a_lost_signal_ends_the_picture(send, receive):
    audio = np.concatenate([send("martin2")[:15 * RATE], send("robot24")[:13 * RATE], np.zeros(20 * RATE)])
    first, second = receive(noisy(audio, 25, RATE))
    assert not first["complete"] and quality(first, "martin2", slice(58)) > 30
    assert not second["complete"] and quality(second, "robot24", slice(58)) > 30
    assert not first["rgb"][65:].any() and not second["rgb"][63:].any()


def test_a_faint_header_within_a_picture_does_not_end_it(send, receive):
    audio = padded(send("martin2"), RATE)
    audio[20 * RATE:][:HEADER] += 0.4 * send("robot24")[:HEADER]
    pictures = receive(noisy(audio, 25, RATE), "--raw")
    assert [(received["mode"], received["complete"]) for received in pictures] == [("martin2", True)]


@pytest.mark.parametrize("cut_s", [15.0, 15.1, 15.2])
def test_a_faint_header_ends_a_picture_whose_pulses_have_stopped(send, receive, cut_s):
    audio = np.concatenate([3 * send("martin2")[:int(cut_s * RATE)], send("robot24")])
    _, second = receive(noisy(audio, -5, RATE))
    assert (second["mode"], second["complete"]) == ("robot24", True)
    assert second["start"] == pytest.approx(cut_s + 0.91, abs=0.01)


def speech(words=150):
    rng = np.random.default_rng(0)
    vocabulary = "calling any station your signal is five nine, over. picture follows".split()
    text = " ".join(rng.choice(vocabulary, words))
    voice, rate = soundfile.read(io.BytesIO(subprocess.check_output(["espeak-ng", "--stdout", text])))
    return np.interp(np.arange(0, len(voice), rate / RATE), np.arange(len(voice)), voice)


@needs_program("espeak-ng")
def test_three_pictures_between_speech_and_noise_are_three(send, receive):
    talk, hiss = speech(40), noise(6 * RATE, 0, RATE)
    audio = np.concatenate([talk, send("robot36", "--id", "N0CALL"), hiss, send("classic-60"), talk,
                            send("martin4"), hiss, talk])
    assert [(received["mode"], received["complete"], received["station_id"] or "") for received in
            receive(noisy(audio, 20, RATE))] == [("robot36", True, "N0CALL"), ("classic-60", True, ""),
                                                 ("martin4", True, "")]


@pytest.mark.parametrize("make", [morse, rtty, music, weather_fax, ft8])
def test_other_signals_are_not_pictures(receive, make):
    audio = make(200, RATE)
    assert receive(np.concatenate([audio, noisy(audio, 12, RATE), np.zeros(RATE)]), status=1) == []


@pytest.mark.parametrize("seed", range(3))
def test_a_dial_turned_across_a_carrier_is_not_a_picture(receive, seed):
    t = np.arange(20 * RATE) / RATE
    carrier = 0.7 * of_frequencies(np.where(t < 3, 2500, 1920 - 40 * (t - 3)), RATE)
    assert receive(noisy(carrier, 2, RATE, seed), status=1) == []


def test_restoration_helps_a_weak_signal_and_leaves_a_clean_one(send, receive):
    audio = padded(send("robot24"), RATE)
    for snr_db, least_gain_db in (0, 5), (12, 4), (60, -0.2):
        (raw,), (restored,) = (receive(noisy(audio, snr_db, RATE), *flags) for flags in (["--raw"], []))
        assert quality(restored, "robot24") > quality(raw, "robot24") + least_gain_db


def test_repeats_are_combined_and_another_picture_is_not(send, receive):
    audio = noisy(padded(np.concatenate([send("classic-60", "--repeats", 3), send("classic-60", seed=1)]),
                         RATE), 6, RATE)
    alone, combined = receive(audio), receive(audio, "--combine")
    assert quality(combined[2], "classic-60") > quality(alone[2], "classic-60") + 2
    assert np.array_equal(combined[3]["rgb"], alone[3]["rgb"])


def tones(*spans):
    """Phase-continuous audio from (frequencies, milliseconds) pairs."""
    steps = [(hz, ms / np.size(row)) for row, ms in spans for hz in np.atleast_1d(row)]
    hz, ms = np.transpose(steps)
    edges_s = np.cumsum([0, *ms]) / 1000
    return 0.7 * np.sin(2 * np.pi * np.interp(np.arange(0, edges_s[-1], 1 / 48000), edges_s,
                                              np.cumsum([0, *hz * ms / 1000])))


def vis(code):
    return [(1900, 300), (1200, 10), (1900, 300), (1200, 30),
            *[(1100 if code >> bit & 1 else 1300, 30) for bit in range(8)], (1200, 30)]


@pytest.mark.parametrize("mode, code, scan_ms", [("robot-bw8", 0x82, 59.9), ("robot-bw8", 0x82, 60),
                                                 ("robot-bw12", 0x06, 93)])
def test_robot_grey_modes_as_other_programs_send_them(receive, mode, code, scan_ms):
    rows = 1500 + picture(mode)[..., 0] * (800 / 255)
    audio = tones(*vis(code), *[span for row in rows for span in [(1200, 7), (row, scan_ms)]])
    (received,) = receive(padded(audio, 48000), rate=48000)
    assert quality(received, mode) > 38


def test_mc110_as_its_document_has_it(receive):
    rows = 2044 + picture("mc110-n")[:60].transpose(0, 2, 1) * (256 / 255)
    bits = [(1900 if symbol >> bit & 1 else 2100, 22) for symbol in (0x2D, 0x15, 0x14, 0x01)
            for bit in range(6)]
    lines = [span for row in rows for span in [(1900, 8), (2044, 0.5), *[(scan, 143) for scan in row]]]
    (received,) = receive(tones((1900, 300), (2100, 100), (1900, 22), *bits, *lines), rate=48000)
    assert quality(received, "mc110-n", slice(58)) > 38
    assert abs(received["clock_ppm"]) < 20


@needs_shared
def test_the_recordings_of_other_stations(tmp_path):
    folder, trials = SHARED / "recordings", Trials(COMMAND, tmp_path)
    verdicts = {row["file"]: trials.recording(folder / row["file"], float(row["least_likeness"]))
                for row in recordings_in(folder)}
    assert verdicts and not {name: seen for name, (holds, seen) in verdicts.items() if not holds}
