# SPDX-License-Identifier: GPL-3.0-or-later
"""Every block goes on through a stop, a lock, settings from another thread, and a false picture stream.

A block has a row in BLOCKS, or else a file rows/NAME.py that sets

    INPUTS       a letter for each input: p for a picture, f for float and c for complex
    ARGUMENTS    a dictionary for its constructor, if it needs one
    prepare()    to write the files that it reads into the current folder, if there are any
    LEFT_ALONE   the setters that must not be given wild values, if there are any
"""
import contextlib
import itertools
import math
import runpy
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from gnuradio import analog, blocks, gr, sstvconv

from support.streams import PIXEL, PixelSource, running, wait_until

SMALL = {"width": 64, "height": 48}

# Each block's arguments and inputs.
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
ROWS = {path.stem: runpy.run_path(str(path)) for path in sorted(Path(__file__).parent.glob("rows/*.py"))}
BLOCKS.update({name: (row.get("ARGUMENTS", {}), row["INPUTS"]) for name, row in ROWS.items()})

# Four turns for each kind of knob. A setter refuses the kinds that are not its own.
VALUES = [[[1], [-1, 99], [], [1]], ["auto", "", "\n%s" * 2000, "auto"], [0.5, math.nan, -1e300, 0.0],
          [1, -1, 2 ** 31 - 1, 0]]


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
    ROWS.get(name, {}).get("prepare", lambda: None)()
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
    left_alone = ROWS.get(type(block).__name__, {}).get("LEFT_ALONE", ())
    setters = [name for name in vars(type(block)) if name.startswith("set_") and name not in left_alone]
    for turn, name in itertools.product(range(4), setters):
        assert any(takes(getattr(block, name), values[turn]) for values in VALUES), name


def takes(setter, value):
    """Whether the value is of the setter's kind. A flag takes a number, as true or false."""
    with contextlib.suppress(TypeError):
        setter(value)
        return True
    return False


def test_no_block_is_left_out():
    """Those written in Python have windows, and tests of their own."""
    bound = {name for name, value in vars(sstvconv).items()
             if isinstance(value, type) and name[0] != "_" and value.__module__.endswith("sstvconv_python")}
    assert bound == set(BLOCKS)


@pytest.mark.parametrize("call", ["sstvconv.teletext_generator(path='pipe.tti')",
                                  "sstvconv.teletext_generator(text='A').set_path('pipe.tti')"])
def test_python_goes_on_while_a_block_waits(call):
    """The pipe's writer is a Python thread, so a call that kept the GIL would never return."""
    program = f"""if True:
        import os, pathlib, threading
        from gnuradio import sstvconv
        os.mkfifo("pipe.tti")
        threading.Thread(target=pathlib.Path("pipe.tti").write_text, args=["PN,10000\\nOL,1,A\\n"]).start()
        {call}
    """
    subprocess.run([sys.executable, "-c", program], check=True, timeout=120)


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
    assert "ZeroMQ" in log and "Pass Tags" in log
