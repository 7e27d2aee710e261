# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads, from a running build, the part of the interface that no declaration shows.

To record a release:

    PYTHONPATH=tests scripts/run python3 -m release.behaviour > tests/release/N/behaviour.yml
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pmt
import soundfile
import yaml
from gnuradio import blocks, gr, sstvconv
from PIL import Image

from reference import composite, transmitter
from support.paths import COMMAND
from support.streams import RunSink, chain, post, run_to_end, running, wait_until

RATE = 8000
SMALL = {"width": 64, "height": 48}
CONSTRUCTED_WITH = {"picture_source": {"path": "a.y4m", "repeat": True},
                    "picture_sink": {"path": "saved.png"}}


def prepare(folder):
    """Writes the files that the observations read."""
    mode = transmitter.MODES["robot-bw8"]
    tones = transmitter.header(mode) + transmitter.scan(mode, transmitter.picture_for(mode, "coffee"), True)
    signal = transmitter.synthesize(tones + transmitter.station_id("N0CALL"), rate=RATE)
    soundfile.write(folder / "a.wav", np.pad(0.5 * signal.real, RATE), RATE)
    soundfile.write(folder / "silence.wav", np.zeros(RATE), RATE)
    composite.PAL.volts(13.5e6)[:2_000_000].astype("<f4").tofile(folder / "pal.f32")
    np.zeros(300_000, "<f4").tofile(folder / "blank.f32")
    Image.new("RGB", (8, 6), "red").save(folder / "a.png")
    (folder / "a.y4m").write_bytes(b"YUV4MPEG2 W8 H6 Cmono\n" + 2 * (b"FRAME\n" + bytes(48)))
    (folder / "page.txt").write_text("N0CALL\n")
    (folder / "blank.bin").write_bytes(b" " * 2048)
    (folder / "junk").write_bytes(bytes(range(256)))


def kinds(*dictionaries):
    return {key: type(value).__name__ for values in dictionaries for key, value in sorted(values.items())}


def listener(top, block, port):
    """A function that gives what the port has sent so far."""
    store = blocks.message_debug()
    top.msg_connect(block, port, store, "store")
    return lambda: [pmt.to_python(store.get_message(index)) for index in range(store.num_messages())]


def slow_scan_keys():
    receiver, runs, saver = sstvconv.sstv_receiver(RATE), RunSink(), sstvconv.picture_sink("saved.png")
    top = chain(blocks.wavfile_source("a.wav"), receiver, runs)
    top.connect(receiver, saver)
    reports, saved = listener(top, receiver, "report"), listener(top, saver, "saved")
    run_to_end(top)
    return {"sstv_receiver rough tag": kinds(runs.runs()[0].tag),
            "sstv_receiver finished tag": kinds(runs.runs()[-1].tag),
            "sstv_receiver report": kinds(*reports()), "picture_sink saved": kinds(*saved()),
            "picture_sink text": kinds(Image.open("saved.png").text)}


def sync_keys():
    stages = sstvconv.discriminator(RATE), sstvconv.sync_separator(), sstvconv.line_sampler()
    top, tagged = chain(blocks.wavfile_source("a.wav"), *stages, blocks.null_sink(4)), blocks.vector_sink_f()
    top.connect((stages[0], 1), (stages[1], 1))
    top.connect((stages[1], 1), (stages[2], 1))
    top.connect(stages[1], tagged)
    reports = listener(top, stages[2], "report")
    run_to_end(top)
    tags = {f"sync_separator {tag.key}": kinds(pmt.to_python(tag.value)) for tag in tagged.tags()}
    return {**tags, "line_sampler report": kinds(*reports())}


def television_keys():
    decoder, runs = sstvconv.composite_decoder(sample_rate=13.5e6), RunSink()
    top = chain(blocks.file_source(4, "pal.f32"), decoder, runs)
    statuses = listener(top, decoder, "status")
    run_to_end(top)
    return {"composite_decoder tag": kinds(runs.runs()[-1].tag),
            "composite_decoder status": kinds(*statuses())}


