# SPDX-License-Identifier: GPL-3.0-or-later
"""The receiver's four blocks. What they make of a bad signal is in tests/command/test_reception.py."""
import functools

import numpy as np
import pmt
import pytest
import soundfile
from gnuradio import blocks, gr, sstvconv

from support.command import sstvconv as command
from support.pictures import load, scene
from support.radio_path import mistuned, noisy, padded, played
from support.slow_scan import RATE, audio_of
from support.streams import RunSink, chain, cut_buffers, post, psnr, run_of, run_to_end, running, wait_until

PICTURE = scene(160, 120)
GREY = np.repeat(PICTURE @ [[0.299], [0.587], [0.114]], 3, axis=2)


@functools.lru_cache
def sent(mode="robot24", **options):
    return padded(audio_of(sstvconv.sstv_modulator(RATE, mode, **options), [run_of(PICTURE)]), RATE)


def source_of(audio, repeat=False):
    return blocks.vector_source_f(np.float32(audio), repeat)


def whole(audio, receiver=None, seed=None, **options):
    source, receiver, sink = source_of(audio), receiver or sstvconv.sstv_receiver(RATE, **options), RunSink()
    if seed is not None:
        cut_buffers(seed, source, receiver)
    run_to_end(chain(source, receiver, sink))
    return sink


def connect_both(top, *stages):
    for port in 0, 1:
        top.connect(*[(stage, port) for stage in stages])


def in_parts(audio, seed=0, plain=False, sampler=None):
    stages = (source_of(audio), sstvconv.discriminator(RATE, plain), sstvconv.sync_separator(plain=plain),
              sampler or sstvconv.line_sampler(plain=plain))
    cut_buffers(seed, *stages)
    top, sink = chain(*stages[:2]), RunSink()
    connect_both(top, *stages[1:])
    top.connect(stages[3], sink)
    run_to_end(top)
    return sink


def assert_same_runs(got, expected):
    assert len(got) == len(expected) > 1
    for a, b in zip(got, expected):
        assert repr(a.tag) == repr(b.tag)
        assert np.array_equal(a.pixels, b.pixels)


def assert_same_but_for_rounding(got, expected):
    """Between the parts the signal is frequency and envelope, each rounded to a float.

    In a click, where the signal passes through nothing, the least change moves the phase a long way.
    """
    assert len(got) == len(expected) > 0
    for a, b in zip(got, expected):
        assert a.tag == pytest.approx(b.tag, abs=0.06, nan_ok=True) and a.tag["time"] == b.tag["time"]
        difference = np.abs(a.pixels.astype(int) - b.pixels)
        assert np.mean(difference > 1) < 0.001 and difference.mean() < 0.05


def test_rows_leave_as_they_arrive_and_the_finished_picture_follows():
    *rough, finished = whole(sent()).runs()
    assert [run.tag["first_row"] for run in rough] == list(range(120))
    for row, run in enumerate(rough[5:], 5):
        assert 0 <= run.tag["time"] - (1.91 + 0.2 * (row + 1)) < 0.05
    assert psnr(np.concatenate([run.pixels for run in rough]), PICTURE) > 30
    assert finished.tag["finished"] and finished.tag["rows"] == 120
    assert psnr(finished.pixels, PICTURE) > 38


def test_the_report_goes_to_a_message_port():
    audio = noisy(mistuned(played(sent(station_id="N0CALL/P"), RATE, 2000), 70, 70, RATE), 12, RATE)
    receiver, messages = sstvconv.sstv_receiver(RATE), blocks.message_debug()
    top = chain(source_of(audio), receiver, RunSink())
    top.msg_connect(receiver, "report", messages, "store")
    run_to_end(top)
    assert messages.num_messages() == 1
    assert pmt.to_python(messages.get_message(0)) == {
        "mode": "robot24", "complete": True, "station_id": "N0CALL/P", "range": "studio",
        "start": pytest.approx(1.906, abs=0.002),
        "snr_db": pytest.approx(12, abs=1), "offset_hz": pytest.approx(70, abs=2),
        "clock_ppm": pytest.approx(2000, abs=20)}


