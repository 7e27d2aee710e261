# SPDX-License-Identifier: GPL-3.0-or-later
"""The television examples that need no radio."""
from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT


def drive(name, steps, folder):
    drive_flowgraph(compile_flowgraph(ROOT / "examples" / "television" / f"{name}.grc", folder), steps)


def test_the_amplifiers_sliders_work(tmp_path):
    drive("processing_amplifier", """
        from gnuradio import blocks
        level = blocks.probe_signal_f()
        peak = blocks.max_ff(54000)
        pieces = blocks.stream_to_vector(4, 54000)
        top.lock()
        top.connect(top.amplifier, pieces, peak, level)
        top.unlock()
        wait(lambda: abs(level.level() - 0.7) < 0.03)
        top.set_fade(1)
        top.set_gain(2)
        wait(lambda: abs(level.level() - 0.3) < 0.03)
        top.set_clamp(False)
        wait(lambda: level.level() > 0.45)
    """, tmp_path)


def test_the_converter_gives_ntsc(tmp_path):
    drive("standards_converter", """
        import pmt
        from gnuradio import blocks
        tags = blocks.tag_debug(4, "", "picture")
        tags.set_display(False)
        tags.set_save_all(True)
        top.lock()
        top.connect(top.ntsc_receiver, tags)
        top.unlock()
        reports = lambda: [pmt.to_python(tag.value) for tag in tags.current_tags()]
        wait(lambda: any(tag.get("mode") == "ntsc" and tag["complete"] for tag in reports()))
    """, tmp_path)
