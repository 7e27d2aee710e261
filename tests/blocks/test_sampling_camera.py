# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import sstvconv

from support.slow_scan import RATE, audio_of, grey_lines, video
from support.streams import flat, post, run_of


def moving_bar(frames=120):
    """An upright white bar that moves right by one pixel in every second frame."""
    for frame in range(frames):
        picture = flat(0, 120, 120)
        picture[:, 50 + frame // 2:][:, :5] = 255
        yield picture


def bar_edges(**options):
    audio = audio_of(sstvconv.sampling_camera(RATE, **options), video(moving_bar(), 15))
    assert len(audio) == 8 * RATE
    return np.argmax(grey_lines(audio) > 128, axis=1)


def test_each_line_comes_from_its_own_moment_so_movement_bends_the_picture():
    assert (bar_edges() == 50 + np.arange(120) // 2).all()


def test_the_shutter_keeps_the_picture_of_the_first_moment():
    assert (bar_edges(shutter=True) == 50).all()


def test_the_flying_spot_sends_a_negative_as_a_positive():
    audio = audio_of(sstvconv.sampling_camera(RATE, flying_spot=True), [run_of(flat(55))])
    assert np.median(grey_lines(audio)) == pytest.approx(200, abs=0.5)


def test_a_video_that_ends_within_a_frame_leaves_its_last_picture():
    audio = audio_of(sstvconv.sampling_camera(RATE), video([flat(50), flat(150)], 1))
    assert np.median(grey_lines(audio), axis=1) == pytest.approx([50] * 15 + [150] * 105, abs=3)


@pytest.mark.parametrize("seed", range(3))
def test_buffer_cuts_change_nothing(seed):
    runs = video(np.random.default_rng(seed).integers(0, 256, (300, 20, 30, 3)), 25)
    whole, cut = (audio_of(sstvconv.sampling_camera(11025), runs, cuts) for cuts in (None, seed))
    assert len(whole) == 16 * 11025 and np.array_equal(whole, cut)


def test_every_control_works_by_message():
    camera = sstvconv.sampling_camera(RATE)
    for name, value in [("mode", "classic-50"), ("level", 0.1), ("shutter", True), ("flying_spot", True)]:
        post(camera, name, value)
    audio = audio_of(camera, video([flat(55)] + [flat(255)] * 35, 5))
    assert len(audio) == 7.2 * RATE
    assert audio.std() == pytest.approx(0.1 / np.sqrt(2), rel=0.02)
    assert grey_lines(audio, line_s=0.06)[1:-1, 10:110] == pytest.approx(200, abs=3)
