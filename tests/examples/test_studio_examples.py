# SPDX-License-Identifier: GPL-3.0-or-later
"""The studio's examples, run with their controls worked."""
import os

from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT, needs_program
from support.sound_server import null_sound_card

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


@needs_program("pulseaudio")
def test_the_station_answers_the_callsign_that_it_hears(tmp_path, monkeypatch):
    script = compile_flowgraph(FOLDER / "sstv_station.grc", tmp_path)
    with null_sound_card() as variables:  # on which it hears itself
        monkeypatch.setattr(os, "environ", {**os.environ, **variables})
        drive_flowgraph(script, """
            assert not top.get_transmit()
            captions = []
            top.caption = type("Recorder", (), {"block": top.caption, "set_text": captions.append})
            top.modulator.set_mode("robot-bw8")
            wait(lambda: top.receiver.nitems_read(0) > 0)
            top.set_transmit(True)
            wait(lambda: captions, 100)
            assert captions[0] == "N1CALL 595\\nde N1CALL"
        """, callsign="N1CALL")
    assert list((tmp_path / "pictures").glob("*.png"))
