# SPDX-License-Identifier: GPL-3.0-or-later
"""Pillow and ffmpeg write the files, and say what is in them."""
import os
import struct
import subprocess
import zlib

import numpy as np
import pytest
from gnuradio import sstvconv
from PIL import Image, ImageOps

from support.paths import needs_program
from support.pictures import load, save, scene
from support.pipes import returns, stops
from support.streams import RunSink, chain, flat, post, psnr, run_to_end, running, wait_until


def play(path, **options):
    sink = RunSink()
    run_to_end(chain(sstvconv.picture_source(str(path), **options), sink))
    return sink.pictures()


def ffmpeg(*arguments):
    return subprocess.run(["ffmpeg", "-v", "error", *map(str, arguments)], check=True,
                          capture_output=True).stdout


@pytest.mark.parametrize("kind, name", [
    *((kind, "a.png") for kind in ("1", "L", "P", "RGB")),
    *((kind, "a.jpg") for kind in ("L", "RGB", "CMYK")),
    *(pytest.param(kind, name, marks=needs_program("ffmpeg"))
      for kind, name in (("RGB", "a.bmp"), ("P", "a.gif"), ("RGB", "a.tif"), ("RGB", "a.webp"))),
])
def test_every_kind_of_picture_loads_whatever_it_is_called(tmp_path, kind, name):
    Image.fromarray(scene(61, 47)).convert(kind).save(tmp_path / name, lossless=True, progressive=True)
    expected = load(tmp_path / name)
    (picture,) = play((tmp_path / name).rename(tmp_path / "-i %d;$(x) é.txt"))
    assert psnr(picture.pixels, expected) > 45


def test_sixteen_bits_are_scaled(tmp_path):
    Image.fromarray(np.arange(256, dtype=np.uint16).reshape(16, 16) * 257).save(tmp_path / "a.png")
    assert (play(tmp_path / "a.png")[0].pixels[..., 1].ravel() == np.arange(256)).all()


@pytest.mark.parametrize("kind", ["RGBA", "LA", "P"])
def test_what_is_transparent_is_black(tmp_path, kind):
    rgba = np.full((4, 3, 4), 200, np.uint8)
    rgba[..., 3] = [0, 128, 255]
    Image.fromarray(rgba).convert(kind).save(tmp_path / "a.png")
    assert play(tmp_path / "a.png")[0].pixels[0, :, 0] == pytest.approx([0, 100, 200], abs=1)


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photograph_stands_upright(tmp_path, orientation, name):
    exif = Image.Exif()
    exif[0x112] = orientation
    path = save(tmp_path / name, scene(64, 40), exif=exif)
    expected = np.asarray(ImageOps.exif_transpose(Image.open(path)))
    (picture,) = play(path)
    assert psnr(picture.pixels, expected) > 45
    assert picture.tag["aspect"] == pytest.approx(expected.shape[1] / expected.shape[0])


def png_with_exif_last(path, image, exif):
    image.save(path, "png")
    png, chunk = path.read_bytes(), b"eXIf" + exif.tobytes()[6:]
    path.write_bytes(png[:-12] + struct.pack(">I", len(chunk) - 4) + chunk +
                     struct.pack(">I", zlib.crc32(chunk)) + png[-12:])


@needs_program("ffmpeg")
@pytest.mark.parametrize("write", [
    pytest.param(lambda path, image, exif: image.save(path, "webp", lossless=True, exif=exif), id="WebP"),
    pytest.param(lambda path, image, exif: image.save(path, "tiff", exif=exif), id="TIFF"),
    pytest.param(lambda path, image, exif: image.save(path, "tiff", exif=exif, compression="tiff_lzw"),
                 id="TIFF with its tags last"),
    png_with_exif_last,
])
def test_other_kinds_of_photograph_stand_upright(tmp_path, write):
    exif = Image.Exif()
    exif[0x112] = 6
    write(tmp_path / "a", Image.fromarray(scene(64, 40)), exif)
    assert np.array_equal(play(tmp_path / "a")[0].pixels, np.rot90(scene(64, 40), -1))


def test_a_png_that_has_lost_only_its_end_is_read(tmp_path):
    os.truncate(path := save(tmp_path / "a.png", scene()), path.stat().st_size - 12)
    assert np.array_equal(play(path)[0].pixels, scene())


@pytest.mark.parametrize("name", ["a.png", "a.jpg"])
def test_a_panorama_is_reduced_and_keeps_its_shape(tmp_path, name):
    (picture,) = play(save(tmp_path / name, scene(9000, 96)))
    assert picture.tag["width"] <= 4096 and picture.tag["aspect"] == pytest.approx(9000 / 96)
    assert psnr(picture.pixels, scene(picture.tag["width"], picture.tag["height"])) > 35


