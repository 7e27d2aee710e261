# SPDX-License-Identifier: GPL-3.0-or-later
"""A plain demodulator that is told the timing, for checking what the blocks send."""
import tempfile

import numpy as np
from gnuradio import blocks, gr
from scipy.signal import hilbert

from support.streams import chain, cut_buffers, run_of, run_source, run_to_end

RATE = 8000


def audio_of(block, runs, seed=None):
    """All that a block with one picture input and one audio output makes of some runs."""
    size = block.output_signature().sizeof_stream_item(0)
    with tempfile.NamedTemporaryFile() as file:
        source, sink = run_source(runs), blocks.file_sink(size, file.name)
        if seed is not None:
            cut_buffers(seed, source, block)
        run_to_end(chain(source, block, sink))
        sink.close()
        return np.fromfile(file.name, np.float32 if size == gr.sizeof_float else np.complex64)


def video(pictures, frame_rate):
    return [run_of(picture, time=frame / frame_rate, frame_rate=float(frame_rate))
            for frame, picture in enumerate(pictures)]


def frequency(audio, rate=RATE):
    """In Hz. Element n is the mean from sample n to sample n + 1."""
    analytic = audio if np.iscomplexobj(audio) else hilbert(audio)
    return np.angle(analytic[1:] * analytic[:-1].conj()) * rate / (2 * np.pi)


def tones_at(audio, times_s, rate=RATE):
    hz = frequency(audio, rate)
    return np.interp(np.asarray(times_s) * rate - 0.5, np.arange(len(hz)), hz)


def grey_lines(audio, lines=120, line_s=1 / 15, sync_s=0.005, pixels=120, start_s=0.0, rate=RATE):
    """The lines of a monochrome mode, from 0 for black to 255 for white."""
    across = sync_s + (np.arange(pixels) + 0.5) * (line_s - sync_s) / pixels
    return (tones_at(audio, start_s + line_s * np.arange(lines)[:, None] + across, rate) - 1500) * 255 / 800
