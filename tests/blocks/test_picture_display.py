# SPDX-License-Identifier: GPL-3.0-or-later
"""The display and the SDL sink each run in a program of their own, as they would for a user."""
import os
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from gnuradio import blocks, sstvconv

from support.paths import BUILD, ROOT, needs_program
from support.pictures import load, save
from support.streams import chain, cut_buffers, flat, run_of, run_source, run_to_end


def run_python(code, *wrapper, status=0):
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "PYTHONPATH": f"{BUILD}/python:{ROOT}/tests"}
    done = subprocess.run([*wrapper, sys.executable, "-c", textwrap.dedent(code)], capture_output=True,
                          text=True, timeout=120, env=environment)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def test_the_display_shows_a_picture_as_it_arrives(tmp_path):
    done = run_python(f"""
        from PyQt5.QtWidgets import QApplication, QLabel
        from gnuradio import sstvconv
        from support.streams import *
        application = QApplication([])
        display = sstvconv.picture_display("<b>Title", smooth=False)
        display.widget().resize(400, 240)
        display.widget().show()
        half = run_of(flat((255, 0, 0), 8, 4), height=8, mode="martin1", start=0.0, snr_db=12.4,
                      offset_hz=-31.0, station_id="N0CALL")
        run_to_end(chain(run_source([half]), display))
        labels = display.widget().findChildren(QLabel)
        wait_until(lambda: application.processEvents() or "martin1" in labels[-1].text())
        display.widget().grab().save("{tmp_path}/window.png")
        print(ascii([label.text().split("  \\N{{MIDDLE DOT}}  ") for label in labels]))
        """)
    assert "[['<b>Title'], ['N0CALL', 'martin1', '50%', 'SNR 12 dB', '-31 Hz']]" in done.stdout
    red = (load(tmp_path / "window.png") == (255, 0, 0)).all(2)
    assert red.any(0).sum() == pytest.approx(2 * red.any(1).sum(), abs=2) and red.sum() > 10000


def test_the_display_explains_that_it_needs_qt():
    done = run_python("from gnuradio import sstvconv; sstvconv.picture_display()", status=1)
    assert "set Generate Options to QT GUI" in done.stderr


@pytest.mark.parametrize("planes", [1, 3])
def test_planes_have_the_codes_of_bt601_however_the_buffers_are_cut(planes):
    splitter, sinks = sstvconv.picture_to_planes(40, 30), [blocks.vector_sink_b() for _ in range(planes)]
    top = chain(run_source([run_of(flat((255, 0, 0))), run_of(flat((0, 0, 255)))]), splitter)
    for port, sink in enumerate(sinks):
        top.connect((splitter, port), sink)
    cut_buffers(planes, splitter, most=500)
    run_to_end(top)
    for sink, codes in zip(sinks, [(81, 41), (90, 240), (240, 110)]):
        assert sink.data() == list(np.repeat(codes, 40 * 30))


@needs_program("xvfb-run")
def test_the_sdl_sink_shows_our_planes(tmp_path):
    halves = np.concatenate([flat((200, 40, 40), 160, 240), flat((40, 40, 200), 160, 240)], axis=1)
    run_python(f"""
        import os
        from PIL import ImageGrab
        from gnuradio import sstvconv, video_sdl
        from support.streams import *
        planes, window = sstvconv.picture_to_planes(320, 240), video_sdl.sink_uc(0, 320, 240, 320, 240)
        top = chain(sstvconv.picture_source("{save(tmp_path / 'a.png', halves)}", 0.04, True, True), planes)
        for port in range(3):
            top.connect((planes, port), (window, port))
        top.start()
        wait_until(lambda: window.nitems_read(0) > 10 * 320 * 240)
        ImageGrab.grab().save("{tmp_path}/screen.png")
        os._exit(0)
        """, "xvfb-run", "-a", "-s", "-screen 0 320x240x24 -noreset")
    screen = load(tmp_path / "screen.png").astype(int)
    assert abs(screen[120, [80, 240]] - halves[120, [80, 240]]).max() < 30


def test_an_empty_or_stalled_display_says_so_and_a_complaint_shows_above_it():
    run_python("""
        from PyQt5.QtWidgets import QApplication
        from gnuradio import sstvconv
        from support.panel import texts
        from support.streams import *
        application = QApplication([])
        display = sstvconv.picture_display()
        window = display.widget()
        window.show()
        says = lambda text: wait_until(lambda: application.processEvents() or text in texts(window))
        assert texts(window) == "No signal"
        run_to_end(chain(run_source([run_of(flat((255, 0, 0), 8, 4), height=8)]), display))
        says("50%")
        says("No signal")
        run_to_end(chain(PixelSource(np.zeros((99, 3)), {}), display))
        says("Pass Tags")
        sstvconv.picture_source("", live=True).set_path(b"<b>\\\\xff.png")
        says("picture source: cannot open '<b>")
        """)
