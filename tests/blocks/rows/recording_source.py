# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import soundfile

INPUTS = ""
ARGUMENTS = {"path": "a.wav", "repeat": True}


def prepare():
    soundfile.write("a.wav", np.zeros(44100), 44100)
