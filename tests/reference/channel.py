# SPDX-License-Identifier: GPL-3.0-or-later
"""What radios, the ionosphere, tapes and rooms do to an SSTV signal.

The signal stays analytic unless a function says otherwise.
"""
from __future__ import annotations

from typing import Callable

import numpy as np
from scipy import signal

from . import Array
from .transmitter import RATE

Rng = np.random.Generator
Effect = Callable[[Array, Rng], Array]


def seconds(x: Array) -> Array:
    return np.arange(len(x)) / RATE


def gaussian(count: int, rng: Rng) -> Array:
    return (rng.standard_normal(count) + 1j * rng.standard_normal(count)) / np.sqrt(2)


def noise(snr_db: float) -> Effect:
    """White noise. SNR is the unit carrier's power over the noise power in 2500 Hz."""
    return lambda x, rng: x + gaussian(len(x), rng) * np.sqrt(RATE / 2 / 2500 / 10 ** (snr_db / 10))


def mistune(start_hz: float, end_hz: float | None = None) -> Effect:
    """An SSB receiver off frequency, drifting linearly if `end_hz` is given."""
    def apply(x: Array, _: Rng) -> Array:
        offset = np.linspace(start_hz, start_hz if end_hz is None else end_hz, len(x))
        return x * np.exp(2j * np.pi * np.cumsum(offset) / RATE)
    return apply


def speed(ppm: float = 0, wow_percent: float = 0) -> Effect:
    """A wrong sample clock, and tape wow (RMS percent, at 0.7 and 4.3 Hz)."""
    def apply(x: Array, _: Rng) -> Array:
        t = seconds(x)
        wow = wow_percent / 100 * (1.3 * np.sin(2 * np.pi * 0.7 * t) + 0.56 * np.sin(2 * np.pi * 4.3 * t))
        position = np.cumsum(1 + ppm / 1e6 + wow)
        return np.interp(position[position < len(x)], np.arange(len(x)), x)
    return apply


def fading(delay_ms: float, spread_hz: float) -> Effect:
    """Watterson HF channel: two equal Rayleigh paths with a Gaussian Doppler spectrum."""
    def path(t: Array, rng: Rng) -> Array:
        grid = np.arange(0, t[-1] + 1, 0.01)
        shape = np.exp(-np.fft.fftfreq(len(grid), 0.01) ** 2 / spread_hz ** 2)
        gain = np.fft.ifft(gaussian(len(grid), rng) * shape)
        return np.interp(t, grid, gain / np.sqrt(2 * np.mean(abs(gain) ** 2)))
    delay = round(delay_ms * RATE / 1000)
    return lambda x, rng: x * path(seconds(x), rng) + np.roll(x, delay) * path(seconds(x), rng)


def carrier(hz: float, level_db: float) -> Effect:
    return lambda x, _: x + 10 ** (level_db / 20) * np.exp(2j * np.pi * hz * seconds(x))


def crashes(per_second: float, level_db: float) -> Effect:
    """Static: 2 ms bursts of noise at random times."""
    def apply(x: Array, rng: Rng) -> Array:
        gate = signal.oaconvolve(rng.random(len(x)) < per_second / RATE, np.ones(RATE // 500), "same") > 0.5
        return x + gate * (noise(-level_db)(np.zeros_like(x), rng))
    return apply


def dropouts(count: int, lost_ms: float) -> Effect:
    """A sound card or network stream that loses buffers: time jumps forward."""
    def apply(x: Array, rng: Rng) -> Array:
        starts = rng.integers(len(x) // 10, len(x) * 9 // 10, count)
        lost = np.arange(int(lost_ms * RATE / 1000))
        return np.delete(x, np.concatenate([start + lost for start in starts]))
    return apply


def receiver_audio(x: Array) -> Array:
    """Real audio through a 300-3400 Hz passband, scaled to half of full scale."""
    audio = signal.oaconvolve(x.real, signal.firwin(1023, [300, 3400], pass_zero=False, fs=RATE), "same")
    return 0.5 * audio / np.max(np.abs(audio))


def ssb_filter(low_hz: float, high_hz: float) -> Effect:
    """A crystal filter: steep sides, and a delay that grows towards them."""
    sections = signal.ellip(4, 1, 50, [low_hz, high_hz], "band", fs=RATE, output="sos")
    return lambda x, _: signal.sosfilt(sections, x)


def de_emphasis(x: Array, _: Rng) -> Array:
    """6 dB an octave, as in an FM receiver."""
    return signal.lfilter([1], [1, -np.exp(-1 / (750e-6 * RATE))], x)


def inverted(about_hz: float) -> Effect:
    """The wrong sideband: a tone at f is heard at `about_hz` - f."""
    return lambda x, _: x.conj() * np.exp(2j * np.pi * about_hz * seconds(x))


def gap(start_s: float, length_s: float) -> Effect:
    """The signal goes, and time runs on."""
    return lambda x, _: x * (abs(seconds(x) - start_s - length_s / 2) > length_s / 2)


def added(other: Array, start_s: float, level_db: float) -> Effect:
    """Another station."""
    def apply(x: Array, _: Rng) -> Array:
        return x + np.pad(other, (int(start_s * RATE), len(x)))[:len(x)] * 10 ** (level_db / 20)
    return apply


def room(reverberation_s: float, direct_db: float) -> Effect:
    """A loudspeaker and a microphone that stand still. The direct sound is `direct_db` over the echoes."""
    def apply(x: Array, rng: Rng) -> Array:
        t = np.arange(int(reverberation_s * RATE)) / RATE
        response: Array = rng.standard_normal(len(t)) * 10 ** (-3 * t / reverberation_s) * (t > 0.003)
        response = response / np.linalg.norm(response)
        response[0] = 10 ** (direct_db / 20)
        return signal.oaconvolve(x, response / np.linalg.norm(response))[:len(x)]
    return apply


def fm_radio(density_db: float, deviation_hz: float = 3000, emphasis: bool = True, doppler_hz: float = 0,
             offset_hz: float = 0, tone_hz: float = 0) -> Effect:
    """Narrow FM as an SDR has it, in I and Q. `density_db` is the carrier over the noise in 1 Hz.

    The deviation is that of a 1900 Hz tone. The carrier wanders by 3 Hz, and has a satellite's Doppler
    curve. `tone_hz` adds a repeater's access tone, at 500 Hz of deviation.
    """
    def apply(x: Array, rng: Rng) -> Array:
        t = seconds(x)
        grid = np.arange(0, t[-1] + 1, 0.05)
        hz = offset_hz - doppler_hz * (t - 10) / np.hypot(t - 10, 60)
        hz += np.interp(t, grid, rng.normal(0, 3, len(grid)))
        hz += 500 * np.sin(2 * np.pi * tone_hz * t) + (0 if emphasis else deviation_hz * x.real)
        phase = 2 * np.pi * np.cumsum(hz) / RATE + (deviation_hz / 1900 * x.real if emphasis else 0)
        return np.exp(1j * phase) + gaussian(len(x), rng) * np.sqrt(RATE / 10 ** (density_db / 10))
    return apply


def fm_receiver(width_hz: float) -> Effect:
    """A channel filter, a discriminator and de-emphasis. What it gives is real."""
    def apply(x: Array, rng: Rng) -> Array:
        passed = signal.oaconvolve(x, signal.firwin(127, width_hz / 2, fs=RATE), "same")
        return de_emphasis(np.angle(passed * np.roll(passed, 1).conj()), rng)
    return apply