def studio_keys():
    mixer, runs = sstvconv.vision_mixer(**SMALL), RunSink()
    top = chain(sstvconv.pattern_generator(**SMALL), mixer, blocks.head(4, 100_000), runs)
    top.connect(sstvconv.picture_source("a.png"), (mixer, 1))
    tallies = listener(top, mixer, "tally")
    with running(top):
        wait_until(lambda: tallies() and runs.count())
    return {"vision_mixer tag": kinds(runs.runs()[0].tag), "vision_mixer tally": kinds(*tallies())}


def keys():
    """The type of each key in each tag, message, PNG and line of JSON."""
    line = subprocess.run([COMMAND, "decode", "a.wav", "--json"], capture_output=True, check=True).stdout
    return {**slow_scan_keys(), **sync_keys(), **television_keys(), **studio_keys(),
            "decode --json": kinds(json.loads(line))}


def controls_of(block, log):
    """What each control takes, from the block's complaints about a wrong name and a wrong value."""
    def complaints_after(*names):
        start = len(log())
        for name in (*names, "no-such-control"):
            post(block, name, (1.5, "neither a number nor text"))
        wait_until(lambda: re.search("no-such-control.*\n", log()[start:]))
        return log()[start:]

    top, inputs, outputs = gr.top_block(), block.input_signature(), block.output_signature()
    for port in range(inputs.min_streams()):
        top.connect(blocks.null_source(inputs.sizeof_stream_item(port)), (block, port))
    for port in range(max(outputs.min_streams(), min(outputs.max_streams(), 1))):
        top.connect((block, port), blocks.null_sink(outputs.sizeof_stream_item(port)))
    with running(top):
        names = re.search(r"choose from ([\w, ]+)", complaints_after())[1].split(", ")
        takes = dict(re.findall(r"control '(\w+)' takes ([\w ]+)", complaints_after(*names)))
    return {name: takes.get(name, "anything") for name in names}


def controls(names):
    """GNU Radio's log goes straight to a file descriptor, so it is caught there."""
    originals = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
    with open("log", "a") as log:
        for descriptor in originals:
            os.dup2(log.fileno(), descriptor)
    try:
        made = {name: getattr(sstvconv, name)(**CONSTRUCTED_WITH.get(name, {})) for name in names}
        return {name: controls_of(block, Path("log").read_text) for name, block in made.items()}
    finally:
        for descriptor, original in originals.items():
            os.dup2(original, descriptor)
            os.close(original)


def statuses(command_lines):
    return {line: subprocess.run([COMMAND, *line.split()], capture_output=True, timeout=120).returncode
            for line in command_lines}


def blocks_with_controls():
    definitions = (yaml.safe_load(path.read_text()) for path in sorted(Path("grc").glob("*.block.yml")))
    return [block["id"].removeprefix("sstvconv_") for block in definitions
            if any(port.get("id") == "control" for port in block.get("inputs", []))]


COMMAND_LINES = """--help
--version
no-such-command
modes
decode a.wav -o out.png
decode silence.wav -o out.png
decode missing.wav
decode junk
decode a.wav missing.wav -o folder/
decode a.wav --no-such-flag
decode a.wav -m no-such-mode
encode a.png -m robot-bw8 --rate 8k -o out.wav
encode a.png -m no-such-mode -o out.wav
encode missing.png -m robot-bw8 -o out.wav
tv-encode a.png -s mono-625 --rate 2M --seconds 0.04 -o out.f32
tv-encode a.png -s no-such-standard --rate 2M -o out.f32
tv-decode pal.f32 --rate 13.5M -o out.png
tv-decode blank.f32 --rate 2M -o out.png
tv-decode missing.f32 --rate 2M -o out.png
eprom page.txt -o page.bin
eprom page.txt --verify page.bin
eprom page.txt --verify blank.bin
eprom missing.txt -o page.bin""".splitlines()

if __name__ == "__main__":
    controlled = blocks_with_controls()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        prepare(Path())
        record = {"keys": keys(), "controls": controls(controlled), "statuses": statuses(COMMAND_LINES)}
    yaml.safe_dump(record, sys.stdout, sort_keys=False, width=110)
