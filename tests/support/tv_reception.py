# SPDX-License-Identifier: GPL-3.0-or-later
"""Making composite video for the receiving blocks, and feeding it to them."""
import tempfile

import numpy as np
from gnuradio import blocks, gr, sstvconv

from support.hacktv import bars_picture
from support.streams import chain, run_of, run_source, run_to_end
from support.television import SampleSink


class SampleSource(gr.hier_block2):
    """Plays millions of samples, by way of a file."""

    def __init__(self, samples):
        samples = samples.astype(np.complex64 if np.iscomplexobj(samples) else np.float32)
        super().__init__("sample_source", gr.io_signature(0, 0, 0), gr.io_signature(1, 1, samples.itemsize))
        self._file = tempfile.NamedTemporaryFile()
        samples.tofile(self._file.name)
        self.block = blocks.file_source(samples.itemsize, self._file.name)
        self.connect(self.block, self)


def composite(standard, rate, frames, picture=None):
    """Our own encoder's signal: of colour bars, unless a picture is given."""
    runs = [run_of(bars_picture() if picture is None else picture)] * frames
    sink = SampleSink(np.float32)
    run_to_end(chain(run_source(runs), sstvconv.composite_encoder(standard, rate), sink))
    return sink.samples()


def with_noise(samples, snr_db):
    """White noise, this far below the 0.7 V from black to white."""
    noise = np.random.default_rng(7).standard_normal(len(samples), np.float32)
    return samples + noise * 0.7 * 10 ** (-snr_db / 20)
