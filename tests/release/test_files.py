# SPDX-License-Identifier: GPL-3.0-or-later
"""The files that a release wrote, and the flowgraphs that it shipped, still open and run."""
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from gnuradio import blocks, sstvconv as module
from PIL import Image

from support.command import sstvconv
from support.grc import compile_flowgraph
from support.pictures import load
from support.streams import RunSink, chain, psnr, run_to_end

ARCHIVES = sorted(Path(__file__).parent.glob("*/files.tar.xz"))


@pytest.fixture(scope="module", params=ARCHIVES, ids=lambda path: path.parent.name)
def files(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    subprocess.run(["tar", "-xf", request.param, "-C", folder], check=True)
    return folder


def bar_levels(rgb):
    """The grey in the middle of each of the eight bars."""
    bars = np.array_split(rgb[len(rgb) // 4:len(rgb) // 2].mean((0, 2)), 8)
    return [bar[len(bar) // 3:-len(bar) // 3].mean() for bar in bars]


@pytest.mark.parametrize("extension", ["wav", "flac", "ogg", "mp3"])
def test_its_sound_gives_the_picture_that_it_did(files, tmp_path, extension):
    done = sstvconv("decode", files / f"bars.{extension}", "-o", tmp_path / "a.png", "--json")
    report = json.loads(done.stdout)
    assert (report["mode"], report["station_id"], report["complete"]) == ("robot-bw8", "N0CALL", True)
    assert psnr(load(tmp_path / "a.png"), load(files / "received.png")) > 30


@pytest.mark.parametrize("form", ["f32", "s16", "cf32", "cs16", "cs8"])
def test_its_samples_give_the_picture_that_they_did(files, tmp_path, form):
    modulation = "am" if form.startswith("c") else "none"
    sstvconv("tv-decode", files / f"bars.{form}", "-s", "mono-625", "--rate", "4M", "--format", form,
             "--modulation", modulation, "-o", tmp_path / "a.png")
    assert bar_levels(load(tmp_path / "a.png")) == pytest.approx(bar_levels(load(files / "frame.png")), abs=8)


@pytest.mark.parametrize("name, still", [("received.png", "received.png"), ("video.y4m", "frame.png")])
def test_its_pictures_open(files, name, still):
    sink, expected = RunSink(), load(files / still)
    pixels = expected.shape[0] * expected.shape[1]
    run_to_end(chain(module.picture_source(str(files / name)), blocks.head(4, pixels), sink))
    assert psnr(sink.pictures()[0].pixels, expected) > 40


def test_the_text_in_a_png_reads_as_it_did(files, tmp_path):
    sstvconv("decode", files / "bars.wav", "-o", tmp_path / "a.png")
    then, now = (Image.open(path).text for path in (files / "received.png", tmp_path / "a.png"))
    for key in ("mode", "complete", "station_id"):
        assert now[key] == then[key]
    for key, tolerance in (("start", 0.01), ("offset_hz", 2), ("clock_ppm", 50)):
        assert float(now[key]) == pytest.approx(float(then[key]), abs=tolerance)
    assert len(now["time"]) == len(then["time"]) and now["time"][:2] == then["time"][:2]


@pytest.mark.parametrize("image, chip", [("card.bin", "2716"), ("card.hex", "2732")])
def test_its_eprom_images_are_made_and_read_as_they_were(files, tmp_path, image, chip):
    for page in ("examples/studio/card.tti", image):
        sstvconv("eprom", files / page, "--chip", chip, "-o", tmp_path / image)
        assert (tmp_path / image).read_bytes() == (files / image).read_bytes()


def test_its_flowgraphs_compile(files, tmp_path):
    flowgraphs = sorted(files.glob("examples/*/*.grc"))
    done = subprocess.run(["grcc", "-o", tmp_path, *flowgraphs], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert len(flowgraphs) >= 30 and done.stdout.count(">>> Generating") >= len(flowgraphs)


@pytest.mark.parametrize("compiled", ["then", "now"])
def test_its_flowgraph_runs(files, tmp_path, compiled):
    script = files / "recording_to_television.py" if compiled == "then" \
        else compile_flowgraph(files / "examples/slow_scan/recording_to_television.grc", tmp_path)
    subprocess.run([sys.executable, script, "--recording", files / "bars.wav"], cwd=tmp_path, check=True,
                   timeout=120)
    assert psnr(load(tmp_path / "picture.png"), load(files / "received.png")) > 30
    assert np.fromfile(tmp_path / "composite.f32", "<f4").min() < -0.29
