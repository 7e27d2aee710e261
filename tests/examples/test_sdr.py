# SPDX-License-Identifier: GPL-3.0-or-later
"""The SDR examples, changed only in their device and transmit switch, on the test radio."""
import os
import shutil
import subprocess
import time

import numpy as np
import pmt
import pytest
from gnuradio import gr, pdu, soapy
from gnuradio import sstvconv as module
from PIL import Image

from support.command import sstvconv
from support.paths import BUILD, ROOT
from support.station import AUDIO_RATE, Station
from support.streams import RunSink, chain, psnr, run_to_end, running, wait_until
from support.television import phasor

pytestmark = pytest.mark.skipif(not (BUILD / "tests/soapy/libtestradio.so").exists(),
                                reason="the test radio was not built, for want of SoapySDR's headers")

EXAMPLES = sorted((ROOT / "examples" / "sdr").glob("*.grc"))
ROBOT_36_S = 36.91


class Radio(Station):
    def __init__(self, folder, scripts):
        super().__init__(folder)
        self.scripts = scripts

    def transmit(self, name, steps):
        self.run(self.scripts / f"{name}.py", steps, device="testradio,file=air")
        assert self.report()["clipped"] == 0
        shutil.copy(self.folder / "air.tx", self.folder / "air.kept.tx")

    def receive(self, name, steps, **parameters):
        """Runs an example on what was kept of the last transmission."""
        self.run(self.scripts / f"{name}.py", steps, device="testradio,file=air.kept", **parameters)

    def send_sstv(self, name):
        """Keeps a picture, and the start of the next."""
        self.transmit(name, f"""
            top.set_transmit(True)
            air.keep_first_sound()
            air.keep({ROBOT_36_S + 4})""")

    def send_tv(self, name, ready):
        """Reads a frame whenever `ready` holds. Keeps eight, after which PAL's colour repeats."""
        self.transmit(name, f"""
            top.set_transmit(True)
            for frame in range(16):
                wait(lambda: {ready})
                (air.skip if frame < 8 else air.keep)(1 / 25)""")

    def report(self):
        pairs = (pair.split("=") for pair in (self.folder / "air.tx").read_text().split(","))
        return {key.strip(): float(value) for key, value in pairs}


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdr")
    subprocess.run(["grcc", "-o", folder, *EXAMPLES], check=True, capture_output=True, timeout=600)
    return folder


@pytest.fixture
def radio(tmp_path, scripts):
    yield Radio(tmp_path, scripts)
    (tmp_path / "air.kept").unlink(missing_ok=True)


def assert_alike(*pictures):
    """Compared small, since these links are here to be joined up rather than measured."""
    assert psnr(*(picture.convert("RGB").resize((80, 60), Image.BOX) for picture in pictures)) > 25


def assert_shows_the_card(path):
    sink = RunSink()
    run_to_end(chain(module.pattern_generator("test-card", frames=1, callsign="N0CALL"), sink))
    assert_alike(Image.open(path), Image.fromarray(sink.pictures()[0].pixels))


@pytest.mark.parametrize("name", [path.stem for path in EXAMPLES if "soapy_custom_sink" in path.read_text()])
def test_a_transmitter_starts_off_and_at_the_lowest_gain(radio, name):
    radio.transmit(name, "air.keep(0.3)")
    assert len(radio.transmitted()) > 0 and not radio.transmitted().any()
    assert radio.report()["gain"] == 0


