#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The receivers' scores on the cases in tests/reference, which its README.md describes.

With no suite named, it prints the summary in docs/figures/receiver.md. With suites, it prints each case,
and its status is 1 if a case fails.

    bench/scores.py noise rough            the lead over the best of six other decoders
    bench/scores.py noise rough --raw      the same without restoration
    bench/scores.py paths --only room --seed 3 --keep pictures
"""
from __future__ import annotations

import argparse
import shlex
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterator, Mapping, TypeVar

from measure import COMMAND, ROOT, figure
from reference import cases, field_cases, television_cases
from reference.trials import Trials, Verdict, best_peers, recordings_in

Case = TypeVar("Case")
Result = TypeVar("Result")

RECORDINGS = ROOT.parent / "shared" / "recordings"
JUDGED_SUITES = [*field_cases.SUITES, *television_cases.SUITES, "recordings"]
SUITES = [*cases.SUITES, *JUDGED_SUITES]
PEERS = best_peers()


@dataclass(frozen=True)
class Bench:
    trials: Trials
    seed: int
    only: str
    jobs: int

    def each(self, named: Mapping[str, Case],
             trial: Callable[[Case], Result]) -> Iterator[tuple[str, Result]]:
        chosen = {name: case for name, case in named.items() if self.only in name}
        with ThreadPoolExecutor(self.jobs) as threads:
            yield from zip(chosen, threads.map(trial, chosen.values()))

    def scores(self, suite: str) -> Iterator[tuple[str, float]]:
        return self.each({case.name: case for case in cases.SUITES[suite]},
                         lambda case: self.trials.score(case, self.seed))

    def verdicts(self, suite: str) -> Iterator[tuple[str, Verdict]]:
        if suite in field_cases.SUITES:
            return self.each({case.name: case for case in field_cases.SUITES[suite]},
                             lambda case: self.trials.field(case, self.seed))
        if suite in television_cases.SUITES:
            return self.each({case.name: case for case in television_cases.SUITES[suite]},
                             self.trials.television)
        rows = recordings_in(RECORDINGS) if RECORDINGS.is_dir() else []
        return self.each({row["file"]: row for row in rows}, lambda row: self.trials.recording(
            RECORDINGS / row["file"], float(row["least_likeness"])))


def describe(scores: Mapping[str, float]) -> str:
    leads = [score - PEERS[name] for name, score in scores.items() if name in PEERS]
    if leads:
        return f"mean lead {statistics.mean(leads):+.1f} dB, least {min(leads):+.1f} dB"
    worst = min(scores, key=scores.__getitem__)
    return f"mean {statistics.mean(scores.values()):.1f} dB, least {scores[worst]:.1f} dB ({worst})"


def score_suite(bench: Bench, suite: str, each_case: bool) -> None:
    scores = {}
    for name, score in bench.scores(suite):
        scores[name] = score
        if each_case:
            peer = PEERS.get(name)
            lead = f"   best peer {peer:5.1f}   lead {score - peer:+5.1f}" if peer else ""
            print(f"{name:30}{score:6.1f} dB{lead}", flush=True)
    figure(" ".join([suite, *bench.trials.options]), describe(scores) if scores else "no cases")


def judge_suite(bench: Bench, suite: str, each_case: bool) -> bool:
    held = []
    for name, (holds, seen) in bench.verdicts(suite):
        held.append(holds)
        if each_case or not holds:
            print(f"{suite + '/' + name:36}{'holds' if holds else 'FAILS':7}{seen}", flush=True)
    figure(suite, f"{sum(held)} of {len(held)} cases hold" if held else "no cases")
    return all(held)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=", ".join(SUITES))
    parser.add_argument("--raw", action="store_true", help="decode slow scan without restoration")
    parser.add_argument("--seed", type=int, default=0, help="other noise and fading for slow scan")
    parser.add_argument("--only", default="", help="run the cases whose name contains this")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the signals and the pictures")
    parser.add_argument("--command", type=Path, default=COMMAND, help="another build of sstvconv")
    parser.add_argument("--options", default="", help="more for the command, as in --options='-m robot36'")
    parser.add_argument("--jobs", type=int, default=2, help="cases at a time; each takes up to 2 GB")
    arguments = parser.parse_args()
    for suite in set(arguments.suites) - set(SUITES):
        parser.error(f"there is no suite '{suite}'; choose from {', '.join(SUITES)}")
    if arguments.raw and (not arguments.suites or set(arguments.suites) & set(television_cases.SUITES)):
        parser.error("--raw needs the names of slow-scan suites")
    if not arguments.command.is_file():
        parser.error(f"there is no {arguments.command}; run scripts/build")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    each_case, held = bool(arguments.suites), True
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        options = shlex.split(arguments.options) + ["--raw"] * arguments.raw
        trials = Trials(arguments.command.resolve(), folder, options, bool(arguments.keep))
        bench = Bench(trials, arguments.seed, arguments.only, arguments.jobs)
        for suite in arguments.suites or SUITES:
            if suite in JUDGED_SUITES:
                held &= judge_suite(bench, suite, each_case)
                continue
            score_suite(bench, suite, each_case)
            if not each_case and cases.SUITES[suite][0].name in PEERS:
                score_suite(replace(bench, trials=replace(trials, options=[*options, "--raw"])), suite, False)
    if arguments.seed:
        print("The other decoders were scored with seed 0 only, so a lead with this seed is an estimate.")
    return int(each_case and not held)


if __name__ == "__main__":
    sys.exit(main())
