# SPDX-License-Identifier: GPL-3.0-or-later
"""An operator's hands and eyes: clicks and keys for widgets, which are found by name."""
import os
import time

import numpy as np
from PyQt5.QtCore import Qt
from PyQt5.QtGui import QImage
from PyQt5.QtTest import QTest
from PyQt5.QtWidgets import QApplication, QWidget

_kept = []


def application():
    """This process's, without a screen."""
    if not QApplication.instance():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        _kept.append(QApplication([]))
    return QApplication.instance()


def rgb_of(image):
    image = image.convertToFormat(QImage.Format_RGBX8888)
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4)[..., :3]


class Hands:
    def __init__(self, *windows):
        """With no windows, they reach all that are open."""
        self._windows = windows
        for window in windows:
            window.show()

    def find(self, name):
        for window in self._windows or QApplication.topLevelWidgets():
            for widget in (window, *window.findChildren(QWidget, name)):
                if widget.objectName() == name and widget.isVisible():
                    return widget
        return None

    def sees(self, name):
        return self.find(name) is not None

    def text(self, name):
        return self.find(name).text()

    def enabled(self, name):
        return self.find(name).isEnabled()

    def click(self, name):
        widget = self.find(name)
        assert widget.isEnabled(), f"{name} is greyed out"
        spot = widget.rect().center()
        spot.setX(8)  # a check box ends where its text does
        QTest.mouseClick(widget, Qt.LeftButton, pos=spot)

    def type(self, name, text):
        """Replaces what is there, and presses no Enter."""
        widget = self.find(name)
        assert widget.isEnabled(), f"{name} is greyed out"
        QTest.keyClick(widget, Qt.Key_A, Qt.ControlModifier)
        QTest.keyClick(widget, Qt.Key_Delete)
        QTest.keyClicks(widget, text)

    def choose(self, name, start):
        """Goes down a list to the first entry that starts so."""
        box = self.find(name)
        QTest.keyClick(box, Qt.Key_Home)
        for _ in range(box.count()):
            if box.currentText().startswith(start):
                return
            QTest.keyClick(box, Qt.Key_Down)
        raise AssertionError(f"{name} has no {start}")

    def click_thumbnail(self, row, on_reply=False):
        shelf = self.find("shelf")
        tile = shelf.visualRect(shelf.model().index(row))
        QTest.mouseClick(shelf.viewport(), Qt.LeftButton,
                         pos=(shelf.tiles.reply_button(tile) if on_reply else tile).center())

    def picture(self, name):
        return rgb_of(self.find(name).image)

    def keep_picture(self, name, file):
        assert self.find(name).image.save(file)

    def keep_window(self, name, file):
        assert self.find(name).window().grab().save(file)

    def wait(self, condition, timeout=60):
        deadline = time.monotonic() + timeout
        while not condition():
            assert time.monotonic() < deadline, "the condition never came true"
            QTest.qWait(20)
