# SPDX-License-Identifier: GPL-3.0-or-later
"""The Transmit Panel, worked by clicks and keys. With no sound card, a picture is sent in a moment."""
import json

import numpy as np
import pmt
import pytest
from gnuradio import blocks, sstvconv
from PIL import Image
from PyQt5.QtCore import QMimeData, QPointF, Qt, QUrl
from PyQt5.QtGui import QDropEvent, QImage
from scipy.signal import hilbert

from support.hands import Hands, application
from support.shack import adif_records
from support.slow_scan import RATE, audio_of, tones_at
from support.streams import chain, flat, run_of, running

AWKWARD = "A\"B'<I>%S/<EOR>\\"


class Desk(Hands):
    def __init__(self, **options):
        application()
        self.panel = sstvconv.transmit_panel(RATE, **{"callsign": "N1CALL", "mode": "robot-bw8", **options})
        self.sink = blocks.vector_sink_f()
        self.top = chain(self.panel, self.sink)
        super().__init__(self.panel.widget())

    def send(self, template=None, control="send"):
        if template:
            self.click(f"template_{template}")
        self.sink.reset()
        with running(self.top):
            self.wait(lambda: not self.panel._stopped)
            self.click(control)
            self.wait(lambda: self.enabled("tune"))
            self.wait(lambda: self.sink.nitems_read(0) == self.panel.nitems_written(0))
        return np.array(self.sink.data())

    def tell(self, port, **report):
        with running(self.top):
            self.panel.to_basic_block()._post(pmt.intern(port), pmt.to_pmt(report))
            self.wait(lambda: self.panel.empty_p(pmt.intern(port)))
        self.wait(lambda: not self.panel._inbox)

    def drop(self, file):
        offered = QMimeData()
        offered.setUrls([QUrl.fromLocalFile(str(file))])
        event = QDropEvent(QPointF(), Qt.CopyAction, offered, Qt.LeftButton, Qt.NoModifier)
        self.panel.widget().dropEvent(event)


def saved(path, rgb):
    Image.fromarray(rgb).save(path)
    return path


@pytest.mark.parametrize("mode", ["robot-bw8", "martin4"])
def test_it_sends_exactly_the_preview_once_with_what_was_typed_last_and_can_send_it_again(mode):
    desk = Desk()
    desk.choose("mode", mode)
    desk.type("own_call", "n9new")
    desk.click("morse_id")
    modulator = sstvconv.sstv_modulator(RATE, mode, 0.5, "N9NEW", fit="stretch", morse_id="N9NEW")
    expected = audio_of(modulator, [run_of(desk.picture("preview"))])
    assert desk.text("progress") == f"0:{round(len(expected) / RATE)}"
    for _ in range(2):
        sent = desk.send()
        assert np.allclose(sent[:len(expected)], expected, atol=1e-6) and not sent[len(expected):].any()


def test_the_tuning_tone_is_steady_and_ends_by_itself():
    tone = Desk().send(control="tune")
    assert abs(np.flatnonzero(tone)[-1] / RATE - 30) < 0.01
    assert tones_at(tone[:RATE], [0.5]) == pytest.approx([1900], abs=1)
    assert np.allclose(np.abs(hilbert(tone[RATE:2 * RATE])), 0.5, atol=0.01)


def test_a_picture_is_dropped_or_pasted_and_cropped_or_not(tmp_path):
    desk = Desk(mode="robot36")
    desk.click("template_plain")
    wide = flat((255, 0, 0), 600, 300)
    wide[:, 100:500] = 0, 255, 0
    desk.drop(saved(tmp_path / "wide 100%.png", wide))
    assert (desk.picture("preview") == (0, 255, 0)).all()
    desk.click("whole")
    preview = desk.picture("preview")
    assert not preview[:39].any() and tuple(preview[120, 5]) == (255, 0, 0)

    blue = QImage(40, 30, QImage.Format_RGB32)
    blue.fill(Qt.blue)
    application().clipboard().setImage(blue)
    desk.click("paste")
    assert (desk.picture("preview") == (0, 0, 255)).all()

    (tmp_path / "notes.png").write_text("not a picture")
    desk.drop(tmp_path / "notes.png")
    assert "notes.png" in desk.text("transmit_status") and (desk.picture("preview") == (0, 0, 255)).all()
    application().clipboard().clear()


def test_nothing_is_sent_with_a_callsign_missing_or_one_that_the_id_cannot_spell():
    desk = Desk()
    desk.click("template_reply")
    assert not desk.enabled("send") and "their callsign" in desk.text("transmit_status")
    desk.type("their_call", "N2CALL")
    assert desk.enabled("send")
    desk.type("own_call", "N1~")
    assert not desk.enabled("send") and "character 3" in desk.text("transmit_status")


def test_every_mode_has_a_preview_of_its_own_size_and_a_duration(tmp_path):
    desk = Desk()
    desk.drop(saved(tmp_path / "sliver.png", flat(99, 1, 3000)))
    desk.type("their_call", "W" * 32)
    desk.click("template_reply")
    modes = desk.find("mode")
    assert modes.count() > 55
    for index in range(modes.count()):
        modes.setCurrentIndex(index)
        _, width, _, height, duration = modes.currentText().split()
        assert desk.picture("preview").shape[:2] == (int(height), int(width))
        assert desk.enabled("send") and desk.text("progress") > duration > "0:05"


