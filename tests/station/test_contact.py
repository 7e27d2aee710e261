# SPDX-License-Identifier: GPL-3.0-or-later
"""Two whole stations, each with a radio, make a contact through a sound server, in real time."""
import contextlib
import json
import os
import subprocess
import threading
import time

import numpy as np
import pytest
from PIL import Image

from support.rigctld import Rigctld
from support.shack import Shack, adif_records, screen, sound_cards
from support.streams import psnr, wait_until

RATE = 8000  # of the monitor's recording


class Monitor:
    """Notes when a sound card plays anything, and when its radio is known to be unkeyed."""

    def __init__(self, card, radio, environment):
        self._recorder = subprocess.Popen(
            ["parec", f"--device={card}.monitor", f"--rate={RATE}", "--channels=1", "--latency-msec=20"],
            stdout=subprocess.PIPE, bufsize=0, env={**os.environ, **environment})
        self._radio, self._audio, self._began, self.answers = radio, bytearray(), np.inf, []
        self._threads = [threading.Thread(target=task) for task in (self._record, self._ask)]
        for thread in self._threads:
            thread.start()

    def _record(self):
        """The piece that was least delayed tells when the recording began."""
        while piece := self._recorder.stdout.read(4096):
            self._audio += piece
            self._began = min(self._began, time.monotonic() - len(self._audio) / 2 / RATE)

    def _ask(self):
        while self._recorder.poll() is None:
            asked = time.monotonic()
            self.answers.append((asked, self._radio.keyed(), time.monotonic()))
            time.sleep(0.05)

    def close(self):
        self._recorder.terminate()
        for thread in self._threads:
            thread.join()
        self._recorder.communicate()

    def sounds_while_unkeyed(self):
        """The times at which the radio said that it was unkeyed, with sound all through the asking."""
        sounds = self._began + np.flatnonzero(np.abs(np.frombuffer(self._audio, "<i2")) > 100) / RATE
        assert len(sounds) > 8 * RATE
        gaps = np.flatnonzero(np.diff(sounds) > 0.5)
        bursts = list(zip(sounds[np.append(0, gaps + 1)], sounds[np.append(gaps, -1)]))
        return [asked for asked, keyed, answered in self.answers
                if not keyed and any(start < asked and answered < end for start, end in bursts)]

    def keyings(self):
        return int(np.sum(np.diff([int(keyed) for _, keyed, _ in self.answers]) == 1))


def set_up(station, callsign, radio):
    station.await_text("transmit_status", "Type your callsign")
    assert not station.enabled("send")
    station.type("own_call", callsign)
    station.choose("mode", "robot-bw8")
    station.click("choose_radio")
    station.choose("radio", "rigctld")
    station.type("port", radio.address)
    station.click("ok")
    station.await_text("rig_status", f"Connected to {radio.address}")
    station.await_text("frequency", "14.230000")


def over(sender, receiver, template, preview):
    """Sends a picture, and returns it as it was received, once it is seen to be the preview."""
    before = set(receiver.pictures.glob("*_*_*.png"))
    sender.click(f"template_{template}")
    sender.keep_picture("preview", preview)
    sender.click("send")
    sender.await_text("lamp", "ON AIR")
    wait_until(lambda: set(receiver.pictures.glob("*_*_*.png")) - before, 120)
    sender.await_text("lamp", "Receiving")
    sender.await_text("transmit_status", "Sent at")
    (file,) = set(receiver.pictures.glob("*_*_*.png")) - before
    return Image.open(file)


