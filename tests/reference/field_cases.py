# SPDX-License-Identifier: GPL-3.0-or-later
"""What operators meet: sloppy senders, wrong settings, real radios.

Each kind was seen in a public recording or report.
"""
from __future__ import annotations

import zlib
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np
from scipy import signal

from . import Array
from .channel import (Effect, Rng, added, de_emphasis, fading, fm_radio, fm_receiver, gap, inverted, mistune,
                      noise, receiver_audio, room, speed, ssb_filter)
from .transmitter import ALL_MODES, MODES, RATE, Tones, header, picture_for, scan, synthesize

Sender = Callable[[Tones, Rng], Array]
Recorder = Callable[[Array, Rng], tuple[Array, int]]


def exact(tones: Tones, _: Rng) -> Array:
    return synthesize(tones)


def slow_pixels(factor: float) -> Sender:
    """A microcontroller whose pixel loop takes the wrong time. Its tones are right."""
    return lambda tones, _: synthesize([(hz, ms * factor if len(hz) > 1 else ms) for hz, ms in tones])


def pauses(least_ms: float, most_ms: float) -> Sender:
    """It stops before each line to fetch it, and the last tone goes on."""
    def send(tones: Tones, rng: Rng) -> Array:
        sent: Tones = []
        for index, (hz, ms) in enumerate(tones):
            if hz[0] == 1200 and any(len(before) > 1 for before, _ in tones[max(index - 2, 0):index]):
                sent.append((sent[-1][0][-1:], rng.uniform(least_ms, most_ms)))
            sent.append((hz, ms))
        return synthesize(sent)
    return send


