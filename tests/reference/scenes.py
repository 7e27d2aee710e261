# SPDX-License-Identifier: GPL-3.0-or-later
"""Scenes that show how well a decoder parts luma from chroma. Each is a list of RGB frames."""
from __future__ import annotations

from pathlib import Path
from typing import Sequence

import numpy as np
from PIL import Image

from . import Array

WIDTH = 720
HEIGHTS = {"pal": 576, "secam": 576, "ntsc": 480}
TO_YCBCR = np.array([[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]], "f4")


def fitted(image: Image.Image, height: int) -> Array:
    """The picture between black bars on a 4:3 raster."""
    width = min(round(WIDTH * image.width / image.height * 3 / 4), WIDTH)
    raster = Image.new("RGB", (WIDTH, height))
    raster.paste(image.resize((width, height), Image.Resampling.LANCZOS), ((WIDTH - width) // 2, 0))
    return np.asarray(raster)


def panning(image: Image.Image, height: int, count: int, across: float, down: float = 0,
            interlaced: bool = False) -> list[Array]:
    """The picture moves so many pixels and rows a frame. Interlaced, each field has its own instant."""
    scale_x, scale_y = image.width / (WIDTH + across * count), image.height / (height + down * count)

    def view(time: float) -> Array:
        left, top = across * time, down * time
        box = (left * scale_x, top * scale_y, (left + WIDTH) * scale_x, (top + height) * scale_y)
        return np.array(image.resize((WIDTH, height), Image.Resampling.LANCZOS, box))

    frames = [view(time) for time in range(count)]
    for time in range(count * interlaced):
        frames[time][1::2] = view(time + 0.5)[1::2]
    return frames


def zone_plate(height: int) -> Array:
    """Grey rings, which reach half a cycle a pixel at the sides, and half a cycle a row at the top."""
    y, x = np.ogrid[-height // 2:height // 2, -WIDTH // 2:WIDTH // 2]
    grey = 127.5 + 100 * np.cos(np.pi * (x * x / WIDTH + y * y / height))
    return np.repeat(grey.round().astype(np.uint8)[..., None], 3, 2)


def write_y4m(path: Path, frames: Sequence[Array]) -> Path:
    height = len(frames[0])
    timing = "F25:1 It A16:15" if height == 576 else "F30000:1001 It A8:9"
    with open(path, "wb") as file:
        file.write(f"YUV4MPEG2 W{WIDTH} H{height} {timing} C444 XCOLORRANGE=FULL\n".encode())
        for frame in frames:
            planes = TO_YCBCR @ frame.reshape(-1, 3).T + np.array([[0.5], [128.5], [128.5]], "f4")
            file.write(b"FRAME\n" + planes.clip(0, 255).astype(np.uint8).tobytes())
    return path


def psnr_db(got: Array, sent: Array) -> float:
    return float(10 * np.log10(255 ** 2 / np.mean((got.astype("f4") - sent) ** 2)))


def false_colour(got: Array) -> float:
    """The RMS of Cb and Cr together, out of 255, in a picture that was sent grey."""
    return float(np.sqrt(2 * np.mean((got.reshape(-1, 3).astype("f4") @ TO_YCBCR[1:].T) ** 2)))
