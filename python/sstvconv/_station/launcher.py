# SPDX-License-Identifier: GPL-3.0-or-later
"""sstvconv-station: the station's flowgraph, with a menu for what cannot change while it runs."""
from __future__ import annotations

import argparse
import ctypes
import hashlib
import os
import runpy
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NoReturn

from gnuradio import gr
from PyQt5.QtCore import QTimer
from PyQt5.QtGui import QIcon
from PyQt5.QtWidgets import QApplication, QFileDialog, QMenuBar

from .settings import Settings, usual_path
from .sound_devices import choose_devices
from .widgets import MORE

NAME = "sstvconv-station"
DEFAULTS = {"input": "default", "output": "default", "folder": "~/Pictures/SSTV", "log": ""}
M_MMAP_THRESHOLD = -3  # from glibc's malloc.h
LARGE_BYTES = 128 * 1024  # that threshold as it starts


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        NAME, description="Receives and sends SSTV with a sound card and a radio.",
        epilog="An option holds for this run. What is chosen in the window is remembered.")
    parser.add_argument("--input", metavar="DEVICE", help="the ALSA device that hears the radio")
    parser.add_argument("--output", metavar="DEVICE", help="the ALSA device that feeds it")
    parser.add_argument("--folder", help=f"where pictures are saved ({DEFAULTS['folder']})")
    parser.add_argument("--log", metavar="FILE", help="the ADIF log (log.adi in that folder)")
    parser.add_argument("--settings", metavar="FILE", default=usual_path(),
                        help="what is remembered (%(default)s)")
    return parser.parse_args()


def compiled(flowgraph: Path, blocks: Path) -> Path:
    """The flowgraph's script. grcc takes seconds, so it is kept until one of its sources changes."""
    digest = hashlib.sha256(gr.version().encode())
    for source in (flowgraph, *sorted(blocks.glob("sstvconv_*.yml"))):
        digest.update(source.read_bytes())
    cache = Path(os.path.expanduser(os.environ.get("XDG_CACHE_HOME") or "~/.cache"), "sstvconv")
    script = cache / f"station_{digest.hexdigest()[:16]}.py"
    if not script.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as folder:
            done = subprocess.run(["grcc", "-o", folder, str(flowgraph)], capture_output=True, text=True,
                                  env={**os.environ, "GRC_BLOCKS_PATH": str(blocks)})
            if done.returncode:
                raise OSError(f"grcc cannot compile {flowgraph}:\n{done.stdout}{done.stderr}")
            Path(folder, "sstv_station.py").replace(script)
    return script


def return_large_blocks() -> None:
    """Left alone, glibc raises its threshold, and the heap keeps more holes after each picture."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(M_MMAP_THRESHOLD, LARGE_BYTES)


class Launcher:
    def __init__(self, script: Path, arguments: argparse.Namespace) -> None:
        self._flowgraph = runpy.run_path(str(script))["sstv_station"]
        self._path = arguments.settings
        self._settings = Settings(self._path, "station", DEFAULTS)
        self._settings.override(**{name: value for name in DEFAULTS if (value := getattr(arguments, name))})
        self._top: Any = None
        self._watch = QTimer()
        self._watch.timeout.connect(self._mind_sound_card)

    def open(self) -> bool:
        """Asks for another sound card for as long as the chosen one will not open."""
        settings = self._settings
        while True:
            try:
                self._top = self._flowgraph(
                    device=settings["input"], output_device=settings["output"], folder=settings["folder"],
                    log_file=settings["log"] or os.path.join(settings["folder"], "log.adi"),
                    settings_file=self._path)
                self._top.start()
                break
            except RuntimeError as error:
                if "audio" not in str(error):
                    raise
                direction = "output" if "sink" in str(error) else "input"
                problem = (f"The sound {direction} '{settings[direction]}' cannot be opened. "
                           "It may be unplugged, or in use by another program.")
                if settings[direction].startswith("pulse:"):
                    problem += " It also needs ALSA's plug-ins (libasound2-plugins in Debian)."
                if not choose_devices(settings, None, problem):
                    return False
        bar = QMenuBar()
        menu = bar.addMenu("&Station")
        menu.addAction(f"&Sound card{MORE}", self._choose_sound_card)
        menu.addAction(f"&Folder for pictures{MORE}", self._choose_folder)
        menu.addAction(f"&Log file{MORE}", self._choose_log)
        menu.addSeparator()
        menu.addAction("&Quit", self.close, "Ctrl+Q")
        self._top.layout().setMenuBar(bar)
        self._top.setWindowIcon(QIcon.fromTheme(NAME, self._top.windowIcon()))
        self._top.show()
        self._watch.start(250)
        return True

    def close(self) -> None:
        self._top.close()
        QApplication.quit()

    def _mind_sound_card(self) -> None:
        """A flowgraph ends when its sound card goes, as one on USB may do in the transmitter's field."""
        if self._top.rig._stopped and self._top.isVisible():
            self._watch.stop()
            self._choose_sound_card("The sound card has stopped. Plug it in again, or choose another.")

    def _choose_sound_card(self, problem: str = "") -> None:
        if choose_devices(self._settings, self._top, problem):
            self._restart()

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self._top, "Folder for pictures",
                                                      os.path.expanduser(self._settings["folder"])):
            self._settings.update(folder=folder)
            self._restart()

    def _choose_log(self) -> None:
        path, _ = QFileDialog.getSaveFileName(
            self._top, "Log to add to", os.path.expanduser(self._top.log_file), "ADIF (*.adi *.adif)",
            options=QFileDialog.DontConfirmOverwrite)
        if path:
            self._settings.update(log=path)
            self._restart()

    def _restart(self) -> NoReturn:
        """A sound card is let go only when its process ends."""
        self._top.close()
        self._top.settings.sync()  # the window's place
        options = [f"--{name}={self._settings[name]}" for name in DEFAULTS]
        os.execv(sys.executable, [sys.executable, sys.argv[0], f"--settings={self._path}", *options])


def main(flowgraph: Path, blocks: Path) -> int:
    arguments = parse()
    if not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):  # Qt would abort
        sys.exit(f"{NAME}: there is no display to open a window on; `sstvconv decode` works without one")
    try:
        script = compiled(flowgraph, blocks)
    except OSError as error:
        sys.exit(f"{NAME}: {error}")
    os.environ.setdefault("QT_XCB_GL_INTEGRATION", "none")  # OpenGL's driver would take 50 MB, unused
    return_large_blocks()
    application = QApplication([NAME])
    application.setDesktopFileName(NAME)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # until there is something to save
    launcher = Launcher(script, arguments)
    if not launcher.open():
        return 1
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: launcher.close())
    waker = QTimer()  # Python runs a signal's handler only when Qt gives it a turn
    waker.timeout.connect(lambda: None)
    waker.start(250)
    return application.exec()
