# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of the Picture Display: a title, the picture, and a line of status."""
from __future__ import annotations

import math
from typing import Any

import pmt
from PyQt5.QtCore import QRectF, QSize, Qt, QTimer
from PyQt5.QtGui import QImage, QPainter, QPaintEvent
from PyQt5.QtWidgets import QApplication, QLabel, QSizePolicy, QVBoxLayout, QWidget

POLL_MS = 10  # well inside a frame, so that none is missed
FIGURES = (("snr_db", "SNR {} dB"), ("offset_hz", "{:+} Hz"), ("clock_ppm", "{:+} ppm"))


def describe(tag: dict[str, Any], progress: float) -> str:
    """The status line for a picture's tag."""
    parts = [tag.get("mode", f"{tag['width']} x {tag['height']}")]
    if not tag["finished"] and not tag["frame_rate"]:
        parts.append(f"{progress:.0%}")
    elif "complete" in tag and not tag["frame_rate"]:
        parts.append("complete" if tag["complete"] else "incomplete")
    parts += [form.format(round(tag[key])) for key, form in FIGURES if math.isfinite(tag.get(key, math.nan))]
    if "station_id" in tag:
        parts.insert(0, tag["station_id"])
    return "  \N{MIDDLE DOT}  ".join(parts)


class Screen(QWidget):
    """Paints a picture in its own shape, on black."""

    def __init__(self) -> None:
        super().__init__()
        self.smooth = True
        self._image = QImage()
        self._aspect = 4 / 3
        self.setSizePolicy(QSizePolicy.Expanding, QSizePolicy.Expanding)
        self.setMinimumSize(160, 120)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def sizeHint(self) -> QSize:
        return QSize(400, 300)

    def show_picture(self, rgba: bytes, tag: dict[str, Any]) -> None:
        borrowed = QImage(rgba, tag["width"], tag["height"], QImage.Format_RGBX8888)
        self._image = borrowed.convertToFormat(QImage.Format_RGB32)  # a copy, and quick to scale
        self._aspect = tag["aspect"]
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        width = min(self.width(), self.height() * self._aspect)
        height = width / self._aspect
        painter = QPainter(self)
        painter.fillRect(self.rect(), Qt.GlobalColor.black)
        painter.setRenderHint(QPainter.SmoothPixmapTransform, self.smooth)
        painter.drawImage(QRectF((self.width() - width) / 2, (self.height() - height) / 2, width, height),
                          self._image)


def plain_label(text: str) -> QLabel:
    """A label that never takes its text for HTML, and never widens the window."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Fixed)
    return label


class PictureWidget(QWidget):
    def __init__(self, tap: Any, name: str, smooth: bool, parent: QWidget | None) -> None:
        if QApplication.instance() is None:  # Qt would abort
            raise RuntimeError("picture_display needs a QApplication: in GRC, set Generate Options to QT GUI")
        super().__init__(parent)
        self._tap = tap
        self._screen = Screen()
        self._status = plain_label("Waiting for a picture")
        self.set_smooth(smooth)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.setSpacing(2)
        if name:
            title = plain_label(name)
            title.setStyleSheet("font-weight: bold")
            layout.addWidget(title)
        layout.addWidget(self._screen)
        layout.addWidget(self._status)

        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)
        self._timer.start(POLL_MS)

    def set_smooth(self, smooth: bool) -> None:
        """Safe from any thread: the screen is painted again at the next poll."""
        self._smooth = bool(smooth)

    def _poll(self) -> None:
        if self._screen.smooth != self._smooth:
            self._screen.smooth = self._smooth
            self._screen.update()
        snapshot = self._tap.fetch()
        if snapshot is not None:
            rgba, value, progress = snapshot
            tag = pmt.to_python(value)
            self._screen.show_picture(rgba, tag)
            self._status.setText(describe(tag, progress))
