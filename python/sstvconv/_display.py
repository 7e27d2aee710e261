# SPDX-License-Identifier: GPL-3.0-or-later
"""The Picture Display block."""
from __future__ import annotations

from typing import TYPE_CHECKING

from gnuradio import gr

from .sstvconv_python import _picture_tap

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget


class picture_display(gr.hier_block2):
    """Shows a picture stream in a Qt widget as it arrives, with its mode and progress."""

    def __init__(self, name: str = "", smooth: bool = True, parent: QWidget | None = None,
                 note: str = "") -> None:
        # Imported here, so that the other blocks work on a machine without Qt.
        from ._widget import PictureWidget

        tap = _picture_tap()
        super().__init__("picture_display", tap.input_signature(), gr.io_signature(0, 0, 0))
        self.connect(self, tap)
        self._widget = PictureWidget(tap, name, smooth, parent)
        self.set_note(note)

    def widget(self) -> QWidget:
        """The widget, to add to a layout."""
        return self._widget

    def set_smooth(self, smooth: bool) -> None:
        """Enlarges by interpolation, or else by repeating pixels."""
        self._widget.set_smooth(smooth)

    def set_note(self, note: str) -> None:
        """What the line beneath says in place of the mode or the size."""
        self._widget.note = str(note)
