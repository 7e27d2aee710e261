#!/usr/bin/python3
# SPDX-License-Identifier: GPL-3.0-or-later
"""A day of audio through the receiver, and ten minutes between two clocks: docs/figures/endurance.md."""
from __future__ import annotations

import argparse
import fcntl
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any, Iterator, NamedTuple

import numpy as np
import pmt
import soundfile
from gnuradio import blocks, gr, sstvconv
from numpy.typing import NDArray
from PIL import Image

from measure import BUILD, COMMAND, ROOT, figure, run

sys.path.insert(0, str(ROOT / "tests"))
from support.grc import compile_flowgraph, drive_flowgraph  # noqa: E402
from support.sound_server import null_sound_card  # noqa: E402

Audio = NDArray[np.float32]

LEVEL = 0.7
DAY_RATE_HZ, SLOT_S = 8000, 432  # 200 slots make 24 hours
DAY_MODES = ("martin1", "scottie1", "robot36", "pd120", "martin2", "scottie2", "robot72", "pd90", "mp73",
             "robot-bw12")
DAY_SNRS_DB = (30, 15, 8)
MOST_GROWTH_MB = 3  # after every mode has been met

CARD_RATE_HZ, PAUSE_S = 48000, 3
HEADER_S, ROWS, ROW_S = 0.91, 240, 0.15  # Robot 36
LINES, PICTURE_LINES, LINE_SAMPLES = 625, 576, 1024  # PAL at the example's 16 MS/s
MOST_GROWTH_S = 0.06  # half of what 200 ppm comes to in ten minutes


def encode(picture: str | Path, mode: str, rate_hz: int, folder: Path) -> Audio:
    path = folder / "encoded.wav"
    run([COMMAND, "encode", picture, "-m", mode, "--rate", rate_hz, "--level", LEVEL, "-o", path])
    audio: Audio = soundfile.read(path, dtype="float32")[0]
    return audio


def resident_mb() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 1e6


class Band(gr.sync_block):
    """A picture somewhere in each slot, in noise that never repeats. Every seventh slot has a squelch."""

    def __init__(self, transmissions: list[Audio], slots: int) -> None:
        super().__init__("band", in_sig=None, out_sig=[np.float32])
        self.set_output_multiple(4 * DAY_RATE_HZ)
        self.memory_mb: list[float] = []  # at the end of each slot
        self.random = np.random.default_rng(0)
        self.seconds = (second for slot in range(slots)
                        for second in self.slot(slot, transmissions[slot % len(transmissions)]))

    def slot(self, number: int, transmission: Audio) -> Iterator[Audio]:
        snr_db = DAY_SNRS_DB[number % len(DAY_SNRS_DB)]
        noise_rms = np.sqrt(LEVEL ** 2 / 2 / 10 ** (snr_db / 10) * DAY_RATE_HZ / 2 / 2500)
        start = self.random.integers(DAY_RATE_HZ, (SLOT_S - 10) * DAY_RATE_HZ - len(transmission))
        for at in range(-start, SLOT_S * DAY_RATE_HZ - start, DAY_RATE_HZ):
            signal = transmission[max(at, 0):max(at + DAY_RATE_HZ, 0)]
            squelched = number % 7 == 0 and len(signal) == 0
            second = self.random.standard_normal(DAY_RATE_HZ, np.float32)
            second *= 0 if squelched else noise_rms
            second[max(-at, 0):][:len(signal)] += signal
            yield second
        self.memory_mb.append(resident_mb())

    def work(self, inputs: Any, outputs: list[Audio]) -> int:
        made = 0
        for room, second in zip(outputs[0].reshape(-1, DAY_RATE_HZ), self.seconds):
            room[:] = second
            made += DAY_RATE_HZ
        return made or -1


