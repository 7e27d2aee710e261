# SPDX-License-Identifier: GPL-3.0-or-later
"""Points Python, GRC and SoapySDR at the build, so that tests never meet an installed copy."""
import os
import signal
import sys

from support.paths import BUILD, ROOT

# The tests run side by side, where a pool of threads in each would only spin.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

# Under nohup, or after a script's &, these are ignored, and would be by each program that a test signals.
for number, handler in ((signal.SIGINT, signal.default_int_handler), (signal.SIGQUIT, lambda *_: None),
                        (signal.SIGHUP, lambda *_: None)):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, handler)

sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")
os.environ["GRC_BLOCKS_PATH"] = str(ROOT / "grc")
os.environ["SOAPY_SDR_PLUGIN_PATH"] = str(BUILD / "tests" / "soapy")


def pytest_collection_modifyitems(items):
    """The station's tests take longest by the clock, as their sound is in real time. So they start first."""
    items.sort(key=lambda item: item.path.parent.name != "station")
