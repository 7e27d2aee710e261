# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of the Lesson Panel: one step of the instructions, and its buttons."""
from __future__ import annotations

import functools
import html
from typing import Callable

from PyQt5.QtCore import QDir, QObject, Qt
from PyQt5.QtGui import QShowEvent
from PyQt5.QtWidgets import (QAbstractButton, QComboBox, QDial, QDoubleSpinBox, QFileDialog, QFrame,
                             QGridLayout, QLabel, QPushButton, QSlider, QStackedWidget, QWidget)

from ._widget import TextStrip

PICTURE_FILES = "Pictures (*.jpg *.jpeg *.png *.webp *.bmp *.gif *.tif *.tiff);;All files (*)"


def pages_of(steps: str) -> list[str]:
    """A page of HTML for each line. One with a | is a step: what to try, and what to expect."""
    lines = [html.escape(line.strip()) for line in steps.splitlines() if line.strip()]
    count, number, pages = sum("|" in line for line in lines), 0, []
    for line in lines:
        action, bar, outcome = line.partition("|")
        number += bool(bar)
        pages.append(f"<b>Step {number} of {count}: {action.strip()}</b><br>{outcome}" if bar else line)
    return pages or [""]


def restorer_of(control: QObject) -> Callable[[], None] | None:
    """What would put a control back where it is now. Its own signals then tell the flowgraph."""
    if isinstance(control, (QSlider, QDial)):
        return functools.partial(control.setValue, control.value())
    if isinstance(control, QDoubleSpinBox):
        return functools.partial(control.setValue, control.value())
    if isinstance(control, QComboBox):
        return functools.partial(control.setCurrentIndex, control.currentIndex())
    if isinstance(control, QAbstractButton) and control.isCheckable():
        button, checked = control, control.isChecked()
        return lambda: button.click() if button.isChecked() != checked else None
    return None


def trim_decimals(counter: QDoubleSpinBox) -> None:
    """To those that its steps need. A QT GUI Range would show 4.0 bits, and a fade of 0.5000."""
    numbers = (counter.minimum(), counter.maximum(), counter.singleStep(), counter.value())
    needed = max(len(f"{number:f}".rstrip("0").partition(".")[2]) for number in numbers)
    counter.setDecimals(min(needed, counter.decimals()))


class LessonWidget(TextStrip):
    def __init__(self, steps: str, send_photograph: Callable[[str], None], parent: QWidget | None) -> None:
        super().__init__(parent)
        self._send_photograph = send_photograph
        self._restorers: list[Callable[[], None]] | None = None
        self._folder = QDir.homePath()
        self.setFrameShape(QFrame.StyledPanel)
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 4, 4, 4)
        layout.setColumnStretch(0, 1)

        self._pages = QStackedWidget()  # as high as the longest, so that nothing jumps between steps
        for page in pages_of(steps):
            label = QLabel()
            label.setTextFormat(Qt.TextFormat.RichText)
            label.setText(page)
            label.setWordWrap(True)
            font = label.font()
            font.setPointSizeF(1.15 * font.pointSizeF())  # for the back of the room
            label.setFont(font)
            self._pages.addWidget(label)
        layout.addWidget(self._pages, 0, 0, 2, 1)

        def button(text: str, row: int, column: int, act: Callable[[], None]) -> QPushButton:
            made = QPushButton(text)
            made.clicked.connect(lambda: act())
            layout.addWidget(made, row, column)
            return made

        self._back = button("Back", 0, 1, lambda: self._turn(-1))
        self._next = button("Next", 0, 2, lambda: self._turn(1))
        button("Your photograph\N{HORIZONTAL ELLIPSIS}", 1, 1, self._choose_photograph)
        button("Reset", 1, 2, self._reset).setToolTip("Puts every control back, and removes the photograph")
        self._turn(0)

    def showEvent(self, event: QShowEvent) -> None:
        """The rest of the window does not exist until now."""
        if self._restorers is None:
            controls = self.window().findChildren(QWidget)
            for control in controls:
                if isinstance(control, QDoubleSpinBox):
                    trim_decimals(control)
            self._restorers = [restore for restore in map(restorer_of, controls) if restore]
        super().showEvent(event)

    def _turn(self, pages: int) -> None:
        index = self._pages.currentIndex() + pages
        self._pages.setCurrentIndex(index)
        self._back.setEnabled(index > 0)
        self._next.setEnabled(index < self._pages.count() - 1)

    def _reset(self) -> None:
        for restore in self._restorers or []:
            restore()
        self._send_photograph("")

    def _choose_photograph(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Choose a photograph", self._folder, PICTURE_FILES)
        if path:
            self._folder = path
            self._send_photograph(path)
