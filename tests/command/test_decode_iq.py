# SPDX-License-Identifier: GPL-3.0-or-later
"""sstvconv decode --iq, and raw audio."""
import functools
import json

import numpy as np
import pytest
import soundfile
from PIL import Image
from scipy import signal

from reference.channel import fm_radio, gap, gaussian, inverted, mistune, noise, seconds
from reference.field_cases import SUITES
from reference.meters import load, psnr, raggedness
from reference.radio_band import NARROW_RATE, as_cu8, narrow_fm, satellite_pass, speech, sstv_audio, widen
from reference.transmitter import MODES, RATE, header, picture_for, scan, synthesize
from reference.trials import Trials
from support.command import refusal, sstvconv
from support.paths import COMMAND, needs_program

MODE = "robot-bw8"
SENT = picture_for(MODES[MODE], "coffee")
RAW = ("--iq", "--rate", RATE, "--format", "cf32")


@functools.cache
def analytic(picture="coffee"):
    mode = MODES[MODE]
    return np.pad(synthesize(header(mode) + scan(mode, picture_for(mode, picture), True)), RATE)


def through(*effects, x=None):
    rng, x = np.random.default_rng(1), analytic() if x is None else x
    for effect in effects:
        x = effect(x, rng)
    return x


def doppler(hz):
    return lambda x, _: x * np.exp(-2j * np.pi * hz * np.hypot(seconds(x) - 5, 60))


@pytest.fixture
def decode(tmp_path):
    """The pictures in a file, or in bytes or complex samples on a pipe."""
    def run(source, *options, status=0):
        piped = source.astype("<c8").tobytes() if isinstance(source, np.ndarray) else source
        name, piped = ("-", piped) if isinstance(piped, bytes) else (source, b"")
        done = sstvconv("decode", name, "--json", "-o", f"{tmp_path}/", *options, input=piped, status=status)
        return [load(json.loads(line)["file"]) for line in done.stdout.splitlines()]
    return run


def assert_one(pictures, least_db):
    assert [picture.shape for picture in pictures] == [SENT.shape]
    assert psnr(pictures[0], SENT) > least_db


@pytest.mark.parametrize("case", SUITES["iq"], ids=lambda case: case.name)
def test_the_field_cases_hold(case, tmp_path):
    verdict = Trials(COMMAND, tmp_path).field(case)
    assert verdict.holds, verdict.seen


@pytest.mark.parametrize("effects, least_db", [
    pytest.param([fm_radio(41, 1500)], 21, id="least-deviation"),
    pytest.param([fm_radio(38, 5000, doppler_hz=10000)], 22, id="most-deviation-and-doppler"),
    pytest.param([fm_radio(41, 5000, emphasis=False)], 22, id="no-emphasis-past-the-null"),
    pytest.param([fm_radio(41, tone_hz=67, doppler_hz=3400)], 22, id="lowest-access-tone"),
    pytest.param([fm_radio(38, tone_hz=250.3, offset_hz=-4000)], 21, id="highest-access-tone"),
    pytest.param([fm_radio(35, 2200, tone_hz=88.5, doppler_hz=10000)], 21, id="weak-with-an-access-tone"),
    pytest.param([fm_radio(35, emphasis=False, tone_hz=67)], 21, id="weak-and-flat-with-a-tone"),
    pytest.param([fm_radio(35, 4500, emphasis=False, tone_hz=67)], 21, id="weak-and-wide-with-a-tone"),
    pytest.param([lambda x, _: narrow_fm(x.real) + 0.3, noise(30)], 29, id="carrier-still-on-the-spike"),
    pytest.param([inverted(-7000), noise(10)], 25, id="lower-sideband"),
    pytest.param([mistune(12345), noise(0)], 20, id="weak-sideband"),
    pytest.param([doppler(10000), noise(15)], 25, id="sideband-with-doppler"),
])
def test_it_finds_out_the_signal_for_itself(decode, effects, least_db):
    assert_one(decode(through(*effects), *RAW), least_db)


