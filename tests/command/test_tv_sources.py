# SPDX-License-Identifier: GPL-3.0-or-later
"""What real sources and radio paths send, with tv-decode told only the sample rate."""
import functools
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from PIL import Image

from reference import composite, television_cases
from reference.composite import NTSC, PAL
from reference.television_cases import Case, am, cable, ghost, noisy, tone, tuned
from reference.trials import Trials
from support.command import sstvconv
from support.hacktv import bar_error, hacktv, needs_hacktv, tone_sinad_db
from support.paths import COMMAND, SHARED, needs_shared

CASES = [case for suite in television_cases.SUITES.values() for case in suite]
CASES += [
    cable("sync-a-tenth-small", PAL, 5, sync_volts=0.27),
    Case("am-ntsc-ghost-at-any-phase", lambda: ghost(am(NTSC, 4.5e6), 0.26 + 0.15j, 8.6)),
    Case("am-mirrored-spike-1.6kHz-away", lambda: (am(NTSC, 4.5e6) * tone(-1613) + 0.17j).conj()),
    Case("am-ntsc-phase-follows-video", lambda: am(NTSC, 4.5e6, vestigial=False, phase_at_white=0.6)),
    Case("am-ntsc-slow-lines-in-noise", lambda: tuned(noisy(am(replace(NTSC, line_s=64.108e-6), 4.5e6), 0.3),
                                                      8e6, -2.4e6), 8e6, most_error=40),
]
SECONDS = 0.08  # a quarter of the bench's, which leaves less time to lock and to average
cached_volts = functools.lru_cache(2)(composite.Source.volts)


def decode(samples, rate, *options, output=None):
    """The picture, and what was printed."""
    png = output or samples.with_suffix(".png")
    done = sstvconv("tv-decode", samples, "--rate", rate, "-o", png, *options)
    return np.asarray(Image.open(png).convert("RGB"), float), done.stderr.decode()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_each_source_and_path(tmp_path, monkeypatch, case):
    for module in (composite, television_cases):
        monkeypatch.setattr(module, "SECONDS", SECONDS)
    monkeypatch.setattr(composite.Source, "volts", cached_volts)
    verdict = Trials(COMMAND, tmp_path).television(case)
    assert verdict.holds, verdict.seen


@needs_hacktv
@pytest.mark.parametrize("mode, rate, findings", [
    ("pal", 16e6, ["video: pal,"]), ("ntsc", 13.5e6, ["video: ntsc,"]), ("secam", 16e6, ["video: secam,"]),
    ("i", 16e6, ["AM system i,", "video: pal,"]), ("b", 16e6, ["AM system b,", "video: pal,"]),
    ("m", 13.5e6, ["AM system m,", "video: ntsc,"]), ("l", 16e6, ["AM system l,", "video: secam,"]),
    ("pal-fm", 16e6, ["FM,", "no emphasis", "video: pal,"]),
    ("ntsc-fm", 18e6, ["FM,", "no emphasis", "video: ntsc,"])])
def test_hacktvs_signals_are_recognised_with_their_sound(tmp_path, mode, rate, findings):
    samples = hacktv(mode, rate, seconds=0.1)
    radio = np.iscomplexobj(samples)
    samples.tofile(path := tmp_path / ("a.cf32" if radio else "a.f32"))
    got, told = decode(path, rate, *["--audio", tmp_path / "a.wav"] * radio)
    assert all(finding in told for finding in findings), told
    assert bar_error(got) <= 8
    assert not radio or tone_sinad_db(*soundfile.read(tmp_path / "a.wav")) > 20


@needs_shared
def test_a_disc_players_bars_are_in_colour_and_steady_down_the_screen(tmp_path):
    got, told = decode(SHARED / "captures" / "disc-bars.u16", 28636364, output=tmp_path / "a.png")
    bars = np.stack([got[20:340, x - 20:x + 20].mean(1) for x in range(58, 720, 101)], 1)
    assert "video: ntsc," in told
    assert ((bars.mean(0) > 96) == composite.BAR_COLOURS[:7]).all() and bars.std(0).max() < 8


@needs_shared
def test_no_bands_of_colour_cross_a_disc_players_one_frame(tmp_path):
    got, told = decode(SHARED / "captures" / "disc-37ms.u8", 28636364, output=tmp_path / "a.png")
    green = (got @ [-0.5, 1, -0.5]).mean(1).reshape(-1, 8).mean(1)
    assert "torn" not in told and got[..., 0].std() > 30
    assert abs(np.diff(green)).max() < 3


@pytest.mark.parametrize("extension", ["f32", "cf32"])
@pytest.mark.parametrize("kind", ["noise", "silence", "a carrier", "slow scan"])
def test_what_is_not_television_is_status_1(tmp_path, kind, extension):
    count = 1_600_000
    samples = {"noise": lambda: np.random.default_rng(0).standard_normal(count, "f4") / 4,
               "silence": lambda: np.zeros(count, "f4"),
               "a carrier": lambda: np.sin(np.arange(count) * 2 * np.pi * 15625 / 16e6).astype("f4"),
               "slow scan": lambda: slow_scan(tmp_path)}[kind]()
    samples.tofile(tmp_path / f"a.{extension}")
    sstvconv("tv-decode", f"a.{extension}", "--rate", "16M", "-o", "a.png", cwd=tmp_path, status=1)
    assert not (tmp_path / "a.png").exists()


def slow_scan(folder):
    sstvconv("encode", "pattern:bars", "--mode", "robot36", "-o", folder / "a.wav")
    return soundfile.read(folder / "a.wav", 1_600_000, dtype="float32")[0]
