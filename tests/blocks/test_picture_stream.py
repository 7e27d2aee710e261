# SPDX-License-Identifier: GPL-3.0-or-later
"""Streams that a user's own block might send, and messages that it might post."""
import math
import re

import numpy as np
import pmt
import pytest
from gnuradio import sstvconv

from support.paths import ROOT
from support.streams import PixelSource, RunSink, chain, flat, run_of, run_source, run_to_end

GOOD = {"width": 4, "height": 3}


@pytest.mark.parametrize("tags, complaint", [
    ({}, "no 'picture' tag"),
    ({0: "text"}, "not a dictionary"),
    ({0: {"height": 3}}, "width is 0"),
    ({0: {**GOOD, "width": "four"}}, "'width' is of the wrong type"),
    ({0: {"width": 60000, "height": 60000}}, "from 1 to 4096"),
    ({0: {**GOOD, "first_row": -2 ** 31 + 1}}, "first_row is"),
    ({0: {**GOOD, "first_row": 2, "rows": 3}}, "rows is 3"),
    ({0: {**GOOD, "time": math.nan}}, "time is nan"),
    ({0: {**GOOD, "aspect": 0.0}}, "aspect is 0"),
    ({0: {**GOOD, "frame_rate": -1.0}}, "frame rate is -1"),
    ({0: {**GOOD, "height": 300}}, "fewer pixels"),
])
def test_a_bad_run_is_reported_and_the_next_is_shown(tags, complaint, capfd):
    pixels = np.repeat([[10, 10, 10], [99, 99, 99]], 12, axis=0)
    sink = RunSink()
    run_to_end(chain(PixelSource(pixels, {**tags, 12: GOOD}), sstvconv.framestore(4, 3), sink))
    (frame,) = sink.pictures()
    assert (frame.pixels == 99).all()
    assert complaint in "".join(capfd.readouterr())


@pytest.mark.parametrize("message, complaint", [
    (pmt.from_long(1), "neither"),
    (pmt.cons(pmt.from_long(1), pmt.PMT_T), "neither"),
    (pmt.intern("melt"), "unknown control 'melt'; choose from clear, hold"),
    (pmt.cons(pmt.intern("hold"), pmt.intern("yes")), "takes true or false"),
    (pmt.to_pmt({"hold": 7}), "takes true or false"),
], ids=range(5))
def test_a_malformed_message_is_logged_and_ignored(message, complaint, capfd):
    store, sink = sstvconv.framestore(16, 12), RunSink()
    store.to_basic_block()._post(pmt.intern("control"), message)
    run_to_end(chain(run_source([run_of(flat(40))]), store, sink))
    assert (sink.pictures()[0].pixels == 40).all()
    assert complaint in "".join(capfd.readouterr())


def test_the_example_in_the_manual_works(tmp_path, monkeypatch):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "picture-stream.md").read_text(), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    sink = RunSink()
    run_to_end(chain(sstvconv.picture_source("ramp.png"), sink))
    assert (sink.pictures()[0].pixels[:, :, 0] == np.arange(256)).all()
