# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import blocks, sstvconv

from support.streams import chain, cut_buffers, flat, run_of, run_source, run_to_end, wait_until
from support.television import SampleSink, assert_waveform_passes

RATE = 4e6
LINE, FRAME = 256, 160000


def encode(runs, standard="mono-625", rate=RATE, seed=None):
    source, sink = run_source(runs), SampleSink(np.float32)
    encoder = sstvconv.composite_encoder(standard, rate)
    if seed is not None:
        cut_buffers(seed, source, encoder)
    run_to_end(chain(source, encoder, sink))
    return sink.samples()


def volts_at(samples, frame, line, us):
    return samples[frame * FRAME + (line - 1) * LINE + round((us + 0.6) * RATE / 1e6)]


def test_each_finished_picture_makes_one_frame():
    top_half = run_of(flat(255, height=6), height=12, finished=False)
    bottom_half = run_of(flat(51, height=6), height=12, first_row=6, finished=True)
    samples = encode([top_half, bottom_half, run_of(flat(102), finished=True)])
    assert len(samples) == 2 * FRAME
    levels = [volts_at(samples, frame, line, 36) for frame in (0, 1) for line in (60, 270)]
    assert levels == pytest.approx([0.7, 0.14, 0.28, 0.28], abs=0.005)


def test_a_square_picture_gets_side_bars():
    samples = encode([run_of(flat(255, 50, 50), finished=True)])
    levels = [volts_at(samples, 0, 150, us) for us in (15.9, 17.9, 54.9, 56.9)]
    assert levels == pytest.approx([0, 0.7, 0.7, 0], abs=0.02)


def test_frames_of_nearly_the_standards_width_fill_the_line_alike():
    runs = []
    for width in 768, 640, 720, 1440:
        picture = flat(0, width, 576)
        picture[:, width // 4:-width // 8] = 255, 128, 0
        runs += 4 * [run_of(picture, aspect=4 / 3, finished=True)]
    lines = encode(runs, "pal", 16e6).reshape(4, 4 * 625, 1024)[:, 100]
    assert lines[2].max() > 0.6
    assert abs(lines - lines[2]).max() < 0.04  # finer pixels make a sharper edge


def test_rows_are_interlaced_with_the_top_row_in_the_first_field():
    picture = flat(0, 720, 576)
    picture[::2] = 255
    samples = encode([run_of(picture, aspect=4 / 3, finished=True)])
    levels = [volts_at(samples, 0, line, 36) for line in (100, 101, 413, 414)]
    assert levels == pytest.approx([0.7, 0.7, 0, 0], abs=1e-3)


@pytest.mark.parametrize("standard", ["ntsc", "secam"])
def test_output_does_not_depend_on_buffer_cuts(standard):
    rng = np.random.default_rng(1)
    runs = [run_of(rng.integers(0, 256, (60, 80, 3)), finished=True) for _ in range(2)]
    assert np.array_equal(encode(runs, standard, 16e6), encode(runs, standard, 16e6, seed=2))


def test_it_goes_on_after_a_lock_and_a_restart():
    sink = SampleSink(np.float32)
    top = chain(sstvconv.pattern_generator("bars", 64, 48), sstvconv.composite_encoder("mono-625", RATE),
                blocks.throttle(4, RATE), sink)
    for interrupt in (top.start, lambda: (top.lock(), top.unlock()),
                      lambda: (top.stop(), top.wait(), top.start())):
        interrupt()
        wanted = len(sink.samples()) + 5 * FRAME
        wait_until(lambda: len(sink.samples()) > wanted)
    top.stop()
    top.wait()
    assert np.percentile(sink.samples()[-FRAME:], [2, 95]) == pytest.approx([-0.3, 0.525], abs=0.005)


@pytest.mark.parametrize("arguments, words",
                         [(("mac", 16e6), "pal, ntsc, secam"), (("pal", 8e6), "the least is 9.9 MS/s")])
def test_a_bad_choice_is_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        sstvconv.composite_encoder(*arguments)


def test_the_waveform_is_still_right_after_2_to_the_32_samples(tmp_path):
    rate, path = 40e6, tmp_path / "end.f32"
    bars = sstvconv.pattern_generator("bars", 720, 480, 30000 / 1001)
    run_to_end(chain(bars, sstvconv.composite_encoder("ntsc", rate), blocks.skiphead(4, 2 ** 32 - 1000000),
                     blocks.head(4, 4000000), blocks.file_sink(4, str(path))), timeout=600)
    assert_waveform_passes(path, "ntsc", rate)
