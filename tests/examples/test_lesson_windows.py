# SPDX-License-Identifier: GPL-3.0-or-later
"""What every lesson's window has: its instructions, a Reset, its sound and a photograph."""
import os

import numpy as np
import pytest
import yaml

from support.grc import compile_flowgraph, drive_flowgraph
from support.panel import work_panel
from support.paths import ROOT
from support.pictures import save
from support.station import Station

LESSONS = sorted((ROOT / "examples" / "lessons").glob("*.grc"))


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_the_window_has_the_steps_of_the_page(lesson):
    flowgraph = yaml.safe_load(lesson.read_text())
    ids = {block["name"]: block["id"] for block in flowgraph["blocks"]}
    (panel,) = (block for block in flowgraph["blocks"] if block["id"] == "sstvconv_lesson_panel")
    page = ROOT / "docs" / "lessons" / f"{lesson.stem.replace('_', '-')}.md"
    table = [line[2:-2] for line in page.read_text().splitlines() if line.startswith("| ")]
    assert panel["parameters"]["steps"].splitlines()[1:] == table[1:] and len(table) > 4
    assert "sstvconv_audio_monitor" in ids.values()
    assert {sink for source, _, sink, _ in flowgraph["connections"] if source == panel["name"]} == {
        name for name, id in ids.items() if id == "sstvconv_pattern_generator"}


def test_steps_photograph_and_reset_by_clicks(tmp_path):
    save(tmp_path / "mine.png", np.full((30, 40, 3), 170, np.uint8))
    (tmp_path / "letter.png").write_text("Dear reader")
    work_panel("lessons/5_sampling_and_quantising", """
        from unittest import mock
        from PyQt5.QtWidgets import QDoubleSpinBox, QFileDialog, QLabel, QScrollBar
        from support.panel import click, status, texts

        def choose(path):
            with mock.patch.object(QFileDialog, "getOpenFileName", return_value=(path, "")):
                click(top, "Your photograph")

        play(0)
        top.resize(1280, 620)
        top.show()
        click(top, "Next")
        click(top, "Next")
        assert "Step 2 of 6: Raise Bits to 6" in texts(top) and "Step 1" not in texts(top)
        assert sorted(counter.text() for counter in top.findChildren(QDoubleSpinBox)) == ["128", "128", "4"]
        for counter in top.findChildren(QDoubleSpinBox):
            counter.setValue(8)
        choose("mine.png")
        until(lambda: (grey(top.stored)[:200] == 170).all())
        assert status(top.stored) == "8 pixels x 8 lines x 8 bits"
        choose("letter.png")
        wait(lambda: "letter.png" in texts(top))
        assert not any(bar.isVisible() for bar in top.findChildren(QScrollBar))
        click(top, "Dismiss")
        assert "letter.png" not in texts(top)
        click(top, "Reset")
        assert (top.lines, top.pixels, top.bits) == (128, 128, 4)
        until(lambda: len(np.unique(grey(top.stored))) == 16)
    """, tmp_path)


def test_listen_plays_the_tone_and_says_when_there_is_no_card(tmp_path):
    Station(tmp_path)  # its sound card writes to `speaker`, which here is a plain file
    os.remove(tmp_path / "speaker")
    drive_flowgraph(compile_flowgraph(LESSONS[0], tmp_path), f"""
        import os, sys
        sys.path.append({str(ROOT / "tests")!r})
        from gnuradio import sstvconv
        from support.panel import click, texts
        top.set_contrast(0)
        top.set_brightness(100)
        begun = top.camera.nitems_written(0)
        wait(lambda: top.camera.nitems_written(0) > begun + top.samp_rate)
        assert not os.path.exists("speaker")
        click(top, "Listen")
        wait(lambda: os.path.getsize("speaker") > 4 * 48000)
        click(top, "Listen")

        absent = sstvconv.audio_monitor(device="no_such_card")
        absent.widget().click()
        wait(lambda: "cannot open the sound card 'no_such_card'" in texts(top))
        assert not absent.widget().isChecked()
    """)
    played = np.fromfile(tmp_path / "speaker", "<i4")[-24000:] / 2 ** 31
    assert np.abs(np.fft.rfft(played)).argmax() * 2 == pytest.approx(2300, abs=20)
    assert 0.1 < np.abs(played).max() < 0.3
