# SPDX-License-Identifier: GPL-3.0-or-later
"""Reading what the test radio in tests/soapy has written."""
from pathlib import Path

import numpy as np
import pytest

from support.paths import BUILD

PROFILES = ("hackrf", "pluto", "lime", "usrp", "rtlsdr")

needs_test_radio = pytest.mark.skipif(not (BUILD / "tests/soapy/libtestradio.so").exists(),
                                      reason="the test radio was not built, for want of SoapySDR's headers")


def report(path):
    """The settings and counts in a .tx or .rx file."""
    pairs = (pair.split("=") for pair in Path(path).read_text().split(","))
    return {key.strip(): float(value) for key, value in pairs}


def events(recording):
    """What has been done to the stream: open, active, inactive and closed."""
    log = Path(f"{recording}.log")
    return [line.split()[1] for line in log.read_text().splitlines()] if log.exists() else []


def recorded(path):
    return np.fromfile(path, np.int8).astype(np.float32).view(np.complex64) / np.float32(127)


def assert_well_set(settings, frequency_hz):
    """For a signal at this frequency."""
    assert settings["rate_in_specification"] and not settings["iq_balance_set"] and not settings["clipped"]
    assert settings["bandwidth"] > 0.9 * settings["rate"]
    assert 50e3 < abs(frequency_hz - settings["frequency"]) < settings["rate"] / 3
