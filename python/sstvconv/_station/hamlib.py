# SPDX-License-Identifier: GPL-3.0-or-later
"""A radio, through Hamlib 4. Any call may block for many seconds, so only radio_process.py makes them."""
from __future__ import annotations

import contextlib
import ctypes
import fcntl
import os
import termios
from ctypes import POINTER, byref, c_char_p, c_double, c_int, c_long, c_uint, c_void_p
from typing import Any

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
    "rig_get_conf": (c_int, c_void_p, c_long, c_char_p),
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
CAT_ADVICE = ". Check the baud. Some cables need the option rts_state=ON or dtr_state=ON"


class RadioError(Exception):
    pass


class NoKey(RadioError):
    """The radio is there, but this is no way to key it."""


class Unanswered(RadioError):
    """The port is there, but no radio makes sense on it."""


def has_modem_lines(port: str) -> bool:
    """A virtual port has none, and Hamlib will not open one whose lines it is told to set."""
    with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
        handle = os.open(port, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        stack.callback(os.close, handle)
        fcntl.ioctl(handle, termios.TIOCMGET, bytes(4))
        return True
    return False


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
        self._ports = port, connection["ptt_port"]
        self._on = PTT_ON_DATA if connection["ptt"] == "data" else PTT_ON
        model = NET_RIGCTL if self.remote else DUMMY if self._line_only else int(radio)
        if not port and radio != str(DUMMY):  # Hamlib would try a port of its own choice
            raise RadioError("No port is set for the radio")
        self._library = load_hamlib()
        self._rig = self._library.rig_init(model)
        if not self._rig:
            raise RadioError(f"Hamlib knows no radio number {model}; `rigctl -l` lists them")
        try:
            settings = self._configuration(connection)
            for name, value in {**self._idle_lines(settings), **settings}.items():
                token = self._token(name)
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
            line = connection["ptt_port"]
            if self._line_only or not line or os.path.realpath(line) == os.path.realpath(port):
                line = port  # Hamlib knows one port from another only by its name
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

    def _token(self, name: str) -> int:
        return int(self._library.rig_token_lookup(self._rig, name.encode()))

    def _idle_lines(self, settings: dict[str, str]) -> dict[str, str]:
        """Hamlib leaves a CAT port's RTS and DTR high, and many a cable or radio is keyed by one of them."""
        port, token = settings.get("rig_pathname", ""), self._token("serial_handshake")
        if not token or not has_modem_lines(port):
            return {}
        keying = settings.get("ptt_type") if settings.get("ptt_pathname") == port else None
        if keying == "RTS":  # a handshake would raise it
            return {"serial_handshake": "None", "dtr_state": "OFF"}
        usual = ctypes.create_string_buffer(128)
        self._library.rig_get_conf(self._rig, token, usual)
        idle = {} if keying == "DTR" else {"dtr_state": "OFF"}
        if settings.get("serial_handshake", usual.value.decode()) != "Hardware":
            idle["rts_state"] = "OFF"
        return idle

    def _check(self, code: int, failure: str) -> None:
        if not code:
            return
        cause = CAUSES.get(code, f"Hamlib error {code}")
        if code == IO_ERROR:
            cause = "it is not running there" if self.remote else self._port_trouble() or cause
        elif not self.remote and code in (TIMED_OUT, GARBLED):
            raise Unanswered(f"{failure} {self._name}: {cause}{CAT_ADVICE}")
        raise RadioError(f"{failure} {self._name}: {cause}")

    def _port_trouble(self) -> str:
        barred = [port for port in self._ports if os.path.exists(port) and not os.access(port, os.W_OK)]
        return f"you may not open {barred[0]}; join its group, usually dialout" if barred else ""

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
        if code in (UNIMPLEMENTED, UNAVAILABLE, REJECTED) or (keyed and code not in (0, IO_ERROR)):
            return None
        self._check(code, "Cannot reach")
        return hz.value or None
