# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import blocks, sstvconv

from support.slow_scan import RATE, audio_of
from support.streams import (RunSink, chain, cut_buffers, flat, post, run_of, run_source, run_to_end,
                             running, wait_until)


def slow_rows(picture, start=0):
    """A row a second, and then the whole picture again, as a receiver gives it."""
    height = len(picture)
    rows = [run_of(picture[row:row + 1], height=height, first_row=row, time=float(start + row),
                   finished=False) for row in range(height)]
    return [*rows, run_of(picture, time=start + height - 1.0)]


def frames_of(runs, seed=None, **options):
    source, tube, sink = run_source(runs), sstvconv.phosphor(**options), RunSink()
    if seed is not None:
        cut_buffers(seed, source, tube)
    run_to_end(chain(source, tube, sink))
    return [frame.pixels.astype(int) for frame in sink.pictures()]


def test_a_blue_white_line_moves_down_and_leaves_yellow():
    frames = frames_of(slow_rows(flat(255)), frame_rate=1)
    for row in range(1, 12):
        (red, green, blue), above, below = frames[row][row, 0], frames[row][row - 1, 0], frames[row][row + 1:]
        assert blue == 255 and blue > green > red > 150
        assert above[0] > 150 and above[1] > 150 and above[2] < 40
        assert not below.any()


@pytest.mark.parametrize("persistence_s", [3, 8])
def test_the_glow_falls_to_a_tenth_in_the_persistence(persistence_s):
    red = frames_of(slow_rows(flat(255)), frame_rate=1, persistence_s=persistence_s)[11][:, 0, 0]
    light = red ** 2.2
    assert light[10 - persistence_s] / light[10] == pytest.approx(0.1, abs=0.003)


def test_the_glow_follows_the_picture_and_is_not_wiped_by_black():
    picture = flat(200)
    picture[:, 8:] = 100
    last = frames_of(slow_rows(picture) + slow_rows(flat(0), 12), frame_rate=1, persistence_s=1000)[-1]
    assert last[0, 0, 0] > 150 and last[0, 0, 0] == pytest.approx(2 * last[0, 15, 0], abs=1)


def test_the_receivers_finished_picture_is_not_scanned_again():
    last = frames_of(slow_rows(flat(255)), frame_rate=1, persistence_s=1)[-1]
    assert not last[0].any() and last[11].all()


@pytest.mark.parametrize("seed", range(3))
def test_buffer_cuts_change_nothing(seed):
    runs = slow_rows(np.random.default_rng(seed).integers(0, 256, (10, 200, 3)))
    whole, cut = (frames_of(runs, cuts, frame_rate=5) for cuts in (None, seed))
    assert len(whole) > 45 and np.array_equal(whole, cut)


def test_live_it_goes_on_fading_at_the_rate_that_a_message_sets():
    tube, sink = sstvconv.phosphor(1000, 100, live=True), RunSink()
    with running(chain(run_source([run_of(flat(255))]), tube, sink)):
        wait_until(lambda: any(frame.pixels.any() for frame in sink.pictures()))
        post(tube, "persistence_s", -1)
        later = sink.count() + 60
        wait_until(lambda: sink.count() > later)
        assert sink.pictures()[-1].pixels[0, 0, 0] > 200
        post(tube, "persistence_s", 0.1)
        wait_until(lambda: not sink.pictures()[-1].pixels.any())


def test_an_impossible_persistence_is_refused_with_the_limits():
    with pytest.raises(ValueError, match="persistence is 0 s.*0.1.*1000"):
        sstvconv.phosphor(0)


def test_beside_a_live_framestore_it_does_not_hold_up_the_receiver():
    audio = audio_of(sstvconv.sstv_modulator(RATE, "classic-60", repeats=4), [run_of(flat(99))])
    source, receiver = blocks.vector_source_f(audio), sstvconv.sstv_receiver(RATE, "classic-60")
    source.set_max_output_buffer(1024)
    top = chain(source, receiver, sstvconv.phosphor(live=True), blocks.null_sink(4))
    for _ in range(3):
        top.connect(receiver, sstvconv.framestore(16, 12, live=True), blocks.null_sink(4))
    with running(top):
        wait_until(lambda: receiver.nitems_read(0) == len(audio))
