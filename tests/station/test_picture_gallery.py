# SPDX-License-Identifier: GPL-3.0-or-later
import os
from unittest import mock

import numpy as np
import pmt
from gnuradio import blocks, sstvconv
from gnuradio.sstvconv._station import gallery_model
from PIL import Image
from PyQt5.QtCore import QThread, Qt

from support.hands import Hands, application
from support.streams import chain, flat, run_of, run_source, run_to_end, running

AWKWARD = "../<B>\"%S'/X"


def opened(folder):
    application()
    gallery = sstvconv.picture_gallery(str(folder))
    return gallery, Hands(gallery.widget())


def test_a_picture_is_saved_read_back_after_a_restart_enlarged_and_picked(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    gallery, hands = opened("~/heard")
    run = run_of(flat((200, 0, 50), 320, 256), mode="martin1", station_id=AWKWARD, start=0.0, snr_db=17.2)
    with running(chain(run_source([run, run_of(flat(0), height=99, finished=False)]), gallery)):
        hands.wait(lambda: list(tmp_path.glob("heard/*X.png")))
    (file,) = tmp_path.rglob("*X.png")
    assert file.parent.name == "heard" and file.name.endswith("Z_martin1_B-S-X.png")
    for other in set(tmp_path.glob("heard/*")) - {file}:
        other.unlink()

    gallery, hands = opened("~/heard")
    picks = blocks.message_debug()
    top = chain(blocks.null_source(4), blocks.throttle(4, 100_000), gallery)
    top.msg_connect(gallery, "picked", picks, "store")
    with running(top):
        hands.wait(lambda: hands.text("gallery_status") == "1 picture in ~/heard/")
        hands.click_thumbnail(0)
        assert np.array_equal(hands.picture("enlarged"), run.pixels)
        call, when, mode, snr = hands.text("caption").split("  \N{MIDDLE DOT}  ")
        assert (call, when[:10], mode, snr) == (AWKWARD, file.name[:10], "martin1", "17 dB")
        assert hands.find("caption").textFormat() == Qt.PlainText and picks.num_messages() == 0
        hands.click("viewer_reply")
        shelf = hands.find("shelf").model()
        assert [url.toLocalFile() for url in shelf.mimeData([shelf.index(0)]).urls()] == [str(file)]
        hands.click_thumbnail(0, on_reply=True)
        hands.wait(lambda: picks.num_messages() == 2)
    for number in range(2):
        assert pmt.to_python(picks.get_message(number)) == {"file": str(file), "station_id": AWKWARD,
                                                            "mode": "martin1", "snr_db": 17.2}


def test_a_picture_saved_in_a_fade_is_shown_once_as_it_was_finished(tmp_path):
    gallery, hands = opened(tmp_path)
    hands.wait(lambda: "No pictures" in hands.text("gallery_status"))
    report = {"mode": "robot36", "start": 0.0}
    run_to_end(chain(run_source([run_of(flat(10), finished=False, interim=True, **report),
                                 run_of(flat(20), station_id="N2CALL", faults="echoes", **report)]), gallery))
    hands.wait(lambda: "1 picture" in hands.text("gallery_status"))
    hands.click_thumbnail(0)
    assert (hands.picture("enlarged") == 20).all() and hands.text("caption").endswith("echoes")
    assert len(list(tmp_path.iterdir())) == 1


def test_of_5000_pictures_it_reads_only_those_in_view_and_none_on_the_windows_thread(tmp_path):
    Image.fromarray(flat(90, 320, 256)).save(first := tmp_path / "2001-01-01T00-00-00Z_martin1.png")
    for number in range(1, 5000):
        os.link(first, tmp_path / f"{2001 + number}-01-01T00-00-00Z_martin1.png")
    read, read_card = {}, gallery_model.read_card

    def noting(file):
        read[os.path.basename(file)[:4]] = QThread.currentThread() is application().thread()
        return read_card(file)

    with mock.patch.object(gallery_model, "read_card", noting):
        _, hands = opened(tmp_path)
        hands.wait(lambda: "5000 pictures" in hands.text("gallery_status") and "7000" in read)
        hands.find("shelf").scrollToBottom()
        hands.wait(lambda: "2001" in read)
    assert len(read) < 50 and not any(read.values())


def test_a_file_that_is_no_picture_and_a_folder_that_cannot_be_made_are_explained(tmp_path):
    (tmp_path / "cut.png").write_bytes(b"\x89PNG\r\n\x1a\n")
    _, hands = opened(tmp_path)
    hands.wait(lambda: "1 picture" in hands.text("gallery_status"))
    hands.click_thumbnail(0)
    assert "cut.png" in hands.text("caption")
    _, hands = opened(tmp_path / "cut.png" / "below")
    hands.wait(lambda: "Cannot save pictures" in hands.text("gallery_status"))


def test_a_picture_that_is_thrown_out_goes_to_the_trash(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    (tmp_path / "heard").mkdir()
    for year, grey in ((2001, 10), (2002, 20)):
        Image.fromarray(flat(grey)).save(tmp_path / "heard" / f"{year}-01-01T00-00-00Z.png")
    _, hands = opened(tmp_path / "heard")
    hands.wait(lambda: "2 pictures" in hands.text("gallery_status"))
    hands.click_thumbnail(0)
    hands.click("trash")
    assert (hands.picture("enlarged") == 10).all()
    assert [file.parts[-3] for file in tmp_path.rglob("2002*.png")] == ["Trash"]


def test_a_flowgraph_that_ends_has_saved_its_picture(tmp_path):
    gallery, hands = opened(tmp_path)
    run_to_end(chain(run_source([run_of(flat(7))]), gallery))
    hands.wait(lambda: "1 picture" in hands.text("gallery_status"))
