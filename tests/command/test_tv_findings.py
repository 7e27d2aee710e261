# SPDX-License-Identifier: GPL-3.0-or-later
"""What tv-decode works out about a file, and what it says when an option disagrees."""
import json

import numpy as np
import pytest
import soundfile
from PIL import Image

from reference.pictures import picture
from support.command import sstvconv
from support.hacktv import bar_error

RATE = 13_500_000


@pytest.fixture
def send(tmp_path):
    def encode(options, seconds=0.05, rate=RATE):
        picture("bars").save(tmp_path / "bars.png", compress_level=1)
        words = ["--rate", rate, "--seconds", seconds, *options.split(), "-o", "-"]
        return np.frombuffer(sstvconv("tv-encode", tmp_path / "bars.png", *words).stdout, "f4")
    return encode


@pytest.fixture
def receive(tmp_path):
    """Gives the worst error in the bars, and what was printed."""
    def decode(*words):
        told = sstvconv("tv-decode", *words, "-o", "a.png", cwd=tmp_path).stderr.decode()
        return bar_error(np.asarray(Image.open(tmp_path / "a.png").convert("RGB"))), told
    return decode


@pytest.mark.parametrize("name, dtype, scale, offset", [
    ("a.u8", "u1", 150, 70), ("a.s8", "i1", 100, 0), ("a.u16", "<u2", -9000, 40000),
    ("a.s16", "<i2", 3000, 0), ("a.cu8", "u1", 100, 127.5), ("a.cs16", "<i2", 2000, 0),
    *[(name, "<f4", 1, 0) for name in ("floats.s16", "floats.cs8", "floats.c", "floats")]])
def test_a_format_is_told_by_the_name_unless_the_file_is_floats(tmp_path, send, receive, name, dtype, scale,
                                                                offset):
    samples = send("-s ntsc" + " --modulation am" * (".c" in name)) * scale + offset
    (samples if scale == 1 else samples.round()).astype(dtype).tofile(tmp_path / name)
    assert receive(name, "--rate", RATE)[0] <= 8


def test_wav_and_sigmf_bring_their_own_rate(tmp_path, send, receive):
    pairs = send("-s ntsc --modulation am").reshape(-1, 2) * 0.8
    soundfile.write(tmp_path / "a.wav", pairs, RATE, "PCM_16")
    (pairs * 30000).astype(">i2").tofile(tmp_path / "a.sigmf-data")
    (tmp_path / "a.sigmf-meta").write_text(json.dumps(
        {"global": {"core:datatype": "ci16_be", "core:sample_rate": RATE, "core:version": "1.0.0"}}))
    assert receive("a.wav")[0] <= 8 and receive("a.sigmf-meta")[0] <= 8


@pytest.mark.parametrize("standard", ["pal-60", "ntsc-4.43", "ntsc-j", "pal-m", "pal-n"])
def test_the_rarer_standards_go_both_ways(tmp_path, send, receive, standard):
    send(f"-s {standard}").tofile(tmp_path / "a.f32")
    error, told = receive("a.f32", "--rate", RATE)
    assert error <= 4 and f"video: {standard}," in told


@pytest.mark.parametrize("standard, frame_s", [("pal", 0.04), ("ntsc", 1001 / 30000)])
@pytest.mark.parametrize("modulation", ["none", "am", "fm"])
def test_no_frame_is_lost_to_locking(send, standard, frame_s, modulation):
    for count in (1, 2):
        samples = send(f"-s {standard} --modulation {modulation} --no-sound", count * frame_s)
        video = sstvconv("tv-decode", "-", "--rate", RATE, "-o", "-", input=samples.tobytes()).stdout
        assert video.count(b"FRAME\n") == count


@pytest.mark.parametrize("sent, given, words", [
    ("-s pal", "-s secam", "pal"), ("-s pal", "-s ntsc", "pal"),
    ("-s pal --system b", "--system i", "system"), ("-s pal --system b", "--modulation fm", "modulation"),
    ("-s pal --modulation fm --no-sound", "--polarity negative", "polarity")])
def test_an_option_that_the_signal_belies_is_named(tmp_path, send, sent, given, words):
    send(sent, 0.09).tofile(tmp_path / "a")
    told = sstvconv("tv-decode", "a", "--rate", RATE, *given.split(), "-o", "a.png", cwd=tmp_path,
                    status=int(given in ("-s ntsc", "--modulation fm"))).stderr.decode()
    assert any(line.startswith("sstvconv:") and words in line for line in told.splitlines()), told


@pytest.mark.parametrize("modulation, most", [("none", 12), ("fm", 6)])
def test_secam_at_15_db_keeps_its_colours(tmp_path, send, receive, modulation, most):
    samples = send(f"-s secam --modulation {modulation}", 0.2, 16e6)
    level = 0.7 if modulation == "none" else samples.std()
    noise = np.random.default_rng(0).standard_normal(len(samples), "f4")
    (samples + noise * np.float32(level * 10 ** (-15 / 20))).tofile(tmp_path / "a")
    assert receive("a", "--rate", "16M")[0] <= most
