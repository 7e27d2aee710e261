# SPDX-License-Identifier: GPL-3.0-or-later
"""Choosing the sound card, by the names that ALSA takes."""
from __future__ import annotations

import contextlib
import os
import re
import subprocess
from pathlib import Path

from PyQt5.QtWidgets import QDialog, QFormLayout, QWidget

from .settings import Settings
from .widgets import Label, chooser, ok_and_cancel

DIRECTIONS = {"input": ("From the radio", "sources", "capture"),
              "output": ("To the radio", "sinks", "playback")}


def devices(direction: str) -> dict[str, str]:
    """Each device's description. Those of PulseAudio or PipeWire come first, as they can be shared."""
    _, pulse_kind, alsa_kind = DIRECTIONS[direction]
    found = {"default": "The computer's default"}
    with contextlib.suppress(OSError, subprocess.SubprocessError):
        listing = subprocess.run(["pactl", "list", pulse_kind], capture_output=True, errors="replace",
                                 timeout=5, env={**os.environ, "LC_ALL": "C.UTF-8"}).stdout
        for name, description in re.findall(r"^\tName: (.*)\n\tDescription: (.*)", listing, re.M):
            twins = listing.count(f"\tDescription: {description}\n") > 1  # as two radios' cards often are
            found[f"pulse:{name}"] = f"{description} ({name})" if twins else description
    with contextlib.suppress(OSError):
        listing = Path("/proc/asound/pcm").read_text(errors="replace")
        for card, device, name, rest in re.findall(r"^(\d+)-(\d+): ([^:]*):(.*)", listing, re.M):
            if alsa_kind in rest:  # a card's number follows the order of plugging in, and its id does not
                card_id = Path(f"/proc/asound/card{int(card)}/id").read_text().strip()
                found[f"plughw:{card_id},{int(device)}"] = f"{card_id}: {name.strip()} (not shared)"
    return found


def choose_devices(settings: Settings, parent: QWidget | None, problem: str = "") -> bool:
    """False if the user cancels."""
    dialog = QDialog(parent)
    dialog.setWindowTitle("Sound card")
    form = QFormLayout(dialog)
    if problem:
        label = Label(name="sound_problem")
        label.setWordWrap(True)
        label.say(problem, alarm=True)
        form.addRow(label)
    boxes = {name: chooser(name, devices(name), settings[name]) for name in DIRECTIONS}
    for direction, box in boxes.items():
        form.addRow(DIRECTIONS[direction][0], box)
    form.addRow(ok_and_cancel(dialog))
    if not dialog.exec():
        return False
    settings.save(**{direction: box.currentData() for direction, box in boxes.items()})
    return True
