# SPDX-License-Identifier: GPL-3.0-or-later
"""How every command reads its arguments, and treats the file that it replaces."""
import os
import stat

import pytest

from support.command import refusal, sstvconv

ENCODE = ["encode", "pattern:bars", "-m", "robot-bw8", "--rate", "8k"]


@pytest.fixture
def recording(tmp_path):
    sstvconv(*ENCODE, "-o", tmp_path / "a.wav")
    return tmp_path / "a.wav"


@pytest.mark.parametrize("words, cause", [
    (["--rwa"], "'--rwa' is unknown"), (["-xo", "a.png"], "'-x' is unknown"),
    (["--raw=1"], "'--raw=1' takes no value"), (["-o"], "'-o' needs a value"),
    (["--mode"], "'--mode' needs a value"), (["--js"], "'--js' is unknown; did you mean --json?"),
    (["--out", "a.png"], "did you mean --output?"), (["--out=a.png"], "'--out' is unknown"),
])
def test_a_mistaken_option_is_named(words, cause):
    assert cause in refusal("decode", "a.wav", *words)


def test_options_and_names_can_be_written_in_the_usual_ways(recording):
    for words in (["--mode=Robot BW8", "--rate=8000", "--output", "-"],
                  ["-mROBOT_BW-8", "--rate", "8e3", "-o-"]):
        sound = sstvconv("encode", *words, "--", "pattern:bars").stdout
        assert sound[-9000:] == recording.read_bytes()[-9000:]


@pytest.mark.parametrize("command", ["encode -m robot36", "tv-encode -s pal --rate 16M"])
def test_the_input_is_never_replaced(recording, command):
    before, link = recording.read_bytes(), recording.with_name("link.wav")
    link.symlink_to(recording)
    assert "would replace the input" in refusal(*command.split(), recording, "-o", link)
    assert recording.read_bytes() == before


def test_a_replaced_file_keeps_its_permissions_and_its_link(recording):
    link = recording.with_name("link.wav")
    link.symlink_to(recording)
    recording.chmod(0o600)
    size = recording.stat().st_size
    sstvconv(*ENCODE, "--repeats", 2, "-o", link)
    assert link.is_symlink() and recording.stat().st_size > size
    assert stat.S_IMODE(recording.stat().st_mode) == 0o600


def test_a_read_only_file_is_not_replaced(recording):
    before = recording.read_bytes()
    recording.chmod(0o444)
    # Without this privilege, root too is held to the permissions.
    wrapper = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    assert "Permission denied" in refusal(*ENCODE, "--repeats", 2, "-o", recording, wrapper=wrapper)
    assert recording.read_bytes() == before


def test_pictures_can_be_sent_to_a_device(recording):
    assert b'"mode": "robot-bw8"' in sstvconv("decode", recording, "-o", os.devnull, "--json").stdout
