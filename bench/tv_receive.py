#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The television receiver's speed, memory and accuracy: the figures in docs/figures/tv-receive.md."""
from __future__ import annotations

import itertools
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterator

import numpy as np
from PIL import Image

from builds import release_1
from measure import COMMAND, Words, figure, least_cpu_s, run
from reference import Array, scenes
from reference.pictures import picture, sample_data

RATE = 16e6
SECONDS = 3
CHAINS = [("pal", "am"), ("ntsc", "am"), ("secam", "am"), ("pal", "fm")]
BARS = 191 * np.array([[1, 1, 1], [1, 1, 0], [0, 1, 1], [0, 1, 0],
                       [1, 0, 1], [1, 0, 0], [0, 0, 1], [0, 0, 0]])
HACKTV_CASES = [("pal", 16e6), ("ntsc", 13.5e6), ("secam", 16e6), ("secam", 20e6), ("i", 16e6), ("b", 16e6),
                ("m", 13.5e6), ("l", 16e6), ("pal-fm", 16e6), ("pal-fm --filter", 20e6), ("ntsc-fm", 18e6)]
COMPOSITE_MODES = ("pal", "ntsc", "secam")
FRAMES = 6


def receive(path: str, standard: str, modulation: str) -> None:
    """Runs the whole receive chain on a looped file, and prints its wall and CPU time."""
    from gnuradio import blocks, gr, sstvconv

    top = gr.top_block()
    source = blocks.file_source(gr.sizeof_gr_complex, path, True)
    head = blocks.head(gr.sizeof_gr_complex, int(SECONDS * RATE))
    for stock in (source, head):  # their usual buffers hold half a millisecond
        stock.set_min_output_buffer(0, 1 << 19)
    demodulator = sstvconv.atv_demodulator(standard, RATE, modulation)
    decoder, status = sstvconv.composite_decoder("auto", RATE), blocks.message_debug()
    store = sstvconv.framestore(720, 480, 30000 / 1001) if standard == "ntsc" else sstvconv.framestore()
    top.connect(source, head, demodulator, decoder, store, blocks.null_sink(4))
    top.connect((demodulator, 1), blocks.null_sink(gr.sizeof_float))
    top.msg_connect(decoder, "status", status, "store")
    wall_s, cpu_s = time.monotonic(), time.process_time()
    top.run()
    print(time.monotonic() - wall_s, time.process_time() - cpu_s)
    if f"(standard . {standard})" not in str(status.get_message(status.num_messages() - 1)):
        sys.exit(f"the decoder did not stay in {standard} colour")


def flowgraph_speed(folder: Path) -> None:
    path = folder / "radio.cf32"
    for standard, modulation in CHAINS:
        loop_s = 8 * 1001 / 30000 if standard == "ntsc" else 8 / 25
        run([COMMAND, "tv-encode", "pattern:moving", "-s", standard, "--rate", RATE,
             "--modulation", modulation, "--seconds", loop_s, "-o", path])
        costs = [run([sys.executable, __file__, path, standard, modulation], keep_output=True)
                 for _ in range(3)]
        wall_s, cpu_s = np.median([list(map(float, cost.output.split()[-2:])) for cost in costs], 0)
        figure(f"receive flowgraph, {standard} {modulation}",
               f"{SECONDS / wall_s:.1f} x real time, {cpu_s / SECONDS:.2f} cores, "
               f"{max(cost.peak_mb for cost in costs):.0f} MB")


def command_speed(folder: Path) -> None:
    release, path = release_1(), folder / "samples"
    for standard, modulation in [("pal", "none"), ("ntsc", "none"), ("pal", "am"), ("pal", "fm")]:
        options: Words = ["--rate", RATE, "-s", standard, "--modulation", modulation]
        run([COMMAND, "tv-encode", "pattern:moving", *options, "--seconds", SECONDS, "-o", path])
        sound: Words = [] if modulation == "none" else ["--audio", folder / "out.wav"]
        words: Words = ["tv-decode", path, "-o", folder / "out.png", *sound]
        fast_s, best_s, *release_s = least_cpu_s(
            *([COMMAND, *words, "--rate", RATE, "--quality", quality] for quality in ("fast", "best")),
            *([[release / "apps" / "sstvconv", *words, *options]] if release else []), runs=3)
        figure(f"tv-decode, {standard}, modulation {modulation}: fast; best",
               f"{fast_s / SECONDS:.2f}; {best_s / SECONDS:.2f} cores"
               + "".join(f"; fast is {cpu_s / fast_s:.2f} x release 1" for cpu_s in release_s))


