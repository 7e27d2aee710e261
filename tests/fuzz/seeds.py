# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the inputs from which a fuzzer starts: seeds.py NAME FOLDER."""
import io
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import soundfile
from PIL import Image

PAGE = Path(__file__).parents[2] / "examples" / "studio" / "card.tti"


def sstvconv(*arguments):
    return subprocess.run(["sstvconv", *map(str, arguments), "-o", "-"], check=True,
                          capture_output=True).stdout


def exif():
    for byte_order in "<>":
        data = Image.Exif()
        data.endian = byte_order
        data.update({0x10F: "maker", 0x112: 6})
        yield data.tobytes()[len(b"Exif\0\0"):]
        file = io.BytesIO()
        Image.new("RGB", (1, 1)).save(file, "webp", exif=data)
        yield file.getvalue()


def y4m():
    for layout, size in (("420jpeg", 17), ("422", 21), ("444", 27), ("mono", 9)):
        header = f"YUV4MPEG2 W3 H3 F30000:1001 Ip A16:15 C{layout} XCOLORRANGE=FULL\n"
        yield header.encode() + 2 * (b"FRAME\n" + bytes(range(size)))
        yield header.replace("Ip", "Im").encode() + 2 * (b"FRAME Ibii\n" + bytes(range(size)))


def wav():
    for container in ("WAV", "WAVEX", "RF64"):
        for subtype in ("PCM_U8", "PCM_16", "PCM_24", "FLOAT"):
            file = io.BytesIO()
            soundfile.write(file, np.eye(20, 2), 8000, subtype, format=container)
            yield file.getvalue()
    yield 2 * file.getvalue()


def sound_parts():
    for container in ("MP3", "OGG", "FLAC", "AIFF"):
        file = io.BytesIO()
        soundfile.write(file, np.sin(np.arange(3000)), 8000, format=container)
        yield 2 * file.getvalue()


def sigmf():
    for datatype in ("cf32_le", "ri16_be", "cu8", "rf64_le"):
        yield json.dumps({"annotations": [{"a": [1.5, None]}], "captures": [{"core:header_bytes": 3}],
                          "global": {"core:datatype": datatype, "core:sample_rate": 1e6,
                                     "core:dataset": "\U0001F4E1.dat", "core:num_channels": 1}}).encode()


def tti():
    return [PAGE.read_bytes(), PAGE.read_text("latin-1").encode("utf-16"), b"plain\r\ntext\n",
            sstvconv("eprom", PAGE, "--format", "binary")]


def intel_hex():
    return [sstvconv("eprom", PAGE, "--format", "hex"), b":020000040000FA\n:0100000041BE\n:00000001FF\n"]


def tv_receiver():
    """Scripts for valid signals: clean for two frames, with a ghost, and brief."""
    clean, ghost = bytes([255, 0, 0, 0, 0, 0]), bytes([255, 15, 190, 70, 0, 0])
    for standard, options in enumerate([0x41, 0x0A, 0x41, 0x8B, 0x01, 0xAF, 0x1A, 0x40]):
        yield bytes([standard, 100 * (options >> 1 & 1), options]) + 16 * clean
        yield bytes([standard + 8, 60, options]) + 2 * clean
    yield bytes([0, 60, 0x83]) + 24 * ghost


def sstv_receiver():
    """Scripts for valid signals: a header or none, a few lines, an ID, and one more of each kind of step."""
    for mode in range(0, 80, 3):
        yield bytes([0, 1, mode, 0, mode, 0, 3, 1, 0, 0, 0])
    for mode in range(0, 80, 7):
        yield bytes([0, 5, mode, 7, 0, 0, 14, mode % 9, mode, 140, 2])


SEEDS = {"exif": exif, "y4m": y4m, "wav": wav, "tti": tti, "hex": intel_hex, "sigmf": sigmf,
         "sound_parts": sound_parts, "sstv_receiver": sstv_receiver, "tv_receiver": tv_receiver}

if __name__ == "__main__":
    folder = Path(sys.argv[2])
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[sys.argv[1]]()):
        (folder / f"seed-{number}").write_bytes(seed)
