# SPDX-License-Identifier: GPL-3.0-or-later
"""The equipment and its lessons, worked by their controls and judged by what their displays hold."""
import textwrap

import pytest

from support.panel import work_panel

IS_GREY_SCALE = """
def is_grey_scale(picture, bars=(0, 85, 170, 255)):
    return (picture[8:-8, 32::64] == bars).all()
"""


@pytest.fixture
def drive(tmp_path):
    return lambda name, steps: work_panel(name, IS_GREY_SCALE + textwrap.dedent(steps), tmp_path)


def test_the_robot_400_panel(drive):
    drive("equipment/robot_400", """
        until(lambda: grey(top.monitor)[:60].std() > 40)
        top.set_hold(1)
        top.set_memory_input("grey-scale")
        top.snatch.click()
        until(lambda: is_grey_scale(grey(top.monitor)))
        top.set_transmit_select("reverse")
        until(lambda: is_grey_scale(grey(top.monitor), (255, 170, 85, 0)))
    """)


def test_a_picture_crosses_the_telephone_line_each_way_but_only_in_picture(drive):
    drive("equipment/picture_phone", """
        play(0.5)
        top.set_mode_b("receive")
        top.set_picture_b(1)
        top.set_automatic_a(0)
        top.set_mode_a("grey")
        top.snatch_a.click()
        play(0.5)
        assert is_grey_scale(grey(top.monitor_a))
        top.set_mode_a("transmit")
        play(4)
        assert not is_grey_scale(grey(top.monitor_b)[:40])
        top.set_picture_a(1)
        until(lambda: is_grey_scale(grey(top.monitor_b)))
        top.set_mode_a("receive")
        top.set_mode_b("transmit")
        until(lambda: np.median(grey(top.monitor_a)[:60]) < 60)
    """)


def test_the_1958_system_shows_the_positive_of_its_negative(drive):
    drive("equipment/macdonald_1958", """
        top.set_persistence(1000)
        until(lambda: rgb(top.screen).shape[0] == 120 and rgb(top.screen)[115].any())
        until(lambda: grey(top.slide).any())
        shown, negative = rgb(top.screen)[5:100, :, 0], grey(top.slide)[10:200:2, ::2]
        assert np.corrcoef(shown.ravel(), negative.ravel())[0, 1] < -0.7
    """)


def test_interlace_fills_the_even_rows_and_then_the_odd(drive):
    drive("equipment/interlaced_240", """
        play(7.9)
        wait(lambda: grey(top.photograph_240)[60:200:2].any(axis=1).all())
        assert not grey(top.photograph_240)[1::2].any()
        until(lambda: grey(top.photograph_240)[1:230].any(axis=1).all())
        until(lambda: grey(top.photograph_120)[110].any())
        fine, coarse = grey(top.photograph_240)[11:221:2, ::2], grey(top.photograph_120)[5:110]
        assert np.corrcoef(fine.ravel(), coarse.ravel())[0, 1] > 0.8
    """)


def test_lesson_4_the_memory_outlasts_the_phosphor(drive):
    drive("lessons/4_why_a_memory", """
        play(6)
        wait(lambda: (rgb(top.monitor)[60:120] == (255, 0, 0)).all(axis=(1, 2)).any())
        wait(lambda: rgb(top.screen).any() and grey(top.monitor)[50].any())
        top.set_persistence(0.5)
        top.set_on_air(False)
        until(lambda: not rgb(top.screen).any())
        kept = grey(top.monitor)[:50]
        assert kept.std() > 40
        play(2)
        top.set_on_air(True)
        for _ in range(32):
            play(0.25)
            assert np.median(np.abs(grey(top.monitor)[:50] - kept)) < 8
        top.set_subject("moving")
        bars = set()
        until(lambda: grey(top.monitor)[10, 20:100].min() < 60 and (grey(top.monitor)[10] > 220).sum() < 12
              and bars.add(np.argmax(grey(top.monitor)[10] > 220) // 8) or len(bars) >= 3)
    """)


def test_lesson_5_the_sliders_set_the_memory(drive):
    drive("lessons/5_sampling_and_quantising", """
        until(lambda: len(np.unique(grey(top.stored))) == 16)
        top.set_bits(2)
        until(lambda: len(np.unique(grey(top.stored))) == 4)
        top.set_lines(8)
        top.set_pixels(16)
        until(lambda: (grey(top.stored) == np.kron(grey(top.stored)[::32, ::16], np.ones((32, 16)))).all())
    """)


def test_lesson_6_the_sampled_bar_slants_and_the_snatched_one_does_not(drive):
    drive("lessons/6_fast_to_slow", """
        def bar(display):
            return np.argmax(grey(display)[10:40] > 220, axis=1)

        play(4)
        wait(lambda: grey(top.sampled)[60].any() and grey(top.snatched).any())
        assert np.ptp(bar(top.sampled)) > 30 and np.ptp(bar(top.snatched)) == 0
        top.set_shutter(True)
        until(lambda: np.ptp(bar(top.sampled)) <= 2)
        first = bar(top.sampled)[0]
        until(lambda: np.ptp(bar(top.sampled)) <= 2 and abs(bar(top.sampled)[0] - first) > 10)
    """)
