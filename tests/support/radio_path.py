# SPDX-License-Identifier: GPL-3.0-or-later
"""Slow-scan signals for the receiver's tests and benchmarks, and what a radio path does to them."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import signal

Samples = NDArray[Any]


def noise(count: int, snr_db: float, rate: int, seed: int = 0, level: float = 0.7) -> Samples:
    """White noise that is `snr_db` under a tone of this level, in 2500 Hz."""
    deviation = level * np.sqrt(rate / 4 / 2500) * 10 ** (-snr_db / 20)
    return deviation * np.random.default_rng(seed).standard_normal(count)


def noisy(audio: Samples, snr_db: float, rate: int, seed: int = 0) -> Samples:
    return audio + noise(len(audio), snr_db, rate, seed)


def padded(audio: Samples, rate: int, before_s: float = 1, after_s: float = 2) -> Samples:
    return np.pad(audio, (round(before_s * rate), round(after_s * rate)))


def analytic(audio: Samples) -> Samples:
    return signal.hilbert(audio, 1 << len(audio).bit_length())[:len(audio)]


def mistuned(audio: Samples, start_hz: float, end_hz: float, rate: int) -> Samples:
    turns = np.cumsum(np.linspace(start_hz, end_hz, len(audio))) / rate
    return (analytic(audio) * np.exp(2j * np.pi * turns)).real


def played(audio: Samples, rate: int, ppm: float, wow: float = 0) -> Samples:
    """Too fast by `ppm`, on a tape whose speed swings by the fraction `wow` at 0.6 Hz."""
    fine = signal.resample_poly(audio, 8, 1)
    position = 8 * np.cumsum(1 + ppm / 1e6 + wow * np.sin(2 * np.pi * 0.6 * np.arange(2 * len(audio)) / rate))
    return np.interp(position[position < len(fine)], np.arange(len(fine)), fine)


def morse(seconds: float, rate: int, seed: int = 0) -> Samples:
    """Bursts of random characters, each at its own speed and pitch."""
    rng = np.random.default_rng(seed)
    bursts, length = [], 0
    while length < seconds * rate:
        marks, gaps = rng.choice([1, 3], 100, p=[0.6, 0.4]), rng.choice([1, 3, 7], 100, p=[0.7, 0.22, 0.08])
        dot = int(rate * 1.2 / rng.uniform(10, 45))
        key = np.repeat(np.tile([1.0, 0.0], 100), dot * np.column_stack([marks, gaps]).ravel())
        tone = np.sin(2 * np.pi * rng.uniform(500, 2300) * np.arange(len(key)) / rate)
        bursts.append(0.7 * tone * signal.oaconvolve(key, np.ones(rate // 250) / (rate // 250), "same"))
        length += len(key)
    return np.concatenate(bursts)[:int(seconds * rate)]


def rtty(seconds: float, rate: int, seed: int = 0) -> Samples:
    """Overs of text and of RYRY, at the usual speeds, tones and shifts."""
    rng = np.random.default_rng(seed)
    overs, length = [], 0
    while length < seconds * rate:
        text = rng.random() < 0.6
        codes = rng.integers(0, 32, 120) if text else np.resize(rng.choice([[10, 21], [31, 31]]), 120)
        half_bits = np.concatenate([np.repeat([0, *(code >> np.arange(5) & 1), 1, 1], 2)[:-1]
                                    for code in codes])
        baud, low_hz = rng.choice([45.45, 50, 75]), rng.choice([1000, 1275, 1445, 1900, 2125])
        marks = half_bits[(np.arange(int(len(half_bits) * rate / 2 / baud)) * 2 * baud / rate).astype(int)]
        hz = low_hz + rng.choice([170, 425, 850]) * (marks ^ rng.integers(2))
        overs.append(0.7 * np.sin(2 * np.pi * np.cumsum(hz) / rate))
        length += len(hz)
    return np.concatenate(overs)[:int(seconds * rate)]


def of_frequencies(hz: Samples, rate: int) -> Samples:
    return np.sin(2 * np.pi * np.cumsum(hz) / rate)


def music(seconds: float, rate: int, seed: int = 0) -> Samples:
    """Tunes in strict time, with overtones, a bass and a drum: as regular as lines are."""
    rng = np.random.default_rng(seed)
    beats, length = [], 0
    while length < seconds * rate:
        t = np.arange(int(rate * 60 / rng.uniform(60, 180) / rng.choice([1, 2, 4]))) / rate
        key_hz, decay_s = rng.uniform(200, 900), rng.choice([0.01, 0.1, 1])
        drum = rng.standard_normal(len(t)) * np.exp(-t / 0.01) * rng.choice([0, 0.3])
        notes = [drum + np.sin(np.pi * key_hz / 2 * t) / 3
                 + np.exp(-t / decay_s) * sum(np.sin(2 * np.pi * n * hz * t) / n ** 2 for n in (1, 2, 3)
                                              if n * hz < rate / 2)
                 for hz in key_hz * 2 ** (np.array([0, 2, 4, 5, 7, 9, 11, 12]) / 12)]
        beats += [0.3 * notes[note] for note in np.tile(rng.integers(8, size=16), 4)]
        length += 64 * len(t)
    return np.concatenate(beats)[:int(seconds * rate)]


def weather_fax(seconds: float, rate: int, seed: int = 0) -> Samples:
    """Short charts at 120 lines a minute, a little off tune: start tone, phasing, lines and stop tone."""
    rng = np.random.default_rng(seed)
    charts, across = [], np.arange(rate // 2) / (rate // 2)
    for _ in range(int(seconds / 150) + 1):
        start, stop = (np.sin(2 * np.pi * hz * np.arange(5 * rate) / rate) > 0 for hz in (300, 450))
        down, waves = np.arange(220)[:, None] / 220, rng.uniform(3, 12, 3)
        pressure = np.sin(waves[0] * across + waves[1] * down) + np.cos(waves[2] * (across - down))
        white = (4 * pressure % 1 > 0.08) & (across % 0.125 > 0.003) & (across > rng.uniform(0.01, 0.05))
        levels = np.concatenate([start, np.tile(across < 0.05, 60), white.ravel(), stop])
        charts.append(0.7 * of_frequencies(1500 + rng.uniform(-300, 300) + 800 * levels, rate))
    return np.concatenate(charts)[:int(seconds * rate)]


def ft8(seconds: float, rate: int, seed: int = 0) -> Samples:
    """Up to twelve stations in each 15 s, each with 79 symbols of eight tones."""
    rng = np.random.default_rng(seed)
    slots = np.zeros((int(seconds / 15) + 1, 15 * rate))
    for slot in slots:
        for _ in range(rng.integers(1, 13)):
            hz = rng.uniform(300, 2800) + 6.25 * np.repeat(rng.integers(8, size=79), int(0.16 * rate))
            slot[rng.integers(rate):][:len(hz)] += 0.3 * 10 ** rng.uniform(-1.5, 0) * of_frequencies(hz, rate)
    return slots.ravel()[:int(seconds * rate)]
