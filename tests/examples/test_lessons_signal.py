# SPDX-License-Identifier: GPL-3.0-or-later
"""The lessons on signals: each control has the effect that its page promises."""
import textwrap

import pytest

from support.panel import work_panel

PRELUDE = """
def two_frames_later(*displays):
    play(17)
    return [grey(display) for display in displays]


def errors(clean, *displays):
    '''How far each display comes to be from its clean picture, in grey levels.'''
    return [np.abs(now - before).mean() for now, before in zip(two_frames_later(*displays), clean)]


def near(values, expected, tolerance):
    return np.allclose(values, expected, rtol=0, atol=tolerance)
"""

LESSON_2 = """
        frequency = probe(top.fm_detector, 8000)
        displays = top.am_picture, top.unlimited_picture, top.limited_picture
        clean = two_frames_later(*displays)
        assert all(np.corrcoef(picture.ravel(), clean[2].ravel())[0, 1] > 0.8 for picture in clean)
"""

LESSON_3 = """
        pulses = [probe(block, 48000, port=2) for block in (top.plain_separator, top.modern_separator)]
        displays = top.free_picture, top.plain_picture, top.modern_picture
        clean = two_frames_later(*displays)
        assert all(picture.std() > 50 for picture in clean)
"""


@pytest.fixture
def work(tmp_path):
    return lambda name, steps: work_panel(name, PRELUDE + textwrap.dedent(steps), tmp_path)


def test_lesson_1_brightness_is_pitch_and_sync_is_below_black(work):
    work("lessons/1_tone", """
        frequency, audio = probe(top.discriminator, 960), probe(top.at_sync, 480)
        sync_dark_light = lambda: np.percentile(frequency(), [4, 25, 85])
        top.set_contrast(0)
        for brightness, hz in (50, 1900), (0, 1500), (100, 2300):
            top.set_brightness(brightness)
            until(lambda: near(sync_dark_light(), [1200, hz, hz], 15))
            assert near(audio().std(), 0.7 / 2 ** 0.5, 0.02)
        crossings = np.diff(audio() > 0, prepend=False).reshape(3, 160).sum(axis=1)
        assert near(crossings, [23, 12, 23], 2), crossings
        until(lambda: (grey(top.monitor)[1:, 5:-5] > 245).all(axis=1).any())
        top.set_brightness(50)
        top.set_contrast(100)
        top.set_subject("chequerboard")
        until(lambda: near(sync_dark_light(), [1200, 1500, 2300], 15))
    """)


def test_lesson_2_only_the_limiter_removes_fading(work):
    work("lessons/2_limiter_and_discriminator", LESSON_2 + """
        top.set_fading(50)
        am, unlimited, limited = errors(clean, *displays)
        assert am > 15 and unlimited > 15 and limited < 2, (am, unlimited, limited)
        top.set_fading_hz(0.5)
        slow_am, unlimited, limited = errors(clean, *displays)
        assert slow_am < am / 3 and unlimited > 15 and limited < 2, (slow_am, unlimited, limited)
        top.set_fading(90)
        top.set_fading_hz(4)
        am, unlimited, limited = errors(clean, *displays)
        assert am > 30 and unlimited > 30 and limited < 2, (am, unlimited, limited)
    """)


def test_lesson_2_the_stronger_signal_captures_the_limiter(work):
    work("lessons/2_limiter_and_discriminator", LESSON_2 + """
        top.set_whistle(20)
        am, unlimited, limited = errors(clean, *displays)
        assert limited < unlimited / 2 and limited < am / 3, (am, unlimited, limited)
        top.set_whistle(150)
        for hz in 1750, 2100:
            top.set_whistle_hz(hz)
            until(lambda: near(frequency().mean(), hz, 10))
            until(lambda: near(grey(top.limited_picture).mean(), 255 * (hz - 1500) / 800, 15))
    """)


def test_lesson_3_sync_cures_slant_and_wow(work):
    work("lessons/3_sync_separation", LESSON_3 + """
        def bar_columns():
            '''Where the sync pulse falls in each row of the free-running picture.'''
            (picture,) = two_frames_later(top.free_picture)
            pulse = np.apply_along_axis(np.convolve, 1, np.tile(picture, 2), np.ones(38), "valid")[:, :480]
            return np.unwrap(pulse.argmin(axis=1), period=480)

        top.set_wow(0.5)
        assert np.percentile(np.abs(np.diff(bar_columns())), 75) >= 2
        assert errors(clean[1:], top.plain_picture)[0] < 15
        top.set_wow(0)
        top.set_clock_error(0.3)
        assert near(np.median(np.diff(bar_columns()[::4])), -4 * 480 * 0.003, 1)
        assert max(errors(clean[1:], *displays[1:])) < 12
    """)


