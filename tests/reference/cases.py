# SPDX-License-Identifier: GPL-3.0-or-later
"""The reception cases: a mode, a picture and what happens to the signal on its way."""
from __future__ import annotations

import zlib
from dataclasses import dataclass

import numpy as np

from . import Array
from .channel import Effect, carrier, crashes, dropouts, fading, mistune, noise, receiver_audio, speed
from .transmitter import ALL_MODES, FURTHER_MODES, MODES, RATE, header, picture_for, scan, synthesize


@dataclass(frozen=True)
class Case:
    name: str
    mode: str
    picture: str
    effects: tuple[Effect, ...] = ()
    with_header: bool = True

    def render(self, seed: int = 0, studio_range: bool = True) -> tuple[Array, Array]:
        """The received audio at RATE, and the picture that was sent."""
        mode = ALL_MODES[self.mode]
        rgb = picture_for(mode, self.picture)
        tones = (header(mode) if self.with_header else []) + scan(mode, rgb, studio_range)
        x = np.pad(synthesize(tones, am=mode.band == "am"), (RATE, 2 * RATE))
        rng = np.random.default_rng([seed, zlib.crc32(self.name.encode())])
        for effect in self.effects:
            x = effect(x, rng)
        return receiver_audio(x), rgb


def suites(pictures: list[str]) -> dict[str, list[Case]]:
    main_modes = list(zip(("martin1", "scottie1", "robot36", "pd120"), 4 * pictures))
    headerless = [name for name, mode in MODES.items() if mode.vis == "-"]
    rough: dict[str, tuple[Effect, ...]] = {
        "mistuned": (mistune(-180), noise(20)),
        "drifting": (mistune(40, -110), noise(20)),
        "slanted": (speed(ppm=4000), noise(20)),
        "tape": (speed(ppm=-8000, wow_percent=0.2), noise(25)),
        "fading": (fading(0.5, 0.1), noise(18)),
        "multipath": (fading(1.0, 0.5), noise(18)),
        "carrier": (carrier(1750, -3), noise(20)),
        "static": (crashes(8, 12), noise(20)),
        "dropouts": (dropouts(4, 43), noise(20)),
    }
    return {
        "modes": [Case(f"{mode}/clean", mode, pictures[0], (noise(60),)) for mode in MODES],
        "noise": [Case(f"{mode}/{snr}dB", mode, picture, (noise(snr),))
                  for mode, picture in main_modes for snr in (40, 20, 15, 10, 5, 0, -5)],
        "rough": [Case(f"{mode}/{name}", mode, picture, effects)
                  for mode, picture in main_modes for name, effects in rough.items()]
        + [Case(f"{mode}/headerless", mode, picture, (noise(15),), False) for mode, picture in main_modes],
        "classic": [Case(f"{mode}/{name}", mode, picture, effects)
                    for mode, picture in zip(headerless, 5 * pictures)
                    for name, effects in (("15dB", (noise(15),)), ("tape", rough["tape"]))],
        "further": [Case(f"{mode}/{name}", mode, pictures[1], (noise(snr),))
                    for mode in FURTHER_MODES for name, snr in (("clean", 60), ("15dB", 15))],
    }


SUITES = suites(["cq-card", "astronaut", "coffee"])
