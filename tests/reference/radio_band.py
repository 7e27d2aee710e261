# SPDX-License-Identifier: GPL-3.0-or-later
"""What an SDR gives: narrow signals in a wide band of noise, and a satellite's pass."""
from __future__ import annotations

import subprocess
import tempfile
from typing import Iterable, Iterator, NamedTuple

import numpy as np
import soundfile
from scipy import signal

from . import Array
from .channel import Rng
from .transmitter import MODES, RATE, header, picture_for, scan, synthesize

NARROW_RATE = 32000  # holds narrow FM and the Doppler shift on 2 m
NOISE_STEPS = 12  # RMS in each of I and Q, of a byte's 256


def sstv_audio(mode: str, rgb: Array) -> Array:
    """At NARROW_RATE."""
    tones = header(MODES[mode]) + scan(MODES[mode], rgb, True)
    return signal.resample_poly(synthesize(tones).real, NARROW_RATE, RATE)


def speech(rng: Rng, words: int = 60) -> Array:
    """Callsigns and reports from espeak-ng, at NARROW_RATE, with peaks of 1."""
    vocabulary = ("alpha bravo charlie delta echo foxtrot golf hotel india this is calling you are five nine "
                  "thanks for the picture, my antenna is a dipole. the weather here is cold, over.").split()
    voice = ["-v", str(rng.choice(["en", "en+f3", "en-us+m3"])), "-p", str(rng.integers(25, 75))]
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        subprocess.run(["espeak-ng", *voice, "-w", file.name, " ".join(rng.choice(vocabulary, words))],
                       check=True)
        audio, rate = soundfile.read(file.name)
    band = signal.butter(4, [300, 3000], "band", fs=NARROW_RATE, output="sos")
    audio = signal.sosfilt(band, signal.resample_poly(audio, NARROW_RATE, rate))
    return audio / abs(audio).max()


def narrow_fm(audio: Array, deviation_hz: float = 3000) -> Array:
    """With pre-emphasis. The deviation is that of a 1900 Hz tone at full scale."""
    return np.exp(1j * np.float32(deviation_hz / 1900) * audio.astype(np.float32))


def widen(narrow: Array, factor: int, offset_hz: float) -> Iterator[Array]:
    """From NARROW_RATE to `factor` times that, moved by `offset_hz`, in pieces."""
    reach, piece = 8, max(2 ** 18 // factor, 1)
    taps = factor * signal.firwin(2 * reach * factor + 1, 1 / factor, window=("kaiser", 7))[:-1]
    turns = offset_hz / NARROW_RATE
    phases = taps.reshape(-1, factor)[::-1] * np.exp(2j * np.pi * turns * np.arange(factor) / factor)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(narrow, (reach - 1, reach)), 2 * reach)
    for first in range(0, len(narrow), piece):
        part = frames[first:first + piece]
        turned = part * np.exp(2j * np.pi * turns * np.arange(first, first + len(part)))[:, None]
        yield (turned.astype(np.complex64) @ phases.astype(np.complex64)).ravel()


def as_cu8(pieces: Iterable[Array], rate: float, rng: Rng, spike: float = 3) -> Iterator[bytes]:
    """As an RTL-SDR gives them. A carrier of amplitude 1 is as strong as the noise in 1 Hz.

    Drawing fresh noise would take longer than decoding it, so each piece adds two stretches of one pool.
    """
    pool = rng.standard_normal(2 ** 23, np.float32) * np.float32(NOISE_STEPS / np.sqrt(2))
    scale = np.float32(NOISE_STEPS * np.sqrt(2 / rate))
    for piece in pieces:
        parts = piece.astype(np.complex64, copy=False).view(np.float32) * scale
        for start in rng.integers(len(pool) - len(parts), size=2):
            parts += pool[start:start + len(parts)]
        parts += 128 + spike
        yield parts.clip(0, 255, parts).astype(np.uint8).tobytes()


class Pass(NamedTuple):
    narrow: Array  # at NARROW_RATE, on the scale of as_cu8()
    pictures: list[Array]


def satellite_pass(rng: Rng, mode: str = "pd120", length_s: float = 600, least_db: float = 36,
                   most_db: float = 55) -> Pass:
    """Three pictures on 2 m, at the start, the middle and the end, with the carrier off between them."""
    t = np.arange(int(length_s * NARROW_RATE)) / NARROW_RATE - length_s / 2
    pictures = [picture_for(MODES[mode], name) for name in ("astronaut", "cq-card", "coffee")]
    narrow = np.zeros(len(t), np.complex64)
    for number, rgb in enumerate(pictures):
        sent = narrow_fm(np.pad(sstv_audio(mode, rgb), NARROW_RATE // 2))
        start = NARROW_RATE + number * (len(t) - len(sent) - 2 * NARROW_RATE) // 2
        narrow[start:start + len(sent)] = sent
    grid = np.arange(t[0], t[-1] + 1, 0.05)
    hz = -3400 * t / np.hypot(t, 60) + np.interp(t, grid, rng.normal(0, 3, len(grid)))
    narrow *= np.exp(2j * np.pi * (np.cumsum(hz) / NARROW_RATE % 1).astype(np.float32))
    level_db = most_db - (most_db - least_db) * abs(t) / (length_s / 2)
    narrow *= 10 ** (level_db / 20).astype(np.float32)
    return Pass(narrow, pictures)
