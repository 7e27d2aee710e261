# SPDX-License-Identifier: GPL-3.0-or-later
"""Lays a template's text and the other station's picture over our own, at the raster of a mode."""
from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np
from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QFont, QImage, QPainter, QPainterPath, QPen, QTransform

from .pictures import Picture
from .widgets import fitted


class Template(NamedTuple):
    label: str
    top: str
    bottom: str
    inset: bool = False
    closing: bool = False  # it ends a contact


TEMPLATES = {
    "cq": Template("CQ", "CQ SSTV", "de {me}"),
    "reply": Template("Reply", "{them} {report}", "de {me}", inset=True),
    "73": Template("73", "{them} {report}", "73 de {me}", closing=True),
    "plain": Template("Plain", "", ""),
}
FIELD = re.compile(r"\{(me|them|report)\}")

# In heights of the picture. Lettering this large and this heavily outlined is still read through noise.
MARGIN, LETTERING, OUTLINE, INSET, BORDER = 0.04, 0.115, 0.026, 0.40, 0.008
GLYPH_PIXELS, CAPITAL_PIXELS = 100, 73  # the size at which outlines are taken, before they are scaled


def fill(text: str, fields: dict[str, str]) -> str:
    """In one pass, so that a callsign is never itself searched for fields."""
    return FIELD.sub(lambda found: fields[found[1]], text).strip()


def _scaled(picture: Picture, width: float, height: float) -> QImage:
    """A painter's own scaling skips pixels when it shrinks."""
    return picture.image.scaled(max(round(width), 1), max(round(height), 1),
                                transformMode=Qt.TransformationMode.SmoothTransformation)


def background(picture: Picture, mode: Any, whole: bool) -> QImage:
    """Cropped to the mode's shape or, if `whole`, with black bars."""
    image = QImage(mode.width, mode.height, QImage.Format_RGB32)
    image.fill(Qt.GlobalColor.black)
    shape = mode.aspect / picture.aspect  # of the mode, were the picture square
    width, height = mode.width, mode.height
    if whole:
        width, height = width * min(1 / shape, 1), height * min(shape, 1)
    else:
        full = picture.image.rect()
        kept = fitted(QRectF(full), shape * full.width() / full.height()).toAlignedRect() & full
        picture = Picture(picture.image.copy(kept), mode.aspect)
    scaled = _scaled(picture, width, height)
    painter = QPainter(image)
    painter.drawImage((mode.width - scaled.width()) // 2, (mode.height - scaled.height()) // 2, scaled)
    painter.end()
    return image


def _letter(painter: QPainter, text: str, colour: QColor, aspect: float, baseline: float) -> None:
    font = QFont("DejaVu Sans", weight=QFont.Bold)
    font.setPixelSize(GLYPH_PIXELS)
    path = QPainterPath()
    path.addText(0, 0, font, text)
    box = path.boundingRect()
    if box.isEmpty():
        return
    scale = min(LETTERING / CAPITAL_PIXELS, (aspect - 2 * MARGIN) / box.width())
    path = QTransform(scale, 0, 0, scale, aspect / 2 - scale * box.center().x(), baseline).map(path)
    painter.strokePath(path, QPen(QColor("black"), OUTLINE, join=Qt.PenJoinStyle.RoundJoin))
    painter.fillPath(path, colour)


def compose(under: QImage, mode: Any, top: str, bottom: str, colour: str, inset: Picture | None) -> Picture:
    image = under.copy()
    across, down = mode.width / mode.aspect, mode.height  # pixels in one height of the picture
    painter = QPainter(image)
    painter.setRenderHint(QPainter.Antialiasing)
    painter.scale(across, down)
    last_baseline = 1 - 1.5 * MARGIN
    if inset:
        place = fitted(QRectF(0, 0, INSET * 4 / 3, INSET), inset.aspect)
        place.moveRight(mode.aspect - MARGIN)
        place.moveBottom(last_baseline - LETTERING - 1.5 * MARGIN)
        painter.fillRect(place.adjusted(-BORDER, -BORDER, BORDER, BORDER), QColor("white"))
        painter.drawImage(place, _scaled(inset, place.width() * across, place.height() * down))
    _letter(painter, top, QColor(colour), mode.aspect, 1.5 * MARGIN + LETTERING)
    _letter(painter, bottom, QColor(colour), mode.aspect, last_baseline)
    painter.end()
    return Picture(image if mode.colour else _grey(image), mode.aspect)


def _grey(image: QImage) -> QImage:
    """By the weights of BT.601, as a monochrome mode sends it. Qt's own conversion has others."""
    bgrx = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8).reshape(-1, 4)
    luma = np.rint((bgrx * (0.114, 0.587, 0.299, 0)).sum(axis=1)).astype(np.uint8).tobytes()
    borrowed = QImage(luma, image.width(), image.height(), image.width(), QImage.Format_Grayscale8)
    return borrowed.convertToFormat(QImage.Format_RGB32)
