# SPDX-License-Identifier: GPL-3.0-or-later
"""Composite video as consoles, cameras, discs and tapes make it."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Callable

import numpy as np

from . import Array
from .pictures import BAR_COLOURS

NTSC_HZ, PAL_HZ = 315e6 / 88, 4433618.75
SECONDS = 0.32
Warp = Callable[[Array], Array]


def card() -> Array:
    """75 % bars, over a grey ramp, over a white post on black."""
    picture = np.zeros((240, 720, 3), "f4")
    picture[:140] = 0.75 * BAR_COLOURS[np.arange(720) // 90]
    picture[140:190] = np.linspace(0, 1, 720)[:, None]
    picture[190:, 300:420] = 1
    return picture


def soften(x: Array, count: int) -> Array:
    window = np.hanning((count | 1) + 2)[1:-1].astype("f4")
    return np.convolve(x.astype("f4"), window / window.sum(), "same")


@dataclass(frozen=True)
class Source:
    line_s: float
    field_lines: float
    subcarrier_hz: float
    pal: bool
    colour: bool = True
    setup: float = 0
    field_sync: str = "standard"  # or "block", one long pulse, or "serrated", once a line
    field_sync_lines: float = 3
    sync_us: float = 4.7
    sync_volts: float = 0.3
    burst_start_us: float = 5.5
    warp: Warp | None = None  # time-base error, in seconds
    colour_under: bool = False  # as on tape, where the subcarrier stays steady while the lines wander

    def sync(self, lines: Array, us: Array) -> tuple[Array, Array]:
        """Where the signal is at the sync level, and where it is in the field sync."""
        line_us = self.line_s * 1e6
        if self.field_sync != "standard":
            inside = lines < self.field_sync_lines
            in_pulse = (us < line_us - 4.7) | (self.field_sync == "block")
            return np.where(inside, in_pulse, us < self.sync_us), inside
        group, into_half = 2.5 if self.field_lines > 287 else 3, us % (line_us / 2)
        half = np.round(2 * (lines - into_half / line_us)) / 2 % self.field_lines
        inside = (half < 2 * group) | (half >= self.field_lines - group)
        in_pulse = into_half < np.where(half < group, line_us / 2 - 4.7, 2.35)
        return np.where(inside, in_pulse, us < self.sync_us), inside

    def volts(self, rate: float, start_lines: float = 100) -> Array:
        steady = np.arange(int(rate * SECONDS)) / rate + start_lines * self.line_s
        t = steady + self.warp(steady) if self.warp else steady
        line, lines = np.floor(t / self.line_s), t / self.line_s % self.field_lines
        us = (t - line * self.line_s) * 1e6
        row = lines - us / (self.line_s * 1e6)
        top, rows, left_us = (20, 288, 10.4) if self.field_lines > 287 else (18, 240, 9.4)
        shown = (row > top - 0.6) & (row < min(top + rows - 0.6, self.field_lines - 3.6))
        shown &= (us > left_us) & (us < min(left_us + 52, self.line_s * 1e6 - 1.2))
        picture = card()
        luma = picture @ np.array([0.299, 0.587, 0.114], "f4")
        at = (np.clip((row - top + 0.5) / rows * 240, 0, 239).astype(int),
              np.clip((us - left_us) / 52 * 720, 0, 719).astype(int))
        low, in_field_sync = self.sync(lines, us)
        y = soften(0.7 * shown * (self.setup + (1 - self.setup) * luma[at]) - self.sync_volts * low,
                   int(rate * 0.3e-6))
        if not self.colour:
            return y
        in_burst = ~in_field_sync & (abs(us - self.burst_start_us - 1.2) < 1.2)
        burst = 0.15 * in_burst * (0.7071 if self.pal else 1)
        scale = 0.7 * (1 - self.setup) * shown
        u = scale * 0.493 * (picture[..., 2] - luma)[at] - burst
        v = scale * 0.877 * (picture[..., 0] - luma)[at] + burst * self.pal
        v = v * (1 - 2 * (line % 2) * self.pal)
        phase = (2 * np.pi * (self.subcarrier_hz * (steady if self.colour_under else t) % 1)).astype("f4")
        chroma_rise = int(rate * 0.7e-6)
        return y + soften(u, chroma_rise) * np.sin(phase) + soften(v, chroma_rise) * np.cos(phase)


PAL = Source(64e-6, 312.5, PAL_HZ, pal=True)
NTSC = Source(227.5 / NTSC_HZ, 262.5, NTSC_HZ, pal=False, setup=0.075, sync_volts=0.286)


def wow(peak_s: float, hz: float) -> Warp:
    return lambda t: peak_s * np.sin(2 * np.pi * hz * t)


def tape(source: Source, size_s: float) -> Warp:
    """Wow at the drum's rate, a step where the heads change, and 100 ns of jitter over about eight lines."""
    jitter = np.convolve(np.random.default_rng(1).normal(size=20000), np.hanning(17), "same")

    def warp(t: Array) -> Array:
        lines = t / source.line_s
        heads = 0.5 - (lines + 7) % source.field_lines / source.field_lines
        drum = np.sin(np.pi * lines / source.field_lines)
        jitter_s = np.interp(lines, np.arange(len(jitter)), jitter * 100e-9 / jitter.std())
        return size_s * (heads + drum) + jitter_s
    return warp
