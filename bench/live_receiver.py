# SPDX-License-Identifier: GPL-3.0-or-later
"""For receive.py: prints the most CPU time, in ms, that the receiver's thread spends on one buffer of a WAV.

The audio comes through a pipe in a sound card's buffers, and each waits until the thread is at rest.
"""
from __future__ import annotations

import os
import sys
import time
from pathlib import Path

import soundfile
from gnuradio import blocks, gr, sstvconv

BUFFER_S = 0.02
POLL_S = 0.0005


def thread_named(name: str) -> Path:
    while True:
        for task in Path("/proc/self/task").iterdir():
            if (task / "comm").read_text().startswith(name):
                return task
        time.sleep(POLL_S)


def cpu_ms_at_rest(task: Path) -> float:
    time.sleep(POLL_S)
    while (task / "stat").read_text().rpartition(") ")[2].startswith("R"):
        time.sleep(POLL_S)
    return int((task / "schedstat").read_text().split()[0]) / 1e6


def longest_call() -> None:
    audio, rate = soundfile.read(sys.argv[1], dtype="float32")
    size = round(BUFFER_S * rate)
    reading, writing = os.pipe()
    top, receiver = gr.top_block(), sstvconv.sstv_receiver(rate)
    top.connect(blocks.file_descriptor_source(gr.sizeof_float, reading), receiver, blocks.null_sink(4))
    top.start()
    task = thread_named("sstv_receiver")
    times_ms = [cpu_ms_at_rest(task)]
    for start in range(0, len(audio), size):
        os.write(writing, audio[start:start + size].tobytes())
        times_ms.append(cpu_ms_at_rest(task))
    os.close(writing)
    top.wait()
    print(max(after - before for before, after in zip(times_ms, times_ms[1:])))


if __name__ == "__main__":
    longest_call()
