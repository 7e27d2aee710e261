# SPDX-License-Identifier: GPL-3.0-or-later
"""The Rig Control block: a gate that lets sound through only while the transmitter is keyed."""
from __future__ import annotations

import enum
import math
import mmap
import threading
import time
from typing import TYPE_CHECKING, Any

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from .radio_link import Connection, RadioLink
from .radio_process import DOUBT
from .settings import Settings

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget

Audio = NDArray[np.float32]

SILENCE = 1e-4  # -80 dB: what is left of a sound after a filter is not a reason to key
PAUSE_S = 0.5  # a longer silence ends a transmission; a word space in the Morse ID is 0.42 s
BUFFER_S = 0.08  # of sound between two blocks: little, so that Stop is prompt
KEYING_S = 10  # the longest wait for the radio's answer
GRACE_S = 5  # past the time limit, the radio's process releases the key without being asked
OVERDUE_S = 2  # a release that has had no answer for this long is an alarm
NAP_S = 0.02
STOPPED = "The sound card or the flowgraph has stopped"
RANGES = {"lead_s": (0.0, 5.0), "tail_s": (0.0, 5.0), "limit_s": (1.0, 3600.0)}


def buffer_items(rate_hz: float) -> int:
    """In whole pages, or GNU Radio warns."""
    page = mmap.PAGESIZE // np.dtype(np.float32).itemsize
    return math.ceil(BUFFER_S * rate_hz / page) * page


def sound_card_s() -> float:
    """How much GNU Radio's ALSA sink keeps in the sound card. Its other sinks keep less."""
    preferences = gr.prefs()
    return float(preferences.get_double("audio_alsa", "period_time", 0.01) *
                 preferences.get_long("audio_alsa", "nperiods", 32))


def check_timing(values: Any) -> None:
    for name, (least, most) in RANGES.items():
        if not least <= values[name] <= most:
            raise ValueError(f"{name} is {values[name]:g}; it must be from {least:g} to {most:g}")


class Phase(enum.Enum):
    LISTENING = enum.auto()
    KEYING = enum.auto()  # the sound waits for the radio's answer
    SENDING = enum.auto()


