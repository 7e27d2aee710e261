# SPDX-License-Identifier: GPL-3.0-or-later
"""The Transmit Panel block: it plays what its widget hands it, once."""
from __future__ import annotations

import collections
import threading
from typing import TYPE_CHECKING, Any

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from . import messages
from .rig_control import STOPPED, buffer_items

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget

TAIL_S = 1.0  # of silence, which pushes the last of the sound through what follows
NAP_S = 0.1


class Playing:
    """A transmission and the silence after it."""

    def __init__(self, transmission: Any, rate_hz: float) -> None:
        self.seconds: float = transmission.seconds()
        self.stopped = self.over = False
        self.fault = ""
        self._transmission, self._rate_hz = transmission, rate_hz
        self._given = 0
        self._end = round((self.seconds + TAIL_S) * rate_hz)
        self._lock = threading.Lock()

    def elapsed_s(self) -> float:
        return min(self._given / self._rate_hz, self.seconds)

    def stop(self, fault: str = "") -> None:
        with self._lock:
            if not self.stopped and (fault or self._given < self.seconds * self._rate_hz):
                self.stopped, self.fault = True, fault
                self._transmission.stop()
                self._end = self._given + round(TAIL_S * self._rate_hz)

    def read(self, level: float, output: NDArray[np.float32]) -> int:
        with self._lock:
            count = min(len(output), self._end - self._given)
            sound = np.frombuffer(self._transmission.read(level, count), np.float32)
            output[:len(sound)] = sound
            output[len(sound):count] = 0
            self._given += count
            self.over = self._given == self._end
            return count


class transmit_panel(gr.sync_block):
    """Chooses, captions, previews and sends a picture, and logs the contact. Idle, it gives no samples."""

    def __init__(self, sample_rate: float = 48000, callsign: str = "", mode: str = "martin1", log: str = "",
                 settings: str = "") -> None:
        from .transmit_widget import TransmitWidget

        if not 8000 <= sample_rate <= 192000:
            raise ValueError(f"the sample rate is {sample_rate:g} Hz; it must be from 8000 to 192000 Hz")
        super().__init__("transmit_panel", None, [np.float32])
        self.set_max_output_buffer(0, buffer_items(sample_rate))
        handlers = {"heard": self._take_heard, "reply": self._take_reply, "rig": self._take_rig}
        for name, handler in handlers.items():
            self.message_port_register_in(pmt.intern(name))
            self.set_msg_handler(pmt.intern(name), handler)
        self._rate_hz = sample_rate
        self._level = 0.0
        self._frequency_hz: float | None = None
        self._limit_s: float | None = None
        self._inbox: collections.deque[tuple[dict[str, Any], bool]] = collections.deque(maxlen=64)
        self._playing: Playing | None = None
        self._started = threading.Event()
        self._stopped = False
        self._widget = TransmitWidget(self, callsign, mode, log, settings)

    def widget(self) -> QWidget:
        """The widget, to add to a layout."""
        return self._widget

    def start(self) -> bool:
        self._stopped = False
        return True

    def stop(self) -> bool:
        self._stopped = True
        if (playing := self._playing) and not playing.over:  # it must not go on by itself at the next start
            playing.stop(STOPPED)
            playing.over = True
        return True

    def work(self, _: list[Any], outputs: list[NDArray[np.float32]]) -> int:
        self._started.clear()
        playing = self._playing
        if playing and not playing.over:
            return playing.read(self._level, outputs[0])
        self._started.wait(NAP_S)
        return 0

    def _play(self, transmission: Any) -> Playing:
        self._playing = Playing(transmission, self._rate_hz)
        if self._stopped:
            self.stop()
        self._started.set()
        return self._playing

    def _take_heard(self, message: Any) -> None:
        self._inbox.append((messages.entries(message), False))

    def _take_reply(self, message: Any) -> None:
        self._inbox.append((messages.entries(message), True))

    def _take_rig(self, message: Any) -> None:
        status = messages.entries(message)
        self._frequency_hz = messages.number(status, "frequency_hz")
        self._limit_s = messages.number(status, "limit_s")
        if (fault := messages.text(status, "fault")) and (playing := self._playing) and not playing.over:
            playing.stop(fault)
