# SPDX-License-Identifier: GPL-3.0-or-later
"""The television cases: real sources on a cable, and real radio paths."""
from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np
from scipy import fft

from . import Array
from .composite import NTSC, NTSC_HZ, PAL, PAL_HZ, SECONDS, Source, tape, wow

AIR_RATE = 20e6


@dataclass(frozen=True)
class Case:
    name: str
    make: Callable[[], Array]  # real for composite, complex for radio
    rate: float = AIR_RATE
    colour: bool = True
    most_error: float = 12
    format: str = ""  # f32 or cf32 unless given


def cable(name: str, source: Source, most_error: float = 12, **changes: Any) -> Case:
    source = replace(source, **changes)
    return Case(name, lambda: source.volts(16e6), 16e6, source.colour, most_error)


def tone(hz: float) -> Array:
    return np.exp(2j * np.pi * (hz / AIR_RATE * np.arange(int(AIR_RATE * SECONDS)) % 1)).astype("c8")


def roll_off(f: Array, start: float, stop: float) -> Array:
    return (0.5 + 0.5 * np.cos(np.pi * np.clip((f - start) / (stop - start), 0, 1))).astype("f4")


def am(source: Source = PAL, sound_hz: float = 5.5e6, vestigial: bool = True,
       phase_at_white: float = 0) -> Array:
    z = 1 - 0.875 * (source.volts(AIR_RATE) + 0.3)
    z = (z * np.exp(1j * phase_at_white * (1 - z))).astype("c8")
    if vestigial:
        f = fft.fftfreq(len(z), 1 / AIR_RATE)
        z = fft.ifft(fft.fft(z) * roll_off(-f, 0.75e6, 1.25e6)
                     * roll_off(f, sound_hz - 0.5e6, sound_hz - 0.1e6))
    return 0.6 * (z + 0.22 * tone(sound_hz))


def fm(source: Source = PAL, peak_hz: float = 4e6, emphasis: bool = True,
       sound_hz: tuple[float, ...] = ()) -> Array:
    volts = source.volts(AIR_RATE) - 0.2
    if emphasis:
        mhz = fft.rfftfreq(len(volts), 1e6 / AIR_RATE)
        a, b, c = (11, 0.4083, 10.21) if source.field_lines > 287 else (10, 1.306, 28.58)
        spectrum = fft.rfft(volts) * 10 ** (-a / 20) * (1 + 1j * c ** 0.5 * mhz) / (1 + 1j * b ** 0.5 * mhz)
        volts = fft.irfft(spectrum, len(volts))
    volts = volts + sum(0.06 * tone(hz).real for hz in sound_hz)
    return (0.7 * np.exp(2j * np.pi * np.cumsum(volts * 2 * peak_hz / AIR_RATE, dtype="f8"))).astype("c8")


def tuned(z: Array, rate: float, carrier_hz: float = 0) -> Array:
    """A radio whose filter is flat over 80 % of its rate, tuned so that the carrier is at `carrier_hz`."""
    f = fft.fftfreq(round(rate * SECONDS), 1 / rate)
    spectrum = np.roll(fft.fft(z), round(carrier_hz * SECONDS))[np.round(f * SECONDS).astype(int)]
    return fft.ifft(spectrum * roll_off(abs(f), 0.4 * rate, 0.5 * rate)) * len(f) / len(z)


def noisy(z: Array, sigma: float) -> Array:
    gaussian = np.random.default_rng(1).standard_normal(2 * len(z), dtype="f4").view("c8")
    return z + gaussian * np.float32(sigma / 2 ** 0.5)


def ghost(z: Array, gain: complex, delay_us: float) -> Array:
    return z + gain * np.roll(z, round(delay_us * AIR_RATE / 1e6))


def phase_noise(z: Array, width_hz: float) -> Array:
    steps = np.random.default_rng(1).normal(0, (2 * np.pi * width_hz / AIR_RATE) ** 0.5, len(z))
    return z * np.exp(1j * np.cumsum(steps))


