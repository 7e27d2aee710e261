# SPDX-License-Identifier: GPL-3.0-or-later
"""Sound files as people bring them give the picture that a clean one gives."""
import json
import os
import shutil
import struct
import subprocess

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

from support.command import refusal, sstvconv
from support.paths import needs_program
from support.pictures import load, save, scene
from support.streams import psnr

RATE = 48000


class Clean:
    """A Robot 24 transmission, and the picture that its 16-bit WAV gives."""

    def __init__(self, folder):
        sstvconv("encode", save(folder / "sent.png", scene(160, 120)), "-m", "robot24", "--rate", RATE,
                 "-o", folder / "sent.wav")
        self.audio = np.pad(soundfile.read(folder / "sent.wav")[0], RATE // 2)
        self.path = folder / "clean.wav"
        soundfile.write(self.path, self.audio, RATE)
        self.picture = decode(self.path)
        assert psnr(self.picture, scene(160, 120)) > 33

    def matches(self, path, least_db=42):
        return psnr(decode(path), self.picture) > least_db


def decode(path):
    output = path.with_name("got.png")
    (line,) = sstvconv("decode", path, "-o", output, "--json").stdout.splitlines()
    assert json.loads(line)["complete"]
    return load(output)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return Clean(tmp_path_factory.mktemp("clean"))


@pytest.mark.parametrize("rate", [8000, 11025, 22050, 44100, 96000, 192000])
def test_any_rate(clean, tmp_path, rate):
    soundfile.write(tmp_path / "a.wav", resample_poly(clean.audio, rate, RATE), rate)
    assert clean.matches(tmp_path / "a.wav")


@pytest.mark.parametrize("container, subtype", [
    *(("WAV", subtype) for subtype in ("PCM_U8", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW")),
    ("WAVEX", "PCM_24"), ("WAVEX", "FLOAT"), ("RF64", "PCM_16"), ("AIFF", "PCM_16"), ("FLAC", "PCM_16"),
])
@pytest.mark.parametrize("name", ["A.WAV", "a.mp3"])
def test_any_depth_under_any_name(clean, tmp_path, container, subtype, name):
    soundfile.write(tmp_path / name, clean.audio, RATE, subtype, format=container)
    assert clean.matches(tmp_path / name)


@needs_program("ffmpeg")
@pytest.mark.parametrize("name", ["a.ogg", "a.opus", "a.mp3", "a.m4a"])
def test_compressed_sound_as_a_file_and_through_a_pipe(clean, tmp_path, name):
    subprocess.run(["ffmpeg", "-v", "error", "-i", clean.path, "-b:a", "128k", tmp_path / name], check=True)
    assert clean.matches(tmp_path / name, 36)  # these codecs add noise of their own
    sstvconv("decode", "-", "-o", tmp_path / "piped.png", input=(tmp_path / name).read_bytes())
    assert (load(tmp_path / "piped.png") == load(tmp_path / "got.png")).all()


def streamed(path, *options, twice=False):
    """What ffmpeg writes when it cannot go back to fill in a length."""
    return subprocess.run(["ffmpeg", "-v", "error", "-stream_loop", str(int(twice)), "-i", path, *options,
                           "-"], check=True, capture_output=True).stdout


def with_hole(data):
    at = len(data) // 4
    return data[:at] + bytes(512) + data[at + 512:]


@needs_program("ffmpeg")
@pytest.mark.parametrize("make", [
    pytest.param(lambda wav: streamed(wav, "-q:a", "4", "-f", "mp3", twice=True), id="piped MP3"),
    pytest.param(lambda wav: streamed(wav, "-rf64", "always", "-f", "wav", twice=True), id="piped RF64"),
    pytest.param(lambda wav: 2 * streamed(wav, "-q:a", "4", "-f", "mp3"), id="joined MP3s"),
    pytest.param(lambda wav: 2 * streamed(wav, "-f", "ogg"), id="joined Oggs"),
    pytest.param(lambda wav: 2 * wav.read_bytes(), id="joined WAVs"),
    pytest.param(lambda wav: with_hole(streamed(wav, "-f", "flac", twice=True)), id="FLAC with a hole"),
])
def test_two_pictures_both_come_with_no_ffmpeg(clean, tmp_path, make):
    soundfile.write(tmp_path / "one.wav", resample_poly(clean.audio, 1, 3), RATE // 3)
    (tmp_path / "two").write_bytes(make(tmp_path / "one.wav"))
    done = sstvconv("decode", tmp_path / "two", "-o", tmp_path / "a.png", "--json", env={"PATH": ""})
    first, second = map(json.loads, done.stdout.splitlines())
    assert second["start"] - first["start"] == pytest.approx(len(clean.audio) / RATE, abs=0.12)
    assert psnr(load(tmp_path / "a.png")[70:], clean.picture[70:]) > 30
    assert psnr(load(tmp_path / "a-2.png"), clean.picture) > 30


@needs_program("ffmpeg")
@pytest.mark.parametrize("first, second", [("wav", "mp3"), ("wav", "ogg"), ("wav", "flac"), ("wav", "m4a"),
                                           ("flac", "m4a")])
def test_a_joined_file_that_cannot_be_read_is_told(clean, tmp_path, first, second):
    soundfile.write(tmp_path / f"one.{first}", clean.audio, RATE)
    subprocess.run(["ffmpeg", "-v", "error", "-t", "1", "-i", clean.path, tmp_path / f"two.{second}"],
                   check=True)
    parts = tmp_path / f"one.{first}", tmp_path / f"two.{second}"
    (tmp_path / "both").write_bytes(b"".join(part.read_bytes() for part in parts))
    assert "several files joined" in refusal("decode", "both", "-o", "a.png", cwd=tmp_path)
    assert psnr(load(tmp_path / "a.png"), clean.picture) > 42


@needs_program("ffmpeg")
@pytest.mark.parametrize("ending, said", [("exit 1", "status 1"), ("kill -9 $$", "signal 9")])
def test_an_ffmpeg_that_gives_up_is_told_and_its_picture_is_kept(clean, tmp_path, ending, said):
    subprocess.run(["ffmpeg", "-v", "error", "-i", clean.path, "-c", "copy", tmp_path / "a.mka"], check=True)
    (tmp_path / "ffmpeg").write_text(f'#!/bin/sh\n{shutil.which("ffmpeg")} "$@"\n{ending}\n')
    (tmp_path / "ffmpeg").chmod(0o755)
    line = refusal("decode", "a.mka", "-o", "a.png", cwd=tmp_path, env={**os.environ, "PATH": str(tmp_path)})
    assert "'a.mka'" in line and said in line
    assert (load(tmp_path / "a.png") == clean.picture).all()


def beside_noise(audio):
    return np.column_stack([np.random.default_rng(0).normal(0, 0.3, len(audio)), 0.05 * audio])


def with_nan(audio):
    audio = audio.copy()
    audio[[1000, len(audio) // 2, len(audio) // 3]] = np.nan, np.nan, np.inf
    return audio


def beside_hum(audio):
    return np.column_stack([0.9 * np.sin(2 * np.pi * 50 / RATE * np.arange(len(audio))), 0.2 * audio])


@pytest.mark.parametrize("spoil", [
    pytest.param(lambda audio: np.column_stack([0 * audio, audio]), id="right only"),
    pytest.param(lambda audio: np.column_stack([audio, -audio]), id="antiphase"),
    pytest.param(beside_noise, id="louder noise on the left"),
    pytest.param(beside_hum, id="hum on the left"),
    pytest.param(lambda audio: audio * 10 ** (-50 / 20), id="quiet"),
    pytest.param(lambda audio: audio * 32768, id="float at the scale of integers"),
    pytest.param(lambda audio: np.clip(10 * audio, -1, 1), id="clipped"),
    pytest.param(lambda audio: 0.05 * audio + 0.5, id="offset"),
    pytest.param(with_nan, id="NaN"),
])
def test_careless_recording(clean, tmp_path, spoil):
    soundfile.write(tmp_path / "a.wav", spoil(clean.audio), RATE, "FLOAT")
    assert clean.matches(tmp_path / "a.wav")


@pytest.mark.parametrize("length", [0, 0x7FFFFFFF, 0xFFFFFFFF, 100_000_000])
@pytest.mark.parametrize("piped", [False, True])
def test_extra_chunks_and_a_false_length(clean, tmp_path, length, piped):
    wav = clean.path.read_bytes()
    chunks = b"LIST" + struct.pack("<I", 5) + b"data!\0" + b"bext" + struct.pack("<I", 70000) + bytes(70000)
    size = struct.pack("<I", length)
    odd = b"RIFF" + size + wav[8:36] + chunks + b"data" + size + wav[44:]
    (tmp_path / "a.wav").write_bytes(odd)
    sstvconv("decode", "-" if piped else tmp_path / "a.wav", "-o", tmp_path / "a.png", input=odd * piped)
    assert (load(tmp_path / "a.png") == clean.picture).all()


@pytest.mark.parametrize("name", ["a.wav", "a.flac"])
def test_a_file_cut_short_gives_the_rows_that_it_has(clean, tmp_path, name):
    path = tmp_path / name
    soundfile.write(path, clean.audio, RATE)
    path.write_bytes(path.read_bytes()[:path.stat().st_size // 2 | 1])
    report = json.loads(sstvconv("decode", path, "-o", tmp_path / "a.png", "--json").stdout)
    picture = load(tmp_path / "a.png")
    assert not report["complete"] and psnr(picture[:50], clean.picture[:50]) > 42 and not picture[70:].any()


def test_a_file_with_no_picture_says_so(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.zeros(RATE), RATE)
    assert b"no picture found" in sstvconv("decode", "a.wav", status=1, cwd=tmp_path).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.wav"]


@pytest.mark.parametrize("content, cause", [
    (None, "No such file"), (b"", "is empty"), (b"not a sound at all", "damaged"),
    (b"RIFF\0\0\0\0WAVEfmt ", "damaged"),
    (b"\xff\xfb\x90\x00" + bytes(range(256)), "damaged"),
], ids=["missing", "empty", "text", "WAV", "MP3"])
def test_a_bad_file_gets_one_line(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "a.wav").write_bytes(content)
    line = refusal("decode", "a.wav", cwd=tmp_path)
    assert "'a.wav'" in line and cause in line


@pytest.mark.parametrize("name", ["-", "a.raw"])
def test_raw_samples_with_no_rate_are_told_to_give_it(tmp_path, name):
    samples = (8000 * np.sin(np.arange(8000))).astype("<i2").tobytes()
    (tmp_path / "a.raw").write_bytes(samples)
    assert "--rate" in refusal("decode", name, cwd=tmp_path, input=samples)


def test_a_rate_too_low_gets_the_limits(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.zeros(4000), 4000)
    assert "8000 to 192000" in refusal("decode", "a.wav", cwd=tmp_path)
