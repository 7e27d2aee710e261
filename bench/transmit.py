#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The SSTV modulator's spectrum, peak and speed: the figures in docs/figures/transmit.md."""
from __future__ import annotations

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy.signal import welch

from measure import COMMAND, figure, medians

RATE = 16000


def excerpt(picture: Path, mode: str) -> NDArray[np.float64]:
    """Four seconds that begin after the longest header."""
    words = [str(COMMAND), "encode", str(picture), "-m", mode, "--fit", "stretch", "--repeats", "3",
             "--rate", str(RATE), "-o", "-"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as encoder:
        assert encoder.stdout
        return np.frombuffer(encoder.stdout.read(2 * 13 * RATE), "<i2")[9 * RATE:] / 32768


def harsh_rows(width: int) -> list[NDArray[np.bool_]]:
    """Black and white stripes, and black and white at random."""
    stripes = [np.arange(width) % period < period / 2 for period in (2, 3, 4, 6, 10)]
    return [*stripes, np.random.default_rng(0).random(width) < 0.5]


def worst_case(picture: Path) -> None:
    leaks, peaks = [], []
    for line in subprocess.check_output([COMMAND, "modes"], text=True).splitlines()[1:]:
        mode, size = line.split()[:2]
        width, height = map(int, size.split("x"))
        for row in harsh_rows(width):
            Image.fromarray(np.tile(row, (height, 1))).save(picture)
            audio = excerpt(picture, mode)
            hz, power = welch(audio, RATE, nperseg=4096, detrend=False)
            leaks.append(10 * np.log10(power[(hz < 200) | (hz > 3600)].sum() / power.sum()))
            peaks.append(np.abs(audio).max())
    figure("SSTV energy outside 200 to 3600 Hz, worst mode and picture", f"{max(leaks):.0f} dB")
    figure("SSTV peak at the default level, worst mode and picture", f"{max(peaks):.2f} of full scale")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        worst_case(Path(folder) / "harsh.png")
    (cost,) = medians([COMMAND, "encode", "pattern:test-card", "-m", "martin1", "-o", "-"])
    figure("Martin 1 encoded at 48 kHz", f"{115.2 / cost.cpu_s:.0f} times real time")


if __name__ == "__main__":
    main()