def test_lesson_3_mistuning_defeats_the_threshold(work):
    work("lessons/3_sync_separation", LESSON_3 + """
        top.set_mistuning_hz(100)
        plain, modern = np.mean(np.subtract(two_frames_later(*displays[1:]), clean[1:]), axis=(1, 2))
        assert plain > 20 and abs(modern) < 4, (plain, modern)
        top.set_mistuning_hz(200)
        top.set_clock_error(0.3)
        likeness = [np.corrcoef(now.ravel(), before.ravel())[0, 1]
                    for now, before in zip(two_frames_later(*displays[1:]), clean[1:])]
        assert likeness[0] < 0.6 and likeness[1] > 0.9, likeness
    """)


def test_lesson_3_noise_shakes_the_threshold_and_not_the_rhythm(work):
    work("lessons/3_sync_separation", LESSON_3 + """
        top.set_snr_db(0)
        plain, modern = errors(clean[1:], *displays[1:])
        assert plain > 50 and modern < 0.7 * plain, (plain, modern)
        jitter = []
        for trace in pulses:
            starts = np.flatnonzero(np.diff(trace()) > 0)
            jitter.append(np.unwrap(starts % 480, period=480).std())
        assert jitter[0] > 2 * jitter[1], jitter
    """)


def test_lesson_7_one_line_and_its_colour(work):
    work("lessons/7_composite_video", """
        line, colour = probe(top.one_line, 864), probe(top.chroma, 1728, dtype=np.complex64)
        red_target = probe(top.chroma, 1728, port=1, dtype=np.complex64)
        sync, burst, white_bar, red_bar = 80, 142, 235, 675
        levels = lambda: line()[[sync, white_bar]]
        vectors = lambda: colour().reshape(2, 864)[:, [burst, red_bar]]
        until(lambda: near(levels(), [-0.3, 0.525], 0.01))
        assert near(np.sort(np.angle(vectors(), deg=True), axis=0), [[-135, -103.5], [135, 103.5]], 2)
        assert near(abs(vectors()), [0.15, 0.332], 0.01)
        until(lambda: near(red_target().mean(), vectors()[np.argmax(vectors()[:, 1].imag), 1], 0.01))
        top.set_fade(0.5)
        until(lambda: near(levels(), [-0.3, 0.2625], 0.01) and near(abs(vectors()), [0.15, 0.166], 0.01))
        top.set_fade(0)
        top.set_subject("test-card")
        top.set_line(180)
        finest_grating = lambda: np.ptp(line()[725:765])
        until(lambda: finest_grating() > 0.6 and np.ptp(rgb(top.monitor), axis=2).mean() > 10)
        top.set_bandwidth(2.5)
        until(lambda: finest_grating() < 0.05 and np.ptp(rgb(top.monitor), axis=2).max() < 3)
        until(lambda: abs(vectors()).max() < 0.02)
    """)


def test_lesson_7_the_second_field_starts_half_a_line_later(work):
    work("lessons/7_composite_video", """
        interval = probe(top.interval, 32 * 864)

        def pulses():
            '''Where the broad pulses start, and the first line pulse after them, in lines.'''
            edges = np.flatnonzero(np.diff(interval()[20:] < -0.2)) / 864
            starts, ends = edges[0:-1:2], edges[1::2]
            broad = starts[ends - starts > 0.3]
            return [*broad - broad[0], broad[0], starts[(starts > broad[-1]) & (ends - starts > 0.06)][0]]

        assert near(pulses(), [0, 0.5, 1, 1.5, 2, 6.04, 11.04], 0.02), pulses()
        top.set_field(2)
        until(lambda: near(pulses(), [0, 0.5, 1, 1.5, 2, 6.04, 11.54], 0.02))
    """)


def test_the_receiver_in_parts_finds_the_mode_and_marks_its_pulses(work):
    work("slow_scan/receiver_in_parts", """
        pulses, audio = probe(top.separator, 12000, port=2), probe(top.real_time, 16000)
        until(lambda: rgb(top.monitor).shape == (240, 320, 3) and grey(top.monitor)[:100].std() > 50)
        until(lambda: near(pulses().mean(), 9 / 150, 0.003))
        top.set_hiss_level(1)
        until(lambda: audio().std() > 1)
    """)
