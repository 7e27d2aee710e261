# SPDX-License-Identifier: GPL-3.0-or-later
"""The Lesson Panel block."""
from __future__ import annotations

from typing import TYPE_CHECKING

import pmt
from gnuradio import gr

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget


class lesson_panel(gr.basic_block):
    """Shows instructions a step at a time, resets the window's controls, and asks for a photograph."""

    def __init__(self, steps: str = "", parent: QWidget | None = None) -> None:
        # Imported here, so that the other blocks work on a machine without Qt.
        from ._lesson_widget import LessonWidget
        from ._widget import application_for

        application_for("lesson_panel")
        super().__init__("lesson_panel", None, None)
        self.message_port_register_out(pmt.intern("photograph"))
        self._widget = LessonWidget(steps, self._send_photograph, parent)

    def widget(self) -> QWidget:
        """The widget, to add to a layout."""
        return self._widget

    def _send_photograph(self, path: str) -> None:
        self.message_port_pub(pmt.intern("photograph"), pmt.cons(pmt.intern("photograph"), pmt.intern(path)))