@pytest.mark.parametrize("seed, plain, seconds", [(1, False, 30), (2, False, 13.37), (3, True, 30)])
def test_the_parts_give_what_the_whole_does_however_the_buffers_are_cut(seed, plain, seconds):
    audio = noisy(sent(), 10, RATE, seed)[:int(seconds * RATE)]
    expected = whole(audio, plain=plain).runs()
    assert_same_runs(whole(audio, seed=seed, plain=plain).runs(), expected)
    parts = in_parts(audio, seed, plain).runs()
    assert_same_runs(in_parts(audio, seed + 10, plain).runs(), parts)
    assert_same_but_for_rounding(parts, expected)


def test_the_block_gives_what_the_command_does(tmp_path):
    audio = np.float32(noisy(sent(), 5, RATE) / 4)
    soundfile.write(tmp_path / "a.wav", audio, RATE, "FLOAT")
    command("decode", tmp_path / "a.wav", "-o", tmp_path / "a.png")
    assert np.array_equal(whole(audio).pictures()[0].pixels, load(tmp_path / "a.png"))


@pytest.mark.parametrize("rate", [8000, 11025, 44100, 192000])
def test_the_discriminator_measures_a_tone_at_any_rate(rate):
    discriminator, hz, envelope = sstvconv.discriminator(rate), blocks.vector_sink_f(), blocks.vector_sink_f()
    top = chain(source_of(0.3 + 0.25 * np.sin(2 * np.pi * 2222 * np.arange(rate) / rate)), discriminator, hz)
    top.connect((discriminator, 1), envelope)
    run_to_end(top)
    assert len(hz.data()) == 8000
    assert np.allclose(hz.data()[100:-100], 2222, atol=4)
    assert np.allclose(envelope.data()[100:-100], 0.25, atol=0.001)


def test_the_separator_passes_its_input_on_with_tags_and_pulses():
    discriminator, separator = sstvconv.discriminator(RATE), sstvconv.sync_separator()
    before, after, pulses = (blocks.vector_sink_f() for _ in range(3))
    top = chain(source_of(sent()), discriminator, before)
    connect_both(top, discriminator, separator)
    for port, sink in enumerate([after, blocks.null_sink(gr.sizeof_float), pulses]):
        top.connect((separator, port), sink)
    run_to_end(top)
    assert after.data()[:-1] == before.data()
    tags = [(str(tag.key), pmt.to_python(tag.value)) for tag in after.tags()]
    assert [key for key, _ in tags] == ["sstv_picture"] + 240 * ["sstv_line"] + ["sstv_end"]
    assert np.allclose([value["time"] for _, value in tags[121:-1]], 1.91 + 0.2 * np.arange(120), atol=4e-4)
    during = np.array(pulses.data()[3 * RATE:23 * RATE]) > 0
    assert during.mean() == pytest.approx(6 / 200, rel=0.05)
    assert np.mean(np.array(before.data()[3 * RATE:23 * RATE])[during] < 1350) > 0.9


def test_the_plain_circuit_shows_the_faults_that_the_modern_one_corrects():
    assert psnr(whole(sent("robot-bw8"), plain=True).pictures()[0].pixels[:, 4:-4], GREY[:, 4:-4]) > 30
    high = mistuned(sent("robot-bw8"), 80, 80, RATE)
    too_bright = whole(high, plain=True).pictures()[0].pixels - GREY
    assert too_bright.mean() == pytest.approx(80 * 255 / 800, abs=3)
    no_pulses = mistuned(played(sent("robot-bw8"), RATE, 3000), 220, 220, RATE)
    slanted = whole(no_pulses, plain=True).pictures()[0].pixels - 220 * 255 / 800
    assert psnr(slanted[100:], GREY[100:]) < 17
    assert psnr(whole(no_pulses).pictures()[0].pixels, GREY) > 35


