# SPDX-License-Identifier: GPL-3.0-or-later
"""The Signal Display block."""
from __future__ import annotations

import collections
import math
from typing import TYPE_CHECKING

import numpy as np
from gnuradio import gr
from numpy.typing import NDArray

from ..sstvconv_python import _picture_tap

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget

Audio = NDArray[np.float32]

FRAME_S = 0.085  # about a row of the waterfall: 12 Hz between bins
MOST_FRAMES = 32  # that wait for a busy window
SLACK_S = 5  # Python may be busy for this long, as with a large photograph, and hold up no receiver


class AudioTap(gr.sync_block):
    """Keeps the latest frames of sound for the widget."""

    def __init__(self, sample_rate: float) -> None:
        super().__init__("signal_display", [np.float32], None)
        self.length = 1 << round(math.log2(FRAME_S * sample_rate))
        self.frames: collections.deque[Audio] = collections.deque(maxlen=MOST_FRAMES)
        self.set_output_multiple(self.length)

    def work(self, inputs: list[Audio], _: list[Audio]) -> int:
        self.frames.extend(inputs[0].reshape(-1, self.length).copy())
        return len(inputs[0])


class signal_display(gr.hier_block2):
    """Shows the spectrum, waterfall and level of SSTV audio, and a receiver's figures if it is given them."""

    def __init__(self, sample_rate: float = 48000, name: str = "") -> None:
        from gnuradio import blocks

        from .signal_widget import SignalWidget

        if not 8000 <= sample_rate <= 192000:
            raise ValueError(f"the sample rate is {sample_rate:g} Hz; it must be from 8000 to 192000 Hz")
        inputs = gr.io_signature.makev(2, 2, [gr.sizeof_float, 4])
        super().__init__("signal_display", inputs, gr.io_signature(0, 0, 0))
        audio, pictures = AudioTap(sample_rate), _picture_tap()
        slack = blocks.copy(gr.sizeof_float)
        slack.set_min_output_buffer(0, audio.length * math.ceil(SLACK_S * sample_rate / audio.length))
        self.connect((self, 0), slack, audio)
        self.connect((self, 1), pictures)
        self._widget = SignalWidget(audio, pictures, sample_rate, name)

    def widget(self) -> QWidget:
        """The widget, to add to a layout."""
        return self._widget
