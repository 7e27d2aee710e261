# SPDX-License-Identifier: GPL-3.0-or-later
"""Working an example's controls, and looking at its displays.

The throttles in the example's Audio Monitors become gates, so its signal goes no further than the test
has played it, however fast or slow any thread is.
"""
import textwrap
import threading
from unittest import mock

import numpy as np
from gnuradio import blocks, gr, sstvconv
from PyQt5.QtWidgets import QAbstractButton, QLabel

from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT

PRELUDE = f"""
import sys
sys.path.append({str(ROOT / "tests")!r})
import numpy as np
from support.panel import Panel
panel = Panel(top, wait)
top, play, until, probe = panel.top, panel.play, panel.until, panel.probe
rgb, grey = panel.rgb, panel.grey
"""
LEFT_OVER = 512  # items that a block may keep waiting until more come


def work_panel(name, steps, folder):
    """Runs steps, as drive_flowgraph() does, on examples/NAME.grc, with a Panel's methods at hand."""
    script = compile_flowgraph(ROOT / "examples" / f"{name}.grc", folder)
    output = drive_flowgraph(script, PRELUDE + textwrap.dedent(steps), timeout=600)
    assert ":error:" not in output and "choose from" not in output, output


def shown(display):
    """The latest picture to reach a Picture Display, or black if none has."""
    display.widget()._poll()
    image = display.widget()._screen._image
    if image.isNull():
        return np.zeros((256, 256, 3), int)
    pixels = np.frombuffer(image.constBits().asstring(image.byteCount()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4)[..., 2::-1].astype(int)


def status(display):
    """The line under a Picture Display's latest picture."""
    display.widget()._poll()
    return display.widget()._status.text()


def texts(window):
    """All that the window's labels say."""
    return "\n".join(label.text() for label in window.findChildren(QLabel) if label.isVisible())


def click(window, text):
    """Clicks the one button or check box whose text starts so."""
    (button,) = (button for button in window.findChildren(QAbstractButton) if button.text().startswith(text))
    assert button.isVisible() and button.isEnabled()
    button.click()


def items_read(block, port=0):
    return streaming_part(block).nitems_read(port)


def streaming_part(block):
    if isinstance(block, sstvconv.picture_display):
        return block.widget()._tap
    return block._throttle if isinstance(block, sstvconv.audio_monitor) else block


class Gate(gr.sync_block):
    """Takes a throttle's arguments, and passes only as much as it has been told to."""

    def __init__(self, _item_size, sample_rate, *_):
        super().__init__("gate", [np.float32], [np.float32])
        self._rate, self._allowed, self._opened = sample_rate, 0, threading.Event()

    def allow(self, seconds):
        self._allowed += round(seconds * self._rate)
        self._opened.set()

    def is_shut(self):
        return self.nitems_written(0) == self._allowed

    def work(self, inputs, outputs):
        self._opened.clear()
        count = min(len(outputs[0]), self._allowed - self.nitems_written(0))
        if count == 0:
            self._opened.wait(0.05)
        outputs[0][:count] = inputs[0][:count]
        return count


class Panel:
    """A fresh copy of a running example. It starts when it is first played."""

    def __init__(self, example, wait):
        example.stop()
        example.wait()
        self._wait, self._started, self._wires = wait, False, []
        wires = self._wires

        class Traced(type(example)):
            def connect(self, *ends):
                wires.append(ends)
                super().connect(*ends)

        with mock.patch.object(blocks, "throttle", Gate):
            self.top = Traced()
        self._gates = [block._throttle for block in vars(self.top).values()
                       if isinstance(block, sstvconv.audio_monitor)]

    def play(self, seconds):
        """Lets this much more of the signal through."""
        if not self._started:
            self.top.start()
            self._started = True
        for gate in self._gates:
            gate.allow(seconds)
        self._wait(lambda: all(gate.is_shut() for gate in self._gates))

    def until(self, condition):
        """Plays on until the condition holds."""
        self._wait(lambda: self.play(0.25) or condition())

    def rgb(self, display):
        """What a Picture Display shows of all that has been played."""
        self._catch_up(display)
        return shown(display)

    def grey(self, display):
        return self.rgb(display)[..., 1]

    def probe(self, block, length, port=0, dtype=np.float32):
        """Returns a function that plays on, and gives a new piece of a port's stream.

        The pieces follow one another from the first item. Call this before playing.
        """
        pieces = blocks.stream_to_vector(np.dtype(dtype).itemsize, length)
        latest = (blocks.probe_signal_vf if dtype == np.float32 else blocks.probe_signal_vc)(length)
        self.top.connect((block, port), (pieces, 0))
        self.top.connect((pieces, 0), (latest, 0))

        def piece():
            self.play(0)
            begun = streaming_part(block).nitems_written(port) // length + 1
            self.until(lambda: latest.nitems_read(0) > begun)
            return np.array(latest.level())
        return piece

    def _catch_up(self, block):
        """Waits for a block to take what has passed the gates. False if none of that comes its way."""
        if streaming_part(block) in self._gates:
            return True
        fed = False
        for (source, output), (sink, port) in self._wires:
            if sink is block and self._catch_up(source):
                left_over = 0 if isinstance(sink, sstvconv.picture_display) else LEFT_OVER
                sent = streaming_part(source).nitems_written(output) - left_over
                self._wait(lambda: items_read(sink, port) >= sent)
                fed = True
        return fed