@pytest.mark.parametrize("density_db, emphasis, least_db", [(45, False, 28), (41, True, 26.5)])
def test_deep_modulation_keeps_its_edges_and_its_rows_straight(decode, density_db, emphasis, least_db):
    mode = MODES["martin2"]
    sent = picture_for(mode, "astronaut")
    x = np.pad(synthesize(header(mode) + scan(mode, sent, True)), RATE)
    got, = decode(through(fm_radio(density_db, 4650, emphasis), x=x), *RAW)
    assert psnr(got, sent) > least_db and raggedness(got) < 0.25


@pytest.mark.parametrize("density_db", [47, 50, 53, 65])
def test_its_choice_of_detector_is_the_better(decode, density_db):
    x = through(fm_radio(density_db, offset_hz=3000))
    auto, *forced = (psnr(decode(x, *RAW, "--detector", name)[0], SENT)
                     for name in ("auto", "coherent", "discriminator"))
    assert auto > max(forced) - 0.3


def test_sstv_is_preferred_to_louder_carriers_and_a_steady_tone(decode):
    x = through(fm_radio(42, offset_hz=13000))
    t = seconds(x)
    x += sum(5 * np.exp(2j * np.pi * hz * t) for hz in (-21000, 2500, 22000))
    x += 5 * narrow_fm(np.sin(2 * np.pi * 1750 * t)) * np.exp(-2j * np.pi * 10000 * t)
    assert_one(decode(x, *RAW), 22)


@pytest.mark.parametrize("away_hz", [3300, -5000])
def test_a_stray_carrier_is_not_taken_for_the_mirror_of_the_true_one(decode, away_hz):
    x = through(fm_radio(42, offset_hz=3000))
    assert_one(decode(x + 0.5 * np.exp(2j * np.pi * (3000 + away_hz) * seconds(x)), *RAW), 22)


def test_a_span_leaves_out_a_louder_picture(decode):
    x = through(mistune(9000), noise(15))
    x += 4 * through(mistune(12000), x=np.roll(analytic("astronaut"), 6 * RATE))
    assert_one(decode(x, *RAW, "--offset", "9.5k", "--span", "2k"), 25)


def test_every_choice_can_be_forced(decode):
    x = through(fm_radio(41, offset_hz=-6000, tone_hz=88.5))
    assert_one(decode(x, *RAW, "--offset", "-6k", "--pinned", "--signal", "fm", "--detector", "coherent",
                      "--emphasis", "on", "--deviation", "3k", "--access-tone", "88.5"), 22)
    x = through(inverted(4000), noise(15))
    assert_one(decode(x, *RAW, "--offset", "4k", "--pinned", "--signal", "lsb"), 25)
    assert decode(x, *RAW, "--offset", "4k", "--pinned", "--signal", "usb", status=1) == []


def test_fm_is_taken_up_again_after_a_fade(decode):
    rng = np.random.default_rng(0)
    x = through(fm_radio(100, doppler_hz=10000), gap(5, 0.7))
    pictures = decode(x + gaussian(len(x), rng) * np.sqrt(RATE / 10 ** 4.4), *RAW)
    assert len(pictures) == 1 and psnr(pictures[0], SENT, lost=(0.35, 0.52)) > 23


def test_a_short_pass_from_rtl_sdr_gives_three_straight_pictures(decode):
    rng = np.random.default_rng(0)
    narrow, sent = satellite_pass(rng, MODE, 40, least_db=38)
    pictures = decode(b"".join(as_cu8(widen(narrow, 32, -20000), 1024000, rng)), "--iq", "--rate", "1024k",
                      "--format", "cu8")
    assert len(pictures) == 3
    for got, rgb in zip(pictures, sent):  # so small a picture measures as ragged before it is sent
        assert psnr(got, rgb) > 23 and raggedness(got) < raggedness(rgb) + 0.1


@pytest.mark.parametrize("rate", [12000, 44100])
def test_low_rates(decode, rate):
    x = signal.resample_poly(through(fm_radio(44, 2500, offset_hz=400)), rate, RATE)
    assert_one(decode(x, "--iq", "--rate", rate, "--format", "cf32"), 23)


