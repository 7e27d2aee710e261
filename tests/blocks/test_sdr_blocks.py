# SPDX-License-Identifier: GPL-3.0-or-later
"""SDR Source and SDR Sink, and the test radio's own clock."""
import time

import numpy as np
import pmt
import pytest
from gnuradio import analog, blocks, gr, pdu, soapy, sstvconv

from support.radios import PROFILES, assert_well_set, events, needs_test_radio, recorded, report
from support.streams import chain, run_to_end, running, wait_until
from support.television import phasor

pytestmark = needs_test_radio

FREQUENCY_HZ, OFFSET_HZ = 435e6, 200e3
ONE_TRANSMISSION = ["open", "active", "inactive", "closed"]


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def carrier():
    return analog.sig_source_c(1, analog.GR_CONST_WAVE, 0, 0.5)


def sink_for(profile, **settings):
    return sstvconv.sdr_sink(f"testradio,profile={profile},file=air,for=0.1", FREQUENCY_HZ, 40e3, OFFSET_HZ,
                             **settings)


@pytest.mark.parametrize("profile", PROFILES)
def test_the_source_gives_the_signal_at_the_offset_and_the_rate_asked_for(profile):
    np.tile(np.int8([64, 0]), 100_000).tofile("air")
    source = sstvconv.sdr_source(f"testradio,profile={profile},file=air,frequency={FREQUENCY_HZ}",
                                 FREQUENCY_HZ, 1.024e6, OFFSET_HZ, gain_db=1000)
    run_to_end(chain(source, blocks.head(8, 20480), sink := blocks.vector_sink_c()))
    spectrum = abs(np.fft.fft(sink.data()[10240:])) / 10240
    assert spectrum[round(OFFSET_HZ / 100)] == pytest.approx(0.5, rel=0.03)
    assert_well_set(settings := report("air.rx"), FREQUENCY_HZ)
    assert settings["gain"] == {"hackrf": 116, "pluto": 73, "lime": 61, "usrp": 76, "rtlsdr": 49.6}[profile]


@pytest.mark.parametrize("profile", PROFILES[:-1])
def test_the_sink_has_a_stream_only_while_it_is_switched_on(profile):
    source, sink = carrier(), sink_for(profile)
    with running(chain(source, sink)):
        for turn in range(2):
            before = source.nitems_written(0)
            wait_until(lambda: source.nitems_written(0) > before)
            assert events("air") == turn * ONE_TRANSMISSION
            sink.set_transmit(True)
            wait_until(lambda: len(events("air")) == 4 * turn + 2 and len(recorded("air")) > 50_000)
            sink.set_transmit(False)
            assert events("air") == (turn + 1) * ONE_TRANSMISSION
    assert_well_set(settings := report("air.tx"), FREQUENCY_HZ)
    level = phasor(recorded("air")[10_000:50_000], FREQUENCY_HZ - settings["frequency"], settings["rate"])
    assert abs(level) == pytest.approx(0.5, rel=0.03)


def test_the_sink_is_unkeyed_when_its_flowgraph_stops_or_its_input_ends():
    sink = sink_for("usrp", transmit=True)
    assert events("air") == []
    with running(chain(carrier(), sink)):
        wait_until(lambda: "active" in events("air"))
    assert events("air") == ONE_TRANSMISSION
    run_to_end(chain(carrier(), blocks.head(8, 2000), sink_for("usrp", transmit=True)))
    assert events("air") == 2 * ONE_TRANSMISSION


def test_a_running_sink_takes_a_gain_and_ignores_a_frequency_out_of_reach(capfd):
    sink = sink_for("pluto", transmit=True)
    with running(chain(carrier(), sink)):
        wait_until(lambda: "active" in events("air"))
        sink.set_gain_db(80)
        sink.set_frequency_hz(14e6)
    assert "cannot reach 14 MHz" in "".join(capfd.readouterr())
    assert (report("air.tx")["gain"], report("air.tx")["frequency"]) == (80, FREQUENCY_HZ - OFFSET_HZ)


@pytest.mark.parametrize("settings, words", [
    ({"device": "testradio"}, "cannot be opened"),
    ({"antenna": "A"}, "choose from RX2, TX/RX"),
    ({"offset_hz": 600e3}, "does not fit"),
    ({"sample_rate": 100e6}, "runs at up to 61.44 MS/s"),
])
def test_a_bad_setting_is_refused(settings, words):
    with pytest.raises(ValueError, match=words):
        sstvconv.sdr_source(**{"device": "testradio,profile=usrp,file=air", "frequency_hz": FREQUENCY_HZ,
                               "sample_rate": 1e6, **settings})


@pytest.mark.parametrize("bursts", [1, 2])
def test_the_paced_radio_keeps_its_own_time_and_counts_each_gap_as_an_underrun(bursts):
    samples = 4000  # 0.4 s on this clock, in one write
    device = "driver=testradio,file=paced,ppm=-990000"
    sink = soapy.sink(device, "fc32", 1, "", "", [""], [""])
    source = pdu.pdu_to_tagged_stream(gr.types.complex_t)
    with running(chain(source, sink)):
        for burst in range(1, bursts + 1):
            began = time.monotonic()
            source._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.make_c32vector(samples, 0)))
            wait_until(lambda: sink.nitems_read(0) == burst * samples)
            assert time.monotonic() - began > 0.27  # less what the FIFO holds
            time.sleep(0.2)  # for the FIFO to run dry
    assert report("paced.tx")["underruns"] == bursts - 1
