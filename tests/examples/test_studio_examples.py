# SPDX-License-Identifier: GPL-3.0-or-later
"""The studio's examples, run with their controls worked."""
import numpy as np
from gnuradio import sstvconv
from PIL import Image

from support.grc import compile_flowgraph, drive_flowgraph
from support.panel import work_panel
from support.paths import ROOT
from support.station import Station
from support.streams import RunSink, chain, run_to_end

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
    work_panel("studio/repeater", """
        from support.panel import status
        card, station = "720 x 576", "pal"
        until(lambda: status(top.relayed) == card)
        top.set_keyed(True)
        until(lambda: status(top.relayed).startswith(station) and "SNR" in status(top.received))
        top.set_keyed(False)
        until(lambda: status(top.relayed) == card)
    """, tmp_path)


def test_the_station_answers_the_callsign_that_it_hears(tmp_path):
    reply = RunSink()
    run_to_end(chain(sstvconv.pattern_generator("test-card", 320, 256, 0, 5 / 4, callsign="N1CALL"),
                     sstvconv.caption("N2CALL 595\nde N1CALL", size=0.12, colour="yellow"), reply))
    np.save(tmp_path / "reply.npy", reply.pictures()[0].pixels)
    station = Station(tmp_path)
    station.hear_sstv("pattern:bars", "robot-bw8", "--id", "N2CALL")
    station.run(compile_flowgraph(FOLDER / "sstv_station.grc", tmp_path), """
        def is_silent_and_ready():
            assert not any(speaker.skip(0.04))
            return np.array_equal(shown(top.reply), np.load("reply.npy")) and glob.glob("pictures/*.png")

        wait(is_silent_and_ready)
        top.modulator.set_mode("robot-bw8")
        send_one_picture(top, speaker, 10.9)
    """, callsign="N1CALL")
    assert Image.open(station.decode(station.played())).text["station_id"] == "N1CALL"
