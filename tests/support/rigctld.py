# SPDX-License-Identifier: GPL-3.0-or-later
"""Hamlib's dummy radio behind a rigctld of our own, on loopback."""
import socket
import subprocess
import threading

from support.streams import wait_until


class Rigctld:
    def __init__(self, *options):
        with socket.socket() as finder:
            finder.bind(("127.0.0.1", 0))
            self.port = finder.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self._options = options or ("-P", "RIG")
        self._lock = threading.Lock()
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            ["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(self.port), *self._options],
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        wait_until(self._connect)

    def _connect(self):
        assert self.process.poll() is None, "rigctld did not start"
        try:
            with socket.create_connection(("127.0.0.1", self.port)) as connection:
                self._line = connection.makefile("rw")
        except ConnectionRefusedError:
            return False
        return True

    def ask(self, command):
        with self._lock:
            print(command, file=self._line, flush=True)
            return self._line.readline().strip()

    def keyed(self):
        return int(self.ask("t")) != 0

    def kill(self):
        self.process.kill()
        self.process.wait()
        self._line.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()
