# SPDX-License-Identifier: GPL-3.0-or-later
"""Running the sstvconv command."""
import subprocess

from support.paths import COMMAND


def sstvconv(*arguments, status=0, timeout=120, wrapper=(), **options):
    """Runs the command, checks its exit status, and returns the process, with output as bytes."""
    words = [*wrapper, COMMAND, *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, timeout=timeout, **options)
    assert done.returncode == status, done.stderr.decode(errors="replace")
    return done


def refusal(*arguments, **options):
    """The one line with which the command refuses these arguments."""
    lines = sstvconv(*arguments, status=2, **options).stderr.decode().splitlines()
    assert len(lines) == 1, lines
    return lines[0]
