# SPDX-License-Identifier: GPL-3.0-or-later
"""The pictures that are sent. The photographs are among scikit-image's sample data."""
from __future__ import annotations

import sys
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

# White, yellow, cyan, green, magenta, red, blue and black.
BAR_COLOURS = np.array([[1, 1, 1], [1, 1, 0], [0, 1, 1], [0, 1, 0],
                        [1, 0, 1], [1, 0, 0], [0, 0, 1], [0, 0, 0]])


def sample_data(name: str) -> Image.Image:
    # Importing skimage.data would take a second, and bring in its downloader.
    # Debian's copy serves any Python, so a conda environment need not take in its many dependencies.
    for folder in (*sys.path, "/usr/lib/python3/dist-packages"):
        if (path := Path(folder, "skimage", "data", name)).exists():
            return Image.open(path).convert("RGB")
    raise FileNotFoundError(f"{name} comes with scikit-image: run scripts/setup test")


def astronaut() -> Image.Image:
    """NASA, public domain."""
    return sample_data("astronaut.png").crop((0, 0, 512, 409))


def coffee() -> Image.Image:
    """Rachel Michetti, CC0."""
    return sample_data("coffee.png").crop((50, 0, 550, 400))


def cq_card() -> Image.Image:
    """What stations send: lettering over a photograph (SpaceX, public domain)."""
    card = sample_data("rocket.jpg").crop((53, 0, 586, 426)).resize((640, 512), Image.Resampling.LANCZOS)
    for text, top, size, colour, outline, outline_width in (
        ("CQ SSTV", 16, 84, "#ffe600", "black", 3),
        ("N0CALL", 380, 64, "white", "#c80000", 3),
        ("14.230 MHz  100 W  dipole at 12 m  RSV 595", 464, 22, "#78ffff", None, 0),
    ):
        ImageDraw.Draw(card).text((24, top), text, colour, ImageFont.truetype("DejaVuSans-Bold.ttf", size),
                                  stroke_width=outline_width, stroke_fill=outline)
    return card


def bars() -> Image.Image:
    """75 % colour bars."""
    return Image.fromarray(np.repeat(191 * BAR_COLOURS, 96, 0)[None].repeat(576, 0).astype(np.uint8))


PICTURES = {"astronaut": astronaut, "coffee": coffee, "cq-card": cq_card, "bars": bars}


@lru_cache(maxsize=None)
def picture(name: str) -> Image.Image:
    return PICTURES[name]()


def picture_file(name: str, folder: Path) -> Path:
    path = folder / f"{name}.png"
    picture(name).save(path, compress_level=1)
    return path
