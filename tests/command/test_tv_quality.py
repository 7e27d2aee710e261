# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from PIL import Image

from reference.pictures import picture
from reference.scenes import HEIGHTS, WIDTH, false_colour, fitted, panning, psnr_db, write_y4m, zone_plate
from support.command import sstvconv

each_standard = pytest.mark.parametrize("standard", ["pal", "ntsc"])


@pytest.fixture
def through(tmp_path):
    """Sends frames as composite video, and gives the last as each of the qualities receives it."""
    def send(standard, frames, *qualities):
        sstvconv("tv-encode", write_y4m(tmp_path / "a.y4m", frames), "-s", standard, "--rate", "16M",
                 "-o", tmp_path / "a.f32")
        for quality in qualities or ("fast", "best"):
            sstvconv("tv-decode", "a.f32", "--rate", "16M", "--quality", quality, "-o", "a.png", cwd=tmp_path)
            yield np.asarray(Image.open(tmp_path / "a.png").convert("RGB"))
    return send


@pytest.mark.parametrize("standard, name, fast_db, best_db", [
    ("pal", "coffee", 34.5, 39), ("ntsc", "coffee", 30.8, 39), ("pal", "astronaut", 35, 40)])
def test_a_still_photograph(through, standard, name, fast_db, best_db):
    still = fitted(picture(name), HEIGHTS[standard])
    fast, best = through(standard, [still] * 4)
    assert psnr_db(fast, still) > fast_db and psnr_db(best, still) > best_db


@pytest.mark.parametrize("standard, gain_db", [("pal", 3), ("ntsc", 2)])
@pytest.mark.parametrize("motion", [(4, 0, False), (3, 0, True)])
def test_a_pan(through, standard, gain_db, motion):
    frames = panning(picture("coffee"), HEIGHTS[standard], 4, *motion)
    fast, best = through(standard, frames)
    assert psnr_db(best, frames[-1]) > psnr_db(fast, frames[-1]) + gain_db


@each_standard
def test_a_zone_plate_stays_grey(through, standard):
    fast, best = through(standard, [zone_plate(HEIGHTS[standard])] * 4)
    assert false_colour(best) < false_colour(fast) / 5


@each_standard
@pytest.mark.parametrize("before", ["another scene", "other colours"])
def test_a_cut_leaves_no_trace(through, standard, before):
    after = fitted(picture("coffee"), HEIGHTS[standard])
    if before == "another scene":
        old = fitted(picture("astronaut"), HEIGHTS[standard])
    else:
        luma, blue, red = Image.fromarray(after).convert("YCbCr").split()
        old = np.asarray(Image.merge("YCbCr", (luma, blue, red.point(lambda v: v - 12))).convert("RGB"))
    (alone,), (cut,) = through(standard, [after], "best"), through(standard, [old] * 3 + [after], "best")
    assert psnr_db(cut, after) > psnr_db(alone, after) - 0.3
    step = old.astype(float) - after
    assert abs(np.sum((cut.astype(float) - alone) * step) / np.sum(step * step)) < 0.02


def test_the_picture_is_as_bright_at_its_sides_as_within(through):
    for got in through("pal", [np.full((576, WIDTH, 3), 180, np.uint8)]):
        assert abs(got[8:-8].astype(int) - 180).max() < 10


def test_best_is_the_default_for_a_file_and_fast_for_a_pipe(tmp_path, through):
    fast, best = through("ntsc", [zone_plate(480)])
    for source, wanted in (("a.f32", best), ("-", fast)):
        sstvconv("tv-decode", source, "--rate", "16M", "-o", "b.png", cwd=tmp_path,
                 input=(tmp_path / "a.f32").read_bytes())
        assert (np.asarray(Image.open(tmp_path / "b.png").convert("RGB")) == wanted).all()
    assert (fast != best).any()
