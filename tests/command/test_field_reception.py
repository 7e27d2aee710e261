# SPDX-License-Identifier: GPL-3.0-or-later
"""Sloppy senders, wrong settings and bad paths, from the reference transmitter."""
import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from reference import cases, field_cases
from reference.channel import noise
from reference.meters import load, psnr, raggedness
from reference.transmitter import RATE
from reference.trials import Trials
from support.command import sstvconv
from support.paths import COMMAND
from support.pictures import save

CASES = {case.name: case for suite in ("senders", "settings", "paths") for case in field_cases.SUITES[suite]}

# What the report must say of a case, and no more.
FAULTS = {"studio-range-robot36": [], "wrong-code-robot36": ["wrong-header"],
          "fast-pixels": ["wrong-pixel-rate"], "pause-10ms": ["pauses"],
          "phase-resets-robot36": ["phase-resets"], "600Hz-low": ["mistuned"],
          "wrong-sideband": ["wrong-sideband"], "44k-played-at-48k": ["44.1k-as-48k"],
          "48k-played-at-44k": ["48k-as-44.1k"], "5-percent-slow": ["wrong-clock"],
          "one-side-clipped": ["distortion"], "room-near": ["echoes"]}


def decode(wav, *flags, status=0):
    done = sstvconv("decode", wav, "-o", f"{wav.parent}/", "--json", *flags, status=status)
    return [json.loads(line) for line in done.stdout.splitlines()]


def recorded(case, folder):
    recording, rate, sent = case.render()
    soundfile.write(folder / "case.wav", recording, rate, "PCM_16")
    return folder / "case.wav", sent


@pytest.mark.parametrize("name", CASES)
def test_the_case_holds_and_restoration_does_no_harm(tmp_path, name):
    case = CASES[name]
    wav, sent = recorded(case, tmp_path)
    if case.least_db is None:
        assert decode(wav, status=1) == []
        return
    (report,), (raw_report,) = ([report for report in decode(wav, *flags) if report["mode"] != case.also]
                                for flags in ([], ["--raw"]))
    restored, raw = load(report["file"]), load(raw_report["file"])
    assert report["mode"] == case.mode
    assert report["range"] in (None, "studio" if case.studio_range else "full")
    assert report["faults"] == FAULTS.get(name, report["faults"])
    assert psnr(restored, sent, case.lost) >= max(case.least_db, psnr(raw, sent, case.lost) - 0.3)
    assert raggedness(restored) < min(0.35, raggedness(raw) + 0.02)


@pytest.mark.parametrize("case", [case for case in cases.SUITES["further"] if case.name.endswith("/clean")],
                         ids=lambda case: case.mode)
def test_a_further_mode_needs_no_name(tmp_path, case):
    assert Trials(COMMAND, tmp_path).score(case) >= 28


def test_the_user_can_force_either_range(tmp_path):
    wav, sent = recorded(CASES["full-range-robot36"], tmp_path)
    (full,), (studio,) = decode(wav, "--full-range"), decode(wav, "--studio-range")
    assert (full["range"], studio["range"]) == ("full", "studio")
    assert psnr(load(full["file"]), sent) > psnr(load(studio["file"]), sent) + 5


def test_far_below_the_noise_there_is_no_picture(tmp_path):
    wav, _ = recorded(replace(CASES["studio-range-robot36"], effects=(noise(-14),)), tmp_path)
    assert decode(wav, status=1) == []


@pytest.mark.parametrize("mode", ["robot24", "robot36", "robot72", "sc2-60", "mr73", "scottie4", "pd50"])
def test_our_own_grey_is_grey_to_the_edge_and_its_id_ends_the_file(tmp_path, mode):
    grey = save(tmp_path / "grey.png", np.full((240, 320, 3), 128, np.uint8))
    sstvconv("encode", grey, "-m", mode, "--id", "N0CALL", "--rate", RATE, "-o", tmp_path / "grey.wav")
    (report,) = decode(tmp_path / "grey.wav")
    assert report["station_id"] == "N0CALL"
    assert np.abs(load(report["file"]).mean(axis=0) - 128).max() <= 8
