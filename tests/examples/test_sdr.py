# SPDX-License-Identifier: GPL-3.0-or-later
"""The SDR examples, changed only in their device and transmit switch, on the test radio.

ALSA's file plug-in stands in for the sound card.
"""
import os
import shutil
import subprocess
import textwrap
import time

import numpy as np
import pytest
from gnuradio import blocks, soapy
from gnuradio import sstvconv as module
from PIL import Image
from scipy.io import wavfile

from support.command import sstvconv
from support.grc import drive_flowgraph
from support.paths import BUILD, ROOT
from support.streams import RunSink, chain, psnr, run_to_end
from support.television import phasor

pytestmark = pytest.mark.skipif(not (BUILD / "tests/soapy/libtestradio.so").exists(),
                                reason="the test radio was not built, for want of SoapySDR's headers")

EXAMPLES = sorted((ROOT / "examples" / "sdr").glob("*.grc"))

# The sound card plays into a pipe, which is read in real time until `hurry` is set.
SOUND_CARD = 'pcm.!default { type file; slave.pcm null; format raw; file "%s"; infile "heard.s32" }'
HELPERS = """
import glob, os, threading, time
from PyQt5.QtWidgets import QWidget
played, hurry = bytearray(), threading.Event()

def listen():
    with open("speaker", "rb") as speaker:
        while sound := speaker.read(4 * 480):
            played.extend(sound)
            hurry.wait(0.01)

def seconds_on_air():
    return os.path.getsize("air.cs8") / 2 / top.samp_rate

def wait_for_frames(block, count, pixels=720 * 576):
    wanted = block.nitems_written(0) + count * pixels
    wait(lambda: block.nitems_written(0) >= wanted, 140)

def photograph():
    screen, = (part for part in top.display.widget().findChildren(QWidget) if type(part).__name__ == "Screen")
    screen.setFixedSize(640, 480)
    screen.grab().save("shown.png")

threading.Thread(target=listen, daemon=True).start()
"""


class Station:
    """A folder with the radio's recording, and what the sound card hears and plays."""

    def __init__(self, folder, scripts):
        self.folder, self.scripts = folder, scripts
        os.mkfifo(folder / "speaker")
        self.hear(np.zeros(48000))

    def hear(self, audio):
        (audio * 2 ** 31).astype("<i4").tofile(self.folder / "heard.s32")

    def run(self, name, steps, radio="", plays=False, **parameters):
        """Returns what the sound card played."""
        (self.folder / ".asoundrc").write_text(SOUND_CARD % ("speaker" if plays else "/dev/null"))
        script = shutil.copy(self.scripts / f"{name}.py", self.folder)
        steps = HELPERS + textwrap.dedent(steps) + "\nhurry.set()\nopen('played.s32', 'wb').write(played[:])"
        with open(self.folder / "speaker", "r+b", buffering=0):  # or ALSA would wait for a listener
            drive_flowgraph(script, steps, timeout=150, device=f"testradio,file=air.cs8{radio}", **parameters)
        return np.fromfile(self.folder / "played.s32", "<i4") / 2 ** 31

    def send_sstv(self, name):
        """Records until the picture has gone, and the radio has had nothing for a second."""
        self.run(name, """
            top.set_transmit(True)
            sent, end = 0, seconds_on_air() + 36
            while sent < end or sent < seconds_on_air():
                sent = seconds_on_air()
                time.sleep(1)""")
        assert self.report()["clipped"] == 0

    def send_tv(self, name, ready="True"):
        """Switches on when `ready` holds, and keeps eight frames, after which PAL's colour repeats."""
        self.run(name, f"""
            wait(lambda: {ready}, 140)
            top.set_transmit(True)
            end = seconds_on_air() + 0.6
            wait(lambda: seconds_on_air() > end)""")
        assert self.report()["clipped"] == 0
        self.air()[-8 * 640000:].tofile(self.folder / "air.cs8")

    def report(self):
        pairs = (pair.split("=") for pair in (self.folder / "air.cs8.tx").read_text().split(","))
        return {key.strip(): float(value) for key, value in pairs}

    def air(self):
        return np.fromfile(self.folder / "air.cs8", np.int8).reshape(-1, 2)

    def decode(self, audio, rate):
        wavfile.write(self.folder / "audio.wav", rate, np.float32(audio))
        sstvconv("decode", self.folder / "audio.wav", "-o", self.folder / "decoded.png")
        return Image.open(self.folder / "decoded.png")


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdr")
    subprocess.run(["grcc", "-o", folder, *EXAMPLES], check=True, capture_output=True, timeout=600)
    return folder


