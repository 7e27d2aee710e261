#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""The SSTV tuner's figures, and its pictures for the manual: docs/figures/tuner.md."""
from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, Iterator

import numpy as np
import soundfile
from gnuradio import analog, blocks, filter, gr, sstvconv
from PIL import Image, ImageDraw, ImageFont

from measure import BUILD, COMMAND, ROOT, figure, run

sys.path.insert(0, str(ROOT / "tests"))
from reference import Array  # noqa: E402
from reference.channel import fm_radio, gaussian  # noqa: E402
from reference.meters import MOST_RAGGED_PX, load, psnr, raggedness  # noqa: E402
from reference.radio_band import (NARROW_RATE, as_cu8, narrow_fm, satellite_pass, speech,  # noqa: E402
                                  sstv_audio, widen)
from reference.transmitter import MODES, RATE, header, picture_for, scan, synthesize  # noqa: E402
from support.grc import compile_flowgraph, drive_flowgraph  # noqa: E402

IMAGES = ROOT / "docs" / "images"
DENSITIES_DB = (32, 35, 38, 41, 44, 47, 50, 54, 60)
PASS_RATE, PASS_OFFSET_HZ, PASS_S = 1024000, -20000, 600
LEAST_SPEED, MOST_DELAY_S = 40, 1


def straight(files: list[str] | list[Path], sent: list[Array], name: str) -> bool:
    figure(f"{name}: pictures", str(len(files)))
    if len(files) != len(sent):
        return False
    pictures = [load(file) for file in files]
    figure(f"{name}: PSNR", ", ".join(f"{psnr(got, rgb):.1f}" for got, rgb in zip(pictures, sent)) + " dB")
    figure(f"{name}: raggedness", ", ".join(f"{raggedness(got):.2f}" for got in pictures) + " px")
    return all(raggedness(got) < MOST_RAGGED_PX for got in pictures)


def decode_cu8(path: Path, rate: float, *options: str) -> tuple[list[str], float, float]:
    """The pictures, the CPU time and the peak memory."""
    cost = run([COMMAND, "decode", path, "--iq", "--rate", rate, "--format", "cu8", "--json", "-o",
                path.with_suffix(".png"), *options], keep_output=True, statuses=(0, 1))
    return [json.loads(line)["file"] for line in cost.output.splitlines()], cost.cpu_s, cost.peak_mb


