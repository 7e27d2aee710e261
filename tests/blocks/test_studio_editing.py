# SPDX-License-Identifier: GPL-3.0-or-later
"""The caption and the picture effects."""
import numpy as np
import pytest
from gnuradio import sstvconv

from support.streams import (RunSink, chain, cut_buffers, flat, post, run_of, run_source, run_to_end, running,
                             wait_until)

SMALL = {"width": 160, "height": 128, "aspect": 1.25}


def captioned(**options):
    return sstvconv.caption(**{"text": "CQ", **options})


def card(live):
    return sstvconv.pattern_generator(frame_rate=0, live=live, **SMALL)


@pytest.mark.parametrize("make, name, value", [
    (captioned, "text", "Привет ${x} %s"),
    (captioned, "position", "top"),
    (captioned, "style", "outline"),
    (captioned, "size", 0.3),
    (captioned, "colour", "#ff8000"),
    (sstvconv.picture_effects, "mirror", "both"),
    (sstvconv.picture_effects, "zoom", 2.5),
    (sstvconv.picture_effects, "warp", -0.5),
    (sstvconv.picture_effects, "mosaic", 8),
    (sstvconv.picture_effects, "levels", 2),
    (sstvconv.picture_effects, "negative", True),
])
@pytest.mark.parametrize("by_message", [False, True])
def test_a_change_redraws_a_still_and_a_bad_one_does_not(make, name, value, by_message):
    block, sink, expected = make(), RunSink(), RunSink()
    run_to_end(chain(card(live=False), make(**{name: value}), expected))
    with running(chain(card(live=True), block, sink)):
        wait_until(sink.pictures)
        if by_message:
            for sent in ("x" * 2000, -7, float("nan"), value):
                post(block, name, sent)
        else:
            getattr(block, "set_" + name)(value)
        wait_until(lambda: len(sink.pictures()) > 1)
    before, after = sink.pictures()
    assert (before.pixels != after.pixels).any()
    assert (after.pixels == expected.pictures()[0].pixels).all()


def test_the_utc_clock_ticks_and_freeze_stops_it():
    caption, effects, before, after = sstvconv.caption(), sstvconv.picture_effects(), RunSink(), RunSink()

    def different(sink, first=0, end=None):
        return len({frame.pixels.tobytes() for frame in sink.pictures()[first:end]})

    def negatives():
        return [number for number, frame in enumerate(after.pictures()) if frame.pixels[0, 0, 0] < 128]

    bars = sstvconv.pattern_generator("bars", frame_rate=10, live=True, **SMALL)
    top = chain(bars, caption, effects, after)
    top.connect(caption, before)
    with running(top):
        post(caption, "utc", "time")
        wait_until(lambda: different(after) >= 3)
        effects.set_freeze(True)
        effects.set_negative(True)  # which marks the frames that follow
        wait_until(negatives)
        frozen = negatives()[0]
        wait_until(lambda: different(before, frozen, after.count()) > 1)
        assert different(after, frozen) == 1
        post(effects, "freeze", False)
        wait_until(lambda: different(after, frozen) > 1)


@pytest.mark.parametrize("make", [captioned, lambda: sstvconv.picture_effects(warp=0.4, mosaic=3)])
@pytest.mark.parametrize("seed", range(2))
def test_rows_and_buffer_cuts_change_nothing_and_tags_pass(make, seed):
    rng = np.random.default_rng(seed)
    pictures = [rng.integers(0, 256, shape) for shape in ((48, 64, 3), (30, 30, 3))]
    rows = [run_of(picture[row:row + 2], height=len(picture), first_row=row, time=100.0 * i + row,
                   mode="martin1")
            for i, picture in enumerate(pictures) for row in range(0, len(picture), 2)]
    whole, cut, stages = RunSink(), RunSink(), (run_source(rows), make())
    run_to_end(chain(run_source([run_of(picture) for picture in pictures]), make(), whole))
    cut_buffers(seed, *stages, most=500)
    run_to_end(chain(*stages, cut))
    assert [(tag["time"], tag["mode"]) for tag, _ in cut.pictures()] == [(46, "martin1"), (128, "martin1")]
    assert all((a.pixels == b.pixels).all() for a, b in zip(whole.pictures(), cut.pictures(), strict=True))


def test_the_default_capitals_are_a_tenth_of_an_sstv_picture_high():
    sink = RunSink()
    run_to_end(chain(run_source([run_of(flat(0, 320, 256))]), sstvconv.caption("HH"), sink))
    assert (sink.pictures()[0].pixels > 128).any(axis=(1, 2)).sum() >= 25


@pytest.mark.parametrize("make, options, words", [
    (sstvconv.caption, {"text": "x" * 1001}, "the most is 1000"),
    (sstvconv.caption, {"position": "left"}, "bottom, top, middle, repeat"),
    (sstvconv.caption, {"size": 24}, "from 0.02 to 0.7"),
    (sstvconv.caption, {"colour": "puce"}, "#rrggbb"),
    (sstvconv.picture_effects, {"levels": 1}, "from 2 to 256"),
    (sstvconv.picture_effects, {"zoom": 0}, "from 0.25 to 16"),
])
def test_bad_parameters_are_refused(make, options, words):
    with pytest.raises(ValueError, match=words):
        make(**options)