def day(folder: Path, slots: int) -> bool:
    band = Band([encode("pattern:test-card", mode, DAY_RATE_HZ, folder) for mode in DAY_MODES], slots)
    top, sink, saved = gr.top_block(), sstvconv.picture_sink(f"{folder}/pictures/"), blocks.message_debug()
    top.connect(band, sstvconv.sstv_receiver(DAY_RATE_HZ), sink)
    top.msg_connect(sink, "saved", saved, "store")
    began_s = time.process_time()
    top.run()
    cpu_s = time.process_time() - began_s

    reports = [pmt.to_python(saved.get_message(index)) for index in range(saved.num_messages())]
    whole = {(report["start"] // SLOT_S, report["mode"]) for report in reports if report["complete"]}
    right = sum((slot, DAY_MODES[slot % len(DAY_MODES)]) in whole for slot in range(slots))
    files = len(list(folder.glob("pictures/*.png")))
    memory_mb = [quarter.max() for quarter in np.array_split(band.memory_mb, 4)]
    name = f"{slots * SLOT_S / 3600:g} hours, {slots} pictures"
    figure(f"{name}: files saved", f"{files}")
    figure(f"{name}: complete, in their slot and mode", f"{right}")
    figure(f"{name}: most memory in each quarter", ", ".join(f"{mb:.1f}" for mb in memory_mb) + " MB")
    figure(f"{name}: CPU time, with making the noise", f"{cpu_s:.0f} s")
    return files == right == slots and memory_mb[-1] - memory_mb[1] < MOST_GROWTH_MB


class Frame(NamedTuple):
    time_s: float  # at which the radio took its last sample
    white_rows: int


def watch(air: Path) -> list[Frame]:
    """Reads what the radio is sent until it closes. White is the weakest carrier, and sync the strongest."""
    frames, size = [], 2 * LINE_SAMPLES * LINES
    with air.open("rb") as pipe:
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
        while len(samples := pipe.read(size)) == size:
            # One sample in 16: the vision carrier, 1.5 MHz from the radio's centre, changes sign from each
            # to the next, and the sound carrier and the oscillator's leak do not.
            pairs = np.frombuffer(samples, np.int8).reshape(LINES, -1, 2, 16, 2)[:, :, :, 0].mean(axis=1)
            carrier = np.hypot(*(pairs[:, 0] - pairs[:, 1]).T)
            white_lines = np.count_nonzero(carrier < carrier.max() / 2)
            frames.append(Frame(time.monotonic(), round(white_lines * ROWS / PICTURE_LINES)))
    return frames


def listen(sound: IO[bytes]) -> list[float]:
    """The times at which sound follows a second or more of silence."""
    onsets_s, heard_s = [], 0.0
    while piece := sound.read(2 * CARD_RATE_HZ // 100):
        if any(piece):
            now_s = time.monotonic()
            if now_s > heard_s + 1:
                onsets_s.append(now_s)
            heard_s = now_s
    return onsets_s


def delay_s(frames: list[Frame], onset_s: float, white: bool) -> float:
    """From the end of a row's sound to the first frame that shows it: the median over a picture."""
    delays_s = []
    for before, frame in zip(frames, frames[1:]):
        if 0 < frame.time_s - onset_s < HEADER_S + ROWS * ROW_S and frame.white_rows != before.white_rows:
            rows = frame.white_rows if white else ROWS - frame.white_rows
            delays_s.append(frame.time_s - (onset_s + HEADER_S + rows * ROW_S))
    return statistics.median(delays_s)


def write_programme(folder: Path, pictures: int) -> Path:
    """White and black pictures in turn, so that each row can be seen to wipe over the last."""
    pair = []
    for colour in ("white", "black"):
        Image.new("RGB", (320, ROWS), colour).save(folder / "flat.png")
        audio = encode(folder / "flat.png", "robot36", CARD_RATE_HZ, folder)
        pair.append(np.pad(audio, (PAUSE_S * CARD_RATE_HZ, 0)))
    with soundfile.SoundFile(folder / "programme.wav", "w", CARD_RATE_HZ, 1) as programme:
        for number in range(pictures):
            programme.write(pair[number % 2])
    return folder / "programme.wav"


def broadcast(folder: Path, pictures: int, clock_ppm: float) -> tuple[list[float], list[Frame]]:
    """Runs the example while the programme plays. Returns when each picture began, and what went on air."""
    programme = write_programme(folder, pictures)
    script = compile_flowgraph(ROOT / "examples/sdr/sstv_to_tv_channel.grc", folder)
    os.mkfifo(folder / "air")
    steps = f"""
        import subprocess
        top.set_transmit(True)
        player = subprocess.Popen(["paplay", "{programme.name}"])
        wait(lambda: player.poll() is not None, float("inf"))"""
    with null_sound_card() as variables, ThreadPoolExecutor() as threads:
        os.environ.update(variables, SOAPY_SDR_PLUGIN_PATH=str(BUILD / "tests/soapy"))
        monitor = subprocess.Popen(["parec", "--format=s16le", f"--rate={CARD_RATE_HZ}", "--channels=1",
                                    "--latency-msec=10"], stdout=subprocess.PIPE)
        assert monitor.stdout
        onsets_s, frames = threads.submit(listen, monitor.stdout), threads.submit(watch, folder / "air")
        # Held open, so that the watcher's file ends even if the radio never opens it.
        with (folder / "air").open("wb"):
            try:
                drive_flowgraph(script, steps, timeout=60 + 2 * soundfile.info(programme).duration,
                                device=f"testradio,file=air,ppm={clock_ppm}")
            finally:
                monitor.terminate()
        return onsets_s.result(), frames.result()


def two_clocks(folder: Path, pictures: int, clock_ppm: float) -> bool:
    onsets_s, frames = broadcast(folder, pictures, clock_ppm)
    delays_s = [delay_s(frames, onset_s, number % 2 == 0) for number, onset_s in enumerate(onsets_s)]
    radio = dict(pair.strip().split("=") for pair in (folder / "air.tx").read_text().split(","))
    name = f"radio {clock_ppm:+g} ppm, {float(radio['samples']) / float(radio['rate']):.0f} s on air"
    figure(f"{name}: underruns", radio["underruns"])
    figure(f"{name}: first and last delay", f"{delays_s[0]:.3f}, {delays_s[-1]:.3f} s")
    figure(f"{name}: least and most of {len(delays_s)}", f"{min(delays_s):.3f}, {max(delays_s):.3f} s")
    steady = len(delays_s) == pictures and delays_s[-1] - delays_s[0] < MOST_GROWTH_S
    return steady and radio["underruns"] == "0"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trial", nargs="?", choices=("day", "clocks"), help="only this one")
    parser.add_argument("--hours", type=float, default=24, help="of audio in the day (24)")
    parser.add_argument("--minutes", type=float, default=10, help="between two clocks (10)")
    parser.add_argument("--ppm", type=float, nargs="+", default=[200, -200], help="of the radio (200 -200)")
    options, passed = parser.parse_args(), True
    if options.trial != "clocks":
        with tempfile.TemporaryDirectory() as folder:
            passed &= day(Path(folder), max(4, round(options.hours * 3600 / SLOT_S)))
    if options.trial != "day":
        pictures = max(2, round(options.minutes * 60 / (PAUSE_S + HEADER_S + ROWS * ROW_S)))
        for clock_ppm in options.ppm:
            with tempfile.TemporaryDirectory() as folder:
                passed &= two_clocks(Path(folder), pictures, clock_ppm)
    sys.exit(0 if passed else "A picture was lost or invented, the radio ran dry, or memory or delay grew.")


if __name__ == "__main__":
    main()