SUITES = {
    "sources": [
        cable("pal", PAL),
        cable("ntsc", NTSC),
        cable("pal-60", NTSC, subcarrier_hz=PAL_HZ, pal=True, setup=0),
        cable("ntsc-4.43", NTSC, subcarrier_hz=PAL_HZ),
        cable("228-cycles", NTSC, line_s=228 / NTSC_HZ, field_lines=262, field_sync="block", setup=0),
        cable("224-cycles", NTSC, line_s=224 / NTSC_HZ, field_lines=262),
        cable("283.5-cycles", PAL, line_s=283.5 / PAL_HZ, field_lines=312),
        cable("284.17-cycles", PAL, line_s=341 * 5 / 6 / PAL_HZ, field_lines=312, field_sync="serrated"),
        cable("285-cycles", PAL, line_s=285 / PAL_HZ, field_lines=311, field_sync="block",
              field_sync_lines=4),
        cable("15520-lines-a-second", PAL, line_s=1 / 15520, field_lines=313),
        cable("310-lines", PAL, line_s=207 / 3.25e6, field_lines=310, field_sync="block", field_sync_lines=6,
              colour=False),
        cable("270-lines", NTSC, line_s=228 / NTSC_HZ, field_lines=270, field_sync="block"),
        cable("long-field-sync", PAL, field_lines=312, field_sync="serrated", field_sync_lines=7,
              colour=False),
        cable("one-line-field-sync", PAL, field_lines=312, field_sync="block", field_sync_lines=1),
        cable("half-height-sync", PAL, sync_volts=0.15),
        cable("3us-sync", PAL, sync_us=3),
        cable("disc", NTSC, warp=wow(5e-6, 30)),
        cable("tape-pal", PAL, 15, warp=tape(PAL, 5e-6), colour_under=True),
        cable("tape-ntsc", NTSC, 15, warp=tape(NTSC, 5e-6), colour_under=True),
        Case("inverted", lambda: -PAL.volts(16e6), 16e6),
        Case("42ms", lambda: PAL.volts(16e6)[:672000], 16e6),
        Case("unsigned-bytes", lambda: 1.1 * NTSC.volts(28636364) - 0.3, 28636364, format="u8"),
    ],
    "radio": [
        Case("am", am),
        Case("am-ntsc", lambda: am(NTSC, 4.5e6)),
        Case("am-mirrored", lambda: am().conj()),
        Case("am-1MHz-off", lambda: tuned(am(), 16e6, 1e6), 16e6),
        Case("am-channel-in-8M", lambda: tuned(am(), 8e6, -2.25e6), 8e6),
        Case("am-rtl-sdr", lambda: tuned(am(), 2.4e6, -0.5e6), 2.4e6, colour=False, most_error=15,
             format="cu8"),
        Case("am-spike-3kHz-away", lambda: am() * tone(3e3) + 0.06),
        Case("am-spike-10kHz-away", lambda: am() * tone(10e3) + 0.19),
        Case("am-hum-on-the-carrier", lambda: am(vestigial=False) * np.exp(200j * tone(100).real)),
        Case("am-phase-noise", lambda: phase_noise(am(vestigial=False), 1e3)),
        Case("am-phase-follows-video", lambda: am(vestigial=False, phase_at_white=0.6)),
        Case("am-ghost", lambda: ghost(am(), -0.3, 3), most_error=20),
        Case("am-15dB", lambda: noisy(am(), 0.6 * 10 ** (-9 / 20)), most_error=25),
        Case("am-10dB", lambda: noisy(am(), 0.6 * 10 ** (-4 / 20)), most_error=40),
        Case("fm", fm),
        Case("fm-negative", lambda: fm().conj()),
        Case("fm-model-aircraft", lambda: fm(NTSC, 2.6e6, False, (6e6, 6.5e6))),
        Case("fm-in-6M", lambda: tuned(fm(peak_hz=2e6), 6e6), 6e6, colour=False, most_error=15),
        Case("fm-9dB", lambda: noisy(fm(), 0.7 * 10 ** (-9 / 20)), most_error=10),
        Case("fm-3dB", lambda: noisy(fm(), 0.7 * 10 ** (-3 / 20)), most_error=18),
    ],
}
