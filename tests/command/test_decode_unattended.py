# SPDX-License-Identifier: GPL-3.0-or-later
"""What `decode` saves and says when it is left alone, and when things go wrong around it."""
import json
import os
import re
import resource
import signal
import socket
import subprocess

import numpy as np
import pytest
import soundfile
from PIL import Image

from support.command import refusal, sstvconv
from support.paths import COMMAND
from support.pictures import load, save, scene
from support.streams import psnr

CALLSIGN = '../"N0CALL'


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    """A flat picture in Robot 8, whose PNG is small, and then a scene in Robot 24."""
    folder, parts = tmp_path_factory.mktemp("recording"), []
    for mode, picture in (("robot-bw8", np.zeros((120, 160, 3), np.uint8)), ("robot24", scene(160, 120))):
        sstvconv("encode", save(folder / "a.png", picture), "-m", mode, "--id", CALLSIGN, "-o",
                 folder / "a.wav")
        audio, rate = soundfile.read(folder / "a.wav")
        parts.append(np.pad(audio, rate))
    soundfile.write(folder / "two.wav", np.concatenate(parts), rate)
    return folder / "two.wav"


def test_a_folder_gets_each_picture_by_time_and_mode_with_its_report(recording, tmp_path):
    folder = tmp_path / os.fsdecode(b'a "b"\n\xff \xc3\xa9')
    lines = sstvconv("decode", recording, recording, "-o", f"{folder}/", "--json").stdout.splitlines()
    reports = [json.loads(line) for line in lines]
    assert [report["mode"] for report in reports] == 2 * ["robot-bw8", "robot24"]
    assert sorted(report["file"] for report in reports) == sorted(map(str, folder.iterdir()))
    for report in reports:
        assert list(report) == ["file", "mode", "start", "complete", "snr_db", "offset_hz", "clock_ppm",
                                "station_id", "range", "faults"]
        assert re.fullmatch(rf"[\dT-]+Z_{report['mode']}(-2)?\.png", os.path.basename(report["file"]))
        assert report["station_id"] == Image.open(report["file"]).text["station_id"] == CALLSIGN
    assert reports[0]["start"] == pytest.approx(1.91, abs=0.01)


def test_a_bad_file_does_not_stop_the_rest(recording, tmp_path):
    assert "missing.wav" in refusal("decode", "missing.wav", recording, "-o", "a.png", cwd=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a-2.png", "a.png"]


def listen_to_most_of(recording, folder):
    """Leaves a decoder waiting on a pipe, in the middle of the second picture."""
    process = subprocess.Popen([COMMAND, "decode", "-", "-o", folder / "a.png"], stdin=subprocess.PIPE,
                               stdout=subprocess.DEVNULL)
    wav = recording.read_bytes()
    process.stdin.write(wav[:len(wav) * 3 // 4])
    process.stdin.flush()
    return process


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_saves_the_picture_in_progress(recording, tmp_path, stop):
    with listen_to_most_of(recording, tmp_path) as process:
        process.send_signal(stop)
        assert process.wait(60) == 0
    assert psnr(load(tmp_path / "a-2.png")[:50], scene(160, 120)[:50]) > 30
    assert Image.open(tmp_path / "a-2.png").text["complete"] == "false"


def test_an_input_that_fails_is_an_error_and_its_picture_is_saved(recording, tmp_path):
    ours, theirs = socket.socketpair()
    theirs.send(b"?")  # a socket that is closed with this unread resets the connection
    with theirs, subprocess.Popen([COMMAND, "decode", "-", "-o", tmp_path / "a.png"], stdin=theirs,
                                  stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        with ours:
            ours.sendall(recording.read_bytes()[:500_000])
        assert b"cannot read standard input" in process.stderr.read()
    assert process.returncode == 2 and Image.open(tmp_path / "a.png").text["complete"] == "false"


def test_a_killed_decoder_leaves_only_whole_pictures(recording, tmp_path):
    with listen_to_most_of(recording, tmp_path) as process:
        process.kill()
    assert [load(path).shape for path in tmp_path.iterdir()] == [(120, 160, 3)]


def test_a_full_disk_leaves_no_half_picture_and_the_decoder_goes_on(recording, tmp_path):
    def nearly_full():
        resource.setrlimit(resource.RLIMIT_FSIZE, (12000, 12000))

    done = sstvconv("decode", recording, recording, "-o", "a.png", "--json", status=2, cwd=tmp_path,
                    preexec_fn=nearly_full)
    assert [json.loads(line)["file"] for line in done.stdout.splitlines()] == ["a.png", None, "a-2.png", None]
    assert done.stderr.count(b"cannot write") == 2
    assert [load(path).shape for path in tmp_path.iterdir()] == 2 * [(120, 160, 3)]


def test_a_closed_pipe_loses_no_picture(recording, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([COMMAND, "decode", recording, "-o", "a.png"], stdout=writer,
                          stderr=subprocess.PIPE, cwd=tmp_path)
    os.close(writer)
    assert done.returncode == 2 and b"standard output" in done.stderr
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("arguments, cause", [
    (["-o", "file/a.png"], "Not a directory"), (["-o", "file/folder/"], "cannot make the folder"),
    (["-o", "a.gif"], ".png"), (["--mode", "martin9"], "martin1, martin2"), (["--fast"], "unknown"),
])
def test_what_cannot_work_is_refused_at_once(recording, tmp_path, arguments, cause):
    (tmp_path / "file").touch()
    assert cause in refusal("decode", recording, *arguments, cwd=tmp_path)


def test_a_terminal_gets_a_progress_bar(recording, tmp_path):
    screen, terminal = os.openpty()
    subprocess.run([COMMAND, "decode", recording], stderr=terminal, stdout=subprocess.DEVNULL, cwd=tmp_path,
                   check=True)
    assert re.search(rb"decoding \[[# ]+\] +\d+%", os.read(screen, 4096))
    os.close(terminal)
    os.close(screen)
