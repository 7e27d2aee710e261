# SPDX-License-Identifier: GPL-3.0-or-later
"""The flowgraph's end of radio_process.py. No call here waits for the radio, except close()."""
from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any, Callable, NamedTuple

PROGRAM = [sys.executable, "-I", "-S", "-c",
           "import sys; sys.path.append(sys.argv.pop(1)); from _station.radio_process import main; main()",
           str(Path(__file__).resolve().parents[1])]
CLOSING_S = 10  # after that the process goes on trying to release the key by itself
RESTART_S = 1


class Connection(NamedTuple):
    radio: str = "none"
    port: str = ""
    baud: int = 0
    ptt: str = "cat"
    ptt_port: str = ""
    options: str = ""

    def check(self) -> None:
        if self.radio not in ("none", "rigctld", "serial") and not self.radio.isdecimal():
            raise ValueError(f"no radio is called '{self.radio}'; choose from none, rigctld, serial, "
                             "or a number that `rigctl -l` lists")
        if self.ptt not in ("cat", "data", "rts", "dtr"):
            raise ValueError(f"no way of keying is called '{self.ptt}'; choose from cat, data, rts, dtr")


class RadioState(NamedTuple):
    connected: bool = False
    ticket: int = 0  # of the latest request to key that has been answered
    keyed: bool = False
    maybe_keyed: bool = False
    frequency_hz: float | None = None
    error: str = ""


def known_radios() -> list[tuple[int, str]]:
    """Hamlib's numbers and names, in the order of the names. Raises OSError without Hamlib."""
    done = subprocess.run([*PROGRAM, "--models"], capture_output=True, text=True)
    if done.returncode:
        raise OSError(done.stderr.strip())
    return sorted(((number, name) for number, name in json.loads(done.stdout)),
                  key=lambda radio: radio[1].lower())


class RadioLink:
    """With no radio it starts nothing, and every request to key succeeds, as VOX needs."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.state = RadioState()
        self._changed = changed
        self._lock = threading.Lock()
        self._request: dict[str, Any] | None = None  # the connection that should be open
        self._process: subprocess.Popen[bytes] | None = None
        self._minder: threading.Thread | None = None
        self._ticket = 0
        self._unsent = ""  # a request to key that came while the process was starting
        self._reopened = threading.Event()

    def open(self, connection: Connection, limit_s: float) -> None:
        """Takes the place of the connection before, whose key is released."""
        request = {**connection._asdict(), "limit_s": limit_s, "port": os.path.expanduser(connection.port),
                   "ptt_port": os.path.expanduser(connection.ptt_port)}
        with self._lock:
            self._hang_up(None if connection.radio == "none" else request)
            if self._request and not self._minder:
                self._minder = threading.Thread(target=self._mind, name="radio", daemon=True)
                self._minder.start()
        self._changed()

    def close(self) -> None:
        with self._lock:
            self._hang_up(None)
            minder = self._minder
        if minder:
            minder.join(CLOSING_S)

    def key(self) -> int:
        """Returns the ticket that the state will hold once the radio has answered."""
        with self._lock:
            self._ticket += 1
            if self._request:
                self._tell(f"key {self._ticket}")
            else:
                self.state = RadioState(ticket=self._ticket, keyed=True)
            return self._ticket

    def hold(self) -> None:
        """Says that sound is still flowing. The key is released without it."""
        with self._lock:
            self._tell("hold")

    def release(self) -> None:
        with self._lock:
            self._tell("release")
            self._unsent = ""
            if not self._request:
                self.state = RadioState(ticket=self._ticket)

    def _tell(self, command: str) -> None:
        if self._process and self._process.stdin and not self._process.stdin.closed:
            with contextlib.suppress(OSError):  # the minder hears of its end
                self._process.stdin.write(command.encode() + b"\n")
        elif command.startswith("key"):
            self._unsent = command

    def _hang_up(self, request: dict[str, Any] | None) -> None:
        self._request, self._unsent = request, ""
        self.state = RadioState(ticket=self._ticket)
        self._reopened.set()
        if self._process and self._process.stdin:
            self._process.stdin.close()

    def _mind(self) -> None:
        """Runs one process after another, so that two never share a port. Each inherits a key in doubt."""
        maybe_keyed = False
        while True:
            with self._lock:
                request = self._request
                if not request:
                    self._minder = None
                    return
                self._reopened.clear()
                # In a session of its own, it is spared what the terminal sends to the flowgraph.
                process = self._process = subprocess.Popen(
                    [*PROGRAM, json.dumps({**request, "maybe_keyed": maybe_keyed})], bufsize=0,
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
                unsent, self._unsent = self._unsent, ""
                asked = self._ticket - bool(unsent)  # the last ticket that was not for this process
                if unsent:
                    self._tell(unsent)
            last = RadioState(maybe_keyed=maybe_keyed)
            for line in process.stdout or ():
                self._report(request, last := RadioState(**json.loads(line)))
            crashed = process.wait() != 0
            with self._lock:
                self._process = None
                maybe_keyed = last.maybe_keyed or (crashed and asked != self._ticket != last.ticket)
                for pipe in filter(None, (process.stdin, process.stdout)):
                    pipe.close()
            self._report(request, RadioState(ticket=self._ticket, maybe_keyed=maybe_keyed,
                                             error="Hamlib stopped, and is being started again"))
            self._reopened.wait(RESTART_S)

    def _report(self, request: dict[str, Any], state: RadioState) -> None:
        with self._lock:
            if self._request is not request:
                return
            self.state = state
        self._changed()
