# SPDX-License-Identifier: GPL-3.0-or-later
import time

import numpy as np
import pytest
from gnuradio import blocks, sstvconv
from PIL import Image

from support.paths import ROOT
from support.streams import RunSink, chain, cut_buffers, post, run_to_end, running, wait_until

CARD = str(ROOT / "examples" / "studio" / "card.tti")
SMALL = {"width": 160, "height": 128, "aspect": 1.25}


def pictures_of(generator):
    sink = RunSink()
    run_to_end(chain(generator, sink))
    return sink.pictures()


def still(make, **options):
    (picture,) = pictures_of(make(frame_rate=0, **SMALL, **options))
    return picture.pixels


def test_a_video_has_its_raster_its_times_and_its_length():
    frames = pictures_of(sstvconv.pattern_generator("moving", 64, 36, 10, 16 / 9, frames=5))
    assert [frame.tag["time"] for frame in frames] == pytest.approx([0, 0.1, 0.2, 0.3, 0.4])
    assert (frames[0].tag["aspect"], frames[0].tag["frame_rate"]) == pytest.approx((16 / 9, 10))
    assert frames[0].pixels.shape == (36, 64, 3)
    assert len({frame.pixels.tobytes() for frame in frames}) == 5


def test_live_it_is_no_faster_than_real_time():
    began = time.monotonic()
    assert len(pictures_of(sstvconv.pattern_generator("bars", 16, 12, live=True, frames=26))) == 26
    assert time.monotonic() - began > 0.45


@pytest.mark.parametrize("make, name, value", [
    (sstvconv.pattern_generator, "pattern", "dots"),
    (sstvconv.pattern_generator, "callsign", "N0CALL"),
    (sstvconv.pattern_generator, "line1", "${not} %s code"),
    (sstvconv.pattern_generator, "line2", "Привет"),
    (sstvconv.pattern_generator, "logo", str(ROOT / "docs" / "images" / "studio.png")),
    (sstvconv.teletext_generator, "path", CARD),
    (sstvconv.teletext_generator, "text", "CQ"),
    (sstvconv.teletext_generator, "display", "boxes"),
    (sstvconv.teletext_generator, "reveal", True),
])
def test_a_message_sends_a_live_still_again_and_a_bad_one_does_not(make, name, value):
    start = {"text": "A\x1bXB"} if make is sstvconv.teletext_generator else {}
    generator, sink = make(frame_rate=0, live=True, **SMALL, **start), RunSink()
    with running(chain(generator, sink)):
        wait_until(sink.pictures)
        post(generator, name, "x" * 2000)
        post(generator, name, value)
        wait_until(lambda: len(sink.pictures()) > 1)
    before, after = sink.pictures()
    assert (before.pixels != after.pixels).any()
    assert (after.pixels == still(make, **{**start, name: value})).all()


def test_a_live_still_is_sent_again_at_each_start():
    generator = sstvconv.pattern_generator("bars", frame_rate=0, live=True, **SMALL)
    sink = blocks.vector_sink_b(4)
    top = chain(generator, sink)
    for starts in (1, 2):
        with running(top):
            wait_until(lambda: len(sink.tags()) == starts and len(sink.data()) == starts * 4 * 160 * 128)


def test_a_logo_comes_from_a_png(tmp_path):
    Image.new("RGB", (300, 100), (10, 200, 30)).save(tmp_path / "logo.png")
    assert tuple(still(sstvconv.pattern_generator, logo=str(tmp_path / "logo.png"))[112, 80]) == (10, 200, 30)


def test_teletext_pages_take_turns(tmp_path):
    (tmp_path / "two.tti").write_bytes(b"PN,10001\nCT,2,T\nOL,12,\x81\x9d\nPN,10002\nOL,12,\x82\x9d\n")
    generator = sstvconv.teletext_generator(str(tmp_path / "two.tti"), frame_rate=1, frames=6, **SMALL)
    frames = pictures_of(generator)
    assert [np.argmax(frame.pixels[64, 80]) for frame in frames] == [0, 0, 1, 1, 0, 0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("make, subject", [(sstvconv.pattern_generator, "moving"),
                                           (sstvconv.teletext_generator, CARD)])
def test_buffer_cuts_change_nothing(seed, make, subject):
    whole, cut = (make(subject, frame_rate=2, frames=4, **SMALL) for _ in range(2))
    cut_buffers(seed, cut)
    assert np.array_equal(*([frame.pixels for frame in pictures_of(block)] for block in (whole, cut)))


@pytest.mark.parametrize("make, options, words", [
    (sstvconv.pattern_generator, {"pattern": "plaid"}, "choose from test-card, bars"),
    (sstvconv.pattern_generator, {"width": 5000}, "from 1 to 4096"),
    (sstvconv.pattern_generator, {"frame_rate": float("nan")}, "frame rate"),
    (sstvconv.pattern_generator, {"frames": -1}, "number of frames"),
    (sstvconv.pattern_generator, {"logo": "absent.png"}, "absent.png"),
    (sstvconv.teletext_generator, {"path": "absent.tti"}, "absent.tti"),
    (sstvconv.teletext_generator, {"text": "x" * 41}, "line 1 is longer"),
    (sstvconv.teletext_generator, {"display": "all"}, "page, mix, boxes"),
])
def test_bad_parameters_are_refused(make, options, words):
    with pytest.raises(ValueError, match=words):
        make(**options)
