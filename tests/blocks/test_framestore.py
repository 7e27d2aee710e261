# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import sstvconv

from support.streams import (RunSink, chain, cut_buffers, flat, post, run_of, run_source, run_to_end,
                             running, wait_until)


def frames_of(runs, seed=None, **options):
    source, store, sink = run_source(runs), sstvconv.framestore(**options), RunSink()
    if seed is not None:
        cut_buffers(seed, source, store)
    run_to_end(chain(source, store, sink))
    return sink.pictures()


def test_a_still_is_repeated_for_its_duration():
    frames = frames_of([run_of(flat(90), duration=2.0)], width=32, height=24, frame_rate=25)
    assert [frame.tag["time"] for frame in frames] == pytest.approx(np.arange(50) / 25)
    assert all((frame.pixels == 90).all() for frame in frames)


def test_a_square_picture_gets_side_bars():
    (frame,) = frames_of([run_of(flat(200, 128, 128))])
    assert (frame.pixels[:, 90:630] == 200).all()
    assert not frame.pixels[:, :90].any() and not frame.pixels[:, 630:].any()


def test_a_slow_picture_wipes_down_over_the_one_before():
    rows = [run_of(flat(250, 16, 1), height=12, first_row=row, time=1.0 + row) for row in range(12)]
    frames = frames_of([run_of(flat(50)), *rows], width=32, height=24, frame_rate=1, smooth=False)
    assert len(frames) == 13
    for second, frame in enumerate(frames):
        assert (frame.pixels[:2 * second] == 250).all() and (frame.pixels[2 * second:] == 50).all()


@pytest.mark.parametrize("seed", range(3))
def test_buffer_cuts_change_nothing(seed):
    rng = np.random.default_rng(seed)
    runs = [run_of(rng.integers(0, 256, (30, 50, 3)), time=frame / 30, frame_rate=30.0)
            for frame in range(30)]
    whole, cut = (frames_of(runs, cuts, width=64, height=48) for cuts in (None, seed))
    assert len(whole) >= 25
    assert [frame.tag for frame in whole] == [frame.tag for frame in cut]
    assert all((a.pixels == b.pixels).all() for a, b in zip(whole, cut))


def test_live_outlasts_its_input_and_obeys_messages():
    store, sink = sstvconv.framestore(16, 12, 50, live=True, hold=True), RunSink()
    top = chain(run_source([run_of(flat(77))]), store, sink)

    def shows(level):
        return lambda: any((frame.pixels == level).all() for frame in sink.pictures()[-1:])

    with running(top):
        wait_until(lambda: store.nitems_read(0) == 16 * 12)
        sent = store.nitems_written(0) // (16 * 12)
        wait_until(lambda: sink.count() > sent + 20)
        assert shows(0)()
        post(store, "snatch")
        wait_until(shows(77))
        post(store, "clear")
        wait_until(shows(0))


def test_an_impossible_raster_is_refused_with_the_limit():
    with pytest.raises(ValueError, match="width is 60000 pixels.*4096"):
        sstvconv.framestore(60000, 576)