@pytest.mark.parametrize("by_message", [False, True])
@pytest.mark.parametrize("name, value", [("restore", False), ("combine", True), ("full_range", True)])
def test_a_setter_does_what_its_parameter_does(name, value, by_message):
    audio = noisy(np.tile(sent(), 2), 8, RATE)
    expected = whole(audio, **{name: value}).pictures()[1]
    assert not np.array_equal(expected.pixels, whole(audio).pictures()[1].pixels)
    receiver, sampler = sstvconv.sstv_receiver(RATE), sstvconv.line_sampler()
    for block in receiver, sampler:
        post(block, name, value) if by_message else getattr(block, f"set_{name}")(value)
    assert np.array_equal(whole(audio, receiver).pictures()[1].pixels, expected.pixels)
    assert_same_but_for_rounding(in_parts(audio, sampler=sampler).pictures()[1:], [expected])


def test_a_forced_mode_overrules_the_header_and_a_bad_one_is_ignored():
    receiver = sstvconv.sstv_receiver(RATE)
    receiver.set_mode("robot-bw24")
    receiver.set_mode("no-such-mode")
    receiver.set_restore(False)
    assert [run.tag["mode"] for run in whole(sent("robot-bw12"), receiver).pictures()] == ["robot-bw24"]


@pytest.mark.parametrize("make, text", [(lambda: sstvconv.sstv_receiver(4000), "8000"),
                                        (lambda: sstvconv.discriminator(float("nan")), "192000"),
                                        (lambda: sstvconv.sstv_receiver(mode="martin9"), "martin1"),
                                        (lambda: sstvconv.sync_separator("martin9"), "martin1")])
def test_a_bad_parameter_is_refused_with_the_choices(make, text):
    with pytest.raises(ValueError, match=text):
        make()


def test_false_tags_and_samples_do_not_crash_the_sampler():
    values = [("sstv_line", {"line": 0, "time": 0.0}), ("sstv_picture", 7), ("sstv_picture", {"mode": "x"}),
              ("sstv_picture", {"mode": "pd290", "time": 0.0}), ("sstv_line", {"line": 99999, "time": 0.0}),
              ("sstv_line", {"line": 0, "time": 1e300}), ("sstv_line", {"line": 0, "time": 0.5}),
              ("sstv_line", {"line": 1, "time": 0.1, "offset_hz": 1999.0}),
              ("sstv_end", {"mode": "robot36", "time": 0.0, "station_id": "A\n" * 99})]
    tags = [gr.python_to_tag([1000 * i, pmt.intern(key), pmt.to_pmt(value)])
            for i, (key, value) in enumerate(values)]
    samples = np.resize(np.float32([np.nan, np.inf, -1e38, 1500, 1]), 16000)
    sampler, sink = sstvconv.line_sampler(), RunSink()
    top = chain(blocks.vector_source_f(samples, False, 1, tags), sampler, sink)
    top.connect(source_of(samples), (sampler, 1))
    run_to_end(top)
    (picture,) = sink.pictures()
    assert not picture.tag["complete"] and picture.tag["station_id"] == "A?" * 16


def test_the_parts_go_on_after_a_lock_and_after_a_restart():
    stages = sstvconv.discriminator(RATE), sstvconv.sync_separator(), sstvconv.line_sampler()
    top, messages = chain(source_of(sent("robot-bw8"), repeat=True), stages[0]), blocks.message_debug()
    connect_both(top, *stages)
    top.connect(stages[2], blocks.null_sink(4))
    top.msg_connect(stages[2], "report", messages, "store")
    for _ in range(2):
        with running(top):
            top.lock()
            top.unlock()
            wanted = messages.num_messages() + 4
            wait_until(lambda: messages.num_messages() >= wanted)
        report = pmt.to_python(messages.get_message(wanted - 1))
        assert report["complete"] and report["snr_db"] > 35
