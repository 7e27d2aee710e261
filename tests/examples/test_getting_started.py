# SPDX-License-Identifier: GPL-3.0-or-later
"""Each step of docs/getting-started.md, done as it is written, with files and pipes for a sound card."""
import re

import numpy as np
import yaml

from support.dragged import dragged, extend, generate, new_flowgraph
from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT
from support.pictures import load, save, scene
from support.station import Station
from support.streams import psnr

PAGE = (ROOT / "docs" / "getting-started.md").read_text()
SECTIONS = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", PAGE, re.S | re.M))
IDS = {definition["label"]: definition["id"][len("sstvconv_"):]
       for definition in (yaml.safe_load(path.read_text()) for path in (ROOT / "grc").glob("*.block.yml"))}
GREY = scene(160, 120)[..., [1, 1, 1]]


def in_bold(section):
    return [" ".join(words.split()) for words in re.findall(r"\*\*(.*?)\*\*", SECTIONS[section], re.S)]


def blocks_named_in(section):
    """The ids of the blocks that a section puts in bold, in its order."""
    return [IDS[label] for label in dict.fromkeys(in_bold(section)) if label in IDS]


def example_named_in(section):
    return ROOT / re.search(r"`(examples/.*?\.grc)`", SECTIONS[section])[1]


def test_every_section_that_has_steps_is_followed_here():
    assert list(SECTIONS) == ["Your first flowgraph", "Receive a picture", "Send one",
                              "Make television from it", "Timing", "When something is wrong", "The examples"]
    assert all((ROOT / folder).is_dir() for folder in re.findall(r"examples/\w+", PAGE))


def test_your_first_flowgraph(tmp_path):
    *loop, display, monitor = blocks_named_in("Your first flowgraph")
    stages = [dragged(loop[0], path=save(tmp_path / "a.png", scene())), *map(dragged, loop[1:])]
    first = extend(new_flowgraph("first", stages), [dragged(display)], [loop[2], display])
    heard = extend(new_flowgraph("heard", [*stages[:2], dragged(monitor), *stages[2:]]),
                   [dragged(display)], [loop[2], display])
    assert "Throttle" not in generate(tmp_path, first, heard)
    prelude = f"import glob, sys; sys.path.append({str(ROOT / 'tests')!r})\n" \
        "from support.panel import status\n"
    drive_flowgraph(tmp_path / "first.py", prelude + "wait(lambda: glob.glob('pictures/*.png'))\n"
                    "wait(lambda: 'complete' in status(top.picture_display))")
    (saved,) = tmp_path.glob("pictures/*_martin1.png")
    assert psnr(load(saved), scene()) > 30
    drive_flowgraph(tmp_path / "heard.py", prelude + "wait(lambda: '%' in status(top.picture_display))")


def test_receive_a_picture_and_make_television_from_it(tmp_path):
    flowgraph = yaml.safe_load(example_named_in("Receive a picture").read_text())
    added = blocks_named_in("Make television from it")
    assert added == ["framestore", "composite_encoder", "composite_decoder", "picture_display",
                     "atv_modulator"]
    extend(flowgraph, [*map(dragged, added), dragged("blocks_null_sink", type="complex")],
           ["receiver", *added[:4]], ["composite_encoder", "atv_modulator", "blocks_null_sink"])
    generate(tmp_path, flowgraph)
    station = Station(tmp_path)
    station.hear_sstv(save(tmp_path / "sent.png", GREY), "robot-bw8")
    np.save(tmp_path / "sent.npy", GREY)
    station.run(tmp_path / "receive_sound_card.py", """
        from PIL import Image

        def television_shows_it():
            seen = Image.fromarray(shown(top.picture_display).astype(np.uint8)).resize((160, 120))
            return np.abs(np.asarray(seen, int) - np.load("sent.npy"))[8:-8, 8:-8].mean() < 8

        wait(lambda: glob.glob("pictures/*.png") and television_shows_it(), 300)
        assert status(top.picture_display).startswith("pal") and top.atv_modulator.nitems_written(0) > 0
    """)
    assert psnr(load(min(tmp_path.glob("pictures/*.png"))), GREY) > 28


def test_send_one_and_send_it_again(tmp_path):
    assert in_bold("Send one")[0] == "Transmit"
    save(tmp_path / "photo.png", GREY)
    station = Station(tmp_path)
    station.run(compile_flowgraph(example_named_in("Send one"), tmp_path), """
        from PyQt5.QtCore import Qt
        from PyQt5.QtTest import QTest
        from support.panel import click, texts
        assert "No signal" in texts(top)
        top.modulator.set_mode("robot-bw8")  # shorter than any that the window offers
        QTest.keyClicks(top._path_line_edit, "~/photo.png")
        QTest.keyClick(top._path_line_edit, Qt.Key_Return)
        wait(lambda: not any(speaker.skip(0.02)) and shown(top.display).any())
        for _ in range(2):
            click(top, "Transmit")
            speaker.keep_first_sound()
            speaker.keep(9.5)
            click(top, "Transmit")
    """)
    station.decode(station.played())
    assert all(psnr(load(tmp_path / name), GREY) > 28 for name in ("decoded.png", "decoded-2.png"))
