# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of the Picture Display: a title, the picture, and a line of status."""
from __future__ import annotations

import math
import time
from typing import Any

import pmt
from PyQt5.QtCore import QCoreApplication, QRectF, QSize, Qt, QTimer
from PyQt5.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PyQt5.QtWidgets import QApplication, QFrame, QLabel, QSizePolicy, QVBoxLayout, QWidget

VIDEO_POLL_MS = 10  # well inside a frame, so that none is missed
SLOW_POLL_MS = 50  # about a line of slow scan
STALLED_S = 2  # longer than any line, or than a receiver takes over a finished picture
NO_SIGNAL = "No signal"
FIGURES = (("snr_db", "SNR {} dB"), ("offset_hz", "{:+} Hz"), ("clock_ppm", "{:+} ppm"))


def application_for(block: str) -> QCoreApplication:
    """Call it before making a widget: without an application, Qt would abort."""
    application = QApplication.instance()
    if application is None:
        raise RuntimeError(f"{block} needs a QApplication: in GRC, set Generate Options to QT GUI")
    return application


def describe(tag: dict[str, Any], progress: float, note: str = "") -> str:
    """The status line for a picture's tag."""
    parts = [note or tag.get("mode", f"{tag['width']} x {tag['height']}")]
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
        if self._image.isNull():
            painter.setPen(Qt.GlobalColor.gray)
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, NO_SIGNAL)


def plain_label(text: str) -> QLabel:
    """A label that never takes its text for HTML, and never widens the window."""
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Fixed)
    return label


class TextStrip(QFrame):
    """A frame that is just as high as the wrapped text in it.

    It keeps that from the window's layout. GRC's scroll area would otherwise give every other widget
    its preferred height, and the window would no longer fit a small screen.
    """

    def hasHeightForWidth(self) -> bool:
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()

    def fit(self) -> None:
        self.setFixedHeight(self.layout().totalHeightForWidth(self.width()))


class PictureWidget(QWidget):
    def __init__(self, tap: Any, name: str, smooth: bool, parent: QWidget | None) -> None:
        application_for("picture_display")
        super().__init__(parent)
        self._tap = tap
        self._screen = Screen()
        self._status = plain_label(NO_SIGNAL)
        self._latest: tuple[dict[str, Any], float] | None = None  # its tag and progress
        self._latest_s = 0.0
        self.note = ""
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
        self._timer.start(SLOW_POLL_MS)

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
            self._latest, self._latest_s = (tag, progress), time.monotonic()
            poll_ms = VIDEO_POLL_MS if tag["frame_rate"] else SLOW_POLL_MS
            if poll_ms != self._timer.interval():
                self._timer.setInterval(poll_ms)
        if self._latest is not None:
            self._status.setText(NO_SIGNAL if self._has_stalled(self._latest[0])
                                 else describe(*self._latest, self.note))

    def _has_stalled(self, tag: dict[str, Any]) -> bool:
        """Whether a picture has stopped half way. What came of it stays on the screen."""
        return not tag["finished"] and time.monotonic() - self._latest_s > STALLED_S
