# SPDX-License-Identifier: GPL-3.0-or-later
"""The examples in examples/slow_scan, run as they stand."""
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from PIL import Image

from support.command import sstvconv
from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT, needs_program
from support.pictures import load, save, scene
from support.sound_server import null_sound_card
from support.streams import psnr, wait_until

FOLDER = ROOT / "examples" / "slow_scan"


def test_a_noisy_test_card_becomes_a_png_and_television(tmp_path):
    for name in ("test_card_to_recording", "recording_to_television"):
        subprocess.run([sys.executable, compile_flowgraph(FOLDER / f"{name}.grc", tmp_path)], check=True,
                       cwd=tmp_path, timeout=300)
    sstvconv("decode", "recording.wav", "-o", "command.png", cwd=tmp_path)
    text = Image.open(tmp_path / "picture.png").text
    assert (load(tmp_path / "picture.png") == load(tmp_path / "command.png")).all()
    assert text["station_id"] == "N0CALL" and float(text["snr_db"]) == pytest.approx(12, abs=1.5)
    frames = np.fromfile(tmp_path / "composite.f32", np.float32).reshape(-1, 13_500_000 // 25)
    assert 18 <= len(frames) <= 22 and frames.min() == pytest.approx(-0.3, abs=0.02)
    assert (np.diff(frames.mean(1))[:-1] > 0).all()  # the picture wipes down over black


@needs_program("pulseaudio")
def test_a_picture_goes_from_sound_card_to_sound_card(tmp_path, monkeypatch):
    """This runs in real time, so a busy machine may spoil a picture. It is then sent again."""
    sent = np.asarray(Image.fromarray(scene(160, 120)).convert("L").convert("RGB"))
    transmitter, receiver = (compile_flowgraph(FOLDER / f"{name}_sound_card.grc", tmp_path)
                             for name in ("transmit", "receive"))

    def came_through():
        pictures = map(load, tmp_path.glob("pictures/*.png"))
        return any(picture.shape == sent.shape and psnr(picture, sent) > 28 for picture in pictures)

    with null_sound_card() as variables, ThreadPoolExecutor() as pool:
        monkeypatch.setattr(os, "environ", {**os.environ, **variables})
        listening = pool.submit(drive_flowgraph, receiver, """
            import os
            wait(lambda: top.receiver.nitems_read(0) > 0)
            open("listening", "w").close()
            wait(lambda: os.path.exists("done"), 200)
            """, timeout=300)
        sending = pool.submit(drive_flowgraph, transmitter, """
            import os, time
            assert not top.get_transmit()
            top.modulator.set_mode("robot-bw8")
            wait(lambda: os.path.exists("listening"))
            top.set_transmit(True)
            while not os.path.exists("done"):
                again = time.monotonic() + 15
                wait(lambda: os.path.exists("done") or time.monotonic() > again)
                top.set_path("sent.png")
            """, timeout=300, picture=str(save(tmp_path / "sent.png", sent)))
        try:
            wait_until(lambda: came_through() or listening.done() or sending.done(), 180)
        finally:
            (tmp_path / "done").touch()
        listening.result()
        sending.result()
    assert came_through()
