# SPDX-License-Identifier: GPL-3.0-or-later
"""A reference SSTV transmitter, driven by the tables beside it."""
from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from . import Array
from .pictures import picture

RATE = 48000
Tones = list[tuple[Array, float]]  # (values spread evenly over the span, span in ms)


@dataclass(frozen=True)
class Mode:
    name: str
    vis: str
    width: int
    height: int
    rows_per_cycle: int
    band: str
    cycle: list[tuple[str, float]]

    @property
    def received_as(self) -> str:
        """A variant, named "mode/variant", is reported as its mode."""
        return self.name.split("/")[0]

    @property
    def monochrome(self) -> bool:
        return any(part[0] == "L" for part, _ in self.cycle)

    @property
    def cycle_ms(self) -> float:
        return sum(ms for _, ms in self.cycle)


def read_modes(file: str) -> dict[str, Mode]:
    with open(Path(__file__).with_name(file)) as table:
        return {
            name: Mode(name, vis, int(width), int(height), int(rows), band,
                       [(part.split(":")[0], float(part.split(":")[1])) for part in cycle.split()])
            for name, vis, width, height, rows, band, cycle in list(csv.reader(table, delimiter="\t"))[1:]
        }


MODES = read_modes("modes.tsv")
FURTHER_MODES = read_modes("further_modes.tsv")
ALL_MODES = {**MODES, **FURTHER_MODES}


def picture_for(mode: Mode, name: str) -> Array:
    """The RGB picture that a perfect receiver would show."""
    image = picture(name).convert("L" if mode.monochrome else "RGB").convert("RGB")
    return np.asarray(image.resize((mode.width, mode.height), Image.Resampling.LANCZOS), float)


def planes(rgb: Array, studio_range: bool) -> dict[str, Array]:
    red, green, blue = np.moveaxis(rgb, 2, 0)
    luma = 0.299 * red + 0.587 * green + 0.114 * blue
    floor, luma_gain, chroma_gain = (16, 219 / 255, 224 / 255) if studio_range else (0, 1, 1)
    return {"R": red, "G": green, "B": blue, "L": luma, "Y": floor + luma_gain * luma,
            "V": 128 + chroma_gain * (red - luma) / 1.402, "U": 128 + chroma_gain * (blue - luma) / 1.772}


def steady(*pairs: tuple[float, float]) -> Tones:
    return [(np.array([float(hz)]), ms) for hz, ms in pairs]


def fsk(*symbols: int) -> Tones:
    bits = [(1900 if symbol >> bit & 1 else 2100, 22.0) for symbol in symbols for bit in range(6)]
    return steady((2100, 100), (1900, 22), *bits)


def station_id(call: str) -> Tones:
    symbols = [ord(letter) - 0x20 for letter in call]
    return steady((1500, 300)) + fsk(0x2A, *symbols, 0x01, int(np.bitwise_xor.reduce(symbols)))


def fax_start() -> Tones:
    """The start tone, a square wave of 244 Hz between white and black, and the phasing lines."""
    return steady(*1220 * [(2300, 2.05), (1500, 2.05)], *20 * [(1200, 5.12), (2300, 262.144)])


def header(mode: Mode, first_avt_word: int = 0x5FA0) -> Tones:
    if mode.name == "fax480":
        return fax_start()
    if mode.vis == "-":
        return []
    if mode.vis[0] == "N":
        code = int(mode.vis[1:], 16)
        return steady((1900, 300)) + fsk(0x2D, 0x15, code, code ^ 0x15)
    bits = [(1100 if int(mode.vis, 16) >> bit & 1 else 1300, 30.0) for bit in range(4 * len(mode.vis))]
    tones = steady((1900, 300), (1200, 10), (1900, 300), (1200, 30), *bits, (1200, 30))
    if mode.name.startswith("avt"):
        words = [first_avt_word - 0xFF * count for count in range(32)]
        countdown = [[1900] + [1600 if word >> bit & 1 else 2200 for bit in range(15, -1, -1)]
                     for word in words]
        return 3 * tones + [(np.ravel(countdown).astype(float), 32 * 17 * 9.765625)]
    return tones + (steady((1200, 9)) if mode.name.startswith("scottie") else [])


def scan(mode: Mode, rgb: Array, studio_range: bool) -> Tones:
    """One frame, as frequencies, or as carrier amplitudes for the AM mode."""
    black, white = (0.625, 0.1) if mode.band == "am" else map(float, mode.band.split("-"))
    sync = 1.0 if mode.band == "am" else 1200.0
    plane = planes(rgb, studio_range)
    tones: Tones = []
    for top in range(0, mode.height, mode.rows_per_cycle):
        for part, ms in mode.cycle:
            if part[0] in plane:
                row = np.mean([plane[part[0]][top + int(offset)] for offset in part[1:]], axis=0)
                tones.append((black + (white - black) * row / 255, ms))
            elif part == "hold":
                tones.append((tones[-1][0][-1:], ms))
            else:
                tones += steady((sync if part == "sync" else float(part), ms))
    if mode.name.startswith("robot400"):
        return steady((sync, mode.cycle_ms)) + tones
    if mode.vis == "-" and mode.received_as != "fax480":
        # The vertical pulse covers the start of the first line.
        pulse_ms = 15 if mode.band == "am" else 30
        tones[1][0][:round((pulse_ms - tones[0][1]) / tones[1][1] * mode.width)] = sync
    return tones


def synthesize(tones: Tones, am: bool = False, rate: int = RATE) -> Array:
    """The analytic signal, of unit peak amplitude."""
    starts = np.concatenate([[0], np.cumsum([ms for _, ms in tones])])
    edges = np.concatenate([start + ms * np.arange(len(values)) / len(values)
                            for (values, ms), start in zip(tones, starts)] + [starts[-1:]]) / 1000
    values = np.concatenate([values for values, _ in tones])
    integral = np.concatenate([[0], np.cumsum(values * np.diff(edges))])
    times = np.arange(int(edges[-1] * rate)) / rate
    sampled = np.interp(times, edges, integral)
    if am:
        return np.gradient(sampled) * rate * np.exp(2j * np.pi * 2000 * times)
    return np.exp(2j * np.pi * sampled)
