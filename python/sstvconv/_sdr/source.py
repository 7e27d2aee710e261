# SPDX-License-Identifier: GPL-3.0-or-later
"""The SDR Source block."""
from __future__ import annotations

from typing import TYPE_CHECKING

from gnuradio import gr

from .radio import Radio, deepen, resampler

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget


class sdr_source(gr.hier_block2):
    """Receives with any SoapySDR radio. The signal at `frequency_hz` comes out at `offset_hz`."""

    def __init__(self, device: str, frequency_hz: float, sample_rate: float, offset_hz: float = 0,
                 gain_db: float = 30, antenna: str = "", least_rate: float = 0) -> None:
        super().__init__("sdr_source", gr.io_signature(0, 0, 0), gr.io_signature(1, 1, gr.sizeof_gr_complex))
        self._radio = Radio(False, device, antenna, sample_rate, offset_hz, least_rate)
        self._radio.tune(frequency_hz)
        self._radio.set_gain(gain_db)
        stages = [self._radio.block, *resampler(self._radio.rate_hz, sample_rate)]
        for stage, rate_hz in zip(stages, (self._radio.rate_hz, sample_rate)):
            deepen(stage, rate_hz)
        self.connect(*stages, self)

    def set_frequency_hz(self, frequency_hz: float) -> None:
        self._radio.retune(frequency_hz)

    def set_gain_db(self, gain_db: float) -> None:
        """It is held within the radio's range."""
        self._radio.set_gain(gain_db)

    def widget(self) -> QWidget:
        """A slider for the gain, to add to a layout."""
        return self._radio.slider()
