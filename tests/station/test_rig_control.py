# SPDX-License-Identifier: GPL-3.0-or-later
"""When the key goes down, and every way in which it comes up."""
import collections
import contextlib
import os
import signal
import subprocess
import sys
import termios
import threading
import time
import tty
from pathlib import Path

import numpy as np
import pytest
from gnuradio import analog, blocks, gr, sstvconv

from support.hands import Hands, application
from support.rigctld import Rigctld
from support.streams import chain, flat, run_of, run_source, run_to_end, running, wait_until

RATE = 8000
DTR, RTS = termios.TIOCM_DTR, termios.TIOCM_RTS
HANDSHAKING = "2031"  # a TS-590S, which Hamlib opens with RTS and CTS as its handshake
TONE = 0.5 * np.cos(np.arange(RATE // 2, dtype=np.float32))


@pytest.fixture
def radio():
    with Rigctld() as started:
        yield started


class Card(gr.sync_block):
    """Holds 0.32 s, as GNU Radio's ALSA sink does, and notes the key's position as each sound leaves it."""

    PERIOD = RATE // 50

    def __init__(self, keyed, speed=1.0):
        super().__init__("card", [np.float32], None)
        self.set_output_multiple(self.PERIOD)
        self._keyed, self._speed, self._held = keyed, speed, collections.deque()
        self.played, self.keys, self.fate = [], [], "plays"

    def work(self, inputs, _):
        time.sleep(0.02 / self._speed)
        if self.fate != "plays":
            return -1 if self.fate == "unplugged" else 0
        self._held.append(inputs[0][:self.PERIOD].copy())
        if len(self._held) > 16:
            self.played.extend(period := self._held.popleft())
            if period.any():
                self.keys.append(self._keyed())
        return self.PERIOD


def endless_tone():
    return analog.sig_source_f(RATE, analog.GR_COS_WAVE, 1000, 0.5)


def rig_for(radio, **options):
    return sstvconv.rig_control(RATE, "rigctld", radio.address, **options)


def children():
    found = set()
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(stat.read_text().rpartition(")")[2].split()[1]) == os.getpid():
                found.add(int(stat.parent.name))
    return found


@pytest.mark.parametrize("speed", [0.4, 10], ids=["slow card", "large buffer"])
def test_it_keys_before_the_sound_and_releases_after_the_last_sample_is_out(radio, speed):
    card, began = Card(radio.keyed, speed), time.monotonic()
    run_to_end(chain(blocks.vector_source_f(TONE), rig_for(radio, tail_s=0.05), card))
    assert time.monotonic() - began > 0.7  # never before the sound can have been played
    lead = round(0.2 * RATE)
    assert not any(card.played[:lead]) and np.array_equal(card.played[lead:][:len(TONE)], TONE)
    assert len(card.keys) == 25 and all(card.keys) and not radio.keyed()


def test_silence_keys_nothing_and_a_pause_in_morse_releases_nothing(radio):
    word_space = np.zeros(round(0.42 * RATE))
    audio = np.concatenate([np.zeros(RATE), TONE, word_space, TONE, np.zeros(4 * RATE)])
    card = Card(radio.keyed, 4)
    run_to_end(chain(blocks.vector_source_f(audio), rig_for(radio), card))
    start = np.flatnonzero(card.played)[0]
    assert start == 1.2 * RATE and np.allclose(card.played[start:][:2 * RATE], audio[RATE:3 * RATE])
    assert all(card.keys)


@contextlib.contextmanager
def on_the_air(radio, **options):
    """Yields a panel that is sending its tuning tone through the radio: hands on it, and the sound card."""
    application()
    panel, rig, card = sstvconv.transmit_panel(RATE), rig_for(radio, **options), Card(lambda: None)
    top = chain(panel, rig, card)
    top.msg_connect(rig, "status", panel, "rig")
    hands = Hands(panel.widget(), rig.widget())
    with running(top):
        hands.click("tune")
        hands.wait(lambda: card.keys)
        yield hands, card


def test_stop_releases_it_and_it_can_key_again(radio):
    with on_the_air(radio) as (hands, card):
        assert radio.keyed()
        hands.click("stop")
        hands.wait(lambda: not radio.keyed() and hands.enabled("tune"))
        assert len(card.keys) < 1000  # of the 1500 in the whole tone
        hands.click("tune")
        hands.wait(radio.keyed)
    assert not radio.keyed()  # stopping the flowgraph has released it


def test_the_time_limit_releases_it_and_says_so(radio):
    with on_the_air(radio, limit_s=1) as (hands, card):
        hands.wait(lambda: "Not sent" in hands.text("transmit_status") and not radio.keyed())
        assert "time limit of 1 s" in hands.text("rig_status") and len(card.keys) <= 50
        hands.type("own_call", "N0CALL")
        assert "longer than the radio's time limit" in hands.text("transmit_status")
        assert not hands.enabled("send")


def test_after_the_time_limit_the_same_sound_does_not_key_again(radio):
    card = Card(radio.keyed, 4)
    with running(chain(endless_tone(), rig_for(radio, limit_s=1), card)):
        wait_until(lambda: card.keys and not radio.keyed())
        seen = len(card.played)
        wait_until(lambda: len(card.played) > seen + 2 * RATE)
        assert not any(card.played[seen:]) and all(card.keys) and not radio.keyed()


def test_after_a_modulators_picture_was_discarded_its_next_is_sent(radio):
    modulator = sstvconv.sstv_modulator(RATE, "robot-bw8", resend=True)
    card, rig = Card(lambda: None, 20), rig_for(radio, limit_s=1)
    with running(chain(run_source([run_of(flat(0))]), modulator, rig, card)):
        wait_until(lambda: rig._fault and rig._phase.name == "LISTENING" and not rig._discarding)
        sounds = len(card.keys)
        modulator.send_again()
        wait_until(lambda: len(card.keys) > sounds)


@pytest.mark.parametrize("fate, words", [("unplugged", "has stopped"), ("hung", "stopped flowing")])
def test_a_fault_of_the_sound_card_releases_it(radio, fate, words):
    with on_the_air(radio) as (hands, card):
        card.fate = fate
        hands.wait(lambda: words in hands.text("rig_status") + hands.text("transmit_status"))
        hands.wait(lambda: not radio.keyed())


def test_a_crash_of_hamlib_releases_it(radio):
    before = children()
    with on_the_air(radio) as (hands, _):
        (hamlib,) = children() - before
        os.kill(hamlib, signal.SIGKILL)
        hands.wait(lambda: not radio.keyed() and "Hamlib stopped" in hands.text("transmit_status"))


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_signal_releases_it(radio, name):
    program = f"""if True:
        from gnuradio import blocks, gr, sstvconv
        top, rig = gr.top_block(), sstvconv.rig_control({RATE}, "rigctld", "{radio.address}")
        top.connect(blocks.vector_source_f([0.5], True), rig, blocks.throttle(4, {RATE}), blocks.null_sink(4))
        top.run()"""
    with subprocess.Popen([sys.executable, "-c", program], start_new_session=True) as flowgraph:
        try:
            wait_until(radio.keyed)
            os.killpg(flowgraph.pid, getattr(signal, name))
            flowgraph.wait(60)
        finally:
            flowgraph.kill()
    wait_until(lambda: not radio.keyed())


def test_when_rigctld_goes_away_the_window_says_so_and_nothing_is_sent_until_it_is_back(radio):
    with on_the_air(radio) as (hands, card):
        radio.kill()
        hands.wait(lambda: "Not sent" in hands.text("transmit_status"))
        assert f"rigctld at {radio.address}" in hands.text("transmit_status")
        assert "may still" not in hands.text("transmit_status")  # which stays up when the radio is back
        hands.wait(lambda: "not running" in hands.text("rig_status"))
        assert "may still be transmitting" in hands.text("rig_status")

        hands.wait(lambda: not any(card.played[-Card.PERIOD:]))
        sounds = len(card.keys)
        hands.click("tune")
        hands.wait(lambda: "Not sent" in hands.text("transmit_status"))
        assert len(card.keys) == sounds

        radio.start()
        hands.wait(lambda: "Connected" in hands.text("rig_status"))
        hands.click("tune")
        hands.wait(lambda: radio.keyed() and len(card.keys) > sounds)


def test_a_rigctld_that_hangs_is_an_alarm_until_it_has_released(radio):
    with on_the_air(radio) as (hands, _):
        radio.process.send_signal(signal.SIGSTOP)
        hands.click("stop")
        hands.wait(lambda: "may still be transmitting" in hands.text("rig_status"))
        assert "ON AIR" in hands.text("lamp")
        radio.process.send_signal(signal.SIGCONT)
        hands.wait(lambda: hands.text("lamp") == "Receiving" and not radio.keyed())


def test_a_key_in_doubt_is_still_released_after_the_radio_is_chosen_again(radio):
    with on_the_air(radio) as (hands, _), Rigctld() as successor:
        radio.kill()
        hands.wait(lambda: hands.text("lamp") == "ON AIR?" and hands.enabled("choose_radio"))
        successor.ask("T 1")  # as the same radio would be, behind a new rigctld
        hands.click("choose_radio")
        hands.type("port", successor.address)
        hands.click("ok")
        hands.wait(lambda: not successor.keyed() and hands.text("lamp") == "Receiving")


def test_a_rigctld_that_cannot_key_is_told_what_it_lacks():
    application()
    with Rigctld("-P", "NONE") as radio:
        rig, card = rig_for(radio), Card(lambda: None)
        hands = Hands(rig.widget())
        with running(chain(endless_tone(), rig, card)):
            hands.wait(lambda: "-P RIG" in hands.text("rig_status") and len(card.played) > RATE // 2)
            assert not card.keys and "may still" not in hands.text("rig_status")


def test_with_no_radio_it_opens_nothing_and_passes_the_sound():
    before = children()
    card = Card(lambda: children() - before, 10)
    run_to_end(chain(blocks.vector_source_f(TONE), sstvconv.rig_control(RATE), card))
    assert card.keys == 25 * [set()]


class Kenwood(threading.Thread):
    """Enough of a TS-480's CAT commands, on a pseudo-terminal."""

    def __init__(self):
        super().__init__(daemon=True)
        self.switched_on, self.asked = True, False
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port, self.keyed, self.keyings = os.ttyname(self._slave), False, []
        self.start()

    def handshakes(self):
        return bool(termios.tcgetattr(self._slave)[2] & termios.CRTSCTS)

    def run(self):
        unread = ""
        while True:
            *commands, unread = (unread + os.read(self._master, 99).decode()).split(";")
            self.asked = True
            for command in commands * self.switched_on:
                if command[:2] in ("TX", "RX"):
                    self.keyed = command[:2] == "TX"
                    self.keyings.append(command)
                elif len(command) == 2:
                    hz = "00007171000"
                    answer = {"ID": "020", "FA": hz, "FB": hz, "PS": "1", "MD": "1", "FW": "0000",
                              "FV": "2.00",
                              "IF": f"{hz}     +000000000{int(self.keyed)}10000000"}.get(command, "0")
                    os.write(self._master, f"{command}{answer};".encode())


@pytest.mark.parametrize("ptt, command", [("cat", "TX"), ("data", "TX1")])
def test_it_keys_and_reads_the_frequency_by_cat(ptt, command):
    application()
    kenwood = Kenwood()
    panel, rig = sstvconv.transmit_panel(RATE), sstvconv.rig_control(RATE, "2028", kenwood.port, 9600, ptt)
    card, hands = Card(lambda: kenwood.keyed), Hands(panel.widget(), rig.widget())
    with running(chain(panel, rig, card)):
        hands.wait(lambda: hands.text("frequency") == "7.171000")
        hands.click("tune")
        hands.wait(lambda: card.keys)
        assert all(card.keys)
    assert kenwood.keyings == [command, "RX"]


def test_a_radio_that_is_switched_off_is_not_called_connected_until_it_is_on():
    application()
    kenwood = Kenwood()
    kenwood.switched_on = False
    rig = sstvconv.rig_control(RATE, "2028", kenwood.port, options="timeout=100,retry=1")
    hands = Hands(rig.widget())
    with running(chain(blocks.null_source(4), rig, Card(lambda: None))):
        hands.wait(lambda: "does not answer. Check the baud" in hands.text("rig_status"))
        kenwood.switched_on = True
        hands.wait(lambda: "Connected" in hands.text("rig_status"))
        assert hands.text("frequency") == "7.171000"


def test_closing_does_not_wait_for_a_radio_that_is_switched_off():
    kenwood, before = Kenwood(), children()
    kenwood.switched_on = False
    rig = sstvconv.rig_control(RATE, "2028", kenwood.port, options="timeout=600000")
    with running(chain(blocks.null_source(4), rig, Card(lambda: None))):
        wait_until(lambda: kenwood.asked)
    wait_until(lambda: not children() - before)


@pytest.fixture(scope="module")
def modem_lines(tmp_path_factory):
    library = tmp_path_factory.mktemp("modem_lines") / "lines.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("modem_lines.c")],
                   check=True)
    return library


@pytest.mark.parametrize("model, ptt, options, idle, keyed", [
    ("serial", "dtr", "", 0, DTR), ("serial", "rts", "", 0, RTS),
    ("2028", "cat", "", 0, 0), ("2028", "dtr", "", 0, DTR), ("2028", "cat", "dtr_state=ON", DTR, DTR),
    (HANDSHAKING, "cat", "", RTS, RTS), (HANDSHAKING, "rts", "", 0, RTS)])
def test_a_serial_line_is_high_only_to_key_or_where_it_is_needed(tmp_path, monkeypatch, modem_lines, model,
                                                                 ptt, options, idle, keyed):
    lines, kenwood = tmp_path / "lines", Kenwood()
    lines.write_bytes(bytes([DTR | RTS]))
    monkeypatch.setenv("LD_PRELOAD", str(modem_lines))
    monkeypatch.setenv("MODEM_LINES", str(lines))
    (tmp_path / "by-id").symlink_to(kenwood.port)
    rig = sstvconv.rig_control(RATE, model, kenwood.port, 0, ptt, str(tmp_path / "by-id"), options)
    card = Card(lambda: (lines.read_bytes()[-1], kenwood.handshakes()), 10)
    run_to_end(chain(blocks.vector_source_f(TONE), rig, card))
    assert card.keys == 25 * [(keyed, idle == RTS)] and lines.read_bytes()[-1] == idle


@pytest.mark.parametrize("options, words", [
    ({"radio": "999999"}, "no radio number 999999"), ({"radio": "2028", "port": ""}, "No port"),
    ({"radio": "2028"}, "it is not there"), ({"radio": "2028", "options": "colour=red"}, "colour=red")])
def test_a_radio_that_cannot_be_opened_is_explained(tmp_path, options, words):
    application()
    rig = sstvconv.rig_control(RATE, **{"port": str(tmp_path / "absent"), **options})
    hands = Hands(rig.widget())
    with running(chain(blocks.null_source(4), rig, Card(lambda: None))):
        hands.wait(lambda: words in hands.text("rig_status"))


@pytest.mark.parametrize("options, words", [({"radio": "icom"}, "rigctl -l"), ({"ptt": "vox"}, "cat, data"),
                                            ({"limit_s": 0}, "from 1 to 3600"), ({"sample_rate": 1}, "8000")])
def test_bad_arguments_are_refused_with_the_choices(options, words):
    with pytest.raises(ValueError, match=words):
        sstvconv.rig_control(**options)
