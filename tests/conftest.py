# SPDX-License-Identifier: GPL-3.0-or-later
"""Points Python, GRC and SoapySDR at the build, so that tests never meet an installed copy."""
import os
import sys

from support.paths import BUILD, ROOT

# The tests run side by side, where a pool of threads in each would only spin.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")
os.environ["GRC_BLOCKS_PATH"] = str(ROOT / "grc")
os.environ["SOAPY_SDR_PLUGIN_PATH"] = str(BUILD / "tests" / "soapy")


def pytest_collection_modifyitems(items):
    """The station's tests take longest by the clock, as their sound is in real time. So they start first."""
    items.sort(key=lambda item: item.path.parent.name != "station")
