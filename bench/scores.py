#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The SSTV receiver's scores on an independent test bench: docs/figures/receiver.md."""
from __future__ import annotations

import shlex
import sys
from concurrent.futures import ThreadPoolExecutor

from measure import COMMAND, ROOT, figure, run

JUDGE = ROOT.parent / "shared" / "judge"
DECODER = f"{shlex.quote(str(COMMAND))} decode {{audio}} -o {{picture}}"


def judged(program: str, *words: str) -> list[str]:
    return run([sys.executable, JUDGE / program, *words, "--decoder", DECODER], keep_output=True,
               statuses=(0, 1)).output.splitlines()


def least_db(lines: list[str]) -> str:
    return f"{min(float(line.split()[1]) for line in lines):.1f} dB"


def main() -> None:
    if not JUDGE.is_dir():
        print(f"Skipped: there is no test bench in {JUDGE}")
        return
    with ThreadPoolExecutor(2) as threads:
        noise, rough, classic, modes = threads.map(lambda suite: judged("score", suite),
                                                   ("noise", "rough", "classic", "modes"))
    figure("Over the best other decoder, in noise", noise[-1].split(": ")[1])
    figure("Over the best other decoder, in rough conditions", rough[-1].split(": ")[1])
    am = [line for line in classic if "-am" in line]
    figure("Least score with no header, FM", least_db([line for line in classic if line not in am]))
    figure("Least score with no header, AM", least_db(am))
    figure(f"Least score of {len(modes)} modes, clean", least_db(modes))
    figure("Other people's recordings", judged("recordings")[-1])


if __name__ == "__main__":
    main()
