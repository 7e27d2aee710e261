# SPDX-License-Identifier: GPL-3.0-or-later
"""A gain control that spans the radio's own range, which GRC's Range cannot know."""
from __future__ import annotations

import math
from typing import Callable

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QHBoxLayout, QLabel, QSlider, QSpinBox, QWidget


class GainSlider(QWidget):
    changed_elsewhere = pyqtSignal(float)  # may be emitted on any thread

    def __init__(self, range_db: tuple[float, float], gain_db: float, apply: Callable[[float], None]) -> None:
        super().__init__()
        self.slider, self.number = QSlider(Qt.Orientation.Horizontal), QSpinBox()
        self.number.setKeyboardTracking(False)
        layout = QHBoxLayout(self)
        layout.addWidget(QLabel("Gain (dB)"))
        for control in (self.slider, self.number):
            control.setRange(math.ceil(range_db[0]), math.floor(range_db[1]))
            control.setAccessibleName("Gain")
            control.valueChanged.connect(apply)
            layout.addWidget(control)
        self.changed_elsewhere.connect(self._show)
        self._show(gain_db)

    def _show(self, gain_db: float) -> None:
        for control in (self.slider, self.number):
            control.blockSignals(True)
            control.setValue(round(gain_db))
            control.blockSignals(False)
