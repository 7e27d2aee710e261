# SPDX-License-Identifier: GPL-3.0-or-later
"""The SSTV Tuner block: its audio, its status and its controls."""
import functools

import numpy as np
import pmt
import pytest
from gnuradio import blocks, sstvconv
from scipy import signal

from reference.channel import fm_radio, gaussian, inverted, mistune, noise
from reference.radio_band import NARROW_RATE, narrow_fm, speech
from reference.transmitter import MODES, RATE, header, picture_for, scan, synthesize
from support.paths import needs_program
from support.streams import chain, cut_buffers, post, run_to_end, running, wait_until


@functools.cache
def start_of_a_picture():
    mode = MODES["robot36"]
    return synthesize(header(mode) + scan(mode, picture_for(mode, "astronaut"), True)[:400])[:4 * RATE]


def through(*effects):
    rng, x = np.random.default_rng(0), start_of_a_picture()
    for effect in effects:
        x = effect(x, rng)
    return x


def tune(x, rate=RATE, seed=None, **settings):
    """The audio, and every status."""
    source, tuner = blocks.vector_source_c(x.astype("c8")), sstvconv.sstv_tuner(rate, **settings)
    audio, messages = blocks.vector_sink_f(), blocks.message_debug()
    top = chain(source, tuner, audio)
    top.msg_connect(tuner, "status", messages, "store")
    if seed is not None:
        cut_buffers(seed, source, tuner)
    run_to_end(top)
    return np.array(audio.data()), [pmt.to_python(messages.get_message(n))
                                    for n in range(messages.num_messages())]


def likeness(a, b):
    return a @ b / np.sqrt((a @ a) * (b @ b))


@pytest.mark.parametrize("effects, expected", [
    ([fm_radio(40, offset_hz=7000)],
     {"signal": "fm", "offset_hz": 7000, "cn0_db_hz": 40, "detector": "coherent", "emphasis": True}),
    ([fm_radio(60, 4200, emphasis=False, offset_hz=-3000, tone_hz=103.5)],
     {"signal": "fm", "offset_hz": -3000, "detector": "discriminator", "emphasis": False,
      "deviation_hz": 4200, "access_tone_hz": 103.5}),
    ([mistune(-15000), noise(10)], {"signal": "usb", "offset_hz": -15000, "cn0_db_hz": 47}),
    ([inverted(600), noise(10)], {"signal": "lsb", "offset_hz": 600, "cn0_db_hz": 47}),
])
def test_the_status_describes_the_signal(effects, expected):
    tolerances = {"offset_hz": 15, "cn0_db_hz": 1, "deviation_hz": 300, "access_tone_hz": 0.2}
    status = tune(through(*effects))[1][10]
    assert status["locked"] and status["sstv"]
    for key, value in expected.items():
        assert status[key] == (pytest.approx(value, abs=tolerances[key]) if key in tolerances else value), key


def test_a_steady_sideband_in_noise_is_not_given_a_drift():
    rng = np.random.default_rng(0)
    for _ in range(12):
        statuses = tune(noise(3)(mistune(5000)(start_of_a_picture(), rng), rng))[1]
        assert statuses[-3]["offset_hz"] == pytest.approx(5000, abs=30)


@pytest.mark.parametrize("emphasis", [True, False])
def test_a_weak_steady_carrier_gives_a_steady_level_at_every_pitch(emphasis):
    audio = tune(through(fm_radio(40, emphasis=emphasis)), audio_rate=RATE)[0]
    sent = start_of_a_picture()
    pitch_hz = np.gradient(np.unwrap(np.angle(sent))) * RATE / (2 * np.pi)
    low, high = (abs((audio * sent.conj())[part].mean()) for part in (pitch_hz < 1350, pitch_hz > 1850))
    assert low == pytest.approx(high, rel=0.15)


