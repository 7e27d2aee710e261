# SPDX-License-Identifier: GPL-3.0-or-later
"""Measuring the test card's frequencies on a line of composite video."""
import numpy as np
from scipy import signal

NOMINAL_MHZ = [0.5, 1, 1.5, 2, 2.5, 4, 0.15]

# From a line's sync to the middle of its picture, in us; the picture's length; and the lines of a
# field from its first broad pulse to the middle of the multiburst and of the square wave.
TIMING = {"pal": (36.4, 52.0, 189, 211), "ntsc": (35.65, 52.9, 157, 175)}


def line_middle_us(volts, rate, standard, lines_down):
    low = signal.oaconvolve(volts, signal.firwin(33, 1e6, fs=rate), "same") < -0.15
    falls, rises = (np.flatnonzero(np.diff(low.astype(int)) == step) / rate * 1e6 for step in (1, -1))
    widths = rises[np.searchsorted(rises, falls[:-1])] - falls[:-1]
    field = falls[:-1][widths > 10][0]
    return falls[np.argmin(abs(falls - field - lines_down * np.median(np.diff(falls))))] + TIMING[standard][0]


def sine_mhz(volts, us):
    """The frequency of the sine that fits best, from anywhere in the video band."""
    def misfit(mhz):
        phase = 2 * np.pi * mhz * us
        basis = np.column_stack([np.sin(phase), np.cos(phase), np.ones(len(us))])
        return np.linalg.lstsq(basis, volts, rcond=None)[1][0]

    coarse = min(np.arange(0.2, 6, 0.02), key=misfit)
    return min(coarse + np.arange(-0.02, 0.02, 0.0001), key=misfit)


def square_mhz(volts, us):
    level = (volts.max() + volts.min()) / 2
    at = np.flatnonzero((volts[:-1] < level) & (volts[1:] >= level))
    edges = us[at] + (us[1] - us[0]) * (level - volts[at]) / (volts[at + 1] - volts[at])
    return (len(edges) - 1) / (edges[-1] - edges[0])


def measure_mhz(volts, rate, standard):
    """The six bursts, then the square wave."""
    _, picture_us, burst_line, square_line = TIMING[standard]
    us, burst_us = np.arange(len(volts)) / rate * 1e6, 6 * picture_us / 52
    middle = line_middle_us(volts, rate, standard, burst_line)
    windows = [abs(us - middle - (burst - 2.5) * burst_us) < 2.4 for burst in range(6)]
    square = abs(us - line_middle_us(volts, rate, standard, square_line)) < 16
    bursts = [sine_mhz(volts[window], us[window]) for window in windows]
    return bursts + [square_mhz(volts[square], us[square])]
