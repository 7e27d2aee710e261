#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The kernels' worth: to five blocks, to the command, and one by one. See docs/kernels.md.

The arguments choose among the parts: blocks, commands and table.
"""
from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, Mapping

import numpy as np
import soundfile

import builds
from measure import BUILD, COMMAND, Words, figure, least_cpu_s, run
from tv_transmit import CASES, LINES_625, RATE, make_video, ours

AUDIO_RATE, SNR_DB = 48000, 15
ROUNDS = 7
COUNTERS_ON = ["GR_CONF_PERFCOUNTERS_ON=True", "GR_CONF_PERFCOUNTERS_CLOCK=thread"]
AM_PAL = ["-s", "pal", "--rate", str(RATE), "--modulation", "am", "--system", "i", "--format", "cs16"]


def prepare(folder: Path) -> None:
    """Makes a picture, its Martin 1 in noise, and moving video."""
    make_video(folder / "small.y4m", "s=640x480:r=25", 4)
    run(["ffmpeg", "-i", folder / "small.y4m", "-frames", 1, "-s", "320x256", folder / "picture.png"])
    run([COMMAND, "encode", folder / "picture.png", "-m", "martin1", "--level", 0.2,
         "-o", folder / "clean.wav"])
    clean = np.pad(soundfile.read(folder / "clean.wav")[0], AUDIO_RATE)
    noise_power = 0.2 ** 2 / 2 / 10 ** (SNR_DB / 10) * AUDIO_RATE / 2 / 2500
    noisy = clean + np.random.default_rng(0).normal(0, np.sqrt(noise_power), len(clean))
    soundfile.write(folder / "noisy.wav", noisy, AUDIO_RATE, "PCM_16")
    noisy.astype(np.float32).tofile(folder / "noisy.f32")


def count_work(folder: Path) -> None:
    """Runs the five blocks, and prints the time that GNU Radio counts inside the work of each."""
    from gnuradio import blocks, gr, sstvconv
    timed: dict[str, Any] = {
        "sstv_modulator": sstvconv.sstv_modulator(AUDIO_RATE, "martin1"),
        "discriminator": sstvconv.discriminator(AUDIO_RATE),
        "sync_separator": sstvconv.sync_separator(),
        "framestore": sstvconv.framestore(),
        "composite_encoder": sstvconv.composite_encoder("pal", RATE),
    }
    sending, receiving, converting = gr.top_block(), gr.top_block(), gr.top_block()
    sending.connect(sstvconv.picture_source(str(folder / "picture.png")), timed["sstv_modulator"],
                    blocks.null_sink(4))
    receiving.connect(blocks.file_source(4, str(folder / "noisy.f32")), timed["discriminator"])
    for port in 0, 1:
        receiving.connect((timed["discriminator"], port), (timed["sync_separator"], port),
                          blocks.null_sink(4))
    converting.connect(sstvconv.picture_source(str(folder / "small.y4m")), timed["framestore"],
                       timed["composite_encoder"], blocks.null_sink(4))
    for top in sending, receiving, converting:
        top.run()
    print(json.dumps({name: block.pc_work_time_total() / gr.high_res_timer_tps()
                      for name, block in timed.items()}))


def report(name: str, our_s: float, others_s: Mapping[str, float]) -> None:
    figure(f"{name}: CPU time", f"{1000 * our_s:.0f} ms")
    for other, other_s in others_s.items():
        figure(f"  times as fast as {other}", f"{other_s / our_s:.2f}")


def time_blocks(folder: Path, others: Mapping[str, Path]) -> None:
    settings = {"this": [f"PYTHONPATH={BUILD / 'python'}"],
                "with VOLK_GENERIC=1": [f"PYTHONPATH={BUILD / 'python'}", "VOLK_GENERIC=1"],
                **{name: [f"PYTHONPATH={build / 'python'}"] for name, build in others.items()}}
    counts: dict[str, list[dict[str, float]]] = {name: [] for name in settings}
    for _ in range(ROUNDS):
        for name, variables in settings.items():
            words = ["env", *COUNTERS_ON, *variables, sys.executable, __file__, "--count", str(folder)]
            counts[name].append(json.loads(run(words, keep_output=True).output.splitlines()[-1]))
    for block in counts["this"][0]:
        least_s = {name: min(count[block] for count in rounds) for name, rounds in counts.items()}
        report(block, least_s.pop("this"), least_s)


def time_commands(folder: Path, others: Mapping[str, Path]) -> None:
    def compare(name: str, words: Callable[[Path], Words]) -> None:
        commands = [COMMAND, *(build / "apps" / "sstvconv" for build in others.values())]
        our_s, *others_s = least_cpu_s(*map(words, commands), runs=ROUNDS)
        report(name, our_s, dict(zip(others, others_s)))

    def receiving(command: Path) -> Words:
        chooses = "--quality" in run([command, "tv-decode", "--help"], keep_output=True).output
        return [command, "tv-decode", folder / "am.cs16", *AM_PAL, "-o", folder / "out.png",
                "--audio", folder / "out.wav", *(["--quality", "fast"] if chooses else [])]

    compare(f"Decoding Martin 1 at {SNR_DB} dB",
            lambda command: [command, "decode", folder / "noisy.wav", "-o", folder / "out.png"])
    compare("Encoding Martin 1",
            lambda command: [command, "encode", folder / "picture.png", "-m", "martin1", "-o", "-"])
    run([COMMAND, "tv-encode", make_video(folder / "video.y4m", LINES_625, 2), *AM_PAL,
         "--audio", folder / "clean.wav", "-o", folder / "am.cs16"])
    compare("Receiving 2 s of AM PAL with sound", receiving)
    for case in CASES:
        video = make_video(folder / "video.y4m", case.video, case.seconds)
        compare(f"Making {case.seconds} s of {case.name}", lambda command: ours(case, video, command=command))


def main() -> None:
    parts = sys.argv[1:] or ["blocks", "commands", "table"]
    if not set(parts) <= {"blocks", "commands", "table"}:
        sys.exit(__doc__)
    if "table" in parts:
        subprocess.run([BUILD / "lib" / "kernels" / "check_kernels", "--time"], check=True)
    timers = [timer for part, timer in (("blocks", time_blocks), ("commands", time_commands))
              if part in parts]
    if not timers:
        return
    if not shutil.which("ffmpeg"):
        print("Skipped the blocks and the command: ffmpeg makes their video, and is not installed.")
        return
    others = {name: build for name, build in (("release 1", builds.release_1()),
                                              ("built with clang", builds.with_clang())) if build}
    with tempfile.TemporaryDirectory() as name:
        prepare(Path(name))
        for timer in timers:
            timer(Path(name), others)


if __name__ == "__main__":
    count_work(Path(sys.argv[2])) if sys.argv[1:2] == ["--count"] else main()
