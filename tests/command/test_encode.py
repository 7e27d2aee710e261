# SPDX-License-Identifier: GPL-3.0-or-later
import io

import numpy as np
import pytest
import soundfile
from gnuradio import sstvconv as module
from PIL import Image

from reference.transmitter import ALL_MODES, MODES
from support.command import refusal, sstvconv
from support.slow_scan import RATE, audio_of, grey_lines
from support.streams import flat, run_of


@pytest.fixture
def photo(tmp_path):
    noise = np.random.default_rng(0).integers(0, 256, (50, 90, 3), np.uint8)
    Image.fromarray(noise).save(tmp_path / "in.png")
    return tmp_path / "in.png"


def encoded(source, *options):
    done = sstvconv("encode", source, "-o", "-", "--rate", "8k", *options)
    return soundfile.read(io.BytesIO(done.stdout))[0]


def test_the_command_and_the_block_give_the_same_audio(photo, tmp_path):
    sstvconv("encode", photo, "-m", "robot24", "-o", tmp_path / "out.wav", "--rate", 11025, "--id", "N0CALL",
             "--fit", "pad", "--level", 0.5, "--repeats", 2, "--keying-tones", "--full-range")
    audio, rate = soundfile.read(tmp_path / "out.wav")
    block = module.sstv_modulator(11025, "robot24", 0.5, "N0CALL", True, 2, "pad", True)
    expected = audio_of(block, [run_of(np.asarray(Image.open(photo)))])
    assert rate == 11025 and len(audio) == len(expected)
    assert np.abs(audio - expected).max() < 2 / 32768


@pytest.mark.parametrize("pattern", ["grey-scale", "moving"])
def test_a_pattern_makes_one_picture(pattern):
    audio = encoded("pattern:" + pattern, "-m", "classic-60")
    assert len(audio) == 8 * RATE and grey_lines(audio).std() > 20


def test_of_a_video_the_current_frame_is_sent_until_it_ends(tmp_path):
    frames = b"".join(b"FRAME\n" + bytes([16 + 10 * second]) * 64 + b"\x80" * 128 for second in range(12))
    (tmp_path / "in.y4m").write_bytes(b"YUV4MPEG2 W8 H8 F1:1 Ip A1:1 C444\n" + frames)
    audio = encoded(tmp_path / "in.y4m", "-m", "classic-60")
    assert len(audio) == 16 * RATE
    assert [np.median(grey_lines(audio, start_s=start)) for start in (0, 8)] == pytest.approx([0, 93], abs=1)


def test_a_recording_is_sent_again_in_another_mode(tmp_path):
    recording = audio_of(module.sstv_modulator(RATE, "robot-bw8"), [run_of(flat(99))])
    soundfile.write(tmp_path / "in.wav", recording, RATE)
    assert np.median(grey_lines(encoded(tmp_path / "in.wav", "-m", "classic-60"))) == pytest.approx(99, abs=2)


def test_a_recording_with_no_picture_gives_status_1_and_no_file(tmp_path):
    soundfile.write(tmp_path / "in.wav", np.zeros(RATE), RATE)
    done = sstvconv("encode", tmp_path / "in.wav", "-m", "martin1", "-o", tmp_path / "out.wav", status=1)
    assert b"no picture" in done.stderr and [file.name for file in tmp_path.iterdir()] == ["in.wav"]


@pytest.mark.parametrize("options, words", [
    (["-m", "martin9"], ["martin9", "martin1", "macdonald-am"]), (["--rate", "4k"], ["4000", "8000"]),
    (["--fit", "zoom"], ["crop, pad, stretch"]), (["--id", "N0CÄLL"], ["character 4"]),
    (["--level", 2], ["level"]), (["--repeats", 1.5], ["whole number"]), (["--repeats", "1e20"], ["1000"])])
def test_a_bad_option_is_refused_and_an_earlier_file_is_kept(photo, tmp_path, options, words):
    (tmp_path / "out.wav").write_text("earlier")
    line = refusal("encode", photo, "-m", "martin1", "-o", tmp_path / "out.wav", *options)
    assert all(word in line for word in words)
    assert (tmp_path / "out.wav").read_text() == "earlier"


@pytest.mark.parametrize("content", [None, b"", b"\x89PNG\r\n\x1a\nbroken"])
def test_a_missing_empty_or_damaged_picture_is_named(tmp_path, content):
    if content is not None:
        (tmp_path / "in.png").write_bytes(content)
    assert "in.png" in refusal("encode", tmp_path / "in.png", "-m", "martin1", "-o", tmp_path / "out.wav")
    assert not (tmp_path / "out.wav").exists()


def listed_modes():
    return [line.split() for line in sstvconv("modes").stdout.decode().splitlines()[1:]]


def test_modes_lists_56_with_their_lengths():
    assert len(listed_modes()) == 56
    assert ["robot36", "320x240", "YUV", "36.9", "VIS", "88"] in listed_modes()


def test_modes_agrees_with_the_reference_table():
    assert [(mode[0], mode[1], mode[-1].replace("phasing", "none")) for mode in listed_modes()] == [
        (mode.name, f"{mode.width}x{mode.height}", mode.vis.lstrip("N").replace("-", "none"))
        for mode in map(ALL_MODES.get, [*MODES, "avt24", "avt94", "fax480"])]


def test_an_id_too_long_for_mmsstv_is_sent_with_a_warning(tmp_path):
    def encode(station_id):
        return sstvconv("encode", "pattern:bars", "-m", "robot-bw8", "--rate", 8000, "--id", station_id, "-o",
                        tmp_path / "a.wav").stderr

    assert not encode(16 * "A")
    assert b"MMSSTV drops an ID of over 16" in encode(17 * "A")


def test_a_morse_id_follows_the_picture(tmp_path):
    for name, options in (("plain.wav", ()), ("morse.wav", ("--morse-id", "TT"))):
        sstvconv("encode", "pattern:bars", "-m", "robot-bw8", "--rate", 8000, *options, "-o", tmp_path / name)
    tail = soundfile.read(tmp_path / "morse.wav")[0][soundfile.info(tmp_path / "plain.wav").frames:]
    assert np.argmax(abs(np.fft.rfft(tail, 32000))) / 4 == pytest.approx(1000, abs=3)
    assert np.mean(tail ** 2) * len(tail) / 8000 == pytest.approx(2 * 0.18 * 0.7 ** 2 / 2, rel=0.1)
