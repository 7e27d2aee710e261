# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
import soundfile
from gnuradio import sstvconv as module
from PIL import Image

from support.command import refusal, sstvconv
from support.hacktv import bar_error, bars_picture, hacktv, needs_hacktv, tone_sinad_db
from support.streams import RunSink, chain, run_to_end
from support.tv_reception import SampleSource, composite, with_noise


def picture(path):
    return np.array(Image.open(path).convert("RGB"))


@pytest.mark.parametrize("options", [
    "-s pal", "-s ntsc --format s16", "-s secam --system l --format cs16",
    "-s ntsc --modulation am --format cs8",
    "-s pal --modulation fm --polarity negative --deviation 3M --no-emphasis"])
def test_it_decodes_tv_encode_with_the_same_options(tmp_path, options):
    Image.fromarray(bars_picture()).save(tmp_path / "bars.png")
    words = [*options.split(), "--rate", "16M"]
    sent = sstvconv("tv-encode", tmp_path / "bars.png", *words, "--seconds", 0.1, "-o", "-").stdout
    sstvconv("tv-decode", "-", *words, "-o", tmp_path / "out.png", input=sent)
    assert bar_error(picture(tmp_path / "out.png")) <= 8
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bars.png", "out.png"]


@needs_hacktv
def test_hacktvs_picture_and_sound(tmp_path):
    hacktv("i", 16e6).tofile(tmp_path / "i.cf32")
    sstvconv("tv-decode", "i.cf32", "--rate", "16M", "--system", "i", "-o", "i.png", "--audio", "i.wav",
             cwd=tmp_path)
    assert bar_error(picture(tmp_path / "i.png")) <= 8
    assert tone_sinad_db(*soundfile.read(tmp_path / "i.wav")) > 40


@pytest.mark.parametrize("denoise", [True, False])
def test_it_gives_the_same_picture_as_the_block(tmp_path, denoise):
    video, sink = with_noise(composite("pal", 16e6, 3), 20).astype(np.float32), RunSink()
    run_to_end(chain(SampleSource(video), module.composite_decoder(denoise=denoise), sink))
    sstvconv("tv-decode", "-", "--rate", "16M", "-o", tmp_path / "a.png", *["--no-denoise"] * (not denoise),
             input=video.tobytes())
    assert (picture(tmp_path / "a.png") == sink.pictures()[-1].pixels).all()


def test_a_video_starts_with_the_first_whole_frame():
    video = composite("ntsc", 13.5e6, 4)[300000:]
    header, _, frames = sstvconv("tv-decode", "-", "--rate", "13.5M", "-o", "-",
                                 input=video.tobytes()).stdout.partition(b"\n")
    assert b"W720 H480 F30000:1001" in header
    assert len(frames) == 3 * (len("FRAME\n") + 3 * 720 * 480)


def test_a_png_is_the_last_whole_frame_before_the_signal_went(tmp_path):
    video = np.concatenate([composite("pal", 16e6, 3)[:-400000], np.zeros(2000000, np.float32)])
    sstvconv("tv-decode", "-", "--rate", "16M", "-o", tmp_path / "a.png", input=video.tobytes())
    assert bar_error(picture(tmp_path / "a.png")) <= 2


def test_no_picture_is_status_1_and_leaves_no_file(tmp_path):
    noise = with_noise(np.zeros(1500000, np.float32), 0).tobytes()
    done = sstvconv("tv-decode", "-", "--rate", "16M", "-o", tmp_path / "a.y4m", input=noise, status=1)
    assert b"no television picture" in done.stderr and not list(tmp_path.iterdir())


@pytest.mark.parametrize("options, words", [
    ("missing.f32 --rate 16M -o a.png", "missing.f32"), ("in.f32 --rate 16M -s mac -o a.png", "auto"),
    ("in.f32 --rate 8M -s pal -o a.png", "9.9 MS/s"), ("in.f32 --rate 16M -o a.gif", ".y4m"),
    ("in.f32 --rate 16M --format cs8 --modulation none -o a.png", "s16"), ("in.f32 -o a.png", "--rate"),
    ("in.f32 --rate 16M --quality superb -o a.png", "fast"),
    ("in.f32 --rate 16M -o a.png --audio a.wav", "--modulation"),
    ("in.f32 --rate 16M --system i -o a.png --audio in.f32", "would replace the input"),
    ("in.f32 --rate 16M -o nowhere/a.png", "nowhere")])
def test_refusals(tmp_path, options, words):
    (tmp_path / "in.f32").write_bytes(bytes(4000))
    assert words in refusal("tv-decode", *options.split(), cwd=tmp_path)
