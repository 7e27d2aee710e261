# SPDX-License-Identifier: GPL-3.0-or-later
"""Plain measuring instruments for television signals, which share nothing with the module."""
import tempfile

import numpy as np
from gnuradio import blocks, gr
from scipy import signal

from reference import waveform


class SampleSink(gr.hier_block2):
    """Keeps millions of samples, by way of a file."""

    def __init__(self, dtype):
        size = np.dtype(dtype).itemsize
        super().__init__("sample_sink", gr.io_signature(1, 1, size), gr.io_signature(0, 0, 0))
        self._file, self._dtype = tempfile.NamedTemporaryFile(), dtype
        self._sink = blocks.file_sink(size, self._file.name)
        self._sink.set_unbuffered(True)
        self.connect(self, self._sink)

    def samples(self):
        return np.fromfile(self._file.name, self._dtype)


def lowpass(samples, hz, rate):
    return signal.oaconvolve(samples, signal.firwin(int(8 * rate / hz) | 1, hz, fs=rate), "valid")


def tuned(samples, hz, rate):
    return samples * np.exp(-2j * np.pi * hz / rate * np.arange(len(samples)))


def frequency_hz(samples, rate):
    return np.angle(samples[1:] * samples[:-1].conj()) * rate / (2 * np.pi)


def phasor(samples, hz, rate):
    """The part of a signal that turns at `hz`. A real sine shows half its amplitude."""
    return np.average(tuned(samples, hz, rate), weights=signal.get_window("blackman", len(samples)))


def assert_waveform_passes(path, standard, rate):
    faults = waveform.faults(np.fromfile(path, "<f4"), standard, rate)
    assert not faults, faults
