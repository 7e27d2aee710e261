# SPDX-License-Identifier: GPL-3.0-or-later
"""What the benchmarks share: timing whole processes, and printing figures."""
from __future__ import annotations

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple, Sequence, Union

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("SSTVCONV_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "apps" / "sstvconv"

Words = Sequence[Union[str, Path, float]]


class Cost(NamedTuple):
    cpu_s: float  # user and system, with the children's
    wall_s: float
    peak_mb: float
    output: str = ""  # what was printed, if it was kept


def run(words: Words, keep_output: bool = False, statuses: Sequence[int] = (0,)) -> Cost:
    """Runs a command once. Python programs find the module in the build."""
    with tempfile.NamedTemporaryFile("r") as memory, tempfile.TemporaryFile("w+") as errors:
        # A child of this process would start with our peak memory, so a small one stands between.
        timed = ["/usr/bin/time", "-q", "-f", "%M", "-o", memory.name, *map(str, words)]
        began = time.monotonic()
        process = subprocess.Popen(timed, stdout=subprocess.PIPE if keep_output else subprocess.DEVNULL,
                                   stderr=errors, text=True,
                                   env={**os.environ, "PYTHONPATH": str(BUILD / "python")})
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.monotonic() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in statuses:
            errors.seek(0)
            sys.exit(f"{words[0]} ended with status {process.returncode}:\n{errors.read()}")
        return Cost(usage.ru_utime + usage.ru_stime, wall_s, int(memory.read()) * 1024 / 1e6, output)


def medians(*commands: Words, runs: int = 5, statuses: Sequence[int] = (0,)) -> list[Cost]:
    """The median cost of each command. They take turns, so a drift in the machine's speed hits all alike."""
    rounds = [[run(words, statuses=statuses) for words in commands] for _ in range(runs)]
    return [Cost(statistics.median(cost.cpu_s for cost in costs),
                 statistics.median(cost.wall_s for cost in costs),
                 statistics.median(cost.peak_mb for cost in costs)) for costs in zip(*rounds)]


def least_cpu_s(*commands: Words, runs: int = 5) -> list[float]:
    """The least CPU time of each command. They take turns, and a busy machine can only add to a time."""
    return [min(times) for times in zip(*([run(words).cpu_s for words in commands] for _ in range(runs)))]


def figure(name: str, value: str) -> None:
    print(f"{name:64}{value}", flush=True)
