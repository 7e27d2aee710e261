# SPDX-License-Identifier: GPL-3.0-or-later
"""Every block goes on through a stop, a lock, settings from another thread, and a false picture stream."""
import itertools
import math
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from gnuradio import analog, blocks, gr, sstvconv

from support.streams import PIXEL, PixelSource, running, wait_until

SMALL = {"width": 64, "height": 48}

# Each block's arguments, and its inputs: p for a picture, f for float and c for complex.
BLOCKS = {
    "atv_demodulator": ({}, "c"),
    "atv_modulator": ({}, "ff"),
    "caption": ({"text": "N0CALL"}, "p"),
    "composite_decoder": ({}, "f"),
    "composite_encoder": ({}, "p"),
    "discriminator": ({"sample_rate": 8000}, "f"),
    "framestore": (SMALL, "p"),
    "ident_sequencer": (SMALL, "ppp"),
    "line_sampler": ({}, "ff"),
    "pattern_generator": (SMALL, ""),
    "phosphor": ({}, "p"),
    "picture_effects": ({}, "p"),
    "picture_sink": ({"path": "/dev/null/"}, "p"),
    "picture_source": ({"path": "a.y4m", "repeat": True}, ""),
    "picture_to_planes": (SMALL, "p"),
    "sampling_camera": ({}, "p"),
    "scan_converter": ({}, "ffp"),
    "sstv_modulator": ({}, "p"),
    "sstv_receiver": ({"sample_rate": 8000}, "f"),
    "sync_generator": ({}, ""),
    "sync_separator": ({}, "ff"),
    "teletext_generator": ({**SMALL, "text": "N0CALL"}, ""),
    "video_amplifier": ({}, "f"),
    "vision_mixer": (SMALL, "pp"),
}
VALUES = {"bool": [True, False], "int": [1, -1, 2 ** 31 - 1, 0], "float": [0.5, math.nan, -1e300, 1.0],
          "str": ["auto", "", "\n%s" * 2000], "List[int]": [[1], [-1, 99], []]}


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.y4m").write_bytes(b"YUV4MPEG2 W64 H48 Cmono\n" + 9 * (b"FRAME\n" + bytes(64 * 48)))


def source_of(kind):
    if kind == "p":
        return sstvconv.pattern_generator("moving", **SMALL)
    return (analog.fastnoise_source_f if kind == "f" else analog.fastnoise_source_c)(analog.GR_GAUSSIAN, 0.1)


def wired(name, source_of=source_of):
    arguments, inputs = BLOCKS[name]
    top, block = gr.top_block(), getattr(sstvconv, name)(**arguments)
    for port, kind in enumerate(inputs):
        top.connect(source_of(kind), (block, port))
    outputs = block.output_signature()
    for port in range(max(outputs.min_streams(), min(outputs.max_streams(), 1))):
        top.connect((block, port), blocks.null_sink(outputs.sizeof_stream_item(port)))
    return top, block


def wait_for_work(name, block):
    def items():
        return sum(block.nitems_read(port) for port in range(len(BLOCKS[name][1]))) if BLOCKS[name][1] \
            else block.nitems_written(0)

    before = items()
    wait_until(lambda: items() > before + 100_000)  # more than a buffer of ordinary size holds


def turn_every_knob(block):
    setters = [getattr(block, name) for name in vars(type(block)) if name.startswith("set_")]
    for turn, setter in itertools.product(range(4), setters):
        values = VALUES[re.search(r", \w+: ([\w\[\]]+)", setter.__doc__)[1]]
        setter(values[turn % len(values)])


def test_no_block_is_left_out():
    bound = {name for name, value in vars(sstvconv).items() if isinstance(value, type) and name[0] != "_"}
    assert bound == set(BLOCKS) | {"picture_display"}


@pytest.mark.parametrize("name", BLOCKS)
def test_stop_start_lock_unlock_and_setters(name):
    top, block = wired(name)
    with running(top):
        wait_for_work(name, block)
        top.lock()
        top.unlock()
        wait_for_work(name, block)
    with running(top), ThreadPoolExecutor(3) as threads:
        list(threads.map(turn_every_knob, 3 * [block]))
        wait_for_work(name, block)


@pytest.mark.parametrize("name", [name for name, (_, inputs) in BLOCKS.items() if "p" in inputs])
def test_a_false_picture_stream_is_reported(name, capfd):
    tags = {100: "text", 200: {"width": 60000, "height": 9}, 300: {"width": 99, "height": 99},
            400: {"width": 1, "height": 1, "aspect": 4000.0}, 401: {"width": 99, "height": 1, "time": 0.1}}
    top, block = wired(name, lambda kind: PixelSource(np.zeros((500, PIXEL - 1)), tags) if kind == "p"
                       else source_of(kind))
    with running(top):
        wait_until(lambda: block.nitems_read(BLOCKS[name][1].index("p")) > 400)
    log = "".join(capfd.readouterr())
    assert "no 'picture' tag" in log and "width is 60000" in log and "fewer pixels" in log
