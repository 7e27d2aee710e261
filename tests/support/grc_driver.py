# SPDX-License-Identifier: GPL-3.0-or-later
"""The program behind drive_flowgraph(): grc_driver.py SCRIPT PARAMETERS < STEPS."""
import ast
import os
import runpy
import sys
import time
from pathlib import Path

from PyQt5.QtWidgets import QApplication


def wait(condition, timeout=60):
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        application.processEvents()
        time.sleep(0.005)


script = Path(sys.argv[1])
sys.path.insert(0, str(script.parent))
application = QApplication([])
top = runpy.run_path(str(script))[script.stem](**ast.literal_eval(sys.argv[2]))
top.start()
if hasattr(top, "show"):
    top.show()
exec(sys.stdin.read(), {"top": top, "wait": wait})
top.stop()
top.wait()
sys.stdout.flush()
os._exit(0)  # Qt and GNU Radio do not agree on the order of their destructors
