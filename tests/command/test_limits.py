# SPDX-License-Identifier: GPL-3.0-or-later
"""Under a cap of 1 GB on memory, what is past a limit is refused and what is within it works."""
import resource
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from support.command import refusal, sstvconv
from support.pictures import load, save, scene
from support.streams import psnr


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def huge_png(path):
    png = bytearray(save(path, scene(8, 8), format="png").read_bytes())
    png[16:24] = struct.pack(">II", 60000, 60000)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    return png


def huge_jpeg(path):
    jpeg = bytearray(save(path, scene(8, 8), format="jpeg").read_bytes())
    size_at = jpeg.index(b"\xff\xc0") + 5
    jpeg[size_at:size_at + 4] = struct.pack(">HH", 60000, 60000)
    return jpeg


def huge_y4m(_):
    return b"YUV4MPEG2 W60000 H60000 F25:1\nFRAME\n"


@pytest.mark.parametrize("make, limit", [(huge_png, "128 megapixels"), (huge_jpeg, "128 megapixels"),
                                         (huge_y4m, "4096")])
def test_a_file_that_claims_to_be_huge_is_refused(tmp_path, make, limit):
    (tmp_path / "huge").write_bytes(make(tmp_path / "huge"))
    line = refusal("encode", "huge", "-m", "martin1", "-o", "a.wav", cwd=tmp_path, preexec_fn=capped)
    assert "60000" in line and limit in line
    assert not (tmp_path / "a.wav").exists()


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
def test_a_fifty_megapixel_photograph_is_sent(tmp_path, name):
    Image.fromarray(scene(160, 120)).resize((8192, 6144), Image.NEAREST).save(tmp_path / name,
                                                                              compress_level=1)
    sstvconv("encode", name, "-m", "robot24", "-o", "a.wav", cwd=tmp_path, preexec_fn=capped)
    sstvconv("decode", "a.wav", "-o", "got.png", cwd=tmp_path)
    assert psnr(load(tmp_path / "got.png"), np.asarray(scene(160, 120))) > 32
