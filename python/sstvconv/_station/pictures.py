# SPDX-License-Identifier: GPL-3.0-or-later
"""Between the core's pictures and Qt's."""
from __future__ import annotations

import os
from typing import Any, NamedTuple

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QImage

from ..sstvconv_python import _station_core as core

MODES = {mode.name: mode for mode in core.modes()}
LONGEST_SIDE = 1600  # twice that of the largest mode


class Picture(NamedTuple):
    image: QImage
    aspect: float


def from_image(image: QImage, aspect: float = 0) -> Picture:
    aspect = aspect or image.width() / image.height()
    if max(image.width(), image.height()) > LONGEST_SIDE:
        image = image.scaled(min(image.width(), LONGEST_SIDE), min(image.height(), LONGEST_SIDE),
                             transformMode=Qt.TransformationMode.SmoothTransformation)
    return Picture(image.convertToFormat(QImage.Format_ARGB32_Premultiplied), aspect)


def from_still(still: Any, aspect: float = 0) -> Picture:
    rgba = still.rgba  # the image borrows it
    return from_image(QImage(rgba, still.width, still.height, QImage.Format_RGBA8888), aspect or still.aspect)


def to_still(picture: Picture) -> Any:
    image = picture.image.convertToFormat(QImage.Format_RGBX8888)
    return core.Still(image.constBits().asstring(image.sizeInBytes()), image.width(), image.height(),
                      picture.aspect)


def load(path: str, mode: str = "") -> Picture:
    """Any picture that the command reads, or ValueError. One that was received has the shape of its mode."""
    still = core.load_still(os.fsencode(os.path.expanduser(path)))
    return from_still(still, MODES[mode].aspect if mode in MODES else 0)


def test_card(mode: Any, callsign: str) -> Picture:
    return from_still(core.draw_test_card(mode.width, mode.height, mode.aspect, callsign))