def phase_resets(tones: Tones, _: Rng) -> Array:
    """Each tone and each scan starts again from phase zero."""
    counts = np.diff(np.round(np.cumsum([0] + [ms for _, ms in tones]) * RATE / 1000)).astype(int)
    return np.concatenate([np.exp(2j * np.pi * np.cumsum(hz[np.arange(count) * len(hz) // count]) / RATE)
                           for (hz, _), count in zip(tones, counts)])


def header_only(tones: Tones, rng: Rng) -> Array:
    """A broken encoder: the header, and then tones with no lines in them."""
    return synthesize(tones[:13] + [(rng.uniform(1500, 2300, 20000), 30000.0)])


def sound_card(x: Array, _: Rng) -> tuple[Array, int]:
    return receiver_audio(x), RATE


def clipped(low: float, high: float, rate: int = RATE) -> Recorder:
    """An overdriven input, after the last filter. The signal's peak is 1."""
    def record(x: Array, _: Rng) -> tuple[Array, int]:
        audio = signal.resample_poly(receiver_audio(x), rate, RATE)
        return 0.5 * np.clip(audio / np.sqrt(2) / audio.std(), low, high), rate
    return record


def beside_noise(x: Array, rng: Rng) -> tuple[Array, int]:
    """Stereo, with an open squelch on the other channel."""
    return np.c_[0.2 * rng.standard_normal(len(x)), 0.2 * receiver_audio(x)], RATE


def sdr(spike: float = 0) -> Recorder:
    """I and Q as a stereo WAV, with the DC spike of a cheap radio."""
    def record(x: Array, _: Rng) -> tuple[Array, int]:
        pair = np.c_[x.real + spike, x.imag]
        return 0.9 * pair / abs(pair).max(), RATE
    return record


@dataclass(frozen=True)
class Case:
    name: str
    mode: str
    least_db: float | None  # None: there must be no picture
    effects: tuple[Effect, ...] = (noise(25),)
    sender: Sender = exact
    recorder: Recorder = sound_card
    picture: str = "astronaut"
    vis: str = ""  # sent in place of the mode's own
    studio_range: bool = True
    lost: tuple[float, float] = (0, 0)  # the part of the height that is not scored
    also: str = ""  # the mode of another station, whose picture may come too
    iq: bool = False

    def render(self, seed: int = 0) -> tuple[Array, int, Array]:
        """The recording, its rate, and the picture that was sent."""
        mode = ALL_MODES[self.mode]
        rgb = picture_for(mode, self.picture)
        rng = np.random.default_rng([seed, zlib.crc32(self.name.encode())])
        tones = header(replace(mode, vis=self.vis or mode.vis)) + scan(mode, rgb, self.studio_range)
        x = self.sender(tones, rng)
        x = np.pad(x, (RATE + rng.integers(RATE // 4), 2 * RATE))
        for effect in self.effects:
            x = effect(x, rng)
        recording, rate = self.recorder(x, rng)
        return recording, rate, rgb


def played_at(factor: float) -> Effect:
    """A recording at the wrong sample rate."""
    return lambda x, rng: speed(ppm=1e6 * (factor - 1))(np.pad(x, (0, len(x) // 8)), rng)


def station(mode: str, length_s: float = 999) -> Array:
    tones = header(MODES[mode]) + scan(MODES[mode], picture_for(MODES[mode], "coffee"), True)
    return mistune(22)(synthesize(tones)[:int(length_s * RATE)], np.random.default_rng())


def second_station(mode: str, start_s: float, level_db: float, length_s: float = 999) -> Effect:
    return lambda x, rng: added(station(mode, length_s), start_s, level_db)(x, rng)


CARD, COFFEE, QUIET = "cq-card", "coffee", noise(25)
SUITES = {
    "senders": [
        Case("full-range-robot36", "robot36", 35, (noise(40),), studio_range=False),
        Case("full-range-pd50", "pd50", 36, (noise(40),), studio_range=False, picture=COFFEE),
        Case("studio-range-robot36", "robot36", 35, (noise(40),)),
        Case("wrong-code-robot36", "robot36", 29, vis="84"),
        Case("wrong-code-martin2", "martin2", 31, vis="AC"),
        Case("wrong-parity", "robot36", 29, vis="08"),
        Case("slow-pixels", "martin2", 30, sender=slow_pixels(1.035)),
        Case("fast-pixels", "robot72", 29, sender=slow_pixels(258 / 276)),
        Case("pause-1ms", "martin2", 29, sender=pauses(1, 1)),
        Case("pause-10ms", "martin2", 29, sender=pauses(10, 10)),
        Case("uneven-pauses", "martin2", 27, sender=pauses(0, 2)),
        Case("phase-resets-martin2", "martin2", 31, sender=phase_resets),
        Case("phase-resets-robot36", "robot36", 28, sender=phase_resets),
        Case("phase-resets-scottie2", "scottie2", 31, sender=phase_resets),
        Case("header-only", "martin2", None, sender=header_only),
    ],
    "settings": [
        Case("500Hz-high", "martin2", 31, (mistune(500), QUIET)),
        Case("350Hz-low", "martin2", 31, (mistune(-350), QUIET)),
        Case("600Hz-low", "scottie2", 31, (mistune(-600), QUIET)),
        Case("wrong-sideband", "martin2", 31, (inverted(3400), QUIET)),
        Case("44k-played-at-48k", "robot36", 28, (played_at(48 / 44.1), QUIET)),
        Case("48k-played-at-44k", "martin2", 30, (played_at(44.1 / 48), QUIET)),
        Case("5-percent-slow", "martin2", 30, (played_at(0.95), QUIET)),
        Case("louder-noise-beside", "robot36", 29, recorder=beside_noise),
        Case("half-wave", "pd120", 32, (noise(40),), recorder=clipped(0, 9)),
        Case("one-side-clipped", "robot36", 31, (noise(40),), recorder=clipped(-0.5, 9)),
        Case("clipped-at-11k", "pd120", 27, (noise(40),), recorder=clipped(-0.5, 0.5, 11025)),
    ],
    "paths": [
        Case("hf-slow-fading", "pd50", 23, (fading(0.2, 0.1), noise(10), ssb_filter(300, 2600)),
             picture=CARD),
        Case("hf-quick-fading", "pd50", 21, (fading(0.5, 0.3), noise(8), ssb_filter(300, 2400)),
             picture=CARD),
        Case("hf-scottie2", "scottie2", 22, (fading(0.3, 0.2), noise(8), ssb_filter(300, 2400)),
             picture=CARD),
        Case("hf-dull-audio", "pd50", 21, (fading(0, 0.2), noise(10), de_emphasis, de_emphasis),
             picture=CARD),
        Case("second-station", "scottie2", 23, (second_station("martin2", 4, -3), noise(15)),
             also="martin2"),
        Case("second-header", "scottie2", 25, (second_station("martin2", 11, 3, 1.5), noise(15))),
        Case("fade-15s", "scottie2", 26, (gap(25, 15), noise(12)), lost=(0.30, 0.57)),
        Case("fade-40s", "pd120", 25, (gap(50, 40), noise(15)), lost=(0.36, 0.72)),
        Case("fm-clicks", "robot36", 27, (fm_radio(50), fm_receiver(22000)), picture=COFFEE),
        Case("fm-threshold", "robot36", 25, (fm_radio(47), fm_receiver(12000)), picture=COFFEE),
        Case("room-near", "robot36", 27, (room(0.3, 8), noise(35))),
        Case("room-far", "robot36", 19, (room(0.5, 0), noise(35))),
    ],
    "iq": [
        Case(name, "robot36", least_db, (effect,), recorder=sdr(spike), picture=COFFEE, iq=True)
        for name, least_db, effect, spike in (
            ("fm-54", 29, fm_radio(54, doppler_hz=3400), 0),
            ("fm-44", 24.5, fm_radio(44, doppler_hz=3400), 0),
            ("fm-38", 22, fm_radio(38, doppler_hz=3400), 0),
            ("fm-35", 20, fm_radio(35, doppler_hz=3400), 0),
            ("fm-flat-41", 23, fm_radio(41, emphasis=False, doppler_hz=3400), 0),
            ("fm-no-carrier-44", 23.5, fm_radio(44, 4570, doppler_hz=3400), 0),
            ("fm-off-centre-44", 24.5, fm_radio(44, offset_hz=11000), 2),
            ("fm-access-tone-54", 28, fm_radio(54, tone_hz=88.5), 0),
            ("usb-off-centre", 27, lambda x, rng: noise(20)(mistune(-9000)(x, rng), rng), 0.5),
        )
    ],
}
