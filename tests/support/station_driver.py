# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs sstvconv-station, and does in it what Hands are told to: station_driver.py PROGRAM ARGUMENT...

Each line of input is a method and its arguments, in JSON, and is answered on the descriptor in $ANSWERS.
"""
import json
import os
import runpy
import sys
import traceback
from unittest import mock

from PyQt5 import QtWidgets
from PyQt5.QtCore import QSocketNotifier, QTimer

from hands import Hands


def obey():
    line = sys.stdin.readline()
    if not line:
        os._exit(1)
    method, *arguments = json.loads(line)
    try:
        if method == "close":
            answer = [QTimer.singleShot(0, Hands().find("rig_control").window().close), None]
        else:
            answer = [getattr(Hands(), method)(*arguments), None]
    except Exception:
        answer = [None, traceback.format_exc()]
    os.write(int(os.environ["ANSWERS"]), json.dumps(answer).encode() + b"\n")


class Application(QtWidgets.QApplication):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        QSocketNotifier(0, QSocketNotifier.Read, self).activated.connect(obey)


sys.argv = sys.argv[1:]
with mock.patch.object(QtWidgets, "QApplication", Application):
    runpy.run_path(sys.argv[0], run_name="__main__")
