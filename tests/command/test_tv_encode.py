# SPDX-License-Identifier: GPL-3.0-or-later
import json
import subprocess

import numpy as np
import pytest
import soundfile
from gnuradio import sstvconv as module

from reference.pictures import picture_file
from support.command import refusal, sstvconv
from support.paths import needs_program
from support.streams import chain, run_to_end
from support.television import SampleSink, assert_waveform_passes, frequency_hz, lowpass, phasor, tuned

MONO = ("-s", "mono-625", "--rate", "2M")
MONO_FRAME = 80000


def samples(*arguments, dtype="<f4", **options):
    return np.frombuffer(sstvconv("tv-encode", *arguments, "-o", "-", **options).stdout, dtype)


def grey_of_each_frame(composite):
    return np.round(composite[149 * 128 + 72::MONO_FRAME] / 0.7 * 255).tolist()


def grey_video(levels, frame_rate):
    frames = (b"FRAME\n" + bytes([level]) * 48 for level in levels)
    return f"YUV4MPEG2 W8 H6 F{frame_rate}:1 Cmono XCOLORRANGE=FULL\n".encode() + b"".join(frames)


@pytest.mark.parametrize("rate", [13.5e6, 16e6, 20e6])
@pytest.mark.parametrize("standard", ["pal", "ntsc", "secam", "pal-m", "pal-n"])
def test_the_waveform_meets_its_standard(tmp_path, standard, rate):
    path = tmp_path / "bars.f32"
    sstvconv("tv-encode", picture_file("bars", tmp_path), "-s", standard, "--rate", rate, "--seconds", 0.09,
             "-o", path)
    assert_waveform_passes(path, standard, rate)


@pytest.mark.parametrize("modulation", ["am", "fm"])
def test_the_command_and_the_blocks_give_the_same_samples(modulation):
    sink = SampleSink(np.complex64)
    run_to_end(chain(module.pattern_generator("moving", frames=2), module.composite_encoder("secam", 16e6),
                     module.atv_modulator("secam", 16e6, modulation), sink))
    command = samples("pattern:moving", "-s", "secam", "--rate", "16M", "--seconds", 0.08, "--modulation",
                      modulation, dtype="<c8")
    assert np.array_equal(command, sink.samples())


@pytest.mark.parametrize("name, dtype, full_scale, modulation",
                         [("s16", "<i2", 32767, "none"), ("cs16", "<i2", 32767, "am"),
                          ("cs8", "i1", 127, "fm")])
def test_integer_formats_are_the_floats_scaled(name, dtype, full_scale, modulation):
    arguments = ("pattern:bars", "-s", "pal", "--rate", "16M", "--seconds", 0.01, "--modulation", modulation)
    integers = samples(*arguments, "--format", name, dtype=dtype)
    assert abs(integers - full_scale * samples(*arguments)).max() <= 0.51


def test_fm_options_reach_the_signal():
    radio = samples("pattern:bars", *MONO, "--seconds", 0.01, "--modulation", "fm", "--deviation", "600k",
                    "--polarity", "negative", "--no-emphasis", "--no-sound", dtype="<c8")
    broad_pulse = radio[20:50]
    assert np.median(frequency_hz(broad_pulse, 2e6)) == pytest.approx(600e3, rel=0.01)


def test_a_video_keeps_its_length_and_speed():
    fast, slow = grey_video([10, 20, 30, 40, 50, 60], 50), grey_video([10, 20], 10)
    assert grey_of_each_frame(samples("-", *MONO, input=fast)) == [10, 30, 50, 60]
    assert grey_of_each_frame(samples("-", *MONO, input=slow)) == [10, 10, 10, 20, 20]


def test_start_skips_and_seconds_holds_the_last_picture():
    composite = samples("-", *MONO, "--start", 0.08, "--seconds", 0.16,
                        input=grey_video([10, 20, 30, 40], 25))
    assert grey_of_each_frame(composite) == [30, 40, 40, 40]


@pytest.mark.parametrize("name", ["pattern:bars", "pattern:moving"])
def test_a_pattern_lasts_one_second(name):
    assert len(samples(name, *MONO)) == 2000000


def test_an_sstv_recording_wipes_down_as_it_arrives(tmp_path):
    sstvconv("encode", "-", "-m", "robot36", "--rate", "8k", "-o", tmp_path / "a.wav",
             input=grey_video([200], 25))
    for start, grey in ((10, 0), (30, 200)):
        composite = samples(tmp_path / "a.wav", *MONO, "--start", start, "--seconds", 0.04)
        assert grey_of_each_frame(composite) == pytest.approx([grey], abs=3)


