#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The display's frame rate, and the cost of large and false pictures: docs/figures/pictures.md."""
from __future__ import annotations

import os
import struct
import sys
import tempfile
import zlib
from pathlib import Path
from typing import Any

from PIL import Image

from measure import COMMAND, figure, run

SECONDS, FRAME_RATE = 8, 25


def display() -> None:
    """Shows live 720 x 576 video in a window, and prints how many frames a second were painted."""
    from PyQt5.QtCore import QEvent, QObject, Qt, QTimer
    from PyQt5.QtWidgets import QApplication
    from gnuradio import gr, sstvconv

    class PaintCounter(QObject):
        paints = 0

        def eventFilter(self, watched: Any, event: QEvent) -> bool:
            self.paints += event.type() == QEvent.Type.Paint and type(watched).__name__ == "Screen"
            return False

    application, counter, top = QApplication([]), PaintCounter(), gr.top_block()
    window = sstvconv.picture_display()
    top.connect(sstvconv.pattern_generator("moving", frame_rate=FRAME_RATE, live=True), window)
    window.widget().resize(900, 700)
    window.widget().show()
    top.start()
    QTimer.singleShot(1000, Qt.TimerType.PreciseTimer, lambda: application.installEventFilter(counter))
    QTimer.singleShot(1000 * (1 + SECONDS), Qt.TimerType.PreciseTimer, application.quit)
    application.exec()
    print(counter.paints / SECONDS, flush=True)
    os._exit(0)


def write_false_png(path: Path) -> None:
    Image.new("RGB", (8, 8)).save(path)
    png = bytearray(path.read_bytes())
    png[16:24] = struct.pack(">II", 60000, 60000)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    path.write_bytes(png)


def main() -> None:
    cost = run(["xvfb-run", "-a", sys.executable, __file__, "display"], keep_output=True)
    figure("display: 720 x 576 at 25 a second, painted", f"{float(cost.output):.1f} frames a second")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        photograph = Image.effect_noise((1024, 768), 60).convert("RGB").resize((8192, 6144))
        photograph.save(folder / "50-megapixel.jpg")
        photograph.save(folder / "50-megapixel.png", compress_level=1)
        write_false_png(folder / "60000x60000.png")
        for path in sorted(folder.iterdir()):
            cost = run(["prlimit", f"--as={1 << 30}", COMMAND, "encode", path, "-m", "martin1", "-o", "-"],
                       statuses=(2,) if "60000" in path.name else (0,))
            figure(f"encode {path.name} under a 1 GB cap",
                   f"{cost.cpu_s:.2f} s of CPU, {cost.peak_mb:.0f} MB")


if __name__ == "__main__":
    display() if sys.argv[1:] == ["display"] else main()
