# SPDX-License-Identifier: GPL-3.0-or-later
"""Video as cameras and editors save it, made by ffmpeg and read off the waveform."""
import subprocess

import numpy as np
import pytest
import soundfile
from gnuradio import sstvconv as module

from support.command import sstvconv
from support.paths import needs_program
from support.streams import RunSink, chain, run_to_end
from support.television import SampleSink

pytestmark = needs_program("ffmpeg")

MONO = ("-s", "mono-625", "--rate", "2M")
AM = ("-s", "mono-625", "--rate", "13.5M", "--modulation", "am", "--system", "b")


def ffmpeg(*arguments, **options):
    return subprocess.run(["ffmpeg", "-v", "error", *map(str, arguments)], check=True, capture_output=True,
                          **options).stdout


def command(path):
    return np.frombuffer(sstvconv("tv-encode", path, *MONO, "-o", "-").stdout, "<f4")


def flowgraph(path):
    sink = SampleSink(np.float32)
    run_to_end(chain(module.picture_source(str(path)), module.framestore(),
                     module.composite_encoder("mono-625", 2e6), sink))
    return sink.samples()


def fields_of(composite):
    """The grey in the middle of 150 lines of each field, in the order in which they are sent."""
    lines = composite.reshape(-1, 625, 128)[:, :, 72] / 0.7 * 255
    return np.stack([lines[:, 90:240], lines[:, 403:553]], 1).reshape(-1, 150)


@pytest.mark.parametrize("encode", [command, flowgraph])
@pytest.mark.parametrize("width, height, order, name, options", [
    (720, 576, "bff", "a.dv", ("-target", "pal-dv")),
    (720, 576, "bff", "a.y4m", ("-vf", "setsar=59/54")),
    (720, 576, "tff", "a.y4m", ("-vf", "setsar=64/45")),
    (640, 480, "bff", "a.y4m", ()),
    (1920, 1080, "tff", "a.mkv", ("-c:v", "ffv1", "-field_order", "tt")),
])
def test_fields_keep_their_order_and_stay_apart(tmp_path, encode, width, height, order, name, options):
    greys = [30, 70, 110, 150, 190, 230]
    frames = np.empty((3, height, width), np.uint8)
    for field, grey in enumerate(greys):
        frames[field // 2, (field + (order == "bff")) % 2::2] = grey
    ffmpeg("-f", "rawvideo", "-pix_fmt", "gray", "-s", f"{width}x{height}", "-i", "-", "-vf",
           f"setfield={order}", "-pix_fmt", "yuv420p", tmp_path / "source.y4m", input=frames.tobytes())
    ffmpeg("-i", tmp_path / "source.y4m", *options, tmp_path / name)
    assert abs(fields_of(encode(tmp_path / name)) - np.c_[greys]).max() < 4


def first_picture(path):
    sink = RunSink()
    run_to_end(chain(module.picture_source(str(path)), sink))
    return sink.pictures()[0].pixels


def test_interlaced_chroma_stays_with_its_field(tmp_path):
    planes = bytes([128] * 16) + 2 * bytes([90, 90, 160, 160])
    (tmp_path / "a.y4m").write_bytes(b"YUV4MPEG2 W4 H4 It C420mpeg2\nFRAME\n" + planes)
    assert list(first_picture(tmp_path / "a.y4m")[:, 0, 0] > 128) == [False, True, False, True]


@pytest.mark.parametrize("header, marker, top", [
    ("I?", "", 1), ("Ip", "", 1), ("Ib", "", 2),
    ("Im", " Ibii", 2), ("Im", " Itii", 1), ("Im", " Ibpp", 1),
])
def test_each_scanning_order_of_y4m(tmp_path, header, marker, top):
    frame = f"FRAME{marker}\n\1\2\3\4"
    (tmp_path / "a.y4m").write_text(f"YUV4MPEG2 W1 H4 {header} Cmono XCOLORRANGE=FULL\n{frame}")
    assert first_picture(tmp_path / "a.y4m")[0, 0, 0] == top


@pytest.mark.parametrize("size, matrix, tag, name", [
    ("1280x720", "bt709", "unknown", "a.y4m"), ("1280x720", "bt709", "unknown", "a.mp4"),
    ("1280x720", "bt709", "bt709", "a.mkv"), ("1280x720", "bt601", "smpte170m", "a.mp4"),
    ("720x576", "bt601", "unknown", "a.mp4"), ("720x576", "bt709", "bt709", "a.mp4"),
])
def test_colours_follow_the_tag_or_else_the_size(tmp_path, size, matrix, tag, name):
    ffmpeg("-f", "lavfi", "-i", f"color=0x28C83C:{size},format=rgb24", "-frames", 1, "-vf",
           f"scale=out_color_matrix={matrix},format=yuv420p", "-colorspace", tag, tmp_path / name)
    assert first_picture(tmp_path / name)[99, 99] == pytest.approx([40, 200, 60], abs=3)


@pytest.mark.parametrize("release_1", [False, True])
def test_our_own_large_y4m_keeps_its_colours(tmp_path, release_1):
    path = tmp_path / "a.y4m"
    run_to_end(chain(module.pattern_generator("bars", 1280, 8, frames=1), module.picture_sink(str(path))))
    if release_1:
        path.write_bytes(path.read_bytes().replace(b" XCOLORMATRIX=BT601", b""))
    assert first_picture(path)[0, 560] == pytest.approx([0, 191, 0], abs=2)


@pytest.mark.parametrize("name, codecs", [("a.mkv", ("ffv1", "pcm_s16le")), ("a.mp4", ("mpeg4", "aac")),
                                          ("a.ts", ("mpeg2video", "mp2"))])
@pytest.mark.parametrize("video_late_s, sound_late_s", [(0.6, 0), (0, 0.6)])
def test_a_flash_and_a_beep_stay_together(tmp_path, name, codecs, video_late_s, sound_late_s):
    ffmpeg("-itsoffset", video_late_s, "-f", "lavfi", "-i",
           f"color=s=64x48:r=25:d={1 - video_late_s},negate=enable='gte(t,{0.79 - video_late_s})'",
           "-itsoffset", sound_late_s, "-f", "lavfi", "-i",
           f"aevalsrc='0.5*sin(6000*t)*gte(t,{0.8 - sound_late_s})':s=48000:d={1 - sound_late_s}",
           "-vsync", "passthrough", "-c:v", codecs[0], "-c:a", codecs[1], tmp_path / name)
    sstvconv("tv-encode", tmp_path / name, *AM, "-o", tmp_path / "a.cs8")
    sstvconv("tv-decode", tmp_path / "a.cs8", *AM, "--format", "cs8", "-o", tmp_path / "b.y4m", "--audio",
             tmp_path / "b.wav")
    greys = ffmpeg("-i", tmp_path / "b.y4m", "-s", "1x1", "-pix_fmt", "gray", "-f", "rawvideo", "-")
    sound, rate = soundfile.read(tmp_path / "b.wav")
    flash_s = np.argmax(np.frombuffer(greys, np.uint8) > 128) / 25
    beep_s = 0.1 + np.argmax(abs(sound[rate // 10:]) > 0.25) / rate
    assert flash_s > 0.7 and beep_s == pytest.approx(flash_s, abs=0.04)
