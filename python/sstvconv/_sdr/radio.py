# SPDX-License-Identifier: GPL-3.0-or-later
"""Setting up a radio from what its driver says of it. docs/radios.md gives the reason for each call."""
from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Iterable, NamedTuple

from gnuradio import gr

if TYPE_CHECKING:
    from .slider import GainSlider

# Under this, a radio's filters are wider than its band, and there is no room to tune to one side.
LEAST_RATE_HZ = 1e6
# The resampler is flat to 0.35 of the lower rate, and this far down from 0.65 of it.
RESAMPLER_TRANSITION, RESAMPLER_STOP_DB = 0.3, 70


class Limits(NamedTuple):
    least_hz: float
    most_hz: float
    why: str


# What a driver offers and the hardware cannot do, by a word of the device's name.
RATE_LIMITS = {
    "hackrf": Limits(8e6, math.inf, ""),
    "pluto": Limits(0, 4e6, ", which is all that its USB 2.0 link is sure to carry"),
    "rtlsdr": Limits(0, 2.4e6, " without losing samples"),
}


class Unsuitable(SystemExit, ValueError):
    """The radio cannot do the job. Uncaught, it ends the program with its one line and no traceback."""


def spans(ranges: Iterable[Any]) -> list[tuple[float, float]]:
    return [(each.minimum(), each.maximum()) for each in ranges]


def at_most(offered: list[tuple[float, float]], wanted: float) -> float | None:
    return max((min(high, wanted) for low, high in offered if low <= wanted), default=None)


def at_least(offered: list[tuple[float, float]], wanted: float) -> float | None:
    return min((max(low, wanted) for low, high in offered if high >= wanted), default=None)


def resampler(from_hz: float, to_hz: float, gain: float = 1) -> list[Any]:
    """The blocks that change one rate to the other: one or none."""
    from gnuradio import filter

    ratio = (Fraction(to_hz) / Fraction(from_hz)).limit_denominator(4096)
    if ratio == 1:
        return []
    lower_hz = min(from_hz, to_hz)
    taps = filter.firdes.low_pass_2(gain * ratio.numerator, from_hz * ratio.numerator, lower_hz / 2,
                                    RESAMPLER_TRANSITION * lower_hz, RESAMPLER_STOP_DB)
    return [filter.rational_resampler_ccf(ratio.numerator, ratio.denominator, taps)]


def deepen(block: Any, rate_hz: float) -> None:
    """GNU Radio's usual buffer holds half a millisecond of video, and a radio then runs dry."""
    block.set_min_output_buffer(max(int(rate_hz / 30), 8192))


class Radio:
    """One channel of a SoapySDR device, tuned `offset_hz` below the signal."""

    def __init__(self, sends: bool, device: str, antenna: str, sample_rate: float, offset_hz: float,
                 least_rate: float) -> None:
        if not 0 < sample_rate < math.inf or not abs(offset_hz) < max(sample_rate, LEAST_RATE_HZ) / 2:
            raise ValueError(f"an offset of {offset_hz:g} Hz does not fit a sample rate of {sample_rate:g}")
        self._device, self._sends = device, sends
        self._slider: GainSlider | None = None
        self._log = gr.logger("sdr_sink" if sends else "sdr_source")
        self.block = self._open()
        self.rate_hz = self._choose_rate(sample_rate, least_rate or sample_rate)
        # With less than the whole signal, keep its carrier and as much as fits above it.
        self.offset_hz = offset_hz if self.rate_hz >= sample_rate else -self.rate_hz / 4
        self.block.set_sample_rate(0, self.rate_hz)
        if widths := spans(self.block.get_bandwidth_range(0)):
            self.block.set_bandwidth(0, at_most(widths, self.rate_hz) or min(widths)[0])
        if antenna:
            if antenna not in (antennas := self.block.list_antennas(0)):
                raise self._refusal(f"has no antenna '{antenna}'; choose from {', '.join(antennas)}")
            self.block.set_antenna(0, antenna)
        if not sends and self.block.has_gain_mode(0):
            self.block.set_gain_mode(0, False)
        self.gain_range_db = spans([self.block.get_gain_range(0)])[0]
        self.gain_db = self.gain_range_db[0]

    def tune(self, frequency_hz: float) -> None:
        tuned_hz = frequency_hz - self.offset_hz
        bands = spans(self.block.get_frequency_range(0))
        # An RTL-SDR that samples directly still gives the range of the tuner that it has bypassed.
        if bands and at_least(bands, tuned_hz) != tuned_hz and "direct_samp" not in self._device:
            raise self._refusal(f"tunes from {min(bands)[0] / 1e6:g} to {max(bands)[1] / 1e6:g} MHz, "
                                f"and cannot reach {frequency_hz / 1e6:g} MHz")
        self.block.set_frequency(0, tuned_hz)

    def retune(self, frequency_hz: float) -> None:
        """A bad setting must not stop a running flowgraph."""
        try:
            self.tune(frequency_hz)
        except Unsuitable as refusal:
            self._log.warn(str(refusal))

    def set_gain(self, gain_db: float) -> None:
        """gr-soapy would ignore a gain out of range, and leave whatever the radio had before."""
        least, most = self.gain_range_db
        self.gain_db = min(gain_db, most) if gain_db > least else least
        self.block.set_gain(0, self.gain_db)
        if self._slider:
            self._slider.changed_elsewhere.emit(self.gain_db)

    def slider(self) -> GainSlider:
        # Imported here, so that the blocks work on a machine without Qt.
        from .slider import GainSlider

        self._slider = self._slider or GainSlider(self.gain_range_db, self.gain_db, self.set_gain)
        return self._slider

    def _refusal(self, reason: str) -> Unsuitable:
        return Unsuitable(f"The radio '{self._device}' {reason}.")

    def _open(self) -> Any:
        from gnuradio import soapy

        try:
            make = soapy.sink if self._sends else soapy.source
            return make(f"driver={self._device}", "fc32", 1, "", "", [""], [""])
        except (RuntimeError, ValueError) as error:
            if "number of channels" in str(error):
                raise self._refusal("cannot transmit" if self._sends else "cannot receive") from None
            raise self._refusal(f"cannot be opened ({error}); check that it is plugged in, "
                                "and that its SoapySDR module is installed") from None

    def _choose_rate(self, wanted_hz: float, least_hz: float) -> float:
        limits = next((limits for word, limits in RATE_LIMITS.items() if word in self._device.lower()),
                      Limits(0, math.inf, ""))
        offered = spans(self.block.get_sample_rate_range(0))
        rate_hz = at_least(offered, max(wanted_hz, LEAST_RATE_HZ, limits.least_hz))
        if rate_hz is None or rate_hz > limits.most_hz:
            rate_hz = at_most(offered, limits.most_hz) or 0
        if rate_hz < least_hz:
            raise self._refusal(f"runs at up to {rate_hz / 1e6:g} MS/s{limits.why}, "
                                f"and this signal needs {least_hz / 1e6:g}")
        if rate_hz < wanted_hz:
            self._log.warn(f"The radio runs at {rate_hz / 1e6:g} MS/s, so only part of the signal passes: "
                           "television loses its colour and its sound.")
        return rate_hz
