# SPDX-License-Identifier: GPL-3.0-or-later
"""The process that talks to the radio. Its argument is one of:

    CONNECTION    lines of `key TICKET`, `hold` and `release` in; its state out, in JSON
    --models      the radios that Hamlib knows, in JSON

It stands apart from the flowgraph so that it can release the key however that ends: its input then closes.
A radio that hangs or a driver that crashes also leaves the flowgraph alone. It loads no GNU Radio or Qt.
"""
from __future__ import annotations

import contextlib
import json
import os
import select
import signal
import sys
import threading
import time
from typing import Any

from .hamlib import NoKey, Radio, RadioError, Unanswered, models

POLL_S = 1.0  # how often the frequency is read, and a lost radio sought
UNHELD_S = 5.0  # with no `hold` for this long, the flowgraph or its sound card has stopped
STUCK_S = 20  # no driver takes this long to key or release; a new process then takes over
PARTING_S = 1  # a driver may wait half a minute for a radio that is off; closing does not
LONGEST_RETRY_S = 30  # Linux raises RTS and DTR for a moment at each opening, so a mute port is tried seldom
DOUBT = ". The radio may still be transmitting!"


class Keeper:
    """Keeps the radio's key where it was last asked to be, and up when in doubt."""

    def __init__(self, connection: dict[str, Any]) -> None:
        self._connection = connection
        self._radio: Radio | None = None
        self._wanted = self._keyed = False
        self._maybe_keyed: bool = connection["maybe_keyed"]  # until a release has been acknowledged
        self._ticket = 0
        self._held_at = self._keyed_at = self._polled_at = 0.0
        self._retry_s = POLL_S
        self._frequency_hz: float | None = None
        self._error = ""

    def obey(self, command: list[str]) -> None:
        self._held_at = time.monotonic()
        if command[0] != "hold":
            self._wanted = command[0] == "key"
        if command[0] == "key":
            self._ticket, self._keyed_at, self._error = int(command[1]), self._held_at, ""

    def on_duty(self) -> bool:
        return self._wanted or self._maybe_keyed

    def tend(self) -> dict[str, Any]:
        now = time.monotonic()
        if self._wanted and now - self._held_at > UNHELD_S:
            self._wanted, self._error = False, "The sound stopped flowing, so the key was released"
        if self._wanted and now - self._keyed_at > self._connection["limit_s"]:
            self._wanted, self._error = False, "The key was released at the time limit"
        signal.alarm(STUCK_S if self.on_duty() else 0)
        try:
            self._act(now)
        except NoKey as error:
            self._wanted = self._maybe_keyed = False
            self._error = str(error)
        except RadioError as error:
            self._wanted, self._frequency_hz, self._error = False, None, str(error)
            self.finish()
            self._polled_at = time.monotonic()
            mute = isinstance(error, Unanswered)
            self._retry_s = min(2 * self._retry_s, LONGEST_RETRY_S) if mute else POLL_S
        return self.state()

    def state(self) -> dict[str, Any]:
        doubt = DOUBT if self._maybe_keyed and not self._keyed else ""
        return {"connected": self._radio is not None, "ticket": self._ticket, "keyed": self._keyed,
                "maybe_keyed": self._maybe_keyed, "frequency_hz": self._frequency_hz,
                "error": self._error and self._error + doubt}

    def _act(self, now: float) -> None:
        due = now - self._polled_at >= (POLL_S if self._maybe_keyed else self._retry_s)
        fresh = not self._radio
        if fresh and not (due or self._wanted):
            return
        self._radio = self._radio or Radio(self._connection)
        if self._wanted and not self._keyed:
            self._maybe_keyed = True
            self._radio.set_key(True)
            self._keyed = True
        elif self._maybe_keyed and not self._wanted:
            self._radio.set_key(False)
            self._keyed = self._maybe_keyed = False
        elif due:
            self._frequency_hz = self._radio.frequency_hz(self._keyed) or self._frequency_hz
            self._polled_at = time.monotonic()
        if fresh:  # only now, since many drivers open without a word to the radio
            self._error, self._retry_s = "", POLL_S

    def finish(self) -> None:
        """Closes the radio with its key up, by a new connection if the old one will not do it."""
        for _ in range(2):
            with contextlib.suppress(RadioError):
                if self._maybe_keyed:
                    self._radio = self._radio or Radio(self._connection)
                    self._radio.set_key(False)
                    self._maybe_keyed = False
            self._keyed = False
            if self._radio:
                self._radio.close()
                self._radio = None


def leave_if_idle(keeper: Keeper, ending: list[int]) -> None:
    """Once the input has closed, ends the process without waiting for the driver, unless the key needs it."""
    closing = select.poll()
    closing.register(0, select.POLLHUP)
    closing.poll()
    ending.append(0)
    time.sleep(PARTING_S)
    if not keeper.on_duty():
        os._exit(0)


def serve(connection: dict[str, Any], answers: int) -> None:
    ending: list[int] = []
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
        signal.signal(number, lambda caught, _: ending.append(caught))
    keeper, unread, told = Keeper(connection), b"", None
    threading.Thread(target=leave_if_idle, args=(keeper, ending), daemon=True).start()
    try:
        while not ending:
            state = keeper.tend()
            if state != told:
                os.write(answers, json.dumps(state).encode() + b"\n")
                told = state
            if select.select([0], [], [], POLL_S / 4)[0]:
                more = os.read(0, 1 << 16)
                if not more:
                    return
                *lines, unread = (unread + more).split(b"\n")
                for line in lines:  # all of them first, so that a stale `key` is never acted on
                    keeper.obey(line.decode().split())
    except BrokenPipeError:
        pass
    finally:
        keeper.finish()
        with contextlib.suppress(OSError):  # for the next process, or else for whoever reads the terminal
            if keeper.state()["maybe_keyed"]:
                print("Cannot release the key. The radio may still be transmitting!", file=sys.stderr)
        with contextlib.suppress(OSError):
            os.write(answers, json.dumps(keeper.state()).encode() + b"\n")


def main() -> None:
    answers = os.dup(1)
    os.dup2(2, 1)  # what a driver prints must not be taken for an answer
    if sys.argv[1] != "--models":
        serve(json.loads(sys.argv[1]), answers)
        return
    try:
        with open(answers, "w") as listing:
            json.dump(models(), listing)
    except RadioError as missing:
        sys.exit(str(missing))
