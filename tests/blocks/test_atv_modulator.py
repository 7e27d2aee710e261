# SPDX-License-Identifier: GPL-3.0-or-later
"""Checked by plain demodulators, against figures written here from the standards."""
import numpy as np
import pytest
from gnuradio import blocks, sstvconv

from support.streams import chain, cut_buffers, post, run_to_end, wait_until
from support.television import SampleSink, frequency_hz, lowpass, phasor, tuned

RATE, AUDIO_RATE = 16e6, 48000
SETTLED = 400  # samples, after which the filters are full

# system: standard, vestige and upper sideband in MHz, sound in MHz, carrier at sync, blanking and white in %
SYSTEMS = {
    "b": ("pal", 0.75, 5.0, 5.5, (100, 75, 12.5)),
    "g": ("pal", 0.75, 5.0, 5.5, (100, 75, 12.5)),
    "i": ("pal", 1.25, 5.5, 5.9996, (100, 76, 20)),
    "d": ("secam", 0.75, 6.0, 6.5, (100, 75, 12.5)),
    "k": ("secam", 0.75, 6.0, 6.5, (100, 75, 12.5)),
    "m": ("ntsc", 0.75, 4.2, 4.5, (100, 75, 12.5)),
    "n": ("pal-m", 0.75, 4.2, 4.5, (100, 75, 12.5)),
    "l": ("secam", 1.25, 6.0, 6.5, (5, 30, 100)),
}


def modulate(video, audio=None, seed=None, block=None, **options):
    block = block or sstvconv.atv_modulator(**options)
    source, sink = blocks.vector_source_f(np.asarray(video, float).tolist()), SampleSink(np.complex64)
    top = chain(source, block, sink)
    if audio is not None:
        sound = blocks.vector_source_f(np.asarray(audio, float).tolist())
        top.connect(sound, (block, 1))
    if seed is not None:
        cut_buffers(seed, source, block)
        cut_buffers(seed, sound, least=5, most=50)
    run_to_end(top)
    return sink.samples()


def tone(hz, rate=RATE, seconds=0.001):
    return np.sin(2 * np.pi * hz / rate * np.arange(round(rate * seconds)))


def db(ratio):
    return 20 * np.log10(abs(ratio))


def fm_video_hz(video, **options):
    return frequency_hz(modulate(video, modulation="fm", **options), RATE)[SETTLED:]


def sound_carrier(audio, carrier_hz, audio_rate=AUDIO_RATE, **options):
    """The sound carrier of a black picture, alone, at 0 Hz and 1 MS/s."""
    radio = modulate(np.zeros(round(len(audio) * RATE / audio_rate)), audio, audio_rate=audio_rate, **options)
    if options.get("modulation") == "fm":
        radio = frequency_hz(radio, RATE)
    return lowpass(tuned(radio, carrier_hz, RATE), 200e3, RATE)[::16][5000:]


@pytest.mark.parametrize("system", SYSTEMS)
def test_am_envelope_has_the_systems_levels(system):
    standard, *_, percent = SYSTEMS[system]
    volts = [-40 / 140, 0, 100 / 140] if system in "mn" else [-0.3, 0, 0.7]
    radio = modulate(np.repeat(volts, 1000), standard=standard, system=system, audio_rate=0)
    envelope = abs(radio[700::1000])
    assert 100 * envelope / envelope.max() == pytest.approx(percent, abs=2.6 if system == "l" else 1.3)


@pytest.mark.parametrize("system", SYSTEMS)
def test_am_sidebands(system):
    standard, vestige, upper, sound, _ = SYSTEMS[system]
    tones = [0.25, vestige, 2.5, 3.58, upper, sound]
    video = 0.3 + sum(0.05 * tone(mhz * 1e6) for mhz in tones)
    radio = modulate(video, standard=standard, system=system, audio_rate=0)[SETTLED:]

    def level_db(mhz):
        return db(phasor(radio, mhz * 1e6, RATE) / phasor(radio, 0.25e6, RATE))

    assert max(abs(level_db(mhz)) for mhz in (-vestige, -0.25, vestige, 2.5, 3.58, upper)) < 0.3
    assert max(level_db(-mhz) for mhz in tones[2:]) < -60
    assert level_db(sound) < -30


@pytest.mark.parametrize("system", ["i", "m", "l"])
def test_full_colour_bars_and_sound_stay_under_full_scale_with_no_splatter(system):
    standard, sink = SYSTEMS[system][0], SampleSink(np.complex64)
    modulator = sstvconv.atv_modulator(standard, RATE, system=system)
    top = chain(sstvconv.pattern_generator("bars-100", frames=1), sstvconv.composite_encoder(standard, RATE),
                modulator, sink)
    top.connect(blocks.vector_source_f(tone(1000, AUDIO_RATE, 0.05).tolist()), (modulator, 1))
    run_to_end(top)
    radio = sink.samples()
    assert 0.8 < abs(radio).max() < 1
    power = abs(np.fft.fft(radio * np.hanning(len(radio)))) ** 2
    hz = np.fft.fftfreq(len(radio), 1 / RATE)
    assert power[hz < -2.4e6].sum() < 1e-5 * power[(hz > 2.4e6) & (hz < 4.2e6)].sum()


@pytest.mark.parametrize("polarity, sign", [("positive", 1), ("negative", -1)])
def test_fm_deviation_and_polarity(polarity, sign):
    hz = fm_video_hz(np.repeat([-0.3, 0.2, 0.7], 1000), deviation_hz=7e6, polarity=polarity, emphasis=False,
                     audio_rate=0)
    assert hz[300::1000] == pytest.approx([-7e6 * sign, 0, 7e6 * sign], abs=10e3)


