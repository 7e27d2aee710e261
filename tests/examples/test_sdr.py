# SPDX-License-Identifier: GPL-3.0-or-later
"""The SDR examples on the test radio, changed only in their device and transmit switch.

Each carries a picture through one profile. With EVERY_RADIO=1 it does so through all that suit it.
"""
import os
import shutil
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from gnuradio import sstvconv as module
from PIL import Image
from scipy import signal
from scipy.io import wavfile

from reference.radio_band import NARROW_RATE, as_cu8, narrow_fm, sstv_audio, widen
from reference.transmitter import MODES, picture_for
from support.command import sstvconv
from support.paths import ROOT
from support.radios import PROFILES, assert_well_set, events, needs_test_radio, recorded, report
from support.station import AUDIO_RATE, Station
from support.streams import RunSink, chain, psnr, run_to_end
from support.television import phasor

pytestmark = needs_test_radio

EXAMPLES = sorted((ROOT / "examples" / "sdr").glob("*.grc"))
MODE, MODE_S = "robot-bw8", 9  # the shortest
TV_RATE = 16e6
MONOCHROME = {"pluto", "rtlsdr"}  # too slow for colour

NO_TRANSMITTER = {"rtlsdr": "cannot transmit"}
NO_HF = dict.fromkeys(("pluto", "usrp", "rtlsdr"), "cannot reach 14.23 MHz")
TOO_SLOW = dict.fromkeys(MONOCHROME, "this signal needs 16")
REFUSALS = {
    "am_70cm_transmitter": NO_TRANSMITTER,
    "fm_24cm_receiver": TOO_SLOW,
    "fm_24cm_transmitter": TOO_SLOW | NO_TRANSMITTER,
    "hf_sideband_receiver": NO_HF,
    "space_station_receiver": {},
    "sstv_nbfm_transmitter": NO_TRANSMITTER,
    "sstv_to_tv_channel": NO_TRANSMITTER,
    "sstv_usb_transmitter": NO_HF | NO_TRANSMITTER,
    "tv_camera_to_sstv": {},
}


def example(name, usual):
    suited = [profile for profile in PROFILES if profile not in REFUSALS[name]]
    chosen = suited if os.environ.get("EVERY_RADIO") else [usual]
    return pytest.mark.parametrize("radio", [(name, each) for each in chosen], ids=chosen, indirect=True)


