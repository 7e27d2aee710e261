# SPDX-License-Identifier: GPL-3.0-or-later
import threading

import numpy as np
import pytest
from gnuradio import blocks, sstvconv
from gnuradio.sstvconv._station.signal_display import AudioTap

from support.hands import Hands, application, rgb_of
from support.streams import chain, flat, run_of, run_source, run_to_end, running, wait_until


def showing(audio, rate=8000, runs=()):
    application()
    display = sstvconv.signal_display(rate)
    top, hands = chain(blocks.vector_source_f(audio), display), Hands(display.widget())
    if runs:
        top.connect(run_source(runs), (display, 1))
    run_to_end(top)
    hands.wait(lambda: hands.text("level") != "No sound")
    return hands


@pytest.mark.parametrize("rate, mark, hz", [(8000, 0, 1200), (44100, 1, 1500), (48000, 2, 2300)])
def test_a_tone_falls_on_its_mark(rate, mark, hz):
    hands = showing(0.25 * np.sin(2 * np.pi * hz / rate * np.arange(2 * rate)), rate)
    shot = rgb_of(hands.find("waterfall").grab().toImage()).astype(int)
    marks = np.flatnonzero((shot[-20:] == (255, 90, 90)).all(axis=2).any(axis=0))
    green = shot[len(shot) * 3 // 10 + 2:][:10, :, 1].max(axis=0)
    assert len(marks) == 3 and abs(np.flatnonzero(green > 200).mean() - marks[mark]) <= 1.5
    assert hands.text("level") == "-12 dB"


def test_one_clipped_sample_is_warned_of_and_nan_does_no_harm():
    audio = np.zeros(8000)
    audio[[3000, 5000]] = -1, np.nan
    assert showing(audio).text("level") == "Clipping!"


def test_while_python_is_busy_a_receiver_beside_it_gets_seconds_of_sound(monkeypatch):
    application()
    free = threading.Event()
    monkeypatch.setattr(AudioTap, "work", lambda _, inputs, __: free.wait() * len(inputs[0]))
    source, receiver = blocks.null_source(4), blocks.null_sink(4)
    top = chain(source, sstvconv.signal_display(48000))
    top.connect(source, receiver)
    with running(top):
        try:
            wait_until(lambda: receiver.nitems_read(0) > 4 * 48000)
        finally:
            free.set()


@pytest.mark.parametrize("tag, words", [
    ({"snr_db": 12.4, "offset_hz": -37.0, "finished": False}, "pd120 / SNR 12 dB / 37 Hz low"),
    ({"snr_db": np.nan, "offset_hz": 0.2}, "Last: pd120 / in tune")])
def test_it_gives_the_receivers_figures(tag, words):
    hands = showing(np.zeros(8000), runs=[run_of(flat(0), mode="pd120", start=0.0, **tag)])
    assert hands.text("figures").replace(" \N{MIDDLE DOT} ", "/") == words


def test_it_names_what_the_receiver_found_wrong():
    run = run_of(flat(0), mode="pd120", start=0.0, faults="wrong-sideband carrier", range="full")
    assert showing(np.zeros(8000), runs=[run]).text("remarks") == "wrong-sideband, carrier, full range"
