# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pmt
import pytest
from gnuradio import blocks, sstvconv

from support.hacktv import bar_error, hacktv, needs_hacktv, tone_sinad_db
from support.streams import RunSink, chain, cut_buffers, post, run_to_end
from support.television import SampleSink, tuned
from support.tv_reception import SampleSource, composite

HACKTV_FM = {"modulation": "fm", "deviation_hz": 8e6, "sound_hz": 6.5e6}


def demodulate(radio, block, seed=None):
    source, video, audio = SampleSource(radio), SampleSink(np.float32), SampleSink(np.float32)
    top = chain(source, block, video)
    top.connect((block, 1), audio)
    if seed is not None:
        cut_buffers(seed, source.block, block, least=600)
    run_to_end(top)
    return video.samples(), audio.samples()


def plain_fm(video, hz_per_volt):
    return np.exp(2j * np.pi * hz_per_volt / 16e6 * np.cumsum(video - 0.2, dtype=float))


# hacktv's FM filter passes the colour only from 18 MS/s.
@needs_hacktv
@pytest.mark.parametrize("mode, rate, flags, offset_hz, options", [
    ("i", 16e6, [], 0, {"system": "i"}),
    ("i", 16e6, ["--filter"], 200e3, {"system": "i"}),
    ("m", 13.5e6, [], -200e3, {"standard": "ntsc"}),
    ("m", 13.5e6, ["--filter"], 0, {"standard": "ntsc"}),
    ("pal-fm", 16e6, [], 0, {**HACKTV_FM, "emphasis": False}),
    ("pal-fm", 20e6, [], 200e3, {**HACKTV_FM, "emphasis": False}),
    ("pal-fm", 20e6, ["--filter"], -200e3, HACKTV_FM),
])
def test_hacktvs_bars_and_sound(mode, rate, flags, offset_hz, options):
    demodulator = sstvconv.atv_demodulator(sample_rate=rate, **options)
    pictures, audio = RunSink(), SampleSink(np.float32)
    top = chain(SampleSource(tuned(hacktv(mode, rate, *flags), -offset_hz, rate)), demodulator,
                sstvconv.composite_decoder(sample_rate=rate), pictures)
    top.connect((demodulator, 1), audio)
    run_to_end(top)
    assert bar_error(pictures.pictures()[-1].pixels) <= 8
    assert tone_sinad_db(audio.samples()) > (50 if (mode, flags) == ("m", ["--filter"]) else 30)


@pytest.mark.parametrize("modulation", ["am", "fm"])
def test_the_output_does_not_depend_on_buffer_cuts(modulation):
    sink = SampleSink(np.complex64)
    modulator = sstvconv.atv_modulator(modulation=modulation)
    run_to_end(chain(SampleSource(composite("pal", 16e6, 1)), modulator, sink))
    radio = tuned(sink.samples(), 100e3, 16e6)
    whole, cut = (demodulate(radio, sstvconv.atv_demodulator(modulation=modulation), seed)
                  for seed in (None, 2))
    assert len(whole[0]) == 640000 and len(whole[1]) == pytest.approx(1920, abs=1)
    assert np.array_equal(whole[0], cut[0]) and np.array_equal(whole[1], cut[1])


def test_fm_settings_change_by_message_and_bad_ones_are_ignored():
    block = sstvconv.atv_demodulator(modulation="fm")
    for name, value in [("emphasis", False), ("polarity", "negative"), ("deviation_hz", 2e6),
                        ("polarity", "sideways"), ("deviation_hz", 50e6)]:
        post(block, name, value)
    video, _ = demodulate(plain_fm(composite("mono-625", 16e6, 1), -4e6), block)
    assert np.percentile(video[100000:], [3, 97]) == pytest.approx([-0.3, 0.7 * 191 / 255], abs=0.01)


def test_the_audio_port_may_be_left_open():
    sink = SampleSink(np.float32)
    run_to_end(chain(SampleSource(np.ones(10240, complex)), sstvconv.atv_demodulator(), sink))
    assert len(sink.samples()) == 10240


def test_a_rate_too_low_for_the_sound_is_refused_with_the_least_that_would_do():
    with pytest.raises(ValueError, match="11.5 MS/s"):
        sstvconv.atv_demodulator(sample_rate=10e6)
    sstvconv.atv_demodulator(sample_rate=11.5e6)
    sstvconv.atv_demodulator(sample_rate=10e6, audio_rate=0)


@needs_hacktv
@pytest.mark.parametrize("mode, options, wanted", [
    ("m", {"modulation": "auto"}, {"modulation": "am", "system": "m", "mirrored": True, "sound_hz": 4.5e6}),
    ("ntsc-fm", {"modulation": "auto"}, {"modulation": "fm", "polarity": "negative", "emphasis": False}),
    ("m", {"system": "b"}, {"system": "m", "conflict": "system"})])
def test_status_tells_what_was_found(mode, options, wanted):
    block, messages = sstvconv.atv_demodulator("auto", 18e6, **options), blocks.message_debug()
    top = chain(SampleSource(hacktv(mode, 18e6, seconds=0.07).conj()), block, blocks.null_sink(4))
    top.msg_connect(block, "status", messages, "store")
    run_to_end(top)
    status = pmt.to_python(messages.get_message(0))
    assert {key: status.get(key) for key in wanted} == wanted


def test_sound_that_comes_after_the_picture_is_heard():
    rate = 10e6
    time_s = np.arange(int(0.04 * rate)) / rate
    vision = (0.7 - 0.85 * composite("mono-625", rate, 1)[:len(time_s)]).astype(np.complex64)
    sound = 0.2 * np.exp(1j * (2 * np.pi * 4.5e6 * time_s + 10 * np.sin(2 * np.pi * 1000 * time_s)))
    radio = np.concatenate([vision] * 2 + [vision + sound.astype(np.complex64)] * 58)
    audio = demodulate(radio, sstvconv.atv_demodulator("auto", rate, "auto"))[1]
    assert tone_sinad_db(audio[-4800:]) > 30