class Radio(Station):
    def __init__(self, folder, script, profile):
        super().__init__(folder)
        self.script, self.profile = script, profile

    def transmit(self, frequency_hz, steps, before=""):
        """Runs `steps` while on the air. Returns what was kept, centred on the signal, and its rate."""
        self.run(self.script, f"""
            from support.radios import events, report
            wait(lambda: top.modulator.nitems_written(0) > 0)
            {before}
            assert events("air") == []
            top.set_transmit(True)
            wait(lambda: glob.glob("air.tx"))
            air = Pipe("air", report("air.tx")["rate"], 2)
            {steps}
            air.skip_the_rest()
            top.set_transmit(False)
            assert events("air") == ["open", "active", "inactive", "closed"]""",
                 device=f"testradio,profile={self.profile},file=air")
        settings = report(self.folder / "air.tx")
        assert_well_set(settings, frequency_hz)
        assert settings["gain"] == (-12 if self.profile == "lime" else 0)
        air = recorded(self.folder / "air.kept")
        turns = (settings["frequency"] - frequency_hz) / settings["rate"]
        period = Fraction(turns).limit_denominator(1000).denominator
        air *= np.resize(np.exp(2j * np.pi * turns * np.arange(period)).astype(np.complex64), len(air))
        return air, settings["rate"]

    def send_sstv(self, frequency_hz):
        """At 20 kHz, from the switch to the end of a picture."""
        air, rate = self.transmit(frequency_hz, f"air.keep({MODE_S + 2})",
                                  f"top.modulator.set_mode('{MODE}')")
        factor = round(rate / 20e3)
        return air[:len(air) // factor * factor].reshape(-1, factor).mean(1)

    def send_tv(self, frequency_hz, *options, ready="True", before=""):
        """Reads a frame whenever `ready` holds. Returns the last, as tv-decode has it."""
        air, rate = self.transmit(frequency_hz, f"""for frame in range(14):
                wait(lambda: {ready})
                (air.skip if frame < 8 else air.keep)(1 / 25)""", before)
        signal.resample_poly(air, round(TV_RATE / rate), 1).astype("<c8").tofile(self.folder / "air.cf32")
        sstvconv("tv-decode", self.folder / "air.cf32", "-s", "pal", "--rate", TV_RATE, "--format", "cf32",
                 *options, "-o", self.folder / "tv.png")
        return Image.open(self.folder / "tv.png")

    def receive(self, frequency_hz, recording, steps, **parameters):
        """`recording` gives the rate, the format and the frequency of what is in air.kept."""
        self.run(self.script, steps, device=f"testradio,profile={self.profile},file=air.kept,{recording}",
                 **parameters)
        assert_well_set(report(self.folder / "air.kept.rx"), frequency_hz)

    def receive_sstv(self, frequency_hz, error_hz, narrow):
        """Returns the picture and the line about the lock. The signal is at 50 dB-Hz."""
        with open(self.folder / "air.kept", "wb") as file:
            file.writelines(as_cu8(widen(316 * np.pad(narrow, NARROW_RATE), 32, error_hz), 1024e3,
                                   np.random.default_rng(0), spike=0))
        self.receive(frequency_hz, f"rate=1024e3,format=cu8,frequency={frequency_hz}", """
            wait(lambda: "SSTV" in top.tuner.status_text(), 500)
            open("lock", "w").write(top.tuner.status_text())
            wait(lambda: glob.glob("pictures/*.png"), 500)""")
        return (Image.open(min((self.folder / "pictures").glob("*.png"), key=os.path.getmtime)),
                (self.folder / "lock").read_text())

    def record_card(self, *options):
        """Eight frames, after which PAL's colour repeats."""
        card().save(self.folder / "card.png")
        sstvconv("tv-encode", self.folder / "card.png", "-s", "pal", "--rate", TV_RATE, "--format", "cs8",
                 "--seconds", 0.32, *options, "-o", self.folder / "air.kept")


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdr")
    subprocess.run(["grcc", "-o", folder, *EXAMPLES], check=True, capture_output=True, timeout=600)
    return folder


@pytest.fixture
def radio(tmp_path, scripts, request):
    name, profile = request.param
    yield Radio(tmp_path, scripts / f"{name}.py", profile)
    for name in ("air.kept", "air.cf32"):
        (tmp_path / name).unlink(missing_ok=True)


def card():
    sink = RunSink()
    run_to_end(chain(module.pattern_generator("test-card", frames=1, callsign="N0CALL"), sink))
    return Image.fromarray(sink.pictures()[0].pixels).convert("RGB").resize((768, 576))


def assert_alike(*pictures, grey=False):
    """Compared small, since these links are here to be joined up rather than measured."""
    small = [picture.convert("L" if grey else "RGB").convert("RGB").resize((80, 60), Image.BOX)
             for picture in pictures]
    assert psnr(*small) > 25


def tone(seconds):
    return 0.5 * np.sin(2 * np.pi * 1000 / AUDIO_RATE * np.arange(round(AUDIO_RATE * seconds)))


def test_each_example_takes_the_radios_that_suit_it_and_says_why_not_the_others(tmp_path, scripts):
    assert set(REFUSALS) == {path.stem for path in EXAMPLES}
    station = Station(shutil.copytree(scripts, tmp_path / "scripts"))
    (station.folder / "nothing").touch()
    station.run(station.folder / "space_station_receiver.py", f"""
        import runpy
        opened = []
        for name, refusals in {REFUSALS}.items():
            make = runpy.run_path(name + ".py")[name]
            for profile in {PROFILES}:
                try:
                    opened.append(make(device=f"testradio,profile={{profile}},file=other"))
                    assert profile not in refusals, (name, profile)
                except SystemExit as refusal:
                    assert refusals[profile] in str(refusal), refusal""", device="testradio,file=nothing")
    assert events(station.folder / "other") == []


def test_a_refusal_is_one_line(tmp_path, scripts):
    done = subprocess.run([sys.executable, scripts / "sstv_usb_transmitter.py", "--device",
                           "testradio,profile=pluto,file=air"], capture_output=True, text=True, timeout=120,
                          cwd=tmp_path,
                          env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)})
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert done.stderr.endswith("tunes from 70 to 6000 MHz, and cannot reach 14.23 MHz.\n")


