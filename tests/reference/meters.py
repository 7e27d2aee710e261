# SPDX-License-Identifier: GPL-3.0-or-later
"""How good a received picture is."""
from __future__ import annotations

import itertools
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter
from scipy import ndimage

from . import Array
from .composite import card

MOST_RAGGED_PX = 0.35

# Where the test card is flat, as parts of its height and width.
CARD_ROWS = np.r_[14:126:4, 152:180:4, 204:222:4] / 240
CARD_COLUMNS = (np.arange(8)[:, None] * 90 + [52, 57, 62, 67]).ravel() / 720


def load(path: Path | str) -> Array:
    return np.asarray(Image.open(path).convert("RGB"), float)


def psnr(got: Array, sent: Array, lost: tuple[float, float] = (0, 0)) -> float:
    """RGB PSNR in dB, at the best shift of up to 2 pixels across and 1 row down.

    `lost` is a part of the height that is not scored.
    """
    height = np.arange(len(sent))[2:-2] / len(sent)
    scored = (height <= lost[0]) | (height >= lost[1])
    got = np.asarray(got, float)
    error = min(np.mean((np.roll(got, (down, across), (0, 1)) - sent)[2:-2, 4:-4][scored] ** 2)
                for across in range(-2, 3) for down in range(-1, 2))
    return float(10 * np.log10(255 ** 2 / error))


def file_psnr(received: Path, sent: Array) -> float:
    """The same for a file of any size. No file scores what a flat grey picture would."""
    if not received.exists():
        return psnr(np.full_like(sent, 128), sent)
    height, width = sent.shape[:2]
    image = Image.open(received).convert("RGB").resize((width, height), Image.Resampling.LANCZOS)
    return psnr(np.asarray(image), sent)


def raggedness(rgb: Array) -> float:
    """The RMS shift, in pixels, of each row against the mean of the rows two above and two below."""
    soft = ndimage.gaussian_filter1d(np.asarray(rgb, float), 1.2, axis=1)[:, 12:-12]
    gradient = np.gradient(soft, axis=1)
    difference = soft[2:-2] - (soft[:-4] + soft[4:]) / 2
    slope = (gradient[:-4] + 2 * gradient[2:-2] + gradient[4:]) / 4
    shifts = (difference * slope).sum((1, 2)) / ((slope ** 2).sum((1, 2)) + 1e3)
    return float(np.sqrt(np.mean(shifts ** 2)))


def card_error(got: Array, colour: bool = True) -> float:
    """The RMS error, out of 255, over the flat parts of the card, at the best small shift and stretch."""
    sent = 255.0 * card()
    if not colour:
        got, sent = (rgb @ np.array([0.299, 0.587, 0.114]) for rgb in (got, sent))

    def points(image: Array, across: float = 0, down: float = 0, wide: float = 1, tall: float = 1) -> Array:
        places = (CARD_ROWS * tall + down, CARD_COLUMNS * wide + across)
        rows, columns = (np.clip(at * count, 0, count - 1).astype(int)
                         for at, count in zip(places, image.shape))
        return image[np.ix_(rows, columns)]

    fits = itertools.product((-0.02, -0.01, 0, 0.01, 0.02), (-0.03, 0, 0.03), (0.98, 1, 1.02),
                             (0.97, 1, 1.03))
    return min(float(np.sqrt(np.mean((points(got, *fit) - points(sent)) ** 2))) for fit in fits)


def likeness(picture: Path, other: Path) -> float:
    """The RGB correlation of two pictures, both blurred, at the best small shift.

    It tells a right picture from a wrong one, and not a good one from a better one.
    """
    def thumbnail(path: Path) -> Array:
        small = Image.open(path).convert("RGB").resize((160, 120), Image.Resampling.BOX)
        return np.asarray(small.filter(ImageFilter.GaussianBlur(2)), float)

    if not picture.exists():
        return 0.0
    got, known = thumbnail(picture), thumbnail(other).ravel()
    shifted = (np.roll(got, shift, (0, 1)).ravel() for shift in itertools.product(range(-2, 3), range(-3, 4)))
    return max(float(np.nan_to_num(np.corrcoef(pixels, known)[0, 1])) for pixels in shifted)
