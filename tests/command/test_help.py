# SPDX-License-Identifier: GPL-3.0-or-later
"""Help, the man page and completion."""
import re
import subprocess

import pytest

from support.command import refusal, sstvconv
from support.paths import BUILD, COMMAND, ROOT

COMMANDS = ["decode", "encode", "modes", "tv-encode", "tv-decode", "eprom"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples_and_the_manuals_have_every_option(command):
    text = sstvconv(command, "--help").stdout.decode()
    assert f"  sstvconv {command}" in text.partition("Example")[2]
    man_page = (BUILD / "apps" / "sstvconv.1").read_text().replace("\\-", "-")
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    for option in re.findall(r"^ +(?:-., )?(--[a-z-]+)", text, re.MULTILINE):
        assert option in man_page and option in manual


def test_an_unknown_command_gets_the_choices():
    assert ", ".join(COMMANDS) in refusal("transmogrify")


@pytest.mark.parametrize("typed, offered", [
    ("tv", ["tv-encode", "tv-decode"]), ("decode --j", ["--json"]),
    ("encode -m pd1", ["pd120", "pd160", "pd180"]),
    ("tv-decode -s sec", ["secam"]), ("tv-encode --format cs", ["cs16", "cs8"]), ("encode --fit p", ["pad"]),
])
def test_completion(typed, offered):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
              '_sstvconv "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
    done = subprocess.run(["bash", "-c", script, ROOT / "apps" / "completion.bash", COMMAND, *typed.split()],
                          capture_output=True, text=True, timeout=60)
    assert done.stdout.split() == offered
