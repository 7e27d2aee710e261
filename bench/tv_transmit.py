# SPDX-License-Identifier: GPL-3.0-or-later
"""Making television: tv-encode beside hacktv, and the transmit chain as a flowgraph."""
from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from measure import COMMAND, Words, figure, least_cpu_s, run

RATE = 16_000_000
SHORT_S = 0.2  # a run that is nearly all start-up


class Case(NamedTuple):
    name: str
    video: str  # ffmpeg's size and rate
    seconds: int  # the slower modulations get less, to keep the whole run short
    ours: str
    theirs: str


LINES_625, LINES_525 = "s=720x576:r=25", "s=720x480:r=30000/1001"
CASES = [
    Case("PAL", LINES_625, 4, "-s pal --format s16", "-m pal"),
    Case("PAL, from 768 x 576", "s=768x576:r=25", 4, "-s pal --format s16", "-m pal"),
    Case("PAL, scaled from 640 x 480", "s=640x480:r=25", 4, "-s pal --format s16", "-m pal"),
    Case("NTSC", LINES_525, 4, "-s ntsc --format s16", "-m ntsc"),
    Case("SECAM", LINES_625, 2, "-s secam --format s16", "-m secam"),
    Case("AM, system I", LINES_625, 2, "-s pal --format cs16 --modulation am --system i",
         "-m i --filter --nonicam"),
    Case("FM", LINES_625, 2, "-s pal --format cs16 --modulation fm --deviation 8M --sound-carrier 6.5M",
         "-m pal-fm --filter"),
]


def make_video(path: Path, video: str, seconds: float) -> Path:
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-f", "lavfi", "-i", f"testsrc2={video}:d={seconds}",
                    "-vf", "setdar=4/3", "-pix_fmt", "yuv420p", path], check=True)
    return path


def ours(case: Case, video: Path, output: Path | str = "/dev/null", command: Path = COMMAND) -> Words:
    return [command, "tv-encode", video, "--rate", RATE, *case.ours.split(), "-o", output]


def theirs(case: Case, video: Path) -> Words:
    return ["hacktv", "-o", "file:/dev/null", "-t", "int16", "-s", RATE, *case.theirs.split(),
            f"ffmpeg:{video}"]


def compare(case: Case, folder: Path) -> None:
    """Each program's time is the difference between two lengths, which leaves out its start-up."""
    video = make_video(folder / "video.y4m", case.video, SHORT_S + case.seconds)
    short, samples = make_video(folder / "short.y4m", case.video, SHORT_S), folder / "samples"
    times = least_cpu_s(ours(case, video), ours(case, short), theirs(case, video), theirs(case, short),
                        runs=3)
    us, them = ((long_s - short_s) / case.seconds for long_s, short_s in (times[:2], times[2:]))
    figure(f"{case.name}: CPU s for each s of signal", f"{us:.3f} (hacktv {them:.3f})")
    figure("  times as fast as hacktv", f"{them / us:.1f}")

    run(ours(case, video, samples))
    zeros = ["dd", "if=/dev/zero", f"of={samples}", "bs=64K", f"count={samples.stat().st_size}",
             "iflag=count_bytes", "conv=fdatasync"]
    to_file_s, writing_s = (min(cpu_s_to_make(samples, words) for _ in range(3))
                            for words in (ours(case, video, samples), zeros))
    figure("  to a file, over the CPU time of just writing the samples", f"{to_file_s / writing_s:.1f}")


def cpu_s_to_make(path: Path, words: Words) -> float:
    path.unlink()  # or freeing the old file's pages would be counted
    return run(words).cpu_s


def flowgraph(modulation: str, video: str, seconds: int) -> None:
    """Prints how many times real time the whole chain runs, with moving video and sound."""
    from gnuradio import analog, blocks, gr, sstvconv
    top = gr.top_block()
    modulator = sstvconv.atv_modulator("pal", RATE, modulation)
    head = blocks.head(8, seconds * RATE)
    head.set_min_output_buffer(0, 1 << 19)  # as any stock block needs at a video rate
    top.connect(sstvconv.picture_source(video, repeat=True), sstvconv.framestore(),
                sstvconv.composite_encoder("pal", RATE), modulator, head, blocks.null_sink(8))
    top.connect(analog.sig_source_f(48000, analog.GR_SIN_WAVE, 1000, 0.5), (modulator, 1))
    began = time.monotonic()
    top.run()
    print(seconds / (time.monotonic() - began))


def main() -> None:
    if not shutil.which("ffmpeg"):
        print("Skipped the television transmitter: ffmpeg makes its video, and is not installed.")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if shutil.which("hacktv"):
            for case in CASES:
                compare(case, folder)
        else:
            print("Skipped the comparison with hacktv, which is not installed.")
        video, seconds = make_video(folder / "video.y4m", LINES_625, 2), 10
        for modulation in ("am", "fm"):
            cost = run([sys.executable, __file__, modulation, video, seconds], keep_output=True)
            speed = float(cost.output.split()[-1])
            figure(f"Transmit flowgraph, PAL in {modulation.upper()}: times real time",
                   f"{speed:.1f} ({cost.cpu_s / seconds:.2f} CPU s for each s, {cost.peak_mb:.0f} MB)")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        flowgraph(sys.argv[1], sys.argv[2], int(sys.argv[3]))
    else:
        main()
