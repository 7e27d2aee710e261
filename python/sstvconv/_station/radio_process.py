# SPDX-License-Identifier: GPL-3.0-or-later
"""The process that talks to the radio, through Hamlib 4.

    radio_process.py CONNECTION    lines of `key TICKET`, `hold` and `release` in; its state out, in JSON
    radio_process.py --models      the radios that Hamlib knows, in JSON

It stands apart from the flowgraph so that it can release the key however that ends: its input then closes.
A radio that hangs or a driver that crashes also leaves the flowgraph alone. It imports nothing of ours.
"""
from __future__ import annotations

import contextlib
import ctypes
import json
import os
import select
import signal
import sys
import time
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_long, c_uint, c_void_p
from typing import Any

POLL_S = 1.0  # how often the frequency is read, and a lost radio sought
UNHELD_S = 5.0  # with no `hold` for this long, the flowgraph or its sound card has stopped

# From hamlib/rig.h and riglist.h.
DUMMY, NET_RIGCTL = 1, 2
VFO_CURRENT = 1 << 29
PTT_OFF, PTT_ON, PTT_ON_DATA = 0, 1, 3
CAPS_MAKER, CAPS_MODEL = 1, 2
INVALID, CONFLICT, UNIMPLEMENTED, TIMED_OUT, IO_ERROR = -1, -2, -4, -5, -6
GARBLED, REJECTED, UNAVAILABLE, SWITCHED_OFF = -8, -9, -11, -20
EACH_MODEL = ctypes.CFUNCTYPE(c_int, c_uint, c_void_p)
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "rig_init": (c_void_p, c_uint),
    "rig_token_lookup": (c_long, c_void_p, c_char_p),
    "rig_set_conf": (c_int, c_void_p, c_long, c_char_p),
    "rig_open": (c_int, c_void_p),
    "rig_cleanup": (c_int, c_void_p),
    "rig_set_ptt": (c_int, c_void_p, c_uint, c_int),
    "rig_get_freq": (c_int, c_void_p, c_uint, POINTER(c_double)),
    "rig_list_foreach_model": (c_int, EACH_MODEL, c_void_p),
    "rig_get_caps_cptr": (c_char_p, c_uint, c_int),
}
# Hamlib's own text for an error comes wrapped in its debugging history.
CAUSES = {INVALID: "a setting does not suit it", CONFLICT: "its settings conflict",
          TIMED_OUT: "it does not answer",
          UNIMPLEMENTED: "it cannot do that", UNAVAILABLE: "it cannot do that", REJECTED: "it refused",
          IO_ERROR: "it is not there, or is in use", GARBLED: "its answer makes no sense",
          SWITCHED_OFF: "it is switched off"}


class RadioError(Exception):
    pass


class NoKey(RadioError):
    """The radio is there, but this is no way to key it."""


def load_hamlib() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL("libhamlib.so.4")
        for name, (result, *arguments) in PROTOTYPES.items():
            getattr(library, name).restype = result
            getattr(library, name).argtypes = arguments
    except (OSError, AttributeError) as error:
        raise RadioError(f"Radio control needs Hamlib 4 (libhamlib4 in Debian): {error}") from error
    library.rig_set_debug(0)
    return library


def models() -> list[tuple[int, str]]:
    library, numbers = load_hamlib(), []

    def note(number: int, _: object) -> int:
        numbers.append(number)
        return 1  # go on

    library.rig_load_all_backends()
    library.rig_list_foreach_model(EACH_MODEL(note), None)
    return [(number, " ".join(library.rig_get_caps_cptr(number, part).decode(errors="replace").strip()
                              for part in (CAPS_MAKER, CAPS_MODEL)))
            for number in numbers if number != NET_RIGCTL]