@needs_program("ffmpeg")
@pytest.mark.parametrize("separate", [False, True])
def test_sound_comes_from_the_video_or_from_a_file(tmp_path, separate):
    film = tmp_path / "film.mkv"
    subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc=d=0.08",
                    "-f", "lavfi", "-i", "sine=1000:d=0.08", "-c:v", "ffv1", "-c:a", "flac", film],
                   check=True)
    source = ("pattern:bars", "--audio", film, "--seconds", 0.08) if separate else (film,)
    radio = samples(*source, "-s", "pal", "--rate", "16M", "--system", "i", dtype="<c8")
    heard = frequency_hz(lowpass(tuned(radio, 5.9996e6, 16e6), 150e3, 16e6)[::16], 1e6)
    assert 2 * abs(phasor(heard, 1000, 1e6)) == pytest.approx(50e3 / 8 * 1.048, rel=0.02)


def test_an_option_of_fm_chooses_fm():
    words = "pattern:bars", "-s", "pal", "--rate", "16M", "--seconds", 0.01, "--polarity", "negative"
    assert np.array_equal(samples(*words), samples(*words, "--modulation", "fm"))


@pytest.mark.parametrize("arguments, words", [
    (("-s", "mac"), "pal, ntsc, secam"),
    (("--rate", "8M"), "the least is 9.9 MS/s"),
    (("--rate", "8M", "--system", "i"), "the least is 12.5 MS/s"),
    (("--system", "z"), "b, g, i"),
    (("--modulation", "pm"), "none, am"),
    (("--modulation", "fm", "--system", "i"), "--system is only for --modulation am"),
    (("--system", "i", "--deviation", "3M"), "--deviation is only for --modulation fm"),
    (("--modulation", "none", "--no-emphasis"), "--no-emphasis is only for --modulation fm"),
    (("--format", "cs8"), "f32"),
    (("--modulation", "fm", "--format", "s16"), "cf32, cs16"),
    (("--seconds", "-1"), "--seconds"),
    (("--audio", "a.wav"), "--modulation am or fm"),
    (("--modulation", "am", "--audio", "missing.wav"), "missing.wav"),
    (("-o", "/dev/full"), "No space left"),
])
def test_a_mistake_gets_one_line_and_harms_no_file(tmp_path, arguments, words):
    earlier = tmp_path / "out.f32"
    earlier.write_text("earlier")
    assert words in refusal("tv-encode", "pattern:bars", "-s", "pal", "--rate", "16M", "-o", earlier,
                            *arguments)
    assert earlier.read_text() == "earlier"


def test_the_sound_is_never_replaced(tmp_path):
    sound = tmp_path / "a.wav"
    sound.write_text("earlier")
    assert "would replace the sound" in refusal("tv-encode", "pattern:bars", "-s", "pal", "--rate", "16M",
                                                "--system", "i", "--audio", sound, "-o", sound)


SHORT_AM = ("pattern:bars", "-s", "pal", "--rate", "16M", "--seconds", 0.01, "--modulation", "am")


def test_the_extension_gives_the_format(tmp_path):
    sstvconv("tv-encode", *SHORT_AM, "-o", tmp_path / "a.cu8")
    assert abs(np.fromfile(tmp_path / "a.cu8", "u1") - 127.5 * (1 + samples(*SHORT_AM))).max() <= 0.51


def test_wav_is_read_by_libsndfile(tmp_path):
    sstvconv("tv-encode", *SHORT_AM, "-o", tmp_path / "a.wav")
    pairs, rate = soundfile.read(tmp_path / "a.wav")
    assert rate == 16e6 and abs(pairs.ravel() - samples(*SHORT_AM)).max() <= 1 / 32768
    assert "WAV cannot hold cs8" in refusal("tv-encode", *SHORT_AM, "--format", "cs8",
                                            "-o", tmp_path / "b.wav")


def test_sigmf_has_the_rate_and_the_datatype(tmp_path):
    sstvconv("tv-encode", *SHORT_AM, "--format", "cs16", "-o", tmp_path / "a.sigmf")
    meta = json.loads((tmp_path / "a.sigmf-meta").read_text())
    assert meta["global"].items() >= {"core:datatype": "ci16_le", "core:sample_rate": 16e6}.items()
    assert meta["captures"] == [{"core:sample_start": 0}] and meta["annotations"] == []
    assert (tmp_path / "a.sigmf-data").stat().st_size == 160000 * 4
