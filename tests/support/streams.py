# SPDX-License-Identifier: GPL-3.0-or-later
"""Feeding, catching and running streams in flowgraph tests."""
import contextlib
import itertools
import os
import random
import tempfile
import threading
import time
from typing import NamedTuple

import numpy as np
import pmt
from gnuradio import blocks, gr

PIXEL = 4


class Run(NamedTuple):
    tag: dict
    pixels: np.ndarray  # rows x width x RGB


def run_of(rgb, **tag):
    """A run that is the whole of a picture, unless the tag says otherwise."""
    rows, width = rgb.shape[:2]
    return Run({"width": width, "height": rows, "rows": rows, **tag}, np.asarray(rgb, np.uint8))


def flat(colour, width=16, height=12):
    return np.full((height, width, 3), colour, np.uint8)


class PixelSource(gr.sync_block):
    """Plays RGB pixels, with a 'picture' tag of any value at each offset in `tags`."""

    alive = []  # a flowgraph does not keep its Python blocks from being collected

    def __init__(self, rgb, tags):
        super().__init__("pixel_source", None, [(np.uint8, PIXEL)])
        self._rgba = np.column_stack([rgb, np.full(len(rgb), 255)]).astype(np.uint8)
        self._tags = tags
        self._sent = 0
        self.alive.append(self)

    def work(self, _, outputs):
        piece = self._rgba[self._sent:][:len(outputs[0])]
        outputs[0][:len(piece)] = piece
        for offset, value in self._tags.items():
            if 0 <= offset - self._sent < len(piece):
                self.add_item_tag(0, self.nitems_written(0) + offset - self._sent, pmt.intern("picture"),
                                  pmt.to_pmt(value))
        self._sent += len(piece)
        return len(piece) or -1


def run_source(runs):
    """A block that plays runs as a picture stream."""
    pixels = [run.pixels.reshape(-1, 3) for run in runs]
    offsets = itertools.accumulate(map(len, pixels), initial=0)
    return PixelSource(np.concatenate(pixels), {offset: run.tag for offset, run in zip(offsets, runs)})


class RunSink(gr.hier_block2):
    """Keeps a picture stream. Pixels go by way of a file, as Python lists of them are slow."""

    def __init__(self):
        super().__init__("run_sink", gr.io_signature(1, 1, PIXEL), gr.io_signature(0, 0, 0))
        self._file = tempfile.NamedTemporaryFile()
        self._pixels = blocks.file_sink(PIXEL, self._file.name)
        self._pixels.set_unbuffered(True)
        self._tags = blocks.tag_debug(PIXEL, "", "picture")
        self._tags.set_display(False)
        self._tags.set_save_all(True)
        self.connect(self, self._pixels)
        self.connect(self, self._tags)

    def count(self):
        """How many runs have arrived whole. The tags may be well ahead of the file."""
        written = os.path.getsize(self._file.name) // PIXEL
        tags = [(tag.offset, pmt.to_python(tag.value)) for tag in self._tags.current_tags()]
        return sum(offset + value["rows"] * value["width"] <= written for offset, value in tags)

    def runs(self):
        """The runs that have arrived whole."""
        tags = self._tags.current_tags()
        data = np.fromfile(self._file.name, np.uint8)
        runs = []
        for tag in tags:
            value = pmt.to_python(tag.value)
            pixels = data[PIXEL * tag.offset:][:PIXEL * value["rows"] * value["width"]]
            if pixels.size == PIXEL * value["rows"] * value["width"]:
                runs.append(Run(value, pixels.reshape(value["rows"], value["width"], PIXEL)[..., :3]))
        return runs

    def pictures(self):
        """Each finished picture, gathered from its runs, with its last tag."""
        pictures, canvas = [], None
        for tag, pixels in self.runs():
            if canvas is None or canvas.shape[:2] != (tag["height"], tag["width"]):
                canvas = np.zeros((tag["height"], tag["width"], 3), np.uint8)
            canvas[tag["first_row"]:][:tag["rows"]] = pixels
            if tag["finished"]:
                pictures.append(Run(tag, canvas))
                canvas = None
        return pictures


def chain(*stages):
    """A flowgraph of blocks in a row."""
    top = gr.top_block()
    top.connect(*stages)
    top.stages = stages  # Python blocks must outlive the flowgraph
    return top


def run_to_end(top, timeout=120):
    """Runs a flowgraph, and fails unless it ends by itself."""
    top.start()
    waiter = threading.Thread(target=top.wait, daemon=True)
    waiter.start()
    waiter.join(timeout)
    ended = not waiter.is_alive()
    top.stop()
    waiter.join(10)
    assert ended, "the flowgraph did not end by itself"


@contextlib.contextmanager
def running(top):
    """Runs a flowgraph that would not end by itself, for the length of a `with` block."""
    top.start()
    try:
        yield top
    finally:
        top.stop()
        top.wait()


def wait_until(condition, timeout=60):
    deadline = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)


def cut_buffers(seed, *stages, least=50, most=5000):
    """Makes each block work in pieces of a seeded, awkward size."""
    rng = random.Random(seed)
    for stage in stages:
        stage.set_max_noutput_items(rng.randint(least, most))


def post(block, name, value=True):
    """Sends a message to a block's control port."""
    block.to_basic_block()._post(pmt.intern("control"), pmt.cons(pmt.intern(name), pmt.to_pmt(value)))


def psnr(got, expected):
    error = np.mean((np.asarray(got, float) - np.asarray(expected, float)) ** 2)
    return 10 * np.log10(255 ** 2 / max(error, 1e-9))