def test_two_stations_make_a_contact_by_clicks_and_typing(tmp_path, tmp_path_factory):
    with contextlib.ExitStack() as stack:
        environment = {**stack.enter_context(screen()), **stack.enter_context(sound_cards("one", "two")),
                       "GR_CONF_AUDIO_ALSA_NPERIODS": "300"}  # a busy machine must not starve a sound card
        stations, monitors = [], []
        for own, other, callsign in (("one", "two", "n1call"), ("two", "one", "N2CALL/P")):
            radio = stack.enter_context(Rigctld())
            radio.ask("F 14230000")
            monitors.append(stack.enter_context(contextlib.closing(Monitor(own, radio, environment))))
            wiring = {"PULSE_SINK": own, "PULSE_SOURCE": f"{other}.monitor"}
            home = tmp_path_factory.mktemp(own)
            stations.append(stack.enter_context(Shack(home, {**environment, **wiring})))
            set_up(stations[-1], callsign, radio)
        one, two = stations

        received = [over(one, two, "cq", tmp_path / "0.png")]
        two.await_text("their_call", "N1CALL")
        two.type("report", "585")
        received.append(over(two, one, "reply", tmp_path / "1.png"))
        one.await_text("their_call", "N2CALL/P")
        assert not (one.pictures / "log.adi").exists() and not (two.pictures / "log.adi").exists()
        one.type("report_received", "585")
        one.type("report", "575")
        received.append(over(one, two, "73", tmp_path / "2.png"))
        two.await_text("transmit_status", "N1CALL is in the log")
        two.type("report_received", "575")
        for station in stations:
            station.close()
            assert station.process.wait(60) == 0

    # The mode is too narrow for the card's finest lines, so the pictures are compared at half their size.
    previews = [Image.open(tmp_path / f"{number}.png").convert("L") for number in range(3)]
    for number, picture in enumerate(received):
        scores = [psnr(picture.convert("L").reduce(2), preview.reduce(2)) for preview in previews]
        assert scores.pop(number) > 25 and max(scores) < 18
    inset = previews[1].resize((16, 12), Image.BOX, box=(91.2, 43.8, 155.2, 91.8))
    assert psnr(inset, received[0].convert("L").resize((16, 12), Image.BOX)) > 25
    assert [picture.text["station_id"] for picture in received] == ["N1CALL", "N2CALL/P", "N1CALL"]

    assert [monitor.keyings() for monitor in monitors] == [2, 1]
    assert [monitor.sounds_while_unkeyed() for monitor in monitors] == [[], []]
    for station, own, other, sent, got in ((one, "N1CALL", "N2CALL/P", "575", "585"),
                                           (two, "N2CALL/P", "N1CALL", "585", "575")):
        (record,) = adif_records(station.pictures / "log.adi")
        began, ended = (record.pop(date) + record.pop(clock)
                        for date, clock in (("QSO_DATE", "TIME_ON"), ("QSO_DATE_OFF", "TIME_OFF")))
        assert time.strftime("%Y%m%d%H%M%S", time.gmtime(time.time() - 900)) < began < ended
        assert record == {"CALL": other, "STATION_CALLSIGN": own, "MODE": "SSTV", "BAND": "20m",
                          "FREQ": "14.230000", "RST_SENT": sent, "RST_RCVD": got, "COMMENT": "robot-bw8"}
    remembered = json.loads((one.home / ".config/sstvconv/station.json").read_text())
    assert remembered["transmit"]["callsign"] == "N1CALL" and remembered["rig"]["radio"] == "rigctld"


@pytest.fixture
def environment():
    with sound_cards("card") as cards:
        yield {**cards, "QT_QPA_PLATFORM": "offscreen", "PULSE_SINK": "card", "PULSE_SOURCE": "card.monitor"}


def test_it_remembers_its_radio_is_deaf_while_it_sends_and_unkeys_when_it_is_closed(tmp_path, environment):
    with Rigctld() as radio:
        settings = tmp_path / "settings.json"
        settings.write_text(json.dumps({"rig": {"radio": "rigctld", "port": radio.address}}))
        with Shack(tmp_path, environment, "--settings", settings) as station:
            station.await_text("rig_status", "Connected")
            with subprocess.Popen(["parec", "--device=card.monitor", "--latency-msec=20"],
                                  stdout=subprocess.PIPE, env={**os.environ, **environment}) as recorder:
                station.click("tune")
                loud = 0
                while loud < 20:  # two seconds of the tone on its own input
                    loud += any(recorder.stdout.read(17640))
                    assert station.text("level") in ("Silent", "No sound")
                recorder.terminate()
            assert radio.keyed()
            station.close()
            assert station.process.wait(60) == 0 and not radio.keyed()


def test_a_sound_card_that_is_missing_or_is_lost_can_be_replaced(tmp_path, environment):
    with Shack(tmp_path, environment, "--output", "unplugged") as station:
        station.await_text("sound_problem", "output 'unplugged' cannot be opened")
        station.choose("output", "The computer's default")
        station.click("ok")
        station.await_text("level", "Silent")
        subprocess.run(["pactl", "unload-module", "module-native-protocol-unix"], capture_output=True,
                       env={**os.environ, **environment})
        station.await_text("sound_problem", "sound card has stopped")
