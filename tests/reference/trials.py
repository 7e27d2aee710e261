# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives a case to the sstvconv command, which is told as little as a user would tell it, and scores it."""
from __future__ import annotations

import csv
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Sequence

import numpy as np
import soundfile

from . import cases, field_cases, television_cases
from .meters import MOST_RAGGED_PX, card_error, file_psnr, likeness, load, psnr, raggedness
from .transmitter import RATE


class Verdict(NamedTuple):
    holds: bool
    seen: str


def best_peers() -> dict[str, float]:
    """The best PSNR that any of the other decoders reached on each case, with seed 0."""
    with open(Path(__file__).with_name("peers.tsv")) as table:
        _, *rows = csv.reader(table, delimiter="\t")
    return {name: max(map(float, scores)) for name, *scores in rows}


def recordings_in(folder: Path) -> list[dict[str, str]]:
    with open(folder / "index.tsv") as table:
        return list(csv.DictReader(table, delimiter="\t"))


@dataclass(frozen=True)
class Trials:
    command: Path
    folder: Path  # for the signals and the pictures
    options: Sequence[str] = ()
    keep_signals: bool = False

    def score(self, case: cases.Case, seed: int = 0) -> float:
        """The PSNR of the first picture."""
        audio, sent = case.render(seed)
        wav, png = self._path(case.name, "wav"), self._path(case.name, "png")
        soundfile.write(wav, audio, RATE, "PCM_16")
        self._run("decode", wav, "-o", png)
        self._discard(wav)
        return file_psnr(png, sent)

    def field(self, case: field_cases.Case, seed: int = 0) -> Verdict:
        """It holds if just the right picture comes, in the right mode, good enough, and straight."""
        recording, rate, sent = case.render(seed)
        wav = self._path(case.name, "wav")
        soundfile.write(wav, recording, rate, "PCM_16")
        reports = [report for report in self._reports(wav, case.iq) if report["mode"] != case.also]
        self._discard(wav)
        modes = [report["mode"] for report in reports]
        if case.least_db is None or modes != [case.mode.split("/")[0]]:
            return Verdict(case.least_db is None and not modes, ", ".join(modes) or "no picture")
        got = load(reports[0]["file"])
        score, ragged = psnr(got, sent, case.lost), raggedness(got)
        return Verdict(score >= case.least_db and ragged < MOST_RAGGED_PX,
                       f"{score:.1f} dB of {case.least_db}, rows {ragged:.2f} px")

    def television(self, case: television_cases.Case) -> Verdict:
        """The command is told the sample rate, and the format by the file's extension."""
        samples = case.make()
        radio = np.iscomplexobj(samples)
        floats = samples.astype("<c8").view("<f4") if radio else samples.astype("<f4")
        file = self._path(case.name, case.format or ("cf32" if radio else "f32"))
        png = self._path(case.name, "png")
        unsigned = case.format.endswith("u8")
        (np.round(127.5 * floats + 127.5).clip(0, 255).astype("u1") if unsigned else floats).tofile(file)
        done = self._run("tv-decode", file, "--rate", str(case.rate), "-o", png)
        self._discard(file)
        if done.returncode or not png.exists():
            return Verdict(False, f"status {done.returncode}: {done.stderr.strip()[:70]}")
        error = card_error(load(png), case.colour)
        return Verdict(error <= case.most_error, f"error {error:.1f}, at most {case.most_error}")

    def recording(self, audio: Path, least_likeness: float) -> Verdict:
        """Someone else's recording, against the plain decode that lies beside it."""
        png = self._path(audio.stem, "png")
        self._run("decode", audio, "-o", png)
        score = likeness(png, audio.with_suffix(".png"))
        return Verdict(score >= least_likeness, f"likeness {score:.2f} of {least_likeness}")

    def _path(self, name: str, extension: str) -> Path:
        path = self.folder / f"{name.replace('/', '_')}.{extension}"
        path.unlink(missing_ok=True)
        return path

    def _discard(self, signal: Path) -> None:
        if not self.keep_signals:
            signal.unlink()

    def _run(self, *words: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.command, *words, *self.options], capture_output=True, text=True,
                              timeout=600)

    def _reports(self, wav: Path, iq: bool) -> list[dict[str, Any]]:
        for old in self.folder.glob(f"{wav.stem}_*.png"):
            old.unlink()
        done = self._run("decode", wav, "-o", wav.with_name(f"{wav.stem}_.png"), "--json", *["--iq"] * iq)
        return [json.loads(line) for line in done.stdout.splitlines()]