def test_a_span_is_cut_from_a_wide_band(decode):
    narrow = 200 * narrow_fm(np.pad(sstv_audio(MODE, SENT), NARROW_RATE // 2))
    samples = b"".join(as_cu8(widen(narrow, 75, -777777), 2.4e6, np.random.default_rng(0)))
    assert_one(decode(samples, "--iq", "--rate", "2.4M", "--format", "cu8", "--offset", "-770k", "--span",
                      "30k"), 24)


@pytest.mark.parametrize("name, number, scale", [("cs8", "i1", 100), ("cs16", "<i2", 20000)])
def test_sigmf_and_raw_files(decode, tmp_path, name, number, scale):
    x = through(fm_radio(60, offset_hz=5000))
    samples = (np.c_[x.real, x.imag] * scale / abs(x).max()).astype(number)
    samples.tofile(tmp_path / f"a.{name}")
    assert_one(decode(tmp_path / f"a.{name}", "--iq", "--rate", RATE), 28)
    samples.tofile(tmp_path / "a.sigmf-data")
    (tmp_path / "a.sigmf-meta").write_text(json.dumps({"global": {
        "core:datatype": {"cs8": "ci8", "cs16": "ci16_le"}[name], "core:sample_rate": RATE}}))
    assert_one(decode(tmp_path / "a.sigmf-meta", "--iq"), 28)
    for path in (f"a.{name}", "a.sigmf-meta"):
        assert "add --iq" in refusal("decode", tmp_path / path)


@pytest.mark.parametrize("kind", ["noise", "carrier",
                                  pytest.param("speech", marks=needs_program("espeak-ng"))])
def test_no_picture_is_invented(decode, kind):
    rng, count = np.random.default_rng(0), 30 * NARROW_RATE
    audio = np.resize(speech(rng), count) if kind == "speech" else np.zeros(count)
    x = (kind != "noise") * narrow_fm(audio, 5000) * np.exp(1j * np.arange(count) / 3) + gaussian(count, rng)
    assert decode(x, "--iq", "--rate", NARROW_RATE, "--format", "cf32", status=1) == []


@pytest.mark.parametrize("rate, channels, status", [(RATE, 2, 1), (1024000, 2, 2), (RATE, 1, 1)])
def test_iq_is_suggested_for_two_channels_with_no_picture(tmp_path, rate, channels, status):
    soundfile.write(tmp_path / "a.wav", np.random.default_rng(0).uniform(-1, 1, (RATE, channels)), rate)
    lines = sstvconv("decode", tmp_path / "a.wav", "-o", f"{tmp_path}/", status=status).stderr.splitlines()
    assert len(lines) == 1 and (b"--iq" in lines[0]) == (channels == 2)


@pytest.mark.parametrize("options, words", [
    (["--iq", "--format", "cu8"], "--rate"),
    (["--iq", "--rate", "8k"], "12000"),
    (["--iq", "--rate", "21M"], "rate"),
    (["--iq", "--rate", "48k", "--offset", "30k"], "offset"),
    (["--iq", "--rate", "48k", "--signal", "am"], "choose from auto, fm, usb, lsb"),
    (["--iq", "--rate", "48k", "--format", "s16"], "cs16"),
    (["--rate", "48k", "--format", "cu8"], "add --iq"),
    (["--span", "20k"], "add --iq"),
    (["--format", "s16"], "--rate"),
    (["--rate", "0", "--format", "s16"], "over 0"),
    (["--rate", "48k", "--format", "s17"], "choose from"),
    (["--full-range", "--studio-range"], "not both"),
])
def test_a_wrong_option_is_named(tmp_path, options, words):
    assert words in refusal("decode", "-", "-o", f"{tmp_path}/", *options, input=bytes(4096))


@pytest.mark.parametrize("name, number, scale, zero", [("s16", "<i2", 20000, 0), ("f32", "<f4", 0.5, 0),
                                                       ("u8", "u1", 100, 128)])
def test_raw_audio_on_a_pipe(decode, name, number, scale, zero):
    samples = (analytic().real * scale + zero).astype(number).tobytes()
    assert_one(decode(samples, "--rate", RATE, "--format", name), 28)


def test_a_jpeg_is_saved_when_the_name_asks_and_damage_is_told(tmp_path):
    soundfile.write(flac := tmp_path / "a.flac", analytic().real / 2, RATE)
    data = flac.read_bytes()
    flac.write_bytes(data[:len(data) // 2] + bytes(512) + data[len(data) // 2 + 512:])
    done = sstvconv("decode", flac, "-o", tmp_path / "a.jpg")
    assert Image.open(tmp_path / "a.jpg").format == "JPEG"
    assert b"damaged" in done.stderr
