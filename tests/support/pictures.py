# SPDX-License-Identifier: GPL-3.0-or-later
"""Pictures for tests."""
import numpy as np
from PIL import Image


def scene(width=320, height=256, seed=0):
    """A smooth, colourful picture with no symmetry."""
    coarse = np.random.default_rng(seed).integers(20, 236, (9, 11, 3), np.uint8)
    return np.asarray(Image.fromarray(coarse).resize((width, height), Image.BICUBIC))


def load(path):
    return np.asarray(Image.open(path).convert("RGB"))


def save(path, rgb, **options):
    Image.fromarray(rgb).save(path, **options)
    return path