@pytest.mark.parametrize("standard, a, b, c", [("pal", 11, 0.4083, 10.21), ("ntsc", 10, 1.306, 28.58)])
def test_fm_emphasis_is_ccir_405(standard, a, b, c):
    mhz = np.array([0.05, 0.3, 0.76, 1.5, 3.58, 4.1])
    hz = fm_video_hz(sum(0.05 * tone(f * 1e6) for f in mhz), standard=standard)
    gains_db = [db(2 * phasor(hz, f * 1e6, RATE) / (0.05 * 8e6)) for f in mhz]
    assert gains_db == pytest.approx(10 * np.log10((1 + c * mhz ** 2) / (1 + b * mhz ** 2)) - a, abs=0.1)


@pytest.mark.parametrize("options, carrier_hz, deviation_hz, emphasis_us", [
    ({"system": "b"}, 5.5e6, 50e3, 50),
    ({"system": "i", "audio_rate": 44100}, 5.9996e6, 50e3, 50),
    ({"system": "k", "audio_rate": 192000}, 6.5e6, 50e3, 50),
    ({"standard": "ntsc", "audio_rate": 8000}, 4.5e6, 25e3, 75),
    ({"modulation": "fm", "sound_hz": 6.5e6}, 6.5e6, 50e3, 50),
])
def test_fm_sound_has_its_deviation_and_emphasis_and_is_clean(options, carrier_hz, deviation_hz, emphasis_us):
    audio_rate = options.get("audio_rate", AUDIO_RATE)
    tones = np.array([1000, 3000 if audio_rate == 8000 else 12000])
    audio = sum(0.15 * tone(hz, audio_rate, 0.025) for hz in tones)
    heard = lowpass(frequency_hz(sound_carrier(audio, carrier_hz, **options), 1e6), 20e3, 1e6)[2000:]
    amplitudes = np.array([2 * abs(phasor(heard, hz, 1e6)) for hz in tones])
    assert amplitudes == pytest.approx(0.15 * deviation_hz * np.hypot(1, 2e-6 * np.pi * tones * emphasis_us),
                                       rel=0.02)
    assert abs(phasor(heard, 0, 1e6)) < 20
    assert max(abs(phasor(heard, hz, 1e6)) for hz in (2000, 5000, 7000, 11000)) < 1e-3 * amplitudes.min()


def test_system_l_has_am_sound():
    envelope = abs(sound_carrier(0.5 * tone(1000, AUDIO_RATE, 0.02), 6.5e6, system="l"))
    assert 2 * abs(phasor(envelope, 1000, 1e6) / phasor(envelope, 0, 1e6)) == pytest.approx(0.4, abs=0.01)


def test_the_limiter_holds_the_deviation_without_clipping():
    heard = frequency_hz(sound_carrier(5 * tone(3000, AUDIO_RATE, 0.02), 5.5e6), 1e6)
    assert 49e3 < abs(heard).max() < 50.3e3
    assert db(phasor(heard, 9000, 1e6) / phasor(heard, 3000, 1e6)) < -50


@pytest.mark.parametrize("audio", [None, np.full(96, 0.5)])
def test_the_video_goes_on_with_a_silent_carrier_when_there_is_no_audio(audio):
    radio = modulate(np.zeros(100000), audio)
    assert len(radio) == 100000
    sound, blanking = (phasor(radio[50000:], hz, RATE) for hz in (5.5e6, 0))
    assert db(sound / blanking) == pytest.approx(-13 - db(0.74), abs=0.2)


def test_live_video_does_not_wait_for_audio():
    modulator, sink = sstvconv.atv_modulator(live=True), SampleSink(np.complex64)
    top = chain(blocks.null_source(4), blocks.head(4, 1000000), modulator, sink)
    top.connect(blocks.null_source(4), blocks.keep_one_in_n(4, 2 ** 31 - 1), (modulator, 1))
    top.start()
    wait_until(lambda: len(sink.samples()) == 1000000)
    top.stop()
    top.wait()


@pytest.mark.parametrize("modulation", ["am", "fm"])
def test_output_does_not_depend_on_buffer_cuts(modulation):
    rng = np.random.default_rng(5)
    video, audio = rng.uniform(-0.3, 0.7, 200000), rng.uniform(-1, 1, 400)
    assert np.array_equal(modulate(video, audio, modulation=modulation),
                          modulate(video, audio, seed=6, modulation=modulation))


def test_controls_work_while_it_runs_and_a_bad_value_is_ignored():
    modulator, probe = sstvconv.atv_modulator(modulation="fm", audio_rate=0), blocks.probe_signal_vc(2)
    top = chain(blocks.null_source(4), blocks.throttle(4, 1e6), modulator, blocks.stream_to_vector(8, 2),
                probe)

    def expect(hz):
        wait_until(lambda: abs(frequency_hz(np.array(probe.level()), RATE)[0] - hz) < 5e3)

    top.start()
    expect(-1.6e6 * 10 ** (-11 / 20))
    modulator.set_emphasis(False)
    expect(-1.6e6)
    top.lock()
    top.unlock()
    post(modulator, "deviation_hz", 2e6)
    expect(-0.8e6)
    top.stop()
    top.wait()
    top.start()
    modulator.set_deviation_hz(9e6)
    modulator.set_polarity("sideways")
    post(modulator, "polarity", "negative")
    expect(0.8e6)
    top.stop()
    top.wait()


def test_a_rate_too_low_for_the_sound_is_refused_with_the_least():
    with pytest.raises(ValueError, match="sound at 5.5 MHz: the least is 11.5 MS/s"):
        sstvconv.atv_modulator("pal", 10e6)
