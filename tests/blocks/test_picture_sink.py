# SPDX-License-Identifier: GPL-3.0-or-later
import calendar
import re
import subprocess
import time

import numpy as np
import pmt
import pytest
from gnuradio import blocks, sstvconv
from PIL import Image

from support.paths import needs_program
from support.pictures import load, scene
from support.streams import chain, flat, psnr, run_of, run_source, run_to_end


def save_runs(runs, path):
    """Returns the messages from the `saved` port."""
    sink, messages = sstvconv.picture_sink(str(path)), blocks.message_debug()
    top = chain(run_source(runs), sink)
    top.msg_connect(sink, "saved", messages, "store")
    run_to_end(top)
    return [pmt.to_python(messages.get_message(i)) for i in range(messages.num_messages())]


def test_a_png_holds_the_picture_the_time_and_the_report(tmp_path):
    report = {"mode": "martin1", "start": 1.5, "complete": True, "snr_db": -0.26, "station_id": "N0CALL"}
    (message,) = save_runs([run_of(scene(), **report)], tmp_path / "a.png")
    text = Image.open(tmp_path / "a.png").text
    assert (load(tmp_path / "a.png") == scene()).all()
    assert calendar.timegm(time.strptime(text.pop("time"), "%Y-%m-%dT%H:%M:%SZ")) == pytest.approx(
        time.time(), abs=600)
    assert text == {"Software": "gr-sstvconv", "mode": "martin1", "start": "1.500", "complete": "true",
                    "snr_db": "-0.3", "station_id": "N0CALL"}
    assert message.items() >= {**report, "file": str(tmp_path / "a.png")}.items()


def test_only_the_name_that_the_user_gave_is_replaced(tmp_path):
    for name in ("a.png", "a-2.png"):
        (tmp_path / name).write_text("earlier")
    save_runs([run_of(flat(level)) for level in (1, 2, 3)], tmp_path / "a.png")
    assert (tmp_path / "a-2.png").read_text() == "earlier"
    assert [load(tmp_path / name).max() for name in ("a.png", "a-3.png", "a-4.png")] == [1, 2, 3]


def test_nothing_in_a_tag_can_steer_a_path(tmp_path):
    runs = [run_of(flat(1), mode=mode, station_id="../../x") for mode in ("pd120", "pd120", "../up", "a/b")]
    save_runs(runs, f"{tmp_path}/new/folder/")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert len(files) == 4 and {path.parent for path in files} == {tmp_path / "new/folder"}
    assert all(re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d-\d\d-\d\dZ(_pd120|_a)?(-\d)?\.png", path.name)
               for path in files)


def test_the_picture_in_progress_is_saved_with_nothing_of_the_last(tmp_path):
    save_runs([run_of(flat(200)), run_of(flat(50, 16, 5), height=12)], tmp_path / "a.png")
    assert list(load(tmp_path / "a-2.png")[:, 0, 0]) == 5 * [50] + 7 * [0]


def test_a_picture_that_goes_on_after_a_stop_keeps_its_file(tmp_path):
    sink = sstvconv.picture_sink(f"{tmp_path}/")
    for first_row in (0, 6):
        run_to_end(chain(run_source([run_of(flat(9, 16, 6), height=12, first_row=first_row)]), sink))
    (path,) = tmp_path.iterdir()
    assert (load(path) == 9).all()


def test_a_sink_that_cannot_save_says_so_and_goes_on(tmp_path, capfd):
    sink = sstvconv.picture_sink(str(tmp_path / "later" / "a.png"))
    run_to_end(chain(run_source([run_of(flat(1))]), sink))
    assert "later/a.png': No such file" in "".join(capfd.readouterr())
    (tmp_path / "later").mkdir()
    run_to_end(chain(run_source([run_of(flat(2))]), sink))
    assert load(tmp_path / "later" / "a.png").max() == 2


def test_another_kind_of_file_is_refused():
    with pytest.raises(ValueError, match=r"a\.jpg.*\.png, \.y4m"):
        sstvconv.picture_sink("a.jpg")


@needs_program("ffmpeg")
def test_ffmpeg_reads_our_video(tmp_path):
    frames = [scene(72, 48, seed) for seed in range(3)]
    save_runs([run_of(frame, aspect=4 / 3, frame_rate=30000 / 1001) for frame in frames], tmp_path / "a.y4m")
    done = subprocess.run(["ffmpeg", "-i", tmp_path / "a.y4m", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"],
                          capture_output=True, check=True)
    assert psnr(np.frombuffer(done.stdout, np.uint8).reshape(3, 48, 72, 3), frames) > 45
    assert b"DAR 4:3" in done.stderr and b"29.97 fps" in done.stderr