def memory(folder: Path) -> None:
    path, peaks = folder / "samples.cs8", []
    for seconds in (0.5, 5):
        run([COMMAND, "tv-encode", "pattern:moving", "-s", "pal", "--rate", RATE, "--modulation", "am",
             "--seconds", seconds, "-o", path])
        peaks.append(run([COMMAND, "tv-decode", path, "--rate", RATE, "-o", "-",
                          "--audio", folder / "out.wav"]))
    figure("tv-decode's memory, best, AM: 0.5 s; 5 s", "; ".join(f"{cost.peak_mb:.0f} MB" for cost in peaks))


def decode(samples: Array, folder: Path, rate: float, options: Words = ()) -> Array:
    samples.tofile(folder / "samples")
    run([COMMAND, "tv-decode", folder / "samples", "--rate", rate, "-o", folder / "out.png", *options])
    return np.asarray(Image.open(folder / "out.png").convert("RGB"), float)


def with_noise(video: Array, snr_db: float) -> Array:
    noise = np.random.default_rng(0).standard_normal(len(video)) * 0.7 * 10 ** (-snr_db / 20)
    return np.asarray(video + noise, np.float32)


def bar_error(got: Array) -> str:
    bars = got[100:400].mean(0).reshape(8, 90, 3)[:, 30:60].mean(1)
    return f"{abs(bars - BARS).max():.1f} of 255"


