# SPDX-License-Identifier: GPL-3.0-or-later
"""The Audio Monitor block."""
from __future__ import annotations

import collections
import threading
from typing import TYPE_CHECKING, Any

import numpy as np
from gnuradio import gr

if TYPE_CHECKING:
    from PyQt5.QtWidgets import QWidget

CARD_RATE = 48000  # every sound card has it
VOLUME = 0.3  # slow scan is shrill
PIECES_PER_SECOND = 25  # small enough that scopes move smoothly, and that a knob is heard at once
CUSHION_S = 0.2  # of silence to start with, so that a late piece does not leave the card dry
LONGEST_QUEUE_S = 1  # a card that falls further behind loses the oldest sound


class Queue(gr.sync_block):
    """A source of what another flowgraph has put in."""

    def __init__(self, sample_rate: float) -> None:
        super().__init__("queue", None, [np.float32])
        self._pieces: collections.deque[Any] = collections.deque(maxlen=LONGEST_QUEUE_S * PIECES_PER_SECOND)
        self._piece = np.zeros(round(CUSHION_S * sample_rate), np.float32)
        self._arrived = threading.Condition()

    def put(self, samples: Any) -> None:
        with self._arrived:
            self._pieces.append(VOLUME * np.clip(np.nan_to_num(samples), -1, 1))
            self._arrived.notify()

    def work(self, _: Any, outputs: Any) -> int:
        with self._arrived:
            if not self._piece.size and self._arrived.wait_for(lambda: bool(self._pieces), 0.1):
                self._piece = self._pieces.popleft()
        count = min(len(self._piece), len(outputs[0]))
        outputs[0][:count], self._piece = self._piece[:count], self._piece[count:]
        return count


class Loudspeaker(gr.sync_block):
    """Plays its input while it is switched on.

    The sound card is in a flowgraph of its own. So a machine without one can run this block, and opening
    or closing the card loses nothing from the buffers of the flowgraph that it listens to.
    """

    def __init__(self, sample_rate: float, device: str) -> None:
        super().__init__("loudspeaker", [np.float32], None)
        self._sample_rate, self._device = sample_rate, device
        self._player: Any = None
        self._queue: Queue | None = None

    def switch(self, on: bool) -> None:
        """Raises RuntimeError if the sound card cannot be opened."""
        if self._player is not None:
            self._player.stop()
            self._player.wait()
            self._player = self._queue = None
        if on:
            from gnuradio import audio
            from gnuradio.filter import pfb

            player, queue = gr.top_block("audio_monitor"), Queue(self._sample_rate)
            player.connect(queue, pfb.arb_resampler_fff(CARD_RATE / self._sample_rate),
                           audio.sink(CARD_RATE, self._device))
            player.start()
            self._player, self._queue = player, queue

    def work(self, inputs: Any, _: Any) -> int:
        queue = self._queue
        if queue is not None:
            queue.put(inputs[0])
        return len(inputs[0])


class audio_monitor(gr.hier_block2):
    """Holds audio to real time, as a Throttle does, and plays it while its check box is ticked."""

    def __init__(self, sample_rate: float = 48000, label: str = "Listen", device: str = "",
                 parent: QWidget | None = None) -> None:
        # Imported here, so that the other blocks work on a machine without Qt.
        from gnuradio import blocks
        from PyQt5.QtWidgets import QCheckBox

        from ._widget import application_for

        if not 1000 <= sample_rate <= 192000:
            raise ValueError(f"the sample rate is {sample_rate:g} Hz; it must be from 1000 to 192000")
        application = application_for("audio_monitor")
        size = gr.sizeof_float
        super().__init__("audio_monitor", gr.io_signature(1, 1, size), gr.io_signature(1, 1, size))
        self._throttle = blocks.throttle(size, sample_rate, True)
        self._loudspeaker = Loudspeaker(sample_rate, device)
        for block in self._throttle, self._loudspeaker:
            block.set_max_noutput_items(round(sample_rate / PIECES_PER_SECOND))
        self.connect(self, self._throttle, self)
        self.connect(self._throttle, self._loudspeaker)

        self._device = device
        self._box = QCheckBox(label, parent)
        self._box.toggled.connect(self._listen)
        application.aboutToQuit.connect(lambda: self._loudspeaker.switch(False))

    def widget(self) -> QWidget:
        """The check box, to add to a layout."""
        return self._box

    def _listen(self, on: bool) -> None:
        from ._notices import post_notice

        try:
            self._loudspeaker.switch(on)
        except RuntimeError:  # its text is only the name of the driver
            self._box.setChecked(False)
            post_notice("audio_monitor", f"cannot open the sound card '{self._device or 'default'}'; "
                                         "see that there is one, and that no other program holds it")
