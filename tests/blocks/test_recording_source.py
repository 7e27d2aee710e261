# SPDX-License-Identifier: GPL-3.0-or-later
import os

import numpy as np
import pytest
import soundfile
from gnuradio import blocks, sstvconv

from support.command import sstvconv as command
from support.pictures import load, save, scene
from support.pipes import returns, stops
from support.streams import chain, post, psnr, run_to_end, running, wait_until


def tone(rate, seconds=1):
    return 0.5 * np.sin(2 * np.pi * 1900 * np.arange(int(seconds * rate)) / rate)


def play(source, *stages):
    sink = blocks.vector_sink_f()
    run_to_end(chain(source, *stages, sink))
    return np.array(sink.data())


@pytest.mark.parametrize("name, rate", [("a.wav", 8000), ("a.wav", 48000), ("a.flac", 44100),
                                        ("a.wav", 192000)])
def test_any_rate_comes_at_the_flowgraphs(tmp_path, name, rate):
    soundfile.write(tmp_path / name, np.column_stack([0 * tone(rate), tone(rate)]), rate)
    samples = play(sstvconv.recording_source(str(tmp_path / name), 48000))
    assert len(samples) == 48000 and abs(samples - tone(48000))[500:-500].max() < 3e-4


def test_a_recording_at_another_rate_gives_its_picture(tmp_path):
    command("encode", save(tmp_path / "sent.png", scene(160, 120)), "-m", "robot24", "--rate", 11025, "-o",
            tmp_path / "a.ogg")
    run_to_end(chain(sstvconv.recording_source(str(tmp_path / "a.ogg"), 16000), sstvconv.sstv_receiver(16000),
                     sstvconv.picture_sink(str(tmp_path / "a.png"))))
    assert psnr(load(tmp_path / "a.png"), scene(160, 120)) > 30


def test_a_repeat_leaves_no_gap(tmp_path):
    soundfile.write(tmp_path / "a.wav", tone(8000, 0.1), 8000, "FLOAT")
    samples = play(sstvconv.recording_source(str(tmp_path / "a.wav"), 8000, True), blocks.head(4, 4000))
    assert samples == pytest.approx(tone(8000, 0.5), abs=1e-6)


def test_live_it_is_silent_between_files_and_a_bad_path_changes_nothing(tmp_path, capfd):
    soundfile.write(tmp_path / "a.wav", np.full(800, 0.5), 8000)
    source, sink = sstvconv.recording_source("", 8000, live=True), blocks.vector_sink_f()
    with running(chain(source, sink)):
        wait_until(sink.data)
        post(source, "path", str(tmp_path / "a.wav"))
        post(source, "path", str(tmp_path / "missing.wav"))
        wait_until(lambda: sum(data := sink.data()) == 400 and data[-1] == 0)
    assert sink.data()[0] == 0 and "missing.wav" in "".join(capfd.readouterr())


def test_damage_is_bridged_and_logged(tmp_path, capfd):
    soundfile.write(path := tmp_path / "a.flac", tone(8000, 9), 8000)
    flac = path.read_bytes()
    path.write_bytes(flac[:len(flac) // 2] + bytes(99) + flac[len(flac) // 2 + 99:])
    assert len(play(sstvconv.recording_source(str(path), 8000))) == 72000
    assert "a.flac' is damaged" in "".join(capfd.readouterr())


@pytest.mark.parametrize("path, rate, cause", [("missing.wav", 48000, "No such file"), ("", 48000, "No such"),
                                               ("missing.wav", 100, "8000 to 192000")])
def test_what_cannot_be_played_is_refused(path, rate, cause):
    with pytest.raises(ValueError, match=cause):
        sstvconv.recording_source(path, rate)


def test_a_pipe_is_played_as_it_comes_and_hangs_nothing_when_idle(tmp_path):
    soundfile.write(tmp_path / "a.wav", tone(8000), 8000)
    os.mkfifo(pipe := tmp_path / "pipe")
    source, sink = sstvconv.recording_source(str(pipe), 8000), blocks.vector_sink_f()
    top = chain(source, sink)
    top.start()
    stops(top)
    top.start()
    with open(pipe, "wb", buffering=0) as writer:
        writer.write((tmp_path / "a.wav").read_bytes()[:9000])
        wait_until(lambda: len(sink.data()) >= 4000)
        returns(lambda: source.set_path(str(tmp_path / "a.wav")))
        wait_until(lambda: len(sink.data()) >= 12000)
    stops(top)
