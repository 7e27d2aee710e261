#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The studio's speed and memory, and the test card's frequencies: the figures in docs/figures/studio.md."""
from __future__ import annotations

import sys
import tempfile
import time

import numpy as np

from measure import COMMAND, ROOT, figure, run

sys.path.insert(0, str(ROOT / "tests"))
from support.multiburst import NOMINAL_MHZ, measure_mhz  # noqa: E402

SECONDS, RATE = 20, 16e6


def studio() -> None:
    """Four sources, a dissolve that never stops, a caption and the encoder. Prints how long they ran."""
    from gnuradio import blocks, gr, sstvconv

    sources = [sstvconv.pattern_generator(name, frames=25 * SECONDS)
               for name in ("test-card", "moving", "bars")]
    sources.append(sstvconv.teletext_generator(str(ROOT / "examples/studio/card.tti"), frames=25 * SECONDS))
    mixer = sstvconv.vision_mixer(len(sources), transition="dissolve", transition_s=60)
    tally, sink, top = blocks.message_debug(), blocks.null_sink(gr.sizeof_float), gr.top_block()
    for port, source in enumerate(sources):
        top.connect(source, (mixer, port))
    top.connect(mixer, sstvconv.caption("N0CALL", utc="time"), sstvconv.composite_encoder("pal", RATE), sink)
    top.msg_connect(mixer, "tally", tally, "store")

    began = time.monotonic()
    top.start()
    while tally.num_messages() == 0:  # the first frame has nothing to dissolve from
        time.sleep(0.001)
    mixer.set_programme(1)
    top.wait()
    print(time.monotonic() - began)
    assert sink.nitems_read(0) == SECONDS * RATE and tally.num_messages() == 2


def worst_frequency_error(standard: str) -> float:
    with tempfile.NamedTemporaryFile() as file:
        run([COMMAND, "tv-encode", "pattern:test-card", "-s", standard, "--rate", RATE, "--seconds", 0.04,
             "-o", file.name])
        measured = measure_mhz(np.fromfile(file.name, "<f4"), RATE, standard)
    return float(max(abs(np.divide(measured, NOMINAL_MHZ) - 1)))


def main() -> None:
    for standard in ("pal", "ntsc"):
        figure(f"Test card in {standard.upper()}: worst error of the bursts and square wave",
               f"{100 * worst_frequency_error(standard):.2f} %")
    costs = [run([sys.executable, __file__, "--studio"], keep_output=True) for _ in range(3)]
    figure("Studio and PAL encoder, by the clock",
           f"{SECONDS / np.median([float(cost.output) for cost in costs]):.1f} times real time")
    figure("Studio and PAL encoder, CPU time with Python's start",
           f"{np.median([cost.cpu_s for cost in costs]) / SECONDS:.2f} s for each second")
    figure("Studio and PAL encoder, peak memory", f"{max(cost.peak_mb for cost in costs):.0f} MB")


if __name__ == "__main__":
    if sys.argv[1:] == ["--studio"]:
        studio()
    else:
        main()
