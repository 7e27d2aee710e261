# SPDX-License-Identifier: GPL-3.0-or-later
"""A waveform monitor and vectorscope: measures composite video of 75 % colour bars against its standard."""
from __future__ import annotations

from typing import Iterator, NamedTuple

import numpy as np
from scipy import signal

from . import Array
from .pictures import BAR_COLOURS


class Standard(NamedTuple):
    colour: str
    lines: int
    line_hz: float
    subcarrier_hz: float
    sync: float
    black: float
    white: float
    burst: float


LEVELS_525 = (-40 / 140, 7.5 / 140, 100 / 140, 40 / 140)  # from IRE units
STANDARDS = {
    "pal": Standard("pal", 625, 15625, 4433618.75, -0.3, 0, 0.7, 0.3),
    "pal-n": Standard("pal", 625, 15625, 3582056.25, -0.3, 0, 0.7, 0.3),
    "pal-m": Standard("pal", 525, 4.5e6 / 286, 227.25 * 4.5e6 / 286, *LEVELS_525),
    "ntsc": Standard("ntsc", 525, 4.5e6 / 286, 227.5 * 4.5e6 / 286, *LEVELS_525),
    "secam": Standard("secam", 625, 15625, 4328125, -0.3, 0, 0.7, 0),
}
BARS = 191 / 255 * BAR_COLOURS
BAR_CENTRES = 10.1 + 52.3 * (np.arange(8) + 0.5) / 8
Figure = tuple[str, float, float, float]  # name, measured, nominal, tolerance


def lowpass(x: Array, hz: float, rate: float) -> Array:
    return signal.oaconvolve(x, signal.firwin(int(rate * 2e-6) | 1, hz, fs=rate), "same")


