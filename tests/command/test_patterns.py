# SPDX-License-Identifier: GPL-3.0-or-later
"""The patterns, measured on composite video."""
import numpy as np
import pytest

from support.command import refusal, sstvconv
from support.multiburst import NOMINAL_MHZ, measure_mhz
from support.television import assert_waveform_passes


@pytest.mark.parametrize("standard, rate", [("pal", 16e6), ("pal", 13.5e6), ("ntsc", 20e6)])
def test_the_test_cards_frequencies_are_within_one_percent(standard, rate):
    done = sstvconv("tv-encode", "pattern:test-card", "-s", standard, "--rate", rate, "--seconds", 0.04,
                    "-o", "-")
    volts = np.frombuffer(done.stdout, "<f4")
    assert measure_mhz(volts, rate, standard) == pytest.approx(NOMINAL_MHZ, rel=0.01)


@pytest.mark.parametrize("standard", ["pal", "ntsc", "secam"])
def test_the_bars_pass_the_waveform_monitor(tmp_path, standard):
    path = tmp_path / "bars.f32"
    sstvconv("tv-encode", "pattern:bars", "-s", standard, "--rate", "16M", "--seconds", 0.3, "-o", path)
    assert_waveform_passes(path, standard, 16e6)


def test_an_unknown_pattern_gets_the_list():
    assert "test-card, bars, bars-100" in refusal("encode", "pattern:card", "-m", "martin1", "-o", "-")
