# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import blocks, gr, sstvconv

from support.hacktv import hacktv, needs_hacktv
from support.streams import chain, cut_buffers, run_to_end
from support.television import SampleSink, lowpass
from support.tv_reception import SampleSource, composite, with_noise


def genlocked(reference, outputs, seed=None):
    source, generator = SampleSource(reference), sstvconv.sync_generator("pal", 16e6, outputs, genlock=True)
    top, sinks = chain(source, generator), [SampleSink(np.float32) for _ in outputs]
    for port, sink in enumerate(sinks):
        top.connect((generator, port), sink)
    if seed is not None:
        cut_buffers(seed, source.block, generator)
    run_to_end(top)
    return [sink.samples() for sink in sinks]


def test_free_running_sync_has_the_standards_duty():
    sink = SampleSink(np.float32)
    generator = sstvconv.sync_generator("pal", 16e6, ["sync"])
    run_to_end(chain(generator, blocks.head(gr.sizeof_float, 640000), sink))
    assert sink.samples().sum() / 16 == pytest.approx(610 * 4.7 + 20 * 2.35 + 10 * 27.3, rel=1e-3)


@needs_hacktv
def test_it_genlocks_to_hacktv():
    reference = hacktv("pal", 16e6)[222222:]
    outputs = genlocked(reference, ["sync", "burst-gate", "black-and-burst"])
    sync, gate, black = (output[-640000:] for output in outputs)
    reference = reference[-640000:]
    assert np.mean((lowpass(reference, 2e6, 16e6) < -0.15) != (lowpass(sync, 2e6, 16e6) > 0.5)) < 0.002
    assert np.corrcoef(reference[gate > 0.99], black[gate > 0.99])[0, 1] > 0.98


def test_the_output_does_not_depend_on_buffer_cuts():
    reference = with_noise(composite("pal", 16e6, 2)[100000:], 25)
    whole, cut = (genlocked(reference, ["black-and-burst", "field-drive"], seed) for seed in (None, 3))
    assert len(whole[0]) == len(reference) and np.array_equal(whole, cut)


@pytest.mark.parametrize("options, words", [({"outputs": ["tea"]}, "burst-gate"), ({"outputs": []}, "1 to 8"),
                                            ({"sample_rate": 4e6}, "9.9 MS/s")])
def test_refusals(options, words):
    with pytest.raises(ValueError, match=words):
        sstvconv.sync_generator(**options)
