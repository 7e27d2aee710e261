# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import sstvconv

from support.hacktv import hacktv, needs_hacktv
from support.streams import chain, cut_buffers, post, run_to_end
from support.television import SampleSink
from support.tv_reception import SampleSource, composite, with_noise


def amplified(video, amplifier, seed=None):
    source, sink = SampleSource(video), SampleSink(np.float32)
    if seed is not None:
        cut_buffers(seed, source.block, amplifier)
    run_to_end(chain(source, amplifier, sink))
    return sink.samples()


@needs_hacktv
def test_a_fade_of_hacktvs_pal_leaves_sync_and_burst():
    video = hacktv("pal", 16e6)[:1280000]
    before, after = (lines.reshape(-1, 1024)[650:930] for lines in
                     (video, amplified(video + 0.4, sstvconv.video_amplifier(fade=1))))
    assert abs(after - before)[:, :155].max() < 0.002
    assert abs(after[:, 166:]).max() < 0.002 and before[:, 166:].max() > 0.6


def test_controls_by_message_and_bad_values_ignored():
    video, amplifier = composite("pal", 16e6, 1) + 0.25, sstvconv.video_amplifier(fade=1)
    for name, value in [("gain", 2), ("fade", 0), ("clamp", False), ("gain", -1), ("fade", float("nan"))]:
        post(amplifier, name, value)
    assert abs(amplified(video, amplifier) - 2 * video).max() < 1e-5


def test_the_output_does_not_depend_on_buffer_cuts():
    video = with_noise(composite("ntsc", 16e6, 2)[100000:], 25)
    whole, cut = (amplified(video, sstvconv.video_amplifier(gain=1.3, fade=0.4), seed) for seed in (None, 4))
    assert len(whole) == len(video) and np.array_equal(whole, cut)


def test_a_bad_value_at_the_start_is_refused():
    with pytest.raises(ValueError, match="fade"):
        sstvconv.video_amplifier(fade=2)
