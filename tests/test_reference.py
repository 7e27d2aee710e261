# SPDX-License-Identifier: GPL-3.0-or-later
"""The bench's cases stay those on which the other decoders were scored, and its meters read true."""
import numpy as np
import pytest
from scipy import ndimage

from reference import cases, composite, meters, pictures, waveform
from reference.transmitter import ALL_MODES, header, picture_for, scan
from reference.trials import best_peers


def test_the_peers_were_scored_on_just_these_cases():
    assert set(best_peers()) == {case.name for suite in ("noise", "rough") for case in cases.SUITES[suite]}


def test_a_case_has_the_samples_that_the_peers_were_given():
    case = next(case for case in cases.SUITES["rough"] if case.name == "robot36/multipath")
    samples = case.render()[0][100_000::400_000]
    assert samples == pytest.approx([0.1315, 0.1188, -0.0652, -0.1064, -0.0788], abs=1e-4)


@pytest.mark.parametrize("name, seconds", [("martin1", 114.3), ("pd120", 126.1), ("avt24", 22.5),
                                           ("avt94", 93.75), ("robot-bw36", 36), ("fax480", 128.3)])
def test_a_picture_lasts_as_long_as_its_mode_is_known_to(name, seconds):
    mode = ALL_MODES[name]
    tones = scan(mode, picture_for(mode, "bars"), studio_range=True)
    assert sum(ms for _, ms in tones) / 1000 == pytest.approx(seconds, abs=0.05)


def test_fax480_starts_with_five_seconds_of_tone_and_twenty_lines():
    assert sum(ms for _, ms in header(ALL_MODES["fax480"])) == pytest.approx(5002 + 20 * 267.264)
    assert header(ALL_MODES["fax480/qsstv"]) == []


def test_psnr_measures_noise_and_forgives_only_a_small_shift():
    sent = picture_for(ALL_MODES["martin1"], "astronaut")
    noisy = sent + np.random.default_rng(0).normal(0, 2.55, sent.shape)
    assert meters.psnr(np.roll(noisy, 2, 1), sent) == pytest.approx(40, abs=0.1)
    assert meters.psnr(np.roll(noisy, 4, 1), sent) < 20


def test_raggedness_tells_wandering_rows_from_straight_ones():
    straight = picture_for(ALL_MODES["martin1"], "astronaut")
    shifts = np.random.default_rng(0).normal(0, 0.5, len(straight))
    ragged = np.array([ndimage.shift(row, (shift, 0), order=1) for row, shift in zip(straight, shifts)])
    assert meters.raggedness(straight) < meters.MOST_RAGGED_PX < meters.raggedness(ragged)


def test_the_card_error_sees_a_wrong_colour():
    assert meters.card_error(255.0 * composite.card()) == 0
    assert meters.card_error(255.0 * composite.card()[..., ::-1]) > 50


def test_the_waveform_monitor_names_a_low_sync_pulse():
    volts = composite.PAL.volts(13.5e6)[:1_200_000]
    assert not any("sync tip" in fault for fault in waveform.faults(volts, "pal", 13.5e6))
    assert any("sync tip" in fault for fault in waveform.faults(0.95 * volts, "pal", 13.5e6))


@pytest.mark.parametrize("name", pictures.PICTURES)
def test_every_picture_can_be_had(name):
    assert np.asarray(pictures.picture(name)).std() > 30
