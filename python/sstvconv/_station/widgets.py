# SPDX-License-Identifier: GPL-3.0-or-later
"""What the station's widgets share."""
from __future__ import annotations

import html
from typing import Any, Callable

from PyQt5.QtCore import QRectF, QSize, Qt, QTimer
from PyQt5.QtGui import QColor, QImage, QPainter, QPaintEvent, QShowEvent
from PyQt5.QtWidgets import (QApplication, QCheckBox, QComboBox, QDialog, QDialogButtonBox, QHBoxLayout,
                             QLabel, QPushButton, QScrollArea, QSizePolicy, QWidget)

DOT = "  \N{MIDDLE DOT}  "
MORE = "\N{HORIZONTAL ELLIPSIS}"
ALARM = "background: #c62828; color: white; font-weight: bold; padding: 2px 6px; border-radius: 3px"


def require_application(block: str) -> None:
    if QApplication.instance() is None:  # Qt would abort
        raise RuntimeError(f"{block} needs a QApplication: in GRC, set Generate Options to QT GUI")


class Label(QLabel):
    """It never takes its text for HTML. If `elastic`, it never widens the window either."""

    def __init__(self, text: str = "", name: str = "", elastic: bool = False) -> None:
        super().__init__()
        self.setObjectName(name)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        if elastic:
            self.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)

    def say(self, text: str, alarm: bool = False) -> None:
        if text != self.text():
            self.setText(text)
            self.setToolTip(f"<p>{html.escape(text)}</p>" if text else "")
        style = ALARM if alarm else ""
        if style != self.styleSheet():
            self.setStyleSheet(style)


class Paragraph(Label):
    """Two lines high, so that the window keeps still, unless its text needs more."""

    LEAST_LINES, MOST_LINES = 2, 5

    def __init__(self, name: str) -> None:
        super().__init__(name=name, elastic=True)
        self.setWordWrap(True)
        self.say("")

    def say(self, text: str, alarm: bool = False) -> None:
        super().say(text, alarm)
        metrics = self.fontMetrics()
        needed = metrics.boundingRect(self.contentsRect(), Qt.TextFlag.TextWordWrap, text).height()
        lines = min(max(round(needed / metrics.lineSpacing()), self.LEAST_LINES), self.MOST_LINES)
        self.setFixedHeight(lines * metrics.lineSpacing() + 6)

    def hasHeightForWidth(self) -> bool:
        """If anything in GRC's window has, the window scrolls rather than shrink."""
        return False


def heading(text: str) -> Label:
    label = Label(text, elastic=True)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return label


def button(text: str, name: str, act: Callable[[], None], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setObjectName(name)
    made.setToolTip(tip)
    made.clicked.connect(lambda: act())
    return made


def check_box(text: str, name: str, checked: bool, tip: str) -> QCheckBox:
    made = QCheckBox(text)
    made.setObjectName(name)
    made.setToolTip(tip)
    made.setChecked(checked)
    return made


def chooser(name: str, choices: dict[Any, str], chosen: Any) -> QComboBox:
    box = QComboBox()
    box.setObjectName(name)
    box.setStyleSheet("combobox-popup: 0")  # a list with a scroll bar, not one as tall as the screen
    box.setMaxVisibleItems(20)
    for value, text in {**choices, chosen: choices.get(chosen, str(chosen))}.items():
        box.addItem(text, value)
    box.setCurrentIndex(box.findData(chosen))
    return box


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox()
    buttons.addButton(QDialogButtonBox.Ok).setObjectName("ok")
    buttons.addButton(QDialogButtonBox.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def row(*parts: QWidget | str, stretch: QWidget | None = None) -> QHBoxLayout:
    layout = QHBoxLayout()
    for part in parts:
        layout.addWidget(Label(part) if isinstance(part, str) else part, int(part is stretch))
    return layout


def clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


def fitted(area: QRectF, aspect: float) -> QRectF:
    """The largest rectangle of this shape in the middle of an area."""
    width = min(area.width(), area.height() * aspect)
    shape = QRectF(0, 0, width, width / aspect)
    shape.moveCenter(area.center())
    return shape


class Panel(QWidget):
    """A block's widget. It looks at its block from time to time, and so never holds it up."""

    def __init__(self, name: str) -> None:
        require_application(name)
        super().__init__()
        self.setObjectName(name)

    def poll(self, look: Callable[[], None], interval_ms: int) -> None:
        timer = QTimer(self)
        timer.timeout.connect(look)
        timer.start(interval_ms)

    def showEvent(self, _: QShowEvent) -> None:
        """GRC opens a new window small, whatever is in it, so this grows it to fit."""
        window = self.window()
        area = window.findChild(QScrollArea)
        if not isinstance(area, QScrollArea) or not area.widget() or window.property("fitted"):
            return
        window.setProperty("fitted", True)
        least = area.widget().minimumSizeHint()
        if least.width() > area.width() or least.height() > area.height():
            wanted = area.widget().sizeHint() + window.size() - area.size()
            window.resize(wanted.expandedTo(window.size()).boundedTo(window.screen().availableSize()))


class PictureView(QWidget):
    """A picture in its own shape. What has not yet been sent of it is dimmed."""

    def __init__(self, name: str, size: QSize) -> None:
        super().__init__()
        self.setObjectName(name)
        self.image, self._aspect, self._size, self._sent = QImage(), 4 / 3, size, 1.0
        self.setMinimumSize(160, 120)
        self.setSizePolicy(QSizePolicy.Expanding, QSizePolicy.Expanding)

    def sizeHint(self) -> QSize:
        return self._size

    def show_picture(self, image: QImage, aspect: float) -> None:
        self.image, self._aspect = image, aspect
        self.update()

    def show_progress(self, sent: float) -> None:
        if sent != self._sent:
            self._sent = sent
            self.update()

    def paintEvent(self, _: QPaintEvent) -> None:
        painter = QPainter(self)
        painter.setRenderHint(QPainter.SmoothPixmapTransform)
        place = fitted(QRectF(self.rect()), self._aspect)
        painter.drawImage(place, self.image)
        painter.fillRect(place.adjusted(0, place.height() * self._sent, 0, 0), QColor(0, 0, 0, 130))
