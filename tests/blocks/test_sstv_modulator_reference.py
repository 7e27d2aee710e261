# SPDX-License-Identifier: GPL-3.0-or-later
"""The modulator beside a transmitter that shares no code with it, in every mode."""
import numpy as np
import pytest
from gnuradio import sstvconv

from reference import transmitter as reference
from support.slow_scan import RATE, audio_of, frequency
from support.streams import run_of


def blocks_of_colour(mode):
    """Every row differs, so that a wrong row or plane shows."""
    colours = np.random.default_rng(0).integers(0, 256, (mode.height, 8, 3))
    return np.repeat(colours, mode.width // 8, axis=1)


def delay_ms(ours, theirs):
    """From the peak of the correlation of two waveforms, to a fraction of a sample."""
    ours, theirs = ours - ours.mean(), theirs - theirs.mean()
    lags = np.arange(-20, 21)
    match = np.array([np.roll(ours, -lag) @ theirs for lag in lags])
    peak = np.clip(match.argmax(), 1, len(lags) - 2)
    before, at, after = match[peak - 1:peak + 2]
    return (lags[peak] + (before - after) / (2 * (before - 2 * at + after))) * 1000 / RATE


def error_db(ours, theirs, span=RATE // 4):
    """The greatest difference between two waveforms, phase included, in any quarter second."""
    error = np.abs(ours[:len(theirs)] - theirs)[:len(theirs) // span * span] ** 2
    return 10 * np.log10(error.reshape(-1, span).mean(axis=1).max())


def both(name, station_id=""):
    mode = reference.MODES[name]
    picture = blocks_of_colour(mode)
    tones = reference.header(mode) + reference.scan(mode, picture.astype(float), studio_range=True)
    tones += reference.station_id(station_id) if station_id else []
    modulator = sstvconv.sstv_modulator(RATE, name, 1, station_id, fit="stretch", analytic=True)
    return audio_of(modulator, [run_of(picture)]), reference.synthesize(tones, mode.band == "am", RATE)


@pytest.mark.parametrize("name", reference.MODES)
def test_the_audio_follows_the_reference_to_the_last_line(name):
    ours, theirs = both(name)
    assert abs(len(ours) - len(theirs)) <= 1
    assert error_db(ours, theirs) < -20
    mode = reference.MODES[name]
    last_line = slice(len(theirs) - int(mode.cycle_ms * RATE / 1000) - 40, len(theirs) - 40)
    detect = np.abs if mode.band == "am" else frequency
    assert abs(delay_ms(detect(ours[last_line]), detect(theirs[last_line]))) < 0.01


def test_the_station_id_follows_the_reference():
    ours, theirs = both("robot-bw8", "N0CALL/P")
    assert abs(len(ours) - len(theirs)) <= 1
    assert error_db(ours, theirs) < -20
