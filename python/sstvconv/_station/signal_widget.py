# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of the Signal Display.

GNU Radio's frequency and waterfall sinks cannot mark a frequency or share one axis, so both are painted here.
"""
from __future__ import annotations

import math
import time
from typing import Any

import numpy as np
import pmt
from PyQt5.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PyQt5.QtGui import QColor, QImage, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt5.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from . import messages
from .signal_display import Audio, AudioTap
from .widgets import DOT, Label, Panel, heading, row

LOW_HZ, HIGH_HZ = 700, 2800
MARKS_HZ = (1200, 1500, 2300)  # sync, black and white
ROWS = 200
LEAST_SPAN_DB, MOST_SPAN_DB = 40, 60  # of the colours: noise stays dark, and a clean signal's skirts do too
FOLLOWING = 0.05  # how far each frame moves the colours towards its levels
METER_DB = 60
CLIPPING = 0.99  # of full scale
HOLD_S = 2  # of the clipping warning, and before sound that has stopped is called absent
PALETTE = ((0, 0, 16), (16, 32, 128), (0, 160, 200), (250, 230, 60), (255, 255, 255))


def colour_table() -> list[int]:
    steps = np.linspace(0, len(PALETTE) - 1, 256)
    channels = [np.interp(steps, range(len(PALETTE)), channel) for channel in zip(*PALETTE)]
    return [QColor(*map(int, colour)).rgb() for colour in zip(*channels)]


def describe(tag: dict[str, Any]) -> str:
    parts = [messages.text(tag, "mode") or "Picture"]
    if (snr_db := messages.number(tag, "snr_db")) is not None:
        parts.append(f"SNR {round(snr_db)} dB")
    if (offset_hz := messages.number(tag, "offset_hz")) is not None:
        parts.append(f"{abs(round(offset_hz))} Hz {'high' if offset_hz > 0 else 'low'}" if round(offset_hz)
                     else "in tune")
    return ("Last: " if tag["finished"] else "") + DOT.join(parts)


class Waterfall(QWidget):
    """The latest spectrum, above those that went before it."""

    def __init__(self, length: int, rate_hz: float) -> None:
        super().__init__()
        self.setObjectName("waterfall")
        self.setMinimumSize(200, 140)
        self.setSizePolicy(QSizePolicy.Expanding, QSizePolicy.Expanding)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._bin_hz = rate_hz / length
        self._bins = slice(round(LOW_HZ / self._bin_hz), round(HIGH_HZ / self._bin_hz))
        self._window = np.hanning(length) * 4 / length  # a full-scale tone reads 0 dB
        self._rows = np.zeros((ROWS, self._bins.stop - self._bins.start), np.uint8)
        self._trace = np.zeros(self._rows.shape[1])
        self._levels_db: tuple[float, float] | None = None  # of the noise, and of the strongest tone
        self._colours = colour_table()

    def sizeHint(self) -> QSize:
        return QSize(280, 320)

    def add(self, frame: Audio) -> None:
        db = 20 * np.log10(np.abs(np.fft.rfft(frame * self._window)[self._bins]) + 1e-9)
        noise_db, peak_db = float(np.median(db)), float(db.max())
        old_noise_db, old_peak_db = self._levels_db or (noise_db, peak_db)
        if frame.any():  # a muted receiver says nothing of the band
            self._levels_db = (old_noise_db + FOLLOWING * (noise_db - old_noise_db),
                               max(peak_db, old_peak_db + FOLLOWING * (peak_db - old_peak_db)))
        noise_db, peak_db = self._levels_db or (0, 0)
        floor_db = max(noise_db - 8, peak_db - MOST_SPAN_DB)
        heights = np.clip((db - floor_db) / max(peak_db - floor_db, LEAST_SPAN_DB), 0, 1)
        self._rows[1:] = self._rows[:-1]
        self._rows[0] = 255 * heights
        self._trace += (heights - self._trace) / 3
        self.update()

    def x_of(self, hz: float) -> float:
        return float((hz / self._bin_hz - self._bins.start + 0.5) * self.width() / len(self._trace))

    def paintEvent(self, _: QPaintEvent) -> None:
        painter = QPainter(self)
        scale, split = self.fontMetrics().height() + 2, self.height() * 3 // 10
        painter.fillRect(0, 0, self.width(), split, QColor(*PALETTE[0]))
        bins, pixels = len(self._trace), self._rows.tobytes()
        image = QImage(pixels, bins, ROWS, bins, QImage.Format_Indexed8)
        image.setColorTable(self._colours)
        painter.drawImage(QRectF(0, split, self.width(), self.height() - split), image)

        xs, ys = (np.arange(bins) + 0.5) * self.width() / bins, split - 1 - self._trace * (split - scale)
        painter.setPen(QColor(120, 230, 255))
        painter.drawPolyline(QPolygonF(list(map(QPointF, xs.tolist(), ys.tolist()))))
        for hz in MARKS_HZ:
            x = round(self.x_of(hz))
            painter.setPen(QPen(QColor(255, 90, 90), 1, Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(x, scale, x, self.height()))
            painter.setPen(Qt.GlobalColor.white)
            painter.drawText(QRectF(x - 40, 0, 80, scale), Qt.AlignmentFlag.AlignCenter, str(hz))
        painter.drawText(QRectF(self.width() - 30, 0, 30, scale), Qt.AlignmentFlag.AlignCenter, "Hz")


class Meter(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._fraction = 0.0
        self.setFixedHeight(10)

    def show_level(self, db: float) -> None:
        self._fraction = min(max(1 + db / METER_DB, 0), 1)
        self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.fillRect(self.rect(), QColor(40, 40, 40))
        near_clipping = self._fraction > 1 - 2 / METER_DB
        painter.fillRect(QRectF(0, 0, self.width() * self._fraction, self.height()),
                         QColor("#f9a825" if near_clipping else "#43a047"))


class SignalWidget(Panel):
    def __init__(self, audio: AudioTap, pictures: Any, rate_hz: float, name: str) -> None:
        super().__init__("signal_display")
        self._audio, self._pictures = audio, pictures
        self._waterfall, self._meter = Waterfall(audio.length, rate_hz), Meter()
        self._level = Label("No sound", "level")
        self._level.setFixedWidth(self.fontMetrics().horizontalAdvance("Clipping!") + 26)
        self._level.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._figures = Label("No picture yet", "figures", elastic=True)
        self._figures.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._remarks = Label(name="remarks", elastic=True)
        self._remarks.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._heard_at = self._clipped_at = -math.inf
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 2, 2, 2)
        layout.setSpacing(2)
        if name:
            layout.addWidget(heading(name))
        layout.addWidget(self._waterfall, 1)
        layout.addLayout(row("Input ", self._meter, self._level, stretch=self._meter))
        layout.addWidget(self._figures)
        layout.addWidget(self._remarks)
        self._remarks.hide()
        self.poll(self._look, 100)

    def _look(self) -> None:
        now = time.monotonic()
        frames = [np.nan_to_num(self._audio.frames.popleft(), posinf=1, neginf=-1)
                  for _ in range(len(self._audio.frames))]
        for frame in frames:
            self._waterfall.add(frame)
        if frames:
            self._heard_at = now
            self._show_level(max(float(np.abs(frame).max()) for frame in frames), now)
        elif now - self._heard_at > HOLD_S:
            self._meter.show_level(-METER_DB)
            self._level.say("No sound")
        if (snapshot := self._pictures.fetch()) is not None:
            tag = pmt.to_python(snapshot[1])
            self._figures.say(describe(tag))
            self._remarks.say(messages.remarks(tag))
            self._remarks.setVisible(bool(self._remarks.text()))

    def _show_level(self, peak: float, now: float) -> None:
        db = 20 * math.log10(max(peak, 1e-9))
        self._meter.show_level(db)
        if peak >= CLIPPING:
            self._clipped_at = now
        if now - self._clipped_at < HOLD_S:
            self._level.say("Clipping!", alarm=True)
        else:
            self._level.say(f"{round(db)} dB" if peak else "Silent")