@pytest.fixture
def station(tmp_path, scripts, monkeypatch):
    monkeypatch.setenv("GR_CONF_AUDIO_AUDIO_MODULE", "alsa")
    yield Station(tmp_path, scripts)
    (tmp_path / "air.cs8").unlink(missing_ok=True)


def assert_alike(*pictures):
    """Compared small, since these links are here to be joined up rather than measured."""
    assert psnr(*(picture.convert("RGB").resize((80, 60), Image.BOX) for picture in pictures)) > 25


def assert_shows_the_card(picture):
    sink = RunSink()
    run_to_end(chain(module.pattern_generator("test-card", frames=1, callsign="N0CALL"), sink))
    assert_alike(picture, Image.fromarray(sink.pictures()[0].pixels))


@pytest.mark.parametrize("name", [path.stem for path in EXAMPLES if "soapy_custom_sink" in path.read_text()])
def test_a_transmitter_starts_off_and_at_the_lowest_gain(station, name):
    station.run(name, "wait(lambda: seconds_on_air() > 0.2)", ",for=0.3")
    assert not station.air().any()
    assert station.report()["gain"] == 0


def test_sstv_in_upper_sideband(station):
    station.send_sstv("sstv_usb_transmitter")
    air = station.air()
    baseband = air[:len(air) // 50 * 50].reshape(-1, 50, 2).mean(1) @ [1, 1j] / 127
    power = abs(np.fft.fft(baseband)) ** 2
    assert power[len(power) // 2:].sum() < 1e-3 * power.sum()
    assert_shows_the_card(station.decode(baseband.real, 20000))


def test_sstv_in_nbfm_reaches_the_space_station_receiver(station):
    station.send_sstv("sstv_nbfm_transmitter")
    # The recording moves to the station's frequency, with the Doppler shift of a rising pass.
    (station.folder / "air.cs8.tx").write_text("frequency=145803400")
    station.run("space_station_receiver", "wait(lambda: glob.glob('pictures/*.png'), 140)")
    assert_shows_the_card(Image.open(min((station.folder / "pictures").glob("*.png"), key=os.path.getmtime)))


def test_70_cm_am_reaches_the_camera_converter_and_leaves_as_sstv(station):
    station.send_tv("am_70cm_transmitter")
    audio = station.run("tv_camera_to_sstv", """
        wait_for_frames(top.decoder, 16)
        wait_for_frames(top.store, 6, 640 * 480)
        top.set_transmit(True)
        hurry.set()
        end = len(played) + 4 * 48000 * 39
        wait(lambda: len(played) > end, 140)""", plays=True)
    assert_shows_the_card(station.decode(audio, 48000))


def test_24_cm_fm_comes_back_with_its_sound_as_if_through_an_lnb(station):
    station.hear(0.5 * np.sin(2 * np.pi * 1000 / 48000 * np.arange(48000 * 30)))
    station.send_tv("fm_24cm_transmitter")
    audio = station.run("fm_24cm_receiver", "wait_for_frames(top.decoder, 20)\nphotograph()", plays=True,
                        frequency=11005e6, lo=9750e6)
    assert_shows_the_card(Image.open(station.folder / "shown.png"))
    assert 2 * abs(phasor(audio[4800:9600], 1000, 48000)) == pytest.approx(0.5, rel=0.05)


def test_sstv_from_the_sound_card_reaches_the_tv_channel(station):
    folder = station.folder
    sstvconv("encode", "pattern:test-card", "-m", "robot36", "-o", folder / "card.wav")
    audio = np.append(wavfile.read(folder / "card.wav")[1] / 2 ** 15, np.zeros(48000 * 5))
    station.hear(audio)
    station.send_tv("sstv_to_tv_channel", "top.store.nitems_read(0) >= 2 * 320 * 240")
    sstvconv("tv-decode", folder / "air.cs8", "-s", "pal", "--rate", "16M", "--system", "g", "--format",
             "cs8", "-o", folder / "tv.png")
    assert_alike(Image.open(folder / "tv.png"), station.decode(audio, 48000))


@pytest.mark.parametrize("supply, starved", [(2e6, False), (0.3e6, True)])
def test_the_paced_radio_keeps_its_own_time_and_counts_underruns(station, supply, starved):
    device = f"driver=testradio,file={station.folder}/air.cs8,ppm=-500000"
    radio = soapy.sink(device, "fc32", 1, "", "", [""], [""])
    began = time.monotonic()
    run_to_end(chain(blocks.null_source(8), blocks.head(8, 400000), blocks.throttle(8, supply), radio))
    assert time.monotonic() - began > 0.65  # 0.8 s, less what the FIFO holds
    assert (station.report()["underruns"] > 0) == starved
