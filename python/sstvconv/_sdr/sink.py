# SPDX-License-Identifier: GPL-3.0-or-later
"""The SDR Sink block.

gr-soapy keys a transmitter when its flowgraph starts, and unkeys it only when that stops. So the radio has a
flowgraph of its own, which runs just while the switch is on, and the samples are handed across.
"""
from __future__ import annotations

import math
import queue
import threading
import time
from typing import TYPE_CHECKING, Any

import numpy as np
from gnuradio import blocks, gr
from numpy.typing import NDArray

from .radio import Radio, deepen, resampler

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget

Samples = NDArray[np.complex64]

PIECE_S, PIECES = 0.005, 12  # of the queue between the two flowgraphs
PATIENCE_S = 0.05  # a block that waits longer cannot be stopped promptly
MOST_LAG_S = 0.2  # an idle sink that falls further behind does not hurry to catch up
HEADROOM = 0.85  # for the overshoot of a signal that has lost its upper part


class Outlet(gr.sync_block):
    """The start of the radio's flowgraph."""

    def __init__(self, piece: int) -> None:
        super().__init__("sdr_sink_outlet", None, [np.complex64])
        self.set_output_multiple(piece)
        self.pieces: queue.Queue[Samples] = queue.Queue(PIECES)

    def work(self, _: Any, outputs: list[Samples]) -> int:
        try:
            piece = self.pieces.get(timeout=PATIENCE_S)
        except queue.Empty:
            return 0
        outputs[0][:len(piece)] = piece
        return len(piece)


class Switch(gr.sync_block):
    """The end of the user's flowgraph. Off the air it keeps the time that the radio would have kept."""

    def __init__(self, sample_rate: float, stages: list[Any], radio_rate: float) -> None:
        super().__init__("sdr_sink_switch", [np.complex64], None)
        self._rate_hz, self._piece = sample_rate, math.ceil(PIECE_S * sample_rate)
        self._outlet = Outlet(self._piece)
        deepen(self._outlet, sample_rate)
        for stage in stages[:-1]:
            deepen(stage, radio_rate)
        self._air = gr.top_block("sdr_sink")
        self._air.connect(self._outlet, *stages)
        self._lock = threading.Lock()
        self._wanted = self._running = self._on_air = False
        self._due_s = 0.0

    def set_transmit(self, transmit: bool) -> None:
        with self._lock:
            self._wanted = transmit
            self._settle()

    def start(self) -> bool:
        return self._set_running(True)

    def stop(self) -> bool:
        return self._set_running(False)

    def work(self, inputs: list[Samples], _: Any) -> int:
        piece = inputs[0][:self._piece]
        if self._on_air:
            try:
                self._outlet.pieces.put(piece.copy(), timeout=PATIENCE_S)
            except queue.Full:
                return 0
        else:
            now_s = time.monotonic()
            self._due_s = max(self._due_s, now_s - MOST_LAG_S) + len(piece) / self._rate_hz
            time.sleep(max(self._due_s - now_s, 0))
        return len(piece)

    def _set_running(self, running: bool) -> bool:
        with self._lock:
            self._running = running
            self._settle()
        return True

    def _settle(self) -> None:
        if self._on_air == (self._wanted and self._running):
            return
        if self._on_air:
            self._on_air = False
            self._air.stop()
            self._air.wait()
        else:
            self._outlet.pieces = queue.Queue(PIECES)  # nothing is left over from the last transmission
            self._on_air = True
            self._air.start()


class sdr_sink(gr.hier_block2):
    """Transmits with any SoapySDR radio. Its stream exists only while `transmit` is true."""

    def __init__(self, device: str, frequency_hz: float, sample_rate: float, offset_hz: float = 0,
                 gain_db: float = -math.inf, antenna: str = "", least_rate: float = 0,
                 transmit: bool = False) -> None:
        super().__init__("sdr_sink", gr.io_signature(1, 1, gr.sizeof_gr_complex), gr.io_signature(0, 0, 0))
        radio = self._radio = Radio(True, device, antenna, sample_rate, offset_hz, least_rate)
        radio.set_gain(gain_db)
        radio.tune(frequency_hz)
        # The signal is moved at the higher of the two rates, where it has room.
        shift = blocks.rotator_cc(2 * math.pi * radio.offset_hz / max(radio.rate_hz, sample_rate))
        if radio.rate_hz >= sample_rate:
            stages = [*resampler(sample_rate, radio.rate_hz), shift]
        else:
            stages = [shift, *resampler(sample_rate, radio.rate_hz, HEADROOM)]
        self._switch = Switch(sample_rate, [*stages, radio.block], max(radio.rate_hz, sample_rate))
        self._switch.set_transmit(transmit)
        self.connect(self, self._switch)

    def set_transmit(self, transmit: bool) -> None:
        """Returns when the radio's stream has started, or has stopped and been closed."""
        self._switch.set_transmit(bool(transmit))

    def set_frequency_hz(self, frequency_hz: float) -> None:
        self._radio.retune(frequency_hz)

    def set_gain_db(self, gain_db: float) -> None:
        """It is held within the radio's range."""
        self._radio.set_gain(gain_db)

    def widget(self) -> QWidget:
        """A slider for the gain, to add to a layout."""
        return self._radio.slider()
