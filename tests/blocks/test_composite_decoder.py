# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pmt
import pytest
from gnuradio import blocks, sstvconv

from reference.pictures import picture
from reference.scenes import false_colour, zone_plate
from support.hacktv import bar_error, hacktv, needs_hacktv
from support.streams import RunSink, chain, cut_buffers, post, psnr, run_of, run_source, run_to_end
from support.tv_reception import SampleSource, composite, with_noise

RATE = 13.5e6


def decode(video, rate=RATE, seed=None, decoder=None):
    source, sink = SampleSource(video), RunSink()
    decoder = decoder or sstvconv.composite_decoder(sample_rate=rate)
    if seed is not None:
        cut_buffers(seed, source.block, decoder)
    run_to_end(chain(source, decoder, sink))
    return sink.pictures()


# hacktv's NTSC has its colour axes at right angles only at some rates, and its SECAM emphasis
# suits 16 MS/s.
@needs_hacktv
@pytest.mark.parametrize("mode, rate", [("pal", 16e6), ("pal", 20e6), ("ntsc", 13.5e6), ("ntsc", 18e6),
                                        ("secam", 16e6), ("secam", 18e6)])
def test_hacktvs_bars(mode, rate):
    tag, pixels = decode(hacktv(mode, rate), rate)[-1]
    assert tag["mode"] == mode and tag["complete"]
    assert bar_error(pixels) <= 8


@needs_hacktv
def test_hacktvs_pal_at_15_db():
    frames = decode(with_noise(hacktv("pal", 16e6, seconds=0.33), 15), 16e6)
    assert [frame.tag["complete"] for frame in frames[1:]] == [True] * 7
    assert bar_error(frames[-1].pixels) <= 8


@pytest.mark.parametrize("standard, height", [("pal", 576), ("ntsc", 480)])
def test_a_photograph_comes_back_at_28_db(standard, height):
    photograph, sink = np.array(picture("coffee")), RunSink()
    run_to_end(chain(run_source([run_of(photograph)]), sstvconv.framestore(height=height), sink))
    fitted = sink.pictures()[0].pixels
    assert psnr(decode(composite(standard, 16e6, 1, photograph), 16e6)[0].pixels, fitted) >= 28


def test_status_tells_of_each_change():
    nothing = np.zeros(int(0.13 * RATE))
    video = np.concatenate([nothing, composite("pal", RATE, 3), composite("ntsc", RATE, 3), nothing])
    decoder, messages, sink = sstvconv.composite_decoder(sample_rate=RATE), blocks.message_debug(), RunSink()
    top = chain(SampleSource(video), decoder, sink)
    top.msg_connect(decoder, "status", messages, "store")
    run_to_end(top)
    told = [pmt.to_python(messages.get_message(i)) for i in range(messages.num_messages())]
    assert [(status["locked"], status.get("standard")) for status in told] == [
        (False, None), (True, "pal"), (True, "ntsc"), (False, None)]
    assert sink.pictures()[0].pixels.std() > 60


def test_with_a_framestore_it_converts_standards():
    sink = RunSink()
    run_to_end(chain(SampleSource(composite("pal", RATE, 6)), sstvconv.composite_decoder("pal", RATE),
                     sstvconv.framestore(720, 480, 30000 / 1001), sstvconv.composite_encoder("ntsc", RATE),
                     sstvconv.composite_decoder("auto", RATE), sink))
    frames = sink.pictures()
    assert [frame.tag["mode"] for frame in frames] == ["ntsc"] * 7
    assert bar_error(frames[-1].pixels) <= 3


def test_the_output_does_not_depend_on_buffer_cuts():
    video = with_noise(composite("secam", RATE, 3)[123456:], 20)
    whole, cut = decode(video), decode(video, seed=1)
    assert len(whole) == len(cut) == 3
    for one, other in zip(whole, cut):
        assert (one.pixels == other.pixels).all() and one.tag["time"] == other.tag["time"]


@pytest.mark.parametrize("control", ["agc", "denoise"])
def test_each_control_changes_the_picture(control):
    video = with_noise(composite("pal", RATE, 2), 20) / 2
    by_message = sstvconv.composite_decoder(sample_rate=RATE)
    post(by_message, control, False)
    off = decode(video, decoder=sstvconv.composite_decoder(sample_rate=RATE, **{control: False}))[-1].pixels
    assert (decode(video, decoder=by_message)[-1].pixels == off).all()
    assert psnr(decode(video)[-1].pixels, off) < 30


def test_quality_is_fast_until_it_is_set_or_sent():
    video = composite("ntsc", RATE, 3, zone_plate(480))
    by_message = sstvconv.composite_decoder(sample_rate=RATE)
    post(by_message, "quality", "best")
    best = decode(video, decoder=sstvconv.composite_decoder(sample_rate=RATE, quality="best"))[-1].pixels
    assert (decode(video, decoder=by_message)[-1].pixels == best).all()
    assert false_colour(best) < false_colour(decode(video)[-1].pixels) / 5


@pytest.mark.parametrize("options, words", [({"quality": "superb"}, "fast.*best"),
                                            ({"standard": "mac"}, "pal-n.*auto"),
                                            ({"standard": "secam", "sample_rate": 10e6}, "10.6 MS/s")])
def test_refusals(options, words):
    with pytest.raises(ValueError, match=words):
        sstvconv.composite_decoder(**options)
