# SPDX-License-Identifier: GPL-3.0-or-later
"""Colour bars and a tone as hacktv sends them, and how near a received picture is to those bars."""
import functools
import subprocess
import tempfile

import numpy as np
from PIL import Image

from support.paths import needs_program

BARS = 191 * np.array([[1, 1, 1], [1, 1, 0], [0, 1, 1], [0, 1, 0],
                       [1, 0, 1], [1, 0, 0], [0, 0, 1], [0, 0, 0]])
TONE_HZ = 1000


def needs_hacktv(test):
    return needs_program("hacktv")(needs_program("ffmpeg")(test))


def bars_picture(width=768, height=576):
    return np.repeat(BARS, width // 8, 0)[None].repeat(height, 0).astype(np.uint8)


@functools.cache
def source_folder():
    folder = tempfile.TemporaryDirectory()
    Image.fromarray(bars_picture()).save(f"{folder.name}/bars.png")
    subprocess.run(["ffmpeg", "-v", "error", "-loop", "1", "-i", "bars.png",
                    "-f", "lavfi", "-i", f"sine={TONE_HZ}", "-t", "1",
                    "-c:v", "ffv1", "-pix_fmt", "bgr0", "-c:a", "pcm_s16le", "bars.mkv"],
                   cwd=folder.name, check=True)
    return folder


def hacktv(mode, rate, *options, seconds=0.15):
    """A mode's samples: float for the unmodulated modes, and otherwise complex."""
    dtype = np.dtype(np.float32 if mode in ("pal", "ntsc", "secam") else np.complex64)
    words = ["hacktv", "-o", "file:-", "-m", mode, "-s", str(int(rate)), "-t", "float", "--gamma", "1.0",
             *options, "ffmpeg:bars.mkv"]
    with subprocess.Popen(words, cwd=source_folder().name, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        data = process.stdout.read(int(seconds * rate) * dtype.itemsize)
        process.kill()
    return np.frombuffer(data, dtype)


def bar_error(picture):
    """The worst error of any channel of any bar, each averaged over its middle third."""
    height, width = picture.shape[:2]
    bars = picture[height // 4:3 * height // 4].mean(0).reshape(8, width // 8, 3)
    return abs(bars[:, width // 24:width // 12].mean(1) - BARS).max()


def tone_sinad_db(audio, rate=48000):
    """The tone against all else in the second half of the audio."""
    audio = audio[len(audio) // 2:]
    phase = 2 * np.pi * TONE_HZ / rate * np.arange(len(audio))
    basis = np.column_stack([np.sin(phase), np.cos(phase), np.ones(len(audio))])
    fitted = basis @ np.linalg.lstsq(basis, audio, rcond=None)[0]
    return 20 * np.log10(fitted.std() / (audio - fitted).std())