def ten_minute_pass(folder: Path, _: bool) -> bool:
    """Its file takes 1.2 GB."""
    rng, path = np.random.default_rng(0), folder / "pass.cu8"
    narrow, sent = satellite_pass(rng, length_s=PASS_S)
    with path.open("wb") as file:
        file.writelines(as_cu8(widen(narrow, PASS_RATE // NARROW_RATE, PASS_OFFSET_HZ), PASS_RATE, rng))
    files, cpu_s, peak_mb = decode_cu8(path, PASS_RATE)
    holds = straight(files, sent, "pass, by the command")
    figure("pass, by the command: speed", f"{PASS_S / cpu_s:.0f} times real time")

    os.environ.update(SOAPY_SDR_PLUGIN_PATH=str(BUILD / "tests/soapy"))
    script = compile_flowgraph(ROOT / "examples/sdr/space_station_receiver.grc", folder)
    drive_flowgraph(script, f"""
        import glob
        wait(lambda: top.tuner.nitems_read(0) >= {PASS_RATE * PASS_S}, 3000)
        wait(lambda: len(glob.glob("pictures/*.png")) >= 3, 60)""", timeout=3600,
                    device=f"testradio,profile=rtlsdr,file=pass.cu8,format=cu8,once=1,rate={PASS_RATE},"
                           f"frequency={145.8e6 - PASS_OFFSET_HZ}")
    holds &= straight(sorted((folder / "pictures").glob("*.png"), key=os.path.getmtime), sent,
                      "pass, by the example")

    os.truncate(path, 2 * PASS_RATE * PASS_S // 4)
    quarter_mb = decode_cu8(path, PASS_RATE)[2]
    figure("peak memory, for one picture and for the pass", f"{quarter_mb:.0f}, {peak_mb:.0f} MB")
    path.unlink()
    return holds and PASS_S / cpu_s >= LEAST_SPEED and peak_mb < 1.25 * quarter_mb


def top_rate(folder: Path, _: bool) -> bool:
    rng, path, factor = np.random.default_rng(0), folder / "wide.cu8", 625
    audio = np.pad(sstv_audio("robot-bw8", picture_for(MODES["robot-bw8"], "coffee")), NARROW_RATE)
    with path.open("wb") as file:
        file.writelines(as_cu8(widen(300 * narrow_fm(audio), factor, 3.3e6), factor * NARROW_RATE, rng))
    found = []
    for name, options in (("whole band", ()), ("50 kHz span", ("--offset", "3.3M", "--span", "50k"))):
        files, cpu_s, peak_mb = decode_cu8(path, factor * NARROW_RATE, *options)
        speed = len(audio) / NARROW_RATE / cpu_s
        figure(f"20 MS/s, {name}", f"{speed:.1f} times real time, {peak_mb:.0f} MB")
        found.append(len(files))
    path.unlink()
    return found == [1, 1]


def delay(*_: object) -> bool:
    """Feeds the block 10 ms at a time, and sees how far its output is behind whenever it asks for more."""
    class Radio(gr.sync_block):
        def __init__(self) -> None:
            super().__init__("radio", None, [np.complex64])

        def work(self, _: object, outputs: list[Array]) -> int:
            written = self.nitems_written(0)
            if tuner.nitems_read(0) < written:
                return 0
            behind_s.append((written - tuner.nitems_written(0)) / RATE)
            piece = samples[written:written + min(RATE // 100, len(outputs[0]))]
            outputs[0][:len(piece)] = piece
            return len(piece) or -1

    behind_s: list[float] = []
    samples = fm_radio(44)(synthesize(header(MODES["robot36"]) * 5), np.random.default_rng(0))
    top, radio, tuner = gr.top_block(), Radio(), sstvconv.sstv_tuner(RATE, RATE)
    top.connect(radio, tuner, blocks.null_sink(gr.sizeof_float))
    top.run()
    figure("most delay through the block", f"{max(behind_s):.2f} s")
    return max(behind_s) < MOST_DELAY_S


def no_pictures(folder: Path, _: bool) -> bool:
    """The level runs from 35 to 65 dB-Hz, and the carrier drifts."""
    rng = np.random.default_rng(0)
    talk = np.concatenate([speech(rng) for _ in range(12)])
    t = np.arange(60 * NARROW_RATE) / NARROW_RATE
    makers: dict[str, Callable[[], Array]] = {
        "noise": lambda: np.zeros(len(t)),
        "a bare carrier": lambda: np.ones(len(t)),
        "FM speech": lambda: narrow_fm(talk[rng.integers(len(talk) - len(t)):][:len(t)],
                                       rng.uniform(3e3, 8e3)),
    }

    def minutes(make: Callable[[], Array]) -> Iterator[bytes]:
        for minute in range(60):
            turns = t * (rng.uniform(-4000, 4000) + rng.uniform(-25, 25) * t)
            x = make() * np.exp(2j * np.pi * turns) * 10 ** ((35 + minute / 2) / 20) / np.sqrt(NARROW_RATE)
            yield (x + gaussian(len(t), rng)).astype("<c8").tobytes()

    counts = []
    for name, make in makers.items():
        with tempfile.TemporaryFile() as reports:
            process = subprocess.Popen([COMMAND, "decode", "-", "--iq", "--rate", str(NARROW_RATE),
                                        "--format", "cf32", "-o", f"{folder}/"], stdin=subprocess.PIPE,
                                       stdout=reports, stderr=subprocess.DEVNULL)
            assert process.stdin
            with process.stdin:
                process.stdin.writelines(minutes(make))
            assert process.wait() in (0, 1)
            reports.seek(0)
            counts.append(len(reports.readlines()))
        figure(f"pictures in an hour of {name}", str(counts[-1]))
    return not any(counts)


def both_ways(rgb: Array, density_db: float, folder: Path) -> list[Array | None]:
    """Robot 36 by the tuner, and by GNU Radio's NBFM Receive behind a filter 22 kHz wide."""
    mode = MODES["robot36"]
    sent = np.pad(synthesize(header(mode) + scan(mode, rgb, True)), RATE)
    fm_radio(density_db, doppler_hz=3400)(sent, np.random.default_rng(0)).astype("<c8").tofile(folder / "iq")
    top = gr.top_block()
    top.connect(blocks.file_source(gr.sizeof_gr_complex, str(folder / "iq")),
                filter.fir_filter_ccf(1, filter.firdes.low_pass(1, RATE, 11e3, 4e3)),
                analog.nbfm_rx(RATE, RATE), sink := blocks.vector_sink_f())
    top.run()
    soundfile.write(folder / "nbfm.wav", np.array(sink.data()), RATE, "FLOAT")
    pictures: list[Array | None] = []
    for words in (["iq", "--iq", "--rate", str(RATE)], ["nbfm.wav"]):
        (png := folder / "got.png").unlink(missing_ok=True)
        run([COMMAND, "decode", folder / words[0], *words[1:], "-o", png], statuses=(0, 1))
        got = load(png) if png.exists() else None
        pictures.append(got if got is not None and got.shape == rgb.shape else None)
    return pictures


def draw_curve(scores: list[list[float]]) -> None:
    from matplotlib.figure import Figure

    chart = Figure((6.4, 3.8), dpi=100, layout="tight")
    axes = chart.subplots()
    for column, label in zip(np.transpose(scores), ("SSTV Tuner", "GNU Radio's NBFM Receive")):
        axes.plot(DENSITIES_DB, column, "o-", label=label)
    axes.set(xlabel="carrier over noise density, dB-Hz", ylabel="RGB PSNR, dB", xticks=DENSITIES_DB)
    axes.grid(alpha=0.3)
    axes.legend()
    chart.savefig(IMAGES / "tuner-curve.png")


def draw_pair(folder: Path) -> None:
    top, card = gr.top_block(), folder / "card.png"
    top.connect(sstvconv.pattern_generator("test-card", width=320, height=240, frames=1, callsign="N0CALL"),
                sstvconv.picture_sink(str(card)))
    top.run()
    sheet, font = Image.new("RGB", (648, 264), "white"), ImageFont.truetype("DejaVuSans.ttf", 14)
    pen = ImageDraw.Draw(sheet)
    for left, got, label in zip((328, 0), both_ways(load(card), 41, folder), ("SSTV Tuner", "NBFM Receive")):
        sheet.paste(Image.fromarray(got.astype(np.uint8)) if got is not None else "grey",
                    (left, 0, left + 320, 240))
        pen.text((left + 160, 252), label if got is not None else f"{label}: no picture", "black", font, "mm")
    sheet.save(IMAGES / "tuner-41.png", optimize=True)


def curve(folder: Path, draw: bool) -> bool:
    rgb, scores = picture_for(MODES["robot36"], "coffee"), []
    for density_db in DENSITIES_DB:
        pictures = both_ways(rgb, density_db, folder)
        scores.append([np.nan if got is None else psnr(got, rgb) for got in pictures])
        figure(f"{density_db} dB-Hz: PSNR by the tuner, and by NBFM Receive",
               ", ".join(f"{score:.1f}" for score in scores[-1]).replace("nan", "none"))
    if draw:
        draw_curve(scores)
        draw_pair(folder)
    return not any(np.isnan(ours) or theirs > ours + 0.3 for ours, theirs in scores)


TRIALS: dict[str, Callable[[Path, bool], bool]] = {
    "curve": curve, "delay": delay, "pass": ten_minute_pass, "top-rate": top_rate, "hours": no_pictures}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trials", nargs="*", metavar="TRIAL", help=f"{', '.join(TRIALS)} (all)")
    parser.add_argument("--draw", action="store_true", help="redraw the curve and the pair in docs/images")
    args = parser.parse_args()
    if unknown := set(args.trials) - set(TRIALS):
        parser.error(f"there is no trial called {unknown.pop()}")
    with tempfile.TemporaryDirectory() as folder:
        failed = [name for name in args.trials or TRIALS if not TRIALS[name](Path(folder), args.draw)]
    sys.exit(f"These fell short: {', '.join(failed)}." if failed else 0)


if __name__ == "__main__":
    main()
