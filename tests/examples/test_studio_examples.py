# SPDX-License-Identifier: GPL-3.0-or-later
"""The studio's examples, run with their controls worked."""
from support.grc import compile_flowgraph, drive_flowgraph
from support.panel import work_panel
from support.paths import ROOT

FOLDER = ROOT / "examples" / "studio"


def test_the_studios_panel_takes_a_source_and_shows_its_tally(tmp_path):
    drive_flowgraph(compile_flowgraph(FOLDER / "studio.grc", tmp_path), f"""
        import sys
        sys.path.append({str(ROOT / "tests")!r})
        from support.panel import shown
        top.set_text(r"ONE\\nTWO")
        top.mixer.set_programme(2)
        wait(lambda: (shown(top.programme)[70:100, 300:420] == 255).all(axis=2).any())  # white, on 75 % bars
        top.mixer.set_programme(0)
        wait(lambda: top.on_air == "Test card")
        top.preview_3.click()
        top.take.click()
        wait(lambda: top.on_air == "Teletext")
        top.set_inset(2)
        wait(lambda: top.on_air == "Bars + Teletext")
        top.set_black(True)
        wait(lambda: top.on_air == "Black" and not shown(top.programme).any())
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