def pulses(luma: Array, level: float, rate: float) -> tuple[Array, Array]:
    """The leading edge and the width of each sync pulse, in microseconds."""
    at = np.flatnonzero(np.diff(luma < level))
    times = (at + (level - luma[at]) / (luma[at + 1] - luma[at])) / rate * 1e6
    times = times[int(luma[0] < level):]
    starts, ends = times[:len(times) // 2 * 2].reshape(-1, 2).T
    return starts[1:], (ends - starts)[1:]


def sample(x: Array, lines: Array, offsets: Array, rate: float) -> Array:
    """x at each offset (in microseconds) of each line, averaged over 0.6 us."""
    times = lines[:, None, None] + np.asarray(offsets)[:, None] + np.linspace(-0.3, 0.3, 7)
    return x[np.rint(times * rate / 1e6).astype(int)].mean(2)


def timing(starts: Array, widths: Array, standard: Standard) -> Iterator[Figure]:
    period = 1e6 / standard.line_hz
    normal, short, broad = (widths > 3.5) & (widths < 10), widths <= 3.5, widths >= 10
    numbers = np.concatenate([[0], np.cumsum(np.rint(np.diff(starts[normal]) / period))])
    fit = np.polyfit(numbers, starts[normal], 1)
    fields = starts[broad][1:][np.diff(starts[broad]) > 10 * period]
    inside = (starts > fields[0] - 1) & (starts < fields[-1] - 1)
    per_field = 5 if standard.lines == 625 else 6
    yield "line period error, ppm", 1e6 * (fit[0] / period - 1), 0, 2
    yield "line jitter, ns RMS", 1e3 * np.std(starts[normal] - np.polyval(fit, numbers)), 0, 3
    yield "lines a field, least", np.diff(fields).min() / period, standard.lines / 2, 0.01
    yield "line sync, us", np.median(widths[normal]), 4.7, 0.1
    yield "equalising pulse, us", np.median(widths[short]), 2.33, 0.1
    yield "broad pulse, us", np.median(widths[broad]), period / 2 - 4.7, 0.1
    yield "broad pulses a field", (broad & inside).sum() / (len(fields) - 1), per_field, 0
    yield "equalising pulses a field", (short & inside).sum() / (len(fields) - 1), 2 * per_field, 0


def quadrature(chroma: Array, lines: Array, standard: Standard, rate: float) -> Iterator[Figure]:
    burst = sample(chroma, lines, np.array([6.65]), rate)[:, 0]
    adjacent = np.diff(lines) < 70
    pairs = (burst[1:] + burst[:-1])[adjacent]  # PAL's swing cancels: the sum lies along -U
    drift = np.polyfit(lines[1:][adjacent] / 1e6, np.unwrap(np.angle(pairs)), 1)
    u_axis = -np.exp(1j * np.polyval(drift, lines / 1e6))
    swing = np.angle(-burst / u_axis)
    yield "burst, V p-p", 2 * abs(burst).mean(), standard.burst, 0.015
    yield "subcarrier error, Hz", drift[0] / 2 / np.pi, 0, 1
    yield "burst swing, degrees", np.degrees(abs(swing)).mean(), 45 * (standard.colour == "pal"), 2
    uv = sample(chroma, lines, BAR_CENTRES, rate) / u_axis[:, None] / (standard.white - standard.black)
    if standard.colour == "pal":
        uv = np.where(swing[:, None] < 0, uv, uv.conj())
    y = BARS @ [0.299, 0.587, 0.114]
    ratio = uv[:, 1:7] / (0.493 * (BARS[:, 2] - y) + 0.877j * (BARS[:, 0] - y))[1:7]
    yield "worst hue error, degrees", np.degrees(abs(np.angle(ratio)).mean(0)).max(), 0, 2
    yield "worst saturation error, %", 100 * abs(abs(ratio).mean(0) - 1).max(), 0, 3


def secam(chroma: Array, lines: Array, standard: Standard, rate: float) -> Iterator[Figure]:
    khz = (np.angle(chroma[1:] * chroma[:-1].conj()) * rate / 2 / np.pi + standard.subcarrier_hz) / 1e3
    rest = sample(khz, lines, np.array([8.0]), rate)[:, 0]
    bars = sample(khz, lines, BAR_CENTRES + 1.5, rate)
    red = rest > standard.subcarrier_hz / 1e3
    y = BARS @ [0.299, 0.587, 0.114]
    yield "lines that alternate, %", 100 * np.mean(np.diff(red)[np.diff(lines) < 70]), 100, 0
    yield "red rest frequency, kHz", rest[red].mean(), 4406.25, 4
    yield "blue rest frequency, kHz", rest[~red].mean(), 4250, 4
    red_khz, blue_khz = 4406.25 - 1.902 * 280 * (BARS[:, 0] - y), 4250 + 1.505 * 230 * (BARS[:, 2] - y)
    yield "worst red bar error, kHz", abs(bars[red].mean(0) - red_khz).max(), 0, 15
    yield "worst blue bar error, kHz", abs(bars[~red].mean(0) - blue_khz).max(), 0, 15


def measure(x: Array, standard: Standard, rate: float) -> Iterator[Figure]:
    luma = lowpass(x, 1e6, rate)
    starts, widths = pulses(luma, standard.sync / 2, rate)
    yield from timing(starts, widths, standard)
    broad = starts[widths >= 10]
    lines = starts[(starts > broad[0]) & (starts < broad[-1])]
    since_field = lines - broad[np.searchsorted(broad, lines, "right") - 1]
    lines = lines[(since_field > 5000) & (since_field < 13000)]
    levels = standard.black + (standard.white - standard.black) * BARS @ [0.299, 0.587, 0.114]
    yield "sync tip, V", sample(luma, lines, np.array([2.35]), rate).mean(), standard.sync, 0.005
    yield "blanking, V", sample(luma, lines, np.array([8.0]), rate).mean(), 0, 0.005
    bars = sample(luma, lines, BAR_CENTRES, rate).mean(0)
    yield "worst bar level error, V", abs(bars - levels).max(), 0, 0.007
    oscillator = np.exp(-2j * np.pi * standard.subcarrier_hz / rate * np.arange(len(x)))
    chroma = lowpass(2 * (x - luma) * oscillator, 1e6, rate)
    yield from (secam if standard.colour == "secam" else quadrature)(chroma, lines, standard, rate)


def faults(volts: Array, standard: str, rate: float) -> list[str]:
    """The figures that are out of tolerance in the first 0.3 s. Blanking is at 0 V."""
    figures = measure(volts[:int(0.3 * rate)].astype(float), STANDARDS[standard], rate)
    return [f"{name}: {measured:.3f}, not {nominal:.6g} +- {tolerance:g}"
            for name, measured, nominal, tolerance in figures if not abs(measured - nominal) <= tolerance]