class rig_control(gr.basic_block):
    """Keys a transceiver for as long as sound passes, and reads its frequency, through Hamlib."""

    def __init__(self, sample_rate: float = 48000, radio: str = "none", port: str = "", baud: int = 0,
                 ptt: str = "cat", ptt_port: str = "", options: str = "", lead_s: float = 0.2,
                 tail_s: float = 0.2, limit_s: float = 600, settings: str = "") -> None:
        if not 8000 <= sample_rate <= 192000:
            raise ValueError(f"the sample rate is {sample_rate:g} Hz; it must be from 8000 to 192000 Hz")
        connection = Connection(str(radio) or "none", port, int(baud), ptt, ptt_port, options)
        timing = {"lead_s": float(lead_s), "tail_s": float(tail_s), "limit_s": float(limit_s)}
        connection.check()
        check_timing(timing)
        super().__init__("rig_control", [np.float32], [np.float32])
        self.set_tag_propagation_policy(gr.TPP_DONT)
        self.set_max_output_buffer(0, buffer_items(sample_rate))
        for name in ("keyed", "status"):
            self.message_port_register_out(pmt.intern(name))

        self._rate_hz = sample_rate
        self._settings = Settings(settings, "rig", {**Connection()._asdict(), **timing})
        if connection.radio != "none":
            self._settings.override(**connection._asdict())
        self._fault = ""  # why the latest transmission was cut off
        try:
            self._connection().check()
            check_timing(self._settings)
        except ValueError as error:
            self._settings.override(**connection._asdict(), **timing)
            self._settings.problem = f"In {settings}, {error}"

        self._answered = threading.Event()
        self._link = RadioLink(self._radio_changed)
        self._widget: QWidget | None = None
        self._running = self._stopped = False
        self._typed_hz: float | None = None
        self._logged = ""
        self._phase = Phase.LISTENING
        self._ticket = 0
        self._asked_at = self._fed_at = 0.0  # to key or to release; with input
        self._lead = self._sent = 0  # samples of silence still to go first; samples since the first sound
        self._quiet = self._input_quiet = 0  # samples since the last sound that went out, and that came in
        self._played_at = self._sound_played_at = 0.0  # by the clock: all that went out, and its sound
        self._discarding = False  # the rest of a transmission that was cut off

    def widget(self) -> QWidget:
        """The widget, to add to a layout. The block also works without it."""
        from .rig_widget import RigWidget

        self._widget = self._widget or RigWidget(self)
        return self._widget

    def start(self) -> bool:
        self._running, self._stopped = True, False
        self._open()
        return True

    def stop(self) -> bool:
        self._running, self._stopped = False, True
        if self._phase is not Phase.LISTENING:
            self._cut_off(STOPPED)
            self._release()
        self._link.close()
        return True

    def forecast(self, noutput_items: int, ninputs: int) -> list[int]:
        return [int(self._phase is Phase.LISTENING and not self._discarding)]

    def general_work(self, inputs: list[Audio], outputs: list[Audio]) -> int:
        step = {Phase.LISTENING: self._listen, Phase.KEYING: self._await_key, Phase.SENDING: self._send}
        return step[self._phase](inputs[0][:len(outputs[0])], outputs[0])

    def _take(self, audio: Audio, output: Audio) -> None:
        """Passes the input on, as silence if it is being discarded."""
        sounds = np.flatnonzero(np.abs(audio) > SILENCE)
        self._input_quiet = len(audio) + (-1 - int(sounds[-1]) if len(sounds) else self._input_quiet)
        output[:len(audio)] = 0 if self._discarding or self._phase is Phase.LISTENING else audio
        self._fed_at = time.monotonic()
        self.consume(0, len(audio))

    def _listen(self, audio: Audio, output: Audio) -> int:
        quiet_s = self._input_quiet / self._rate_hz + (0 if len(audio) else time.monotonic() - self._fed_at)
        if quiet_s >= PAUSE_S:
            self._discarding = False
        if not len(audio):
            time.sleep(NAP_S)
            return 0
        sounds = np.flatnonzero(np.abs(audio) > SILENCE)
        count = len(audio) if self._discarding or not len(sounds) else int(sounds[0])
        if count:
            self._take(audio[:count], output)
            return count
        self._fault, self._phase, self._asked_at = "", Phase.KEYING, time.monotonic()
        self._publish_key(True)
        self._ticket = self._link.key()
        return 0

    def _await_key(self, audio: Audio, output: Audio) -> int:
        self._answered.clear()
        self._link.hold()
        state = self._link.state
        if state.ticket == self._ticket and state.keyed:
            self._phase = Phase.SENDING
            self._lead = self._samples(self._settings["lead_s"])
            self._sent = self._quiet = self._input_quiet = 0
            self._played_at = 0.0
        elif state.ticket == self._ticket or time.monotonic() - self._asked_at > KEYING_S:
            self._cut_off(state.error or "The radio did not answer")
            self._release()
        else:
            self._answered.wait(NAP_S)
        return 0

    def _send(self, audio: Audio, output: Audio) -> int:
        self._link.hold()
        state, now = self._link.state, time.monotonic()
        if not state.keyed:
            self._cut_off(state.error or "The radio was changed")
            self._release()
            return 0
        if self._lead:
            count = min(self._lead, len(output))
            output[:count] = 0
            self._lead -= count
            self._sent -= count  # the limit is on the sound
            return self._played(count, now)

        # A sink cannot say what it has played. But it holds only so much, so once more silence than that
        # has gone in after the last sound, the sound is out.
        held = self.max_output_buffer(0) + self._samples(sound_card_s())
        owed = max(held + self._samples(self._settings["tail_s"]), self._samples(PAUSE_S)) - self._quiet
        if owed <= 0 and now >= self._sound_played_at + self._settings["tail_s"]:
            self._release()
            return 0
        allowed = self._samples(self._settings["limit_s"]) - self._sent
        if len(audio) and (owed > 0 or not self._discarding):
            if not self._discarding and np.any(np.abs(audio[max(allowed, 0):]) > SILENCE):
                self._cut_off(f"Stopped at the time limit of {self._settings['limit_s']:g} s")
            self._take(audio, output)
            self._played(len(audio), now)
            self._quiet = self._quiet + len(audio) if self._discarding else self._input_quiet
            self._sound_played_at = self._played_at - self._quiet / self._rate_hz
            return len(audio)
        # An input that is merely late must not get a gap, so silence is made up only once the sink is dry.
        if owed > 0 and (now - self._fed_at) * self._rate_hz > held:
            count = min(owed, len(output))
            output[:count] = 0
            self._quiet += count
            self._input_quiet += count
            return self._played(count, now)
        time.sleep(NAP_S)
        return 0

    def _samples(self, seconds: float) -> int:
        return round(seconds * self._rate_hz)

    def _played(self, count: int, now: float) -> int:
        self._sent += count
        self._played_at = max(self._played_at, now) + count / self._rate_hz
        return count

    def _cut_off(self, fault: str) -> None:
        self._discarding, self._input_quiet = True, 0
        self._fault = "" if fault == self._link.state.error else fault  # the radio's own passes when it mends
        self._publish_status(fault=fault.removesuffix(DOUBT))  # the doubt will pass; the cause will not
        if self._running:
            self._log(fault)

    def _release(self) -> None:
        self._link.release()
        self._asked_at, self._phase = time.monotonic(), Phase.LISTENING
        self._publish_key(False)

    def _release_is_overdue(self) -> bool:
        """A radio that hangs takes Hamlib many seconds to report."""
        return (self._link.state.keyed and self._phase is Phase.LISTENING and
                time.monotonic() - self._asked_at > OVERDUE_S)

    def _connection(self) -> Connection:
        return Connection(*(self._settings[name] for name in Connection._fields))

    def _open(self) -> None:
        if self._running:
            longest_s = sum(self._settings[name] for name in RANGES) + GRACE_S
            self._link.open(self._connection(), longest_s)

    def _configure(self, **values: Any) -> None:
        self._settings.save(**values)
        self._fault = ""
        self._open()

    def _type_frequency(self, hz: float | None) -> None:
        """For the log of a station whose radio cannot be asked."""
        self._typed_hz = hz
        self._publish_status()

    def _radio_changed(self) -> None:
        self._answered.set()
        self._publish_status()
        self._log(self._link.state.error)

    def _log(self, error: str) -> None:
        if error and error != self._logged:
            gr.logger(self.alias()).error(error)
        self._logged = error

    def _publish_key(self, keyed: bool) -> None:
        self.message_port_pub(pmt.intern("keyed"), pmt.from_bool(keyed))

    def _publish_status(self, **more: Any) -> None:
        hz = self._link.state.frequency_hz or self._typed_hz or math.nan
        status = {"frequency_hz": hz, "limit_s": self._settings["limit_s"], **more}
        self.message_port_pub(pmt.intern("status"), pmt.to_pmt(status))