def sstv_baseband(radio):
    """At 20 kHz."""
    air = radio.transmitted()
    return air[:len(air) // 50 * 50].reshape(-1, 50, 2).mean(1) @ [1, 1j] / 127


def test_sstv_in_upper_sideband(radio):
    radio.send_sstv("sstv_usb_transmitter")
    baseband = sstv_baseband(radio)
    power = abs(np.fft.fft(baseband)) ** 2
    assert power[len(power) // 2:].sum() < 1e-3 * power.sum()
    assert_shows_the_card(radio.decode(baseband.real, 20000))


def test_sstv_in_nbfm_has_no_idle_carrier_and_reaches_the_space_station_receiver(radio):
    radio.send_sstv("sstv_nbfm_transmitter")
    baseband = sstv_baseband(radio)[3 * 20000:]  # after what was on its way when it was switched on
    turns = np.angle(baseband[1:] * baseband[:-1].conj())
    assert turns[:len(turns) // 2000 * 2000].reshape(-1, 2000).std(axis=1).min() > 0.1
    # The recording moves to the station's frequency, with the Doppler shift of a rising pass.
    (radio.folder / "air.kept.tx").write_text("frequency=145803400")
    radio.receive("space_station_receiver", "wait(lambda: glob.glob('pictures/*.png'), 500)")
    assert_shows_the_card(min((radio.folder / "pictures").glob("*.png"), key=os.path.getmtime))


def test_70_cm_am_reaches_the_camera_converter_and_leaves_as_sstv(radio):
    radio.send_tv("am_70cm_transmitter", ready="True")
    radio.receive("tv_camera_to_sstv", f"""
        def play_until(condition):
            wait(lambda: speaker.skip(0.01) and condition(), 500)

        play_until(lambda: top.store.nitems_read(0) > 16 * 720 * 576)
        stored = top.store.nitems_written(0)
        play_until(lambda: top.modulator.nitems_read(0) > stored + 4 * 640 * 480)
        send_one_picture(top, speaker, {ROBOT_36_S - 0.02})""")
    assert_shows_the_card(radio.decode(radio.played()))


def test_24_cm_fm_comes_back_with_its_sound_as_if_through_an_lnb(radio):
    radio.hear(0.5 * np.sin(2 * np.pi * 1000 / AUDIO_RATE * np.arange(AUDIO_RATE * 30)))
    radio.send_tv("fm_24cm_transmitter",
                  ready="top.sound_card.nitems_written(0) > top.modulator.nitems_read(1) + 6000")
    radio.receive("fm_24cm_receiver", """
        from PIL import Image
        speaker.keep(0.2)
        speaker.skip(0.6)
        wait(lambda: items_read(top.display) > 16 * 720 * 576)
        Image.fromarray(np.uint8(shown(top.display))).save("shown.png")""", frequency=11005e6, lo=9750e6)
    assert_shows_the_card(radio.folder / "shown.png")
    assert 2 * abs(phasor(radio.played()[4800:], 1000, AUDIO_RATE)) == pytest.approx(0.5, rel=0.05)


def test_sstv_from_the_sound_card_reaches_the_tv_channel(radio):
    folder = radio.folder
    radio.hear_sstv("pattern:test-card", "robot36")
    radio.transmit("sstv_to_tv_channel", """
        wait(lambda: "complete" in status(top.display), 500)
        wait(lambda: air.skip(1 / 25) and top.store.nitems_read(0) >= items_read(top.display))
        top.set_transmit(True)
        air.skip(0.4)
        air.keep(0.32)""")
    sstvconv("tv-decode", folder / "air.kept", "-s", "pal", "--rate", "16M", "--system", "g", "--format",
             "cs8", "-o", folder / "tv.png")
    sstvconv("decode", folder / "sent.wav", "-o", folder / "decoded.png")
    assert_alike(Image.open(folder / "tv.png"), Image.open(folder / "decoded.png"))


@pytest.mark.parametrize("bursts", [1, 2])
def test_the_paced_radio_keeps_its_own_time_and_counts_each_gap_as_an_underrun(radio, bursts):
    samples = 4000  # 0.4 s on this clock, in one write
    device = f"driver=testradio,file={radio.folder}/paced,ppm=-990000"
    sink = soapy.sink(device, "fc32", 1, "", "", [""], [""])
    source = pdu.pdu_to_tagged_stream(gr.types.complex_t)
    with running(chain(source, sink)):
        for burst in range(1, bursts + 1):
            began = time.monotonic()
            source._post(pmt.intern("pdus"), pmt.cons(pmt.PMT_NIL, pmt.make_c32vector(samples, 0)))
            wait_until(lambda: sink.nitems_read(0) == burst * samples)
            assert time.monotonic() - began > 0.27  # less what the FIFO holds
            time.sleep(0.2)  # for the FIFO to run dry
    assert f"underruns={bursts - 1}" in (radio.folder / "paced.tx").read_text()
