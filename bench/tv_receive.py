#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The television receiver's speed, memory and accuracy: the figures in docs/figures/tv-receive.md."""
from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from measure import COMMAND, Words, figure, run
from reference.pictures import picture_file

Floats = NDArray[np.floating[Any]]

RATE = 16e6
SECONDS = 3
CHAINS = [("pal", "am"), ("ntsc", "am"), ("secam", "am"), ("pal", "fm")]
BARS = 191 * np.array([[1, 1, 1], [1, 1, 0], [0, 1, 1], [0, 1, 0],
                       [1, 0, 1], [1, 0, 0], [0, 0, 1], [0, 0, 0]])
HACKTV_FM = "--modulation fm --deviation 8M --sound-carrier 6.5M"
HACKTV_CASES = [("pal", 16e6, ""), ("ntsc", 13.5e6, ""), ("secam", 13.5e6, ""), ("secam", 16e6, ""),
                ("secam", 20e6, ""), ("i", 16e6, "--system i"), ("m", 13.5e6, "--system m"),
                ("pal-fm", 16e6, f"{HACKTV_FM} --no-emphasis"), ("pal-fm --filter", 20e6, HACKTV_FM)]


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


def speed(folder: Path) -> None:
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


def decode(samples: Floats, folder: Path, rate: float, options: Words = ()) -> Floats:
    samples.tofile(folder / "samples")
    run([COMMAND, "tv-decode", folder / "samples", "--rate", rate, "-o", folder / "out.png", *options])
    return np.asarray(Image.open(folder / "out.png").convert("RGB"), float)


def with_noise(video: Floats, snr_db: float) -> Floats:
    noise = np.random.default_rng(0).standard_normal(len(video)) * 0.7 * 10 ** (-snr_db / 20)
    return np.asarray(video + noise, np.float32)


def bar_error(picture: Floats) -> str:
    bars = picture[100:400].mean(0).reshape(8, 90, 3)[:, 30:60].mean(1)
    return f"{abs(bars - BARS).max():.1f} of 255"


def hacktv(mode: str, rate: float, source: Path, floats: int) -> Floats:
    words = ["hacktv", "-o", "file:-", "-m", *mode.split(), "-s", str(int(rate)), "-t", "float",
             "--gamma", "1.0", f"ffmpeg:{source}"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        data = process.stdout.read(int(0.33 * rate) * 4 * floats)
        process.kill()
    return np.frombuffer(data, np.float32)


def against_hacktv(folder: Path) -> None:
    source = folder / "bars.mkv"
    Image.fromarray(np.repeat(BARS, 96, 0)[None].repeat(576, 0).astype(np.uint8)).save(folder / "bars.png")
    run(["ffmpeg", "-loop", 1, "-i", folder / "bars.png", "-t", 1,
         "-c:v", "ffv1", "-pix_fmt", "bgr0", source])
    for mode, rate, options in HACKTV_CASES:
        picture = decode(hacktv(mode, rate, source, 2 if options else 1), folder, rate, options.split())
        figure(f"worst bar, hacktv {mode} at {rate / 1e6:g} MS/s", bar_error(picture))
    pal = hacktv("pal", RATE, source, 1)
    for snr_db in (25, 15, 10):
        figure(f"worst bar, hacktv pal with noise {snr_db} dB down",
               bar_error(decode(with_noise(pal, snr_db), folder, RATE)))


def fitted_to_raster(picture: Path, height: int) -> Floats:
    """The picture between black bars on a 4:3 raster."""
    image = Image.open(picture).convert("RGB")
    width = round(720 * image.width / image.height * 3 / 4)
    raster = Image.new("RGB", (720, height))
    raster.paste(image.resize((width, height), Image.Resampling.LANCZOS), ((720 - width) // 2, 0))
    return np.asarray(raster, float)


def round_trip(folder: Path) -> None:
    photograph = picture_file("coffee", folder)
    for standard, height in (("pal", 576), ("ntsc", 480), ("secam", 576)):
        run([COMMAND, "tv-encode", photograph, "-s", standard, "--rate", RATE, "--seconds", 0.33,
             "-o", folder / "sent"])
        video, wanted = np.fromfile(folder / "sent", np.float32), fitted_to_raster(photograph, height)
        noisy = with_noise(video, 15)
        pictures = [decode(video, folder, RATE), decode(noisy, folder, RATE, ["--no-denoise"]),
                    decode(noisy, folder, RATE)]
        psnr = [10 * np.log10(255 ** 2 / np.mean((picture - wanted) ** 2)) for picture in pictures]
        figure(f"photograph PSNR, {standard}: clean; 15 dB; 15 dB denoised",
               "{:.1f}; {:.1f}; {:.1f} dB".format(*psnr))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        speed(Path(folder))
        if shutil.which("hacktv") and shutil.which("ffmpeg"):
            against_hacktv(Path(folder))
        else:
            figure("hacktv's colour bars", "skipped: needs hacktv and ffmpeg")
        round_trip(Path(folder))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        receive(*sys.argv[1:])
    else:
        main()