def test_a_carrier_that_was_taken_for_a_sideband_is_soon_known_for_fm():
    lines = through(mistune(5000))[RATE:2 * RATE]
    x = np.r_[lines, np.exp(2j * np.pi * 6800 / RATE * np.arange(4 * RATE))]
    kinds = [status["signal"] for status in tune(x + gaussian(len(x), np.random.default_rng(0)))[1]]
    assert kinds[1] == "usb" and set(kinds[13:]) == {"fm"}


def test_it_does_not_lock_to_noise_or_to_the_spike():
    statuses = tune(gaussian(10 * RATE, np.random.default_rng(0)) + 5)[1]
    assert len(statuses) > 30 and {(each["signal"], each["locked"]) for each in statuses} == {("none", False)}


@pytest.mark.parametrize("audio_rate", [8000, 24000, 44100])
def test_the_audio_keeps_the_time_and_the_length_of_the_input(audio_rate):
    audio = tune(through(fm_radio(70, offset_hz=2000)), audio_rate=audio_rate)[0]
    assert len(audio) == 4 * audio_rate
    assert likeness(audio, signal.resample_poly(start_of_a_picture().real, audio_rate, RATE)) > 0.99


def test_the_audio_does_not_depend_on_how_the_input_is_cut():
    x = through(fm_radio(42, offset_hz=2000))
    assert tune(x, seed=1)[0] == pytest.approx(tune(x, seed=2)[0], abs=1e-4)


@pytest.mark.parametrize("scale", [1e-6, 3e4])
def test_the_level_does_not_matter(scale):
    x = through(fm_radio(42, offset_hz=2000))
    assert likeness(tune(x * scale)[0], tune(x)[0]) > 0.999


def test_silence_and_values_that_are_not_numbers_give_audio_that_is():
    x = through(fm_radio(50, offset_hz=2000))
    x[:RATE], x[RATE:2 * RATE:1000], x[RATE + 1:2 * RATE:1000] = 0, np.nan, np.inf
    audio, statuses = tune(x)
    assert abs(audio).max() <= 1 and statuses[12]["sstv"]


@needs_program("espeak-ng")
@pytest.mark.parametrize("kind", ["fm", "usb"])
def test_speech_comes_through(kind):
    rng = np.random.default_rng(0)
    voice = speech(rng, 12)
    x = narrow_fm(voice, 6000) if kind == "fm" else signal.hilbert(voice) / voice.std()
    x = x * np.exp(2j * np.pi * 5000 / NARROW_RATE * np.arange(len(x))) + 0.3 * gaussian(len(x), rng)
    # A sideband's carrier cannot be told from speech, so it is given.
    dial = {"signal": "usb", "offset_hz": 5000, "span_hz": 6000} if kind == "usb" else {}
    audio = tune(x, NARROW_RATE, audio_rate=NARROW_RATE, **dial)[0]
    hz, coherence = signal.coherence(audio, voice, NARROW_RATE, nperseg=512)
    assert coherence[(hz > 400) & (hz < 1500)].mean() > 0.85


def test_its_controls_act_while_it_runs_and_a_bad_one_is_ignored():
    tuner = sstvconv.sstv_tuner(RATE, offset_hz=-15000, span_hz=2000)
    source = blocks.vector_source_c(through(fm_radio(50, offset_hz=15000)).astype("c8"), True)
    with running(chain(source, tuner, blocks.null_sink(4))):
        wait_until(lambda: tuner.nitems_read(0) > 2 * RATE)
        assert tuner.status_text() == "Searching"
        post(tuner, "signal", "am")
        post(tuner, "offset_hz", 1e6)
        post(tuner, "offset_hz", 14500.0)
        wait_until(lambda: tuner.status_text().startswith("Locked: FM SSTV at +"))


@pytest.mark.parametrize("settings", [{"sample_rate": 11999}, {"sample_rate": 21e6}, {"audio_rate": 4000},
                                      {"offset_hz": 25e3}, {"span_hz": -1}, {"signal": "am"},
                                      {"deviation_hz": 75e3}, {"access_tone_hz": float("nan")}])
def test_a_bad_setting_is_refused(settings):
    with pytest.raises(ValueError):
        sstvconv.sstv_tuner(**settings)
