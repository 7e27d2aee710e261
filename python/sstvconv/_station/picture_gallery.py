# SPDX-License-Identifier: GPL-3.0-or-later
"""The Picture Gallery block."""
from __future__ import annotations

import collections
import contextlib
import os
import re
from typing import TYPE_CHECKING, Any

import pmt
from gnuradio import gr

from ..sstvconv_python import picture_sink
from . import messages

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget


def with_callsign(file: str, callsign: str) -> str:
    """Renames a picture. Of what came over the air only letters and digits get into the name."""
    safe = "-".join(re.findall(r"[A-Za-z0-9]+", callsign))
    named = f"{os.path.splitext(file)[0]}_{safe}.png"
    if safe and not os.path.lexists(named):
        with contextlib.suppress(OSError):
            os.rename(file, named)
            return named
    return file


class Clerk(gr.basic_block):
    """Hears of each picture that is saved, and speaks for the widget."""

    def __init__(self) -> None:
        super().__init__("picture_gallery", None, None)
        self.arrived: collections.deque[str] = collections.deque()
        self.message_port_register_in(pmt.intern("file"))
        self.set_msg_handler(pmt.intern("file"), self.take)
        for name in ("saved", "picked"):
            self.message_port_register_out(pmt.intern(name))

    def take(self, message: Any) -> None:
        if report := messages.entries(message):
            report["file"] = with_callsign(report["file"], messages.text(report, "station_id"))
            self.arrived.append(report["file"])
            self.publish("saved", report)

    def publish(self, port: str, report: dict[str, Any]) -> None:
        self.message_port_pub(pmt.intern(port), pmt.to_pmt(report))


class picture_gallery(gr.hier_block2):
    """Saves each picture in a folder, and shows all that the folder holds, newest first."""

    def __init__(self, folder: str = "~/Pictures/SSTV", name: str = "") -> None:
        from .gallery_widget import GalleryWidget

        folder = os.path.join(os.path.abspath(os.path.expanduser(folder)), "")
        sink, clerk = picture_sink(folder), Clerk()
        super().__init__("picture_gallery", sink.input_signature(), gr.io_signature(0, 0, 0))
        self.connect(self, sink)
        self.msg_connect(sink, "saved", clerk, "file")
        for port in ("saved", "picked"):
            self.message_port_register_hier_out(port)
            self.msg_connect(clerk, port, self, port)
        self._widget = GalleryWidget(clerk, folder, name)

    def widget(self) -> QWidget:
        """The widget, to add to a layout."""
        return self._widget
