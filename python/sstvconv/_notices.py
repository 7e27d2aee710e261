# SPDX-License-Identifier: GPL-3.0-or-later
"""A bar at the top of a flowgraph's window, which shows what the blocks have complained of."""
from __future__ import annotations

import time
from typing import Optional, cast

from gnuradio import gr
from PyQt5.QtCore import QCoreApplication, QObject, Qt, QThread, QTimer
from PyQt5.QtWidgets import QApplication, QBoxLayout, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from ._widget import PictureWidget, TextStrip
from .sstvconv_python import _take_notices

POLL_MS = 200
MOST_LINES = 3
MOST_CHARACTERS = 400  # of one notice, so that the bar cannot crowd out the window


class NoticeBar(TextStrip):
    """The latest notices with their times. They stay until dismissed, for nobody may be watching."""

    def __init__(self) -> None:
        super().__init__()
        self._times: dict[str, str] = {}
        self._label = QLabel()
        self._label.setTextFormat(Qt.TextFormat.PlainText)
        self._label.setWordWrap(True)
        self._label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._label.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        dismiss = QPushButton("Dismiss")
        dismiss.clicked.connect(self._dismiss)
        self.setStyleSheet("NoticeBar { background: #fde3e0; border: 1px solid #c0392b }"
                           "QLabel { color: #6b1109; background: transparent }")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 3, 3)
        layout.addWidget(self._label, 1)
        layout.addWidget(dismiss)

    def add(self, notice: str) -> None:
        self._times.pop(notice, None)
        self._times[notice] = time.strftime("%H:%M:%S")
        self._times = dict(list(self._times.items())[-MOST_LINES:])
        self._label.setText("\n".join(f"{when}  {text}" for text, when in self._times.items()))
        self.show()
        self.fit()

    def _dismiss(self) -> None:
        self._times.clear()
        self.hide()


def host_of(window: QWidget) -> QWidget | None:
    """Where a window has room for the bar. Of a program's own layout, only our widget is ours to alter."""
    if isinstance(window, (gr.top_block, PictureWidget)) and isinstance(window.layout(), QBoxLayout):
        return window
    return cast(Optional[QWidget], window.findChild(PictureWidget))


def bar_in(host: QWidget) -> NoticeBar:
    bar = host.findChild(NoticeBar)
    if not isinstance(bar, NoticeBar):
        bar, layout = NoticeBar(), host.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(0, bar)
    return bar


class Courier(QObject):
    """Carries the blocks' notices to the windows. They wait until there is one."""

    def __init__(self, application: QCoreApplication) -> None:
        super().__init__(application)
        timer = QTimer(self)
        timer.timeout.connect(self._deliver)
        timer.start(POLL_MS)
        self._waiting: list[str] = []

    def _deliver(self) -> None:
        for block, text in _take_notices():
            self.post(block, text.decode(errors="replace"))  # a file's name need not be UTF-8
        if not self._waiting:
            return
        hosts = [host_of(window) for window in QApplication.topLevelWidgets() if window.isVisible()]
        bars = [bar_in(host) for host in hosts if host is not None]
        for bar in bars:
            for notice in self._waiting:
                bar.add(notice)
        if bars:
            self._waiting.clear()

    def post(self, block: str, text: str) -> None:
        notice = f"{block.replace('_', ' ')}: {' '.join(text[:MOST_CHARACTERS].split())}"
        self._waiting = [*self._waiting, notice][-MOST_LINES:]


def courier() -> Courier | None:
    """The application's courier, which the first call starts. None without a window, or off its thread."""
    application = QApplication.instance()
    if not isinstance(application, QApplication) or QThread.currentThread() != application.thread():
        return None
    found = application.findChild(Courier)
    return found if isinstance(found, Courier) else Courier(application)


def post_notice(block: str, text: str) -> None:
    """For a block written in Python, on the window's thread."""
    gr.logger(block).error(text)
    if carrier := courier():
        carrier.post(block, text)