class Radio:
    """An open connection. A keying line with no radio behind it is Hamlib's dummy with that line."""

    def __init__(self, connection: dict[str, Any]) -> None:
        radio, port = connection["radio"], connection["port"]
        self.remote, self._line_only = radio == "rigctld", radio == "serial"
        self._name = (f"rigctld at {port}" if self.remote else f"the serial port {port}" if self._line_only
                      else f"the radio on {port}")
        self._on = PTT_ON_DATA if connection["ptt"] == "data" else PTT_ON
        model = NET_RIGCTL if self.remote else DUMMY if self._line_only else int(radio)
        if not port and radio != str(DUMMY):  # Hamlib would try a port of its own choice
            raise RadioError("No port is set for the radio")
        self._library = load_hamlib()
        self._rig = self._library.rig_init(model)
        if not self._rig:
            raise RadioError(f"Hamlib knows no radio number {model}; `rigctl -l` lists them")
        try:
            for name, value in self._configuration(connection).items():
                token = self._library.rig_token_lookup(self._rig, name.encode())
                if not token or self._library.rig_set_conf(self._rig, token, os.fsencode(value)):
                    raise RadioError(f"Hamlib does not take {name}={value} for this radio")
            self._check(self._library.rig_open(self._rig), "Cannot reach")
        except RadioError:
            self.close()
            raise

    def _configuration(self, connection: dict[str, Any]) -> dict[str, str]:
        ptt, port = connection["ptt"], connection["port"]
        settings = {} if self._line_only else {"rig_pathname": port}
        if self._line_only or ptt in ("rts", "dtr"):
            line = port if self._line_only else connection["ptt_port"] or port
            settings.update(ptt_type="DTR" if ptt == "dtr" else "RTS", ptt_pathname=line)
        elif not self.remote and ptt == "cat":
            settings.update(ptt_type="RIG")
        if self.remote:
            settings.update(timeout="3000", retry="0")  # as it comes, it waits for a minute
        elif connection["baud"] and not self._line_only:
            settings.update(serial_speed=str(connection["baud"]))
        for option in filter(str.strip, connection["options"].split(",")):
            name, _, value = option.partition("=")
            settings[name.strip()] = value.strip()
        return settings

    def _check(self, code: int, failure: str) -> None:
        if code:
            cause = "it is not running there" if self.remote and code == IO_ERROR else CAUSES.get(code)
            raise RadioError(f"{failure} {self._name}: {cause or f'Hamlib error {code}'}")

    def close(self) -> None:
        self._library.rig_cleanup(self._rig)

    def set_key(self, down: bool) -> None:
        code = self._library.rig_set_ptt(self._rig, VFO_CURRENT, self._on if down else PTT_OFF)
        if down and code in (INVALID, UNIMPLEMENTED, UNAVAILABLE):
            advice = "start it with -P RIG, -P RTS or -P DTR" if self.remote else "choose another way"
            raise NoKey(f"Cannot key {self._name}: {advice}")
        self._check(code, "Cannot key" if down else "Cannot release")

    def frequency_hz(self, keyed: bool) -> float | None:
        """Some radios are deaf to commands while they send, so then only a lost rigctld is a fault."""
        if self._line_only or (keyed and not self.remote):
            return None
        hz = c_double()
        code = self._library.rig_get_freq(self._rig, VFO_CURRENT, byref(hz))
        if code in (UNIMPLEMENTED, UNAVAILABLE, REJECTED) or (keyed and code == TIMED_OUT):
            return None
        self._check(code, "Lost")
        return hz.value or None


class Keeper:
    """Keeps the radio's key where it was last asked to be, and up when in doubt."""

    def __init__(self, connection: dict[str, Any]) -> None:
        self._connection = connection
        self._radio: Radio | None = None
        self._wanted = self._keyed = False
        self._maybe_keyed: bool = connection["maybe_keyed"]  # until a release has been acknowledged
        self._ticket = 0
        self._held_at = self._keyed_at = self._polled_at = 0.0
        self._frequency_hz: float | None = None
        self._error = ""

    def obey(self, command: list[str]) -> None:
        self._held_at = time.monotonic()
        if command[0] != "hold":
            self._wanted = command[0] == "key"
        if command[0] == "key":
            self._ticket, self._keyed_at, self._error = int(command[1]), self._held_at, ""

    def tend(self) -> dict[str, Any]:
        now = time.monotonic()
        if self._wanted and now - self._held_at > UNHELD_S:
            self._wanted, self._error = False, "The sound stopped flowing, so the key was released"
        if self._wanted and now - self._keyed_at > self._connection["limit_s"]:
            self._wanted, self._error = False, "The key was released at the time limit"
        try:
            self._act(now)
        except NoKey as error:
            self._wanted = self._maybe_keyed = False
            self._error = str(error)
        except RadioError as error:
            self._wanted = self._keyed = False
            self._frequency_hz, self._error = None, str(error)
            self.finish()
            self._polled_at = time.monotonic()
        doubt = ". The radio may still be transmitting!" if self._maybe_keyed and not self._keyed else ""
        return {"connected": self._radio is not None, "ticket": self._ticket, "keyed": self._keyed,
                "maybe_keyed": self._maybe_keyed, "frequency_hz": self._frequency_hz,
                "error": self._error and self._error + doubt}

    def _act(self, now: float) -> None:
        due = now - self._polled_at >= POLL_S
        if not self._radio:
            if not (due or self._wanted):
                return
            self._radio = Radio(self._connection)
            self._error = ""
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

    def finish(self) -> None:
        """Closes the radio with its key up, by a new connection if the old one will not do it."""
        for _ in range(2):
            with contextlib.suppress(RadioError):
                if self._maybe_keyed:
                    self._radio = self._radio or Radio(self._connection)
                    self._radio.set_key(False)
                    self._maybe_keyed = False
            if self._radio:
                self._radio.close()
                self._radio = None


def serve(connection: dict[str, Any], answers: int) -> None:
    ending: list[int] = []
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
        signal.signal(number, lambda caught, _: ending.append(caught))
    keeper, unread, told = Keeper(connection), b"", None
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


if __name__ == "__main__":
    main()