@example("sstv_usb_transmitter", "lime")
def test_sstv_in_upper_sideband(radio):
    baseband = radio.send_sstv(14.23e6)
    power = abs(np.fft.fft(baseband)) ** 2
    assert power[len(power) // 2:].sum() < 1e-3 * power.sum()
    assert_alike(Image.open(radio.decode(baseband.real, 20000)), card(), grey=True)


@example("sstv_nbfm_transmitter", "usrp")
def test_sstv_in_narrow_fm(radio):
    baseband = radio.send_sstv(144.5e6)
    audio = np.angle(baseband[1:] * baseband[:-1].conj())
    assert 2e3 < np.percentile(abs(audio), 95) * 20e3 / (2 * np.pi) < 5e3
    assert_alike(Image.open(radio.decode(audio / np.pi, 20000)), card(), grey=True)


@example("space_station_receiver", "rtlsdr")
def test_the_space_station_at_the_start_of_a_pass(radio):
    sent = picture_for(MODES[MODE], "coffee")
    picture, lock = radio.receive_sstv(145.8e6, 3450, narrow_fm(sstv_audio(MODE, sent)))
    assert_alike(picture, Image.fromarray(np.uint8(sent)))
    assert lock.startswith("Locked: FM SSTV at +34")


@example("hf_sideband_receiver", "lime")
def test_a_sideband_on_the_next_channel(radio):
    sent = picture_for(MODES[MODE], "coffee")
    picture, lock = radio.receive_sstv(14.23e6, -3050, signal.hilbert(sstv_audio(MODE, sent)))
    assert_alike(picture, Image.fromarray(np.uint8(sent)))
    assert lock.startswith("Locked: USB SSTV at -30")


@example("am_70cm_transmitter", "pluto")
def test_am_television_is_sent(radio):
    assert_alike(radio.send_tv(434.25e6, "--system", "b"), card(), grey=radio.profile in MONOCHROME)


@example("tv_camera_to_sstv", "rtlsdr")
def test_am_television_leaves_as_sstv(radio):
    radio.record_card("--system", "b")
    radio.receive(434.25e6, f"rate={TV_RATE},frequency=434.25e6", """
        def play_until(condition):
            wait(lambda: speaker.skip(0.01) and condition(), 500)

        play_until(lambda: top.store.nitems_read(0) > 16 * 720 * 576)
        stored = top.store.nitems_written(0)
        play_until(lambda: top.modulator.nitems_read(0) > stored + 4 * 640 * 480)
        send_one_picture(top, speaker, 36.89)""")
    assert_alike(Image.open(radio.decode(radio.played())), card(), grey=radio.profile in MONOCHROME)


@example("fm_24cm_transmitter", "hackrf")
def test_fm_television_is_sent_with_its_sound(radio):
    radio.hear(tone(300))
    picture = radio.send_tv(1255e6, "--modulation", "fm", "--audio", radio.folder / "sound.wav",
                            ready="top.sound_card.nitems_written(0) > top.modulator.nitems_read(1) + 6000")
    assert_alike(picture, card())
    rate, sound = wavfile.read(radio.folder / "sound.wav")
    assert 2 * abs(phasor(sound[-4800:] / 2 ** 15, 1000, rate)) == pytest.approx(0.5, rel=0.05)


@example("fm_24cm_receiver", "usrp")
def test_fm_television_comes_with_its_sound_as_if_through_an_lnb(radio):
    wavfile.write(radio.folder / "tone.wav", AUDIO_RATE, np.float32(tone(1)))
    radio.record_card("--modulation", "fm", "--audio", radio.folder / "tone.wav")
    radio.receive(1255e6, f"rate={TV_RATE},frequency=1255e6", """
        from PIL import Image
        speaker.skip(0.35)
        speaker.keep(0.2)
        speaker.skip(0.25)
        wait(lambda: items_read(top.display) > 16 * 720 * 576)
        Image.fromarray(np.uint8(shown(top.display))).save("shown.png")""", frequency=11005e6, lo=9750e6)
    assert_alike(Image.open(radio.folder / "shown.png"), card())
    assert 2 * abs(phasor(radio.played(), 1000, AUDIO_RATE)) == pytest.approx(0.5, rel=0.05)


@example("sstv_to_tv_channel", "hackrf")
def test_sstv_from_the_sound_card_reaches_the_tv_channel(radio):
    radio.hear_sstv("pattern:test-card", "robot36")
    picture = radio.send_tv(591.25e6, "--system", "g", before="""
            wait(lambda: "complete" in status(top.display), 500)
            wait(lambda: top.store.nitems_read(0) >= items_read(top.display))""")
    sstvconv("decode", radio.folder / "sent.wav", "-o", radio.folder / "decoded.png")
    assert_alike(picture, Image.open(radio.folder / "decoded.png"), grey=radio.profile in MONOCHROME)
