#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The SSTV receiver's speed, memory, gain from restoration and false alarms: docs/figures/receiver.md.

With the path of a PNG as its argument, it only draws the picture of restoration that the README shows.
"""
from __future__ import annotations

import io
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from PIL import Image

from builds import release_1
from measure import COMMAND, ROOT, figure, least_cpu_s, medians, run
from reference import field_cases

sys.path.insert(0, str(ROOT / "tests"))
from support.radio_path import (Samples, ft8, morse, music, noise, noisy, padded, rtty,  # noqa: E402
                                weather_fax)

RATE = 48000
LOW_RATE = 8000
RAW_AND_RESTORED: list[list[str]] = [["--raw"], []]


def sent(mode: str, rate: int) -> Samples:
    words = [str(COMMAND), "encode", "pattern:test-card", "-m", mode, "--rate", str(rate), "-o", "-"]
    return padded(soundfile.read(io.BytesIO(subprocess.check_output(words, stderr=subprocess.DEVNULL)))[0],
                  rate)


def decoding(folder: Path, audio: Samples, rate: int, *flags: str) -> list[str]:
    """The command that decodes this audio to picture.png."""
    soundfile.write(folder / "audio.wav", audio / max(np.abs(audio).max(), 1), rate, "PCM_16")
    return [str(COMMAND), "decode", str(folder / "audio.wav"), "-o", str(folder / "picture.png"), *flags]


def decoded(folder: Path, audio: Samples, *flags: str) -> Samples:
    run(decoding(folder, audio, RATE, *flags))
    return np.asarray(Image.open(folder / "picture.png").convert("RGB"))


def speed(folder: Path, martin: Samples) -> None:
    for name, audio in (("Martin 1 at 15 dB, restored", noisy(martin, 15, RATE)),
                        ("Martin 1 at 0 dB, restored", noisy(martin, 0, RATE)),
                        ("Listening to noise", noise(240 * RATE, 0, RATE))):
        (cost,) = medians(decoding(folder, audio, RATE), statuses=(0, 1))
        figure(f"{name}, 48 kHz WAV", f"{len(audio) / RATE / cost.cpu_s:.0f} times real time")


def beside_release_1(folder: Path, martin: Samples) -> None:
    old = release_1()
    for snr_db in (60, 15, 0) if old else ():
        words = decoding(folder, noisy(martin, snr_db, RATE), RATE)
        now_s, then_s = least_cpu_s(words, [f"{old}/apps/sstvconv", *words[1:]])
        figure(f"Martin 1 at {snr_db} dB: CPU time over release 1's", f"{now_s / then_s:.2f}")


def field(folder: Path) -> None:
    speeds, peaks_mb = {}, []
    for case in (case for suite in ("senders", "settings", "paths") for case in field_cases.SUITES[suite]):
        audio, rate, _ = case.render()
        cost = run(decoding(folder, audio, rate), statuses=(0, 1))
        speeds[case.name] = len(audio) / rate / cost.cpu_s
        peaks_mb.append(cost.peak_mb)
    slowest = min(speeds, key=speeds.__getitem__)
    figure(f"The slowest field case, {slowest}", f"{speeds[slowest]:.0f} times real time")
    figure("Peak memory of any field case", f"{max(peaks_mb):.0f} MB")


def live(folder: Path) -> None:
    decoding(folder, noisy(np.tile(sent("pd120", LOW_RATE), 2), 0, LOW_RATE), LOW_RATE)
    cost = run([sys.executable, ROOT / "bench" / "live_receiver.py", folder / "audio.wav"], keep_output=True)
    figure("The longest call of general_work, live, PD120 at 0 dB", f"{float(cost.output):.1f} ms")


def restoration(folder: Path, martin: Samples) -> None:
    clean = decoded(folder, martin).astype(float)
    for snr_db in 15, 5, -5:
        errors = [np.mean((decoded(folder, noisy(martin, snr_db, RATE), *flags) - clean) ** 2)
                  for flags in RAW_AND_RESTORED]
        figure(f"Test card in Martin 1 at {snr_db} dB: PSNR raw, restored",
               "{:.1f}, {:.1f} dB".format(*10 * np.log10(255 ** 2 / np.array(errors))))


def memory(folder: Path) -> None:
    for mode in "pd290", "pasokon7":
        audio = sent(mode, LOW_RATE)
        cost = run(decoding(folder, noisy(audio + 0.6 * np.roll(audio, 9), 20, LOW_RATE), LOW_RATE))
        figure(f"Peak memory, {mode} with an echo", f"{cost.peak_mb:.0f} MB")


def speech(seconds: float, rate: int) -> Samples:
    """The manual, read aloud."""
    words = " ".join(page.read_text() for page in sorted((ROOT / "docs").glob("*.md"))).split()
    text = " ".join(np.resize(words, int(3 * seconds))).encode()
    wav = subprocess.check_output(["espeak-ng", "--stdout"], input=text)
    voice, voice_rate = soundfile.read(io.BytesIO(wav), dtype="float32")
    return np.interp(np.arange(int(seconds * rate)) * (voice_rate / rate) % len(voice),
                     np.arange(len(voice)), voice)


def false_alarms(folder: Path) -> None:
    """The second half of each signal has noise on it."""
    half = 1800 * LOW_RATE
    makers = {"silence, then noise": lambda seconds, rate: np.zeros(seconds * rate), "Morse": morse,
              "RTTY": rtty, "music": music, "weather fax": weather_fax, "FT8": ft8}
    for name, make in {**makers, **({"speech": speech} if shutil.which("espeak-ng") else {})}.items():
        audio = make(3600, LOW_RATE)
        audio[half:] = noisy(audio[half:], 12, LOW_RATE)
        cost = run(decoding(folder, audio, LOW_RATE, "--json"), keep_output=True, statuses=(0, 1))
        figure(f"Pictures found in an hour of {name}", str(len(cost.output.splitlines())))


def draw_restoration(folder: Path, martin: Samples, path: str) -> None:
    raw, restored = (decoded(folder, noisy(martin, 5, RATE), *flags) for flags in RAW_AND_RESTORED)
    gap = np.full((len(raw), 8, 3), 255, np.uint8)
    Image.fromarray(np.hstack([raw, gap, restored])).save(path, optimize=True)


def main() -> None:
    martin = sent("martin1", RATE)
    with tempfile.TemporaryDirectory() as name:
        if len(sys.argv) > 1:
            draw_restoration(Path(name), martin, sys.argv[1])
            return
        speed(Path(name), martin)
        beside_release_1(Path(name), martin)
        field(Path(name))
        live(Path(name))
        restoration(Path(name), martin)
        memory(Path(name))
        false_alarms(Path(name))


if __name__ == "__main__":
    main()
