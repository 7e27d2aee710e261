# SPDX-License-Identifier: GPL-3.0-or-later
"""A whole station in a process of its own, with a screen and sound cards that are ours alone."""
import contextlib
import functools
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from support.paths import BUILD
from support.sound_server import null_sound_card

STATION = BUILD / "apps" / "sstvconv-station"


@contextlib.contextmanager
def screen():
    """Yields the environment of a small laptop's display."""
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"],
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    with server:
        try:
            yield {"DISPLAY": f":{int(server.stdout.readline())}", "QT_QPA_PLATFORM": "xcb"}
        finally:
            server.terminate()


@contextlib.contextmanager
def sound_cards(*names):
    """Yields the environment of a PulseAudio with these null sinks. NAME.monitor hears what NAME plays."""
    with null_sound_card() as variables:
        for name in names:
            subprocess.run(["pactl", "load-module", "module-null-sink", f"sink_name={name}", "rate=48000",
                            "channels=1", "norewinds=1"], env={**os.environ, **variables}, check=True,
                           stdout=subprocess.DEVNULL)
        yield variables


def home_of(folder):
    """The environment of a user who lives in this folder. Neighbours share a cache, as grcc is slow."""
    return {"HOME": str(folder), "XDG_CONFIG_HOME": str(folder / ".config"), "XDG_RUNTIME_DIR": str(folder),
            "XDG_CACHE_HOME": str(folder.parent / "cache")}


def adif_records(path):
    """Read by the lengths that the fields give, as the standard says."""
    text, records, fields = path.read_text(encoding="ascii"), [], {}
    at = text.index("<EOH>") + len("<EOH>")
    while found := re.compile(r"<(\w+)(?::(\d+))?>").search(text, at):
        at = found.end() + int(found[2] or 0)
        if found[1] == "EOR":
            records.append(fields)
            fields = {}
        else:
            fields[found[1]] = text[found.end():at]
    assert not fields
    return records


class Shack:
    """sstvconv-station. It has the methods of Hands, and close().

    Its sound is in real time, so it must not queue behind a compiler. Linux shares the processor between
    sessions, so it has its own; it also gets a higher priority, where that is allowed.
    """

    def __init__(self, home, environment, *arguments):
        self.home, self.pictures = home, home / "Pictures" / "SSTV"
        answers, theirs = os.pipe()
        self.process = subprocess.Popen(
            [sys.executable, Path(__file__).with_name("station_driver.py"), STATION, *arguments],
            stdin=subprocess.PIPE, pass_fds=[theirs], text=True, cwd=home, start_new_session=True,
            env={**os.environ, **environment, **home_of(home), "ANSWERS": str(theirs)})
        with contextlib.suppress(PermissionError):
            os.setpriority(os.PRIO_PROCESS, self.process.pid, -10)  # its threads, yet to come, inherit this
        os.close(theirs)
        self._answers = open(answers)

    def __getattr__(self, method):
        return functools.partial(self._ask, method)

    def _ask(self, *request):
        print(json.dumps(request, default=str), file=self.process.stdin, flush=True)
        answer, failure = json.loads(self._answers.readline() or '[null, "the station has ended"]')
        assert not failure, failure
        return answer

    def await_text(self, name, part, timeout=120):
        deadline = time.monotonic() + timeout
        while not (self.sees(name) and part in self.text(name)):
            assert time.monotonic() < deadline, f"{name} says '{self.sees(name) and self.text(name)}'"
            time.sleep(0.2)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
        self._answers.close()
