# SPDX-License-Identifier: GPL-3.0-or-later
"""The studio's examples, run with their controls worked."""
from support.command import sstvconv
from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT

FOLDER = ROOT / "examples" / "studio"


def test_the_studios_panel_takes_a_source_and_shows_its_tally(tmp_path):
    drive_flowgraph(compile_flowgraph(FOLDER / "studio.grc", tmp_path), """
        wait(lambda: top.on_air == "Test card")
        top.preview_3.click()
        top.take.click()
        wait(lambda: top.on_air == "Teletext")
        top.set_inset(2)
        wait(lambda: top.on_air == "Bars + Teletext")
        top.set_black(True)
        wait(lambda: top.on_air == "Black")
    """)


def test_the_repeater_relays_a_station_and_otherwise_shows_its_cards(tmp_path):
    drive_flowgraph(compile_flowgraph(FOLDER / "repeater.grc", tmp_path), """
        import pmt
        from gnuradio import blocks
        tags = blocks.tag_debug(4, "", "picture")
        tags.set_display(False)
        top.lock()
        top.connect(top.caption, tags)
        top.unlock()

        def output_is(mode):
            return lambda: [pmt.to_python(tag.value).get("mode") for tag in tags.current_tags()] == [mode]

        wait(output_is(None))
        top.set_keyed(True)
        wait(output_is("pal"))
        top.set_keyed(False)
        wait(output_is(None))
    """)


def test_the_station_answers_the_callsign_that_it_hears(tmp_path):
    sstvconv("encode", "pattern:bars", "-m", "robot24", "--id", "N1CALL", "-o", tmp_path / "heard.wav")
    (tmp_path / ".asoundrc").write_text(f'''pcm.bench {{ type file; slave.pcm null; format raw
        infile "{tmp_path}/heard.raw"; file "/dev/null" }}''')
