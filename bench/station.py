#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""What the listening station costs, and how a large gallery opens: docs/figures/station.md."""
from __future__ import annotations

import argparse
import collections
import contextlib
import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator, NamedTuple

import numpy as np
import soundfile
from gnuradio import sstvconv

from measure import COMMAND, ROOT, figure, run

sys.path.insert(0, str(ROOT / "tests"))
from support.hands import Hands, application  # noqa: E402
from support.rigctld import Rigctld  # noqa: E402
from support.shack import STATION, home_of, screen, sound_cards  # noqa: E402

RATE_HZ, MINUTE_S = 48000, 60
LEVEL, SNR_DB = 0.4, 15
GALLERY = 5000
MOST_SHARE, MOST_MB, MOST_GROWTH_MB = 0.15, 250, 2


class Cost(NamedTuple):
    cpu_s: float
    resident_mb: float
    heap_mb: float  # what it has allocated and used; the rest is mostly libraries, which Linux pages at will


def cost(pid: int) -> Cost:
    """Of a process and its children, of which one runs Hamlib."""
    ticks, kb = 0, collections.Counter[str]()
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            fields = stat.read_text().rpartition(")")[2].split()
            if pid in (int(stat.parent.name), int(fields[1])):
                ticks += int(fields[11]) + int(fields[12])
                for name, size in re.findall(r"(\w+):\s*(\d+) kB", stat.with_name("status").read_text()):
                    kb[name] += int(size)
    return Cost(ticks / os.sysconf("SC_CLK_TCK"), (kb["VmRSS"] + kb["VmSwap"]) * 1024 / 1e6,
                (kb["RssAnon"] + kb["VmSwap"]) * 1024 / 1e6)


def minutes_of_air(folder: Path) -> Iterator[Path]:
    """Noise that never repeats, with a Robot 36 picture in every second minute."""
    run([COMMAND, "encode", "pattern:test-card", "-m", "robot36", "--id", "N0CALL", "--level", LEVEL,
         "-o", folder / "picture.wav"])
    picture, random = soundfile.read(folder / "picture.wav")[0], np.random.default_rng(0)
    noise_rms = np.sqrt(LEVEL ** 2 / 2 / 10 ** (SNR_DB / 10) * RATE_HZ / 2 / 2500)
    while True:
        for signal in (picture, picture[:0]):
            audio = noise_rms * random.standard_normal(MINUTE_S * RATE_HZ)
            audio[5 * RATE_HZ:][:len(signal)] += signal
            soundfile.write(folder / "air.wav", audio.clip(-1, 1), RATE_HZ)
            yield folder / "air.wav"


def fill_gallery(folder: Path, scratch: Path) -> None:
    folder.mkdir(parents=True)
    run([COMMAND, "encode", "pattern:test-card", "-m", "pd120", "--rate", 8000, "-o", scratch / "old.wav"])
    run([COMMAND, "decode", scratch / "old.wav", "-o", scratch / "old.png"])
    for hour in range(GALLERY):
        stamp = time.strftime("%Y-%m-%dT%H-%M-%SZ", time.gmtime(1e9 + 3600 * hour))
        os.link(scratch / "old.png", folder / f"{stamp}_pd120.png")


def open_gallery(folder: Path) -> None:
    """The window's thread is timed by its own CPU time, which the machine's load does not lengthen."""
    events = application()
    began = time.thread_time()
    hands = Hands(sstvconv.picture_gallery(str(folder)).widget())
    turns = [time.thread_time() - began]
    for turn in range(200):
        began = time.thread_time()
        bar = hands.find("shelf").verticalScrollBar()
        bar.setValue(bar.maximum() * turn // 200)
        events.processEvents()
        turns.append(time.thread_time() - began)
        time.sleep(0.02)
    assert f"{GALLERY} pictures" in hands.text("gallery_status")
    figure(f"Gallery of {GALLERY}: longest pause, opening or scrolling", f"{1000 * max(turns):.0f} ms")


def listen(home: Path, scratch: Path, minutes: int) -> bool:
    with screen() as display, sound_cards("air") as cards, Rigctld() as radio:
        settings = scratch / "settings.json"
        settings.write_text(json.dumps({"rig": {"radio": "rigctld", "port": radio.address}}))
        environment = {**os.environ, **display, **cards, **home_of(home), "PULSE_SOURCE": "air.monitor",
                       "PULSE_SINK": "null"}
        with subprocess.Popen([STATION, "--settings", settings], env=environment) as station:
            try:
                while not subprocess.check_output(["pactl", "list", "source-outputs"], env=environment):
                    assert station.poll() is None, "the station did not open"
                    time.sleep(1)
                time.sleep(5)  # for its window to be drawn
                shares, costs = [], []
                for air in itertools.islice(minutes_of_air(scratch), minutes):
                    began, before = time.monotonic(), cost(station.pid)
                    subprocess.run(["paplay", "--device=air", air], env=environment, check=True)
                    costs.append(cost(station.pid))
                    shares.append((costs[-1].cpu_s - before.cpu_s) / (time.monotonic() - began))
            finally:
                station.terminate()
    received = len(list(home.glob("Pictures/SSTV/*robot36*")))
    _, resident_mb, heap_mb = zip(*costs)
    growth_mb = max(heap_mb[minutes // 2:]) - max(heap_mb[:minutes // 2])
    figure("Pictures received", f"{received} of {len(shares[::2])}")
    figure("Share of a core, each minute of noise", " ".join(f"{share:.1%}" for share in shares[1::2]))
    figure("Share of a core, each minute with a picture", " ".join(f"{share:.1%}" for share in shares[::2]))
    figure("Memory after each minute", " ".join(f"{size:.0f}" for size in resident_mb) + " MB")
    figure("Of that, the heap", " ".join(f"{size:.1f}" for size in heap_mb) + " MB")
    figure("Growth of the largest heap, first half to second", f"{growth_mb:+.1f} MB")
    return (received == len(shares[::2]) and max(shares) < MOST_SHARE and max(resident_mb) < MOST_MB and
            growth_mb < MOST_GROWTH_MB)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=20)
    minutes = max(parser.parse_args().minutes, 2)
    with tempfile.TemporaryDirectory() as name:
        scratch, home = Path(name), Path(name, "home")
        home.mkdir(mode=0o700)
        fill_gallery(home / "Pictures" / "SSTV", scratch)
        open_gallery(home / "Pictures" / "SSTV")
        if not listen(home, scratch, minutes):
            sys.exit("The station missed a picture, or is over its budget.")


if __name__ == "__main__":
    main()
