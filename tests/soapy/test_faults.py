# SPDX-License-Identifier: GPL-3.0-or-later
"""The test radio shows its faults to flowgraphs that leave gr-soapy's defaults alone, as release 1's did."""
import subprocess

import numpy as np
import pytest

from support.paths import ROOT
from support.radios import events, needs_test_radio, recorded, report
from support.station import Station

pytestmark = needs_test_radio

# Each is named for its recording: the example, the profile and the antenna.
RUNS = {
    "pluto": ("am_70cm_transmitter", "pluto", "A"),
    "usrp": ("am_70cm_transmitter", "usrp", "TX/RX"),
    "lime": ("am_70cm_transmitter", "lime", "BAND1"),
    "ideal": ("am_70cm_transmitter", "ideal", "TX/RX"),
    "off": ("sstv_usb_transmitter", "hackrf", "TX/RX"),
    "silence": ("tv_camera_to_sstv", "hackrf", "TX/RX"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    station = Station(folder := tmp_path_factory.mktemp("faults"))
    subprocess.run(["tar", "-xf", ROOT / "tests/release/1/files.tar.xz", "examples/sdr"], cwd=folder,
                   check=True)
    subprocess.run(["grcc", "-o", ".", *{f"examples/sdr/{name}.grc" for name, *_ in RUNS.values()}],
                   cwd=folder, check=True, capture_output=True, timeout=600)
    (folder / "silence").write_bytes(bytes(1 << 17))
    station.run(folder / "sstv_usb_transmitter.py", f"""
        import os, runpy
        from gnuradio import blocks
        speaker.skip_the_rest()
        opened = []
        for file, (name, profile, antenna) in {RUNS}.items():
            opened.append(other := runpy.run_path(name + ".py")[name](
                device=f"testradio,profile={{profile}},file={{file}},for=0.03", antenna=antenna))
            if file == "silence":
                other.connect(other.radio, probe := blocks.probe_signal_c())
            other.set_transmit(file == profile)
            other.start()
            wait(lambda: probe.level() if file == "silence" else
                 os.path.exists(file) and os.path.getsize(file) >= 0.06 * other.samp_rate)
            other.stop()
            other.wait()
        open("spike", "w").write(str(abs(probe.level())))""", device="testradio,file=unused,for=0")
    return folder


def sound_carrier(path):
    spectrum = abs(np.fft.fft(recorded(path)[320_000:480_000])) ** 2
    return spectrum[54_000:56_000].sum()


@pytest.mark.parametrize("profile", ["pluto", "usrp"])
def test_a_bandwidth_of_0_is_the_least_and_television_does_not_pass(folder, profile):
    assert report(folder / f"{profile}.tx")["bandwidth"] == 200e3
    assert sound_carrier(folder / profile) < 0.01 * sound_carrier(folder / "ideal")


def test_an_iq_balance_of_0_leaves_a_lime_sdr_no_i(folder):
    assert recorded(folder / "lime").real.std() == pytest.approx(0, abs=1e-6)
    assert recorded(folder / "ideal").real.std() > 0.1


def test_a_hackrf_is_not_specified_for_1_msps(folder):
    assert not report(folder / "off.tx")["rate_in_specification"]


def test_a_stream_of_zeros_is_keyed_and_leaks(folder):
    assert "active" in events(folder / "off") and recorded(folder / "off").all()


def test_a_receiver_tuned_onto_the_carrier_has_the_spike_there(folder):
    assert report(folder / "silence.rx")["frequency"] == 434.25e6
    assert float((folder / "spike").read_text()) == pytest.approx(0.07)