@pytest.mark.parametrize("name", ["a.png", "a.jpg"])
@pytest.mark.parametrize("kept, cause", [(None, "No such file"), (0, "is empty"), (0.6, "damaged")])
def test_a_bad_file_is_refused_by_name(tmp_path, name, kept, cause):
    path = tmp_path / name
    if kept is not None:
        os.truncate(save(path, scene()), int(kept * path.stat().st_size))
    with pytest.raises(ValueError, match=f"{name}.*{cause}"):
        sstvconv.picture_source(str(path))


def test_a_slide_show_goes_in_order_and_passes_over_what_is_no_picture(tmp_path, capfd):
    for number in (10, 2, 1):
        save(tmp_path / f"slide {number}.PNG", flat(number), format="png")
    for name in ("notes.txt", "._slide 1.png", "slide 3.png"):
        (tmp_path / name).write_bytes(b"\x89PNG, but no more")
    pictures = play(tmp_path, dwell_s=3)
    assert [(each.pixels.max(), each.tag["time"]) for each in pictures] == [(1, 0), (2, 3), (10, 6)]
    assert "slide 3.png" in "".join(capfd.readouterr())


def test_a_repeat_goes_round_again_on_the_same_clock(tmp_path):
    sink = RunSink()
    top = chain(sstvconv.picture_source(str(save(tmp_path / "a.png", flat(5))), 0.02, True, live=True), sink)
    with running(top):
        wait_until(lambda: sink.count() > 4)
    assert [run.tag["time"] for run in sink.runs()[:4]] == pytest.approx([0, 0.02, 0.04, 0.06])


def test_a_message_changes_the_file_at_once_and_a_bad_one_changes_nothing(tmp_path):
    source, sink = sstvconv.picture_source(str(save(tmp_path / "a.png", flat(5))), 3600, live=True), RunSink()
    with running(chain(source, sink)):
        wait_until(sink.pictures)
        post(source, "path", str(tmp_path / "missing.png"))
        post(source, "path", str(save(tmp_path / "b.png", flat(6))))
        wait_until(lambda: len(sink.pictures()) == 2)
    assert [each.pixels.max() for each in sink.pictures()] == [5, 6]


@needs_program("ffmpeg")
@pytest.mark.parametrize("layout, name", [
    *((layout, "a.y4m") for layout in ("yuv420p", "yuvj420p", "yuv422p", "yuv444p", "gray", "yuv420p10le")),
    ("yuv420p", "a.mkv"), ("yuv420p", "a.mp4"),
])
def test_video_has_the_frames_that_ffmpeg_sees(tmp_path, layout, name):
    still, video = save(tmp_path / "a.png", scene(322, 242)), tmp_path / name
    ffmpeg("-loop", 1, "-r", "30000/1001", "-i", still, "-vf", "hue=h=40*n", "-frames", 4, "-pix_fmt", layout,
           "-strict", -1, video)
    expected = np.frombuffer(ffmpeg("-i", video, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"), np.uint8)
    frames = play(video)
    assert psnr([frame.pixels for frame in frames], expected.reshape(4, 242, 322, 3)) > 38
    assert frames[3].tag["time"] == pytest.approx(3 * 1.001 / 30)


def test_a_video_cut_short_gives_its_whole_frames(tmp_path):
    (tmp_path / "a.y4m").write_bytes((b"YUV4MPEG2 W3 H3 F25:1\n" + 3 * (b"FRAME\n" + 17 * b"\x80"))[:-5])
    assert len(play(tmp_path / "a.y4m")) == 2


PIPED_VIDEO = b"YUV4MPEG2 W4 H4 F25:1 Cmono XCOLORRANGE=FULL\n" + 2 * (b"FRAME\n" + 16 * b"\x07")


@pytest.mark.parametrize("sent", [None, b"", PIPED_VIDEO[:-5], b"\x89PNG" + bytes(99)],
                         ids=["no writer", "silent writer", "half a frame", "half a PNG"])
def test_an_idle_pipe_hangs_nothing(tmp_path, sent):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = os.dup(0) if sent is None else os.open(pipe, os.O_RDWR)
    if sent:
        os.write(writer, sent)
    source, sink = sstvconv.picture_source(str(pipe), live=True), RunSink()
    top = chain(source, sink)
    top.start()
    returns(lambda: source.set_dwell_s(1))
    post(source, "path", str(save(tmp_path / "a.png", flat(5))))
    wait_until(lambda: any(each.pixels.max() == 5 for each in sink.pictures()))
    returns(lambda: source.set_path(str(pipe)))
    stops(top)
    os.close(writer)


def test_a_stop_in_the_middle_of_a_piped_frame_loses_nothing(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    sink = RunSink()
    top = chain(sstvconv.picture_source(str(pipe)), sink)
    top.start()
    with open(pipe, "wb", buffering=0) as writer:
        writer.write(PIPED_VIDEO[:-5])
        wait_until(sink.count)
        stops(top)
        writer.write(PIPED_VIDEO[-5:])
    run_to_end(top)
    assert [each.pixels.min() for each in sink.pictures()] == [7, 7]
