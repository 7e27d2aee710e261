# SPDX-License-Identifier: GPL-3.0-or-later
"""A log in ADIF's text form, which logging programs import."""
from __future__ import annotations

import os
from pathlib import Path

HEADER = b"Contacts made with gr-sstvconv\n<ADIF_VER:5>3.1.4 <PROGRAMID:11>gr-sstvconv <EOH>\n"

# The name and edges in MHz of each of ADIF's bands from 160 m to 3 cm.
BANDS = (("160m", 1.8, 2), ("80m", 3.5, 4), ("60m", 5.06, 5.45), ("40m", 7, 7.3), ("30m", 10.1, 10.15),
         ("20m", 14, 14.35), ("17m", 18.068, 18.168), ("15m", 21, 21.45), ("12m", 24.89, 24.99),
         ("10m", 28, 29.7), ("6m", 50, 54), ("4m", 70, 71), ("2m", 144, 148), ("1.25m", 222, 225),
         ("70cm", 420, 450), ("33cm", 902, 928), ("23cm", 1240, 1300), ("13cm", 2300, 2450),
         ("9cm", 3300, 3500), ("6cm", 5650, 5925), ("3cm", 10000, 10500))


def band(mhz: float) -> str:
    return next((name for name, low, high in BANDS if low <= mhz <= high), "")


def record(fields: dict[str, str]) -> bytes:
    """A field gives its own length, so nothing in it needs escaping. ADIF has only printable ASCII."""
    plain = {name: "".join(letter if " " <= letter <= "~" else "?" for letter in value)
             for name, value in fields.items() if value}
    return "".join(f"<{name}:{len(value)}>{value} " for name, value in plain.items()).encode() + b"<EOR>\n"


def write(path: Path, new: bytes, in_place_of: bytes = b"") -> None:
    """Appends a record. It may take the place of the last one, but no other is ever touched."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    with open(path, "r+b") as log:
        start = log.seek(max(log.seek(0, os.SEEK_END) - len(in_place_of), 0))
        if log.read() != in_place_of:
            raise OSError("another program has changed it")
        log.seek(start)
        log.write(new if start else HEADER + new)
        log.truncate()
        log.flush()
        os.fsync(log.fileno())
