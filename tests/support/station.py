# SPDX-License-Identifier: GPL-3.0-or-later
"""Running an example that has a sound card or a radio.

ALSA's file plug-in stands in for the sound card. What the example plays or transmits goes into a pipe, so
it gets no further than the test has read, and nothing is lost however slow any thread is.
"""
import os
import shutil
import textwrap
import threading

import numpy as np
from scipy.io import wavfile

from support.command import sstvconv
from support.grc import drive_flowgraph
from support.paths import ROOT

AUDIO_RATE, FULL_SCALE = 48000, 2 ** 31
SOUND_CARD = """pcm.!default {
    type asym
    playback.pcm { type file; slave.pcm null; format raw; file "speaker" }
    capture.pcm { type file; slave.pcm null; format raw; file "/dev/null"; infile "heard" }
}"""
PRELUDE = f"""
import glob, sys
sys.path.append({str(ROOT / "tests")!r})
import numpy as np
from support.panel import items_read, shown, status
from support.station import Pipe, send_one_picture
speaker, air = Pipe("speaker", {AUDIO_RATE}, 4), Pipe("air", top.samp_rate, 2)
"""


class Pipe:
    def __init__(self, name, sample_rate, sample_size):
        self._name, self._rate, self._size = name, sample_rate, sample_size
        self._file = open(name, "rb")
        self.samples_read = 0

    def skip(self, seconds):
        """Lets this much more be written, and returns its bytes."""
        count = round(seconds * self._rate)
        self.samples_read += count
        return self._file.read(count * self._size)

    def keep(self, seconds):
        """The same, into the file NAME.kept."""
        self._append(self.skip(seconds))

    def keep_first_sound(self):
        """Skips silence, and keeps the moment in which it ends."""
        while not any(moment := self.skip(0.01)):
            pass
        self._append(moment)

    def skip_the_rest(self):
        def drain():
            while self._file.read(1 << 16):
                pass
        threading.Thread(target=drain, daemon=True).start()

    def _append(self, data):
        with open(f"{self._name}.kept", "ab") as kept:
            kept.write(data)


def send_one_picture(top, speaker, seconds):
    """Keeps a picture of this length, and switches off rather than wait for a live video to catch up."""
    top.set_transmit(True)
    speaker.keep_first_sound()
    end = speaker.samples_read + seconds * AUDIO_RATE
    while top.modulator.nitems_written(0) < end:
        speaker.keep(0.01)
    top.set_transmit(False)
    speaker.keep((end - speaker.samples_read) / AUDIO_RATE + 1)


class Station:
    """A folder with what the sound card hears, and with what has been kept from the pipes."""

    def __init__(self, folder):
        self.folder = folder
        for pipe in ("speaker", "air"):
            os.mkfifo(folder / pipe)
        (folder / ".asoundrc").write_text(SOUND_CARD)
        (folder / ".gnuradio").mkdir()
        (folder / ".gnuradio" / "config.conf").write_text("[audio]\naudio_module = alsa\n")
        self.hear([])

    def hear(self, audio):
        """Sets what the sound card hears. Silence follows it."""
        (np.append(audio, np.zeros(5 * AUDIO_RATE)) * FULL_SCALE).astype("<i4").tofile(self.folder / "heard")

    def hear_sstv(self, picture, mode, *options):
        sstvconv("encode", picture, "-m", mode, "--rate", AUDIO_RATE, "-o", self.folder / "sent.wav",
                 *options)
        self.hear(wavfile.read(self.folder / "sent.wav")[1] / 2 ** 15)

    def run(self, script, steps, **parameters):
        """Runs steps, as drive_flowgraph() does, with the Pipes `speaker` and `air` at hand."""
        if script.parent != self.folder:
            script = shutil.copy(script, self.folder)
        steps = PRELUDE + textwrap.dedent(steps) + "\nspeaker.skip_the_rest()\nair.skip_the_rest()"
        # Both ends of each pipe are held open, so that nothing waits to open the other.
        with open(self.folder / "speaker", "r+b", 0), open(self.folder / "air", "r+b", 0):
            drive_flowgraph(script, steps, timeout=600, **parameters)

    def played(self):
        return np.fromfile(self.folder / "speaker.kept", "<i4") / FULL_SCALE

    def transmitted(self):
        return np.fromfile(self.folder / "air.kept", np.int8).reshape(-1, 2)

    def decode(self, audio, rate=AUDIO_RATE):
        """The file of the first picture in the audio."""
        wavfile.write(self.folder / "audio.wav", rate, np.float32(audio))
        sstvconv("decode", self.folder / "audio.wav", "-o", self.folder / "decoded.png")
        return self.folder / "decoded.png"