def hacktv(mode: str, rate: float, source: Path, seconds: float = 0.33) -> Array:
    words = ["hacktv", "-o", "file:-", "-m", *mode.split(), "-s", str(int(rate)), "-t", "float",
             "--gamma", "1.0", f"ffmpeg:{source}"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        data = process.stdout.read(int(seconds * rate) * (4 if mode in COMPOSITE_MODES else 8))
        process.kill()
    return np.frombuffer(data, np.float32)


def hacktvs_bars(folder: Path) -> None:
    source = folder / "bars.mkv"
    picture("bars").save(folder / "bars.png")
    run(["ffmpeg", "-loop", 1, "-i", folder / "bars.png", "-t", 1,
         "-c:v", "ffv1", "-pix_fmt", "bgr0", source])
    for mode, rate in HACKTV_CASES:
        figure(f"worst bar, hacktv {mode} at {rate / 1e6:g} MS/s",
               bar_error(decode(hacktv(mode, rate, source), folder, rate)))
    pal = hacktv("pal", RATE, source)
    for snr_db in (25, 15, 10):
        figure(f"worst bar, hacktv pal with noise {snr_db} dB down",
               bar_error(decode(with_noise(pal, snr_db), folder, RATE)))


def our_signal(frames: list[Array], standard: str, folder: Path) -> tuple[Array, float]:
    run([COMMAND, "tv-encode", scenes.write_y4m(folder / "scene.y4m", frames), "-s", standard, "--rate", RATE,
         "-o", folder / "sent"])
    return np.fromfile(folder / "sent", np.float32), RATE


def hacktvs_signal(frames: list[Array], standard: str, folder: Path) -> tuple[Array, float]:
    rate, frame_s = (16e6, 1 / 25) if standard == "pal" else (13.5e6, 1001 / 30000)
    run(["ffmpeg", "-y", "-i", scenes.write_y4m(folder / "scene.y4m", frames + frames[-1:]),
         "-c:v", "ffv1", "-pix_fmt", "bgr0", folder / "scene.mkv"])
    return hacktv(standard, rate, folder / "scene.mkv", (len(frames) + 0.1) * frame_s), rate


def aligned_psnr_db(got: Array, frames: list[Array]) -> float:
    """Inside a border, against the scene as shifted and stretched to fit best."""
    def moved(frame: Array, left: float, right: float, down: int) -> Array:
        box = (16 + left, 8 + down, scenes.WIDTH - 16 + right, len(frame) - 8 + down)
        return np.asarray(Image.fromarray(frame).resize(inside.shape[1::-1], Image.Resampling.LANCZOS, box))

    inside = got[8:-8, 16:-16]
    _, frame, down = max((scenes.psnr_db(inside, moved(frames[index], 0, 0, down)), index, down)
                         for index in (-2, -1) for down in range(-3, 4))
    best = (-np.inf, 0.0, 0.0)
    for step in (2, 1, 0.5, 0.25, 0.125):
        ends = itertools.product(*([end - step, end, end + step] for end in best[1:]))
        best = max((scenes.psnr_db(inside, moved(frames[frame], left, right, down)), left, right)
                   for left, right in ends)
    return best[0]


def main_scenes(height: int) -> Iterator[tuple[str, list[Array]]]:
    yield "coffee", [scenes.fitted(picture("coffee"), height)] * FRAMES
    yield "coffee, panning", scenes.panning(picture("coffee"), height, FRAMES, 4)
    yield "zone plate", [scenes.zone_plate(height)] * FRAMES


def more_scenes(height: int) -> Iterator[tuple[str, list[Array]]]:
    yield from main_scenes(height)
    for name, image in [("astronaut", picture("astronaut")), ("cq-card", picture("cq-card")),
                        ("cat", sample_data("chelsea.png"))]:
        yield name, [scenes.fitted(image, height)] * FRAMES
    yield "coffee, panning aslant", scenes.panning(picture("coffee"), height, FRAMES, 2.5, 1.3)
    yield "coffee, panning by fields", scenes.panning(picture("coffee"), height, FRAMES, 3, interlaced=True)
    old, new = (scenes.fitted(picture(name), height) for name in ("astronaut", "coffee"))
    yield "coffee, one frame", [new]
    yield "coffee, after a cut", [old] * (FRAMES - 1) + [new]


def separation(folder: Path, sender: Callable[[list[Array], str, Path], tuple[Array, float]]) -> None:
    ours = sender is our_signal
    for standard in ("pal", "ntsc"):
        for name, frames in (more_scenes if ours else main_scenes)(scenes.HEIGHTS[standard]):
            video, rate = sender(frames, standard, folder)
            pictures = [decode(video, folder, rate, ["--quality", quality]) for quality in ("fast", "best")]
            scores = [scenes.false_colour(got) if name == "zone plate" else
                      scenes.psnr_db(got, frames[-1]) if ours else aligned_psnr_db(got, frames)
                      for got in pictures]
            figure(f"{'our' if ours else 'hacktv'} {standard}, {name}: fast; best",
                   "{:.1f}; {:.1f}".format(*scores) + (" of 255" if name == "zone plate" else " dB"))


def noise_reduction(folder: Path) -> None:
    for standard, height in scenes.HEIGHTS.items():
        wanted = scenes.fitted(picture("coffee"), height)
        video, _ = our_signal([wanted] * 8, standard, folder)
        noisy = with_noise(video, 15)
        pictures = [decode(video, folder, RATE), decode(noisy, folder, RATE, ["--no-denoise"]),
                    decode(noisy, folder, RATE)]
        figure(f"coffee, {standard}: clean; 15 dB; 15 dB denoised",
               "{:.1f}; {:.1f}; {:.1f} dB".format(*(scenes.psnr_db(got, wanted) for got in pictures)))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command_speed(folder)
        memory(folder)
        flowgraph_speed(folder)
        separation(folder, our_signal)
        noise_reduction(folder)
        if shutil.which("hacktv") and shutil.which("ffmpeg"):
            separation(folder, hacktvs_signal)
            hacktvs_bars(folder)
        else:
            figure("hacktv's signals", "skipped: needs hacktv and ffmpeg")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        receive(*sys.argv[1:])
    else:
        main()