def test_a_station_that_is_heard_fills_itself_in_unless_another_is_being_worked(tmp_path):
    desk = Desk(mode="robot24")
    red = str(saved(tmp_path / "red.png", flat((255, 0, 0))))
    green = str(saved(tmp_path / "green.png", flat((0, 255, 0))))

    def inset():
        preview = desk.picture("preview")
        return tuple(preview[len(preview) * 3 // 5, preview.shape[1] * 3 // 4])

    desk.tell("heard", station_id="N1CALL", file=green)
    assert desk.text("their_call") == ""
    desk.tell("heard", station_id="N2CALL", file=red, snr_db=9.0)
    desk.send("reply")
    desk.tell("heard", station_id="N3CALL", file=green, snr_db=30.0)
    assert (desk.text("their_call"), desk.text("report"), inset()) == ("N2CALL", "453", (255, 0, 0))
    desk.click("template_cq")
    desk.tell("reply", station_id="N3CALL", file=green, snr_db=30.0)
    assert (desk.text("their_call"), desk.text("report"), inset()) == ("N3CALL", "595", (0, 255, 0))


@pytest.mark.parametrize("call", [AWKWARD, "{me}"])
def test_a_callsign_from_the_air_stays_text_in_the_template_and_the_log(tmp_path, call):
    desk = Desk(log=str(tmp_path / "log.adi"))
    desk.tell("heard", station_id=call)
    desk.send("73")
    filled = desk.picture("preview")
    assert adif_records(tmp_path / "log.adi")[0]["CALL"] == call.upper()
    assert f"{call.upper()} is in the log" in desk.text("transmit_status")
    assert desk.find("transmit_status").textFormat() == Qt.PlainText
    desk.type("top", f"{call.upper()} 595")
    assert np.array_equal(desk.picture("preview"), filled)


def test_a_contact_is_logged_once_and_can_be_taken_out(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    log = tmp_path / "new" / "log.adi"
    desk = Desk(log="~/new/log.adi")
    desk.tell("rig", frequency_hz=144.5e6)
    desk.type("their_call", "n2call")
    desk.send("reply")
    assert not log.exists()
    desk.tell("heard", station_id="N2CALL")
    desk.send("73")
    desk.type("their_call", "N3CALL")
    desk.click("log")
    assert [f"{one['CALL']} {one['BAND']}" for one in adif_records(log)] == ["N2CALL 2m", "N3CALL 2m"]
    desk.click("log")
    desk.tell("heard", station_id="N3CALL")
    assert [record["CALL"] for record in adif_records(log)] == ["N2CALL"]


def test_what_another_program_adds_to_the_log_is_left_alone(tmp_path):
    log = tmp_path / "log.adi"
    desk = Desk(log=str(log))
    desk.type("their_call", "N2CALL")
    desk.click("log")
    log.write_bytes(whole := log.read_bytes() + b"<CALL:6>N3CALL <EOR>\r\n")
    desk.click("log")
    assert log.read_bytes() == whole and "another program" in desk.text("transmit_status")


def test_it_remembers_its_settings_and_keeps_those_that_it_does_not_know(tmp_path):
    path = tmp_path / "station.json"
    later = {"version": 7, "future": [1], "transmit": {"novelty": True, "level": "loud", "mode": "pd999"}}
    path.write_text(json.dumps(later, indent=1), encoding="utf-8-sig", newline="\r\n")
    desk = Desk(callsign="", settings=str(path))
    desk.type("own_call", "N5CALL")
    desk.type("top", "CQ DX")
    desk.choose("mode", "scottie2")
    desk.click("morse_id")
    desk.drop(saved(tmp_path / "mine.png", flat((9, 99, 199))))
    again = Desk(callsign="", settings=str(path))
    assert np.array_equal(again.picture("preview"), desk.picture("preview"))
    assert again.text("progress") == desk.text("progress") and again.find("morse_id").isChecked()
    stored = json.loads(path.read_text())
    assert (stored["version"], stored["future"], stored["transmit"]["novelty"]) == (7, [1], True)


@pytest.mark.parametrize("level", ['"0.25"', "NaN"])
def test_a_setting_of_the_wrong_kind_is_reported(tmp_path, level):
    path = tmp_path / "station.json"
    path.write_text(f'{{"transmit": {{"callsign": "N1CALL", "level": {level}}}}}')
    assert f"level cannot be {level}, so it is 0.5" in Desk(settings=str(path)).text("transmit_status")


def test_settings_that_cannot_be_read_are_reported_and_not_lost(tmp_path):
    path = tmp_path / "station.json"
    path.write_text(slip := '{"transmit": {"callsign": "N5CALL",}}')
    desk = Desk(settings=str(path))
    assert "Cannot read the settings" in desk.text("transmit_status")
    desk.type("top", "CQ")
    assert (tmp_path / "station.json.unreadable").read_text() == slip
