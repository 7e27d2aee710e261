# SPDX-License-Identifier: GPL-3.0-or-later
import calendar
import os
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
from support.pipes import returns, stops
from support.streams import chain, flat, post, psnr, run_of, run_source, run_to_end, wait_until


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
    with pytest.raises(ValueError, match=r"a\.gif.*\.png, \.jpg, \.y4m"):
        sstvconv.picture_sink("a.gif")


def test_a_jpeg_holds_the_picture_its_shape_and_the_report(tmp_path):
    report = {"mode": "pd120", "start": 1.5, "snr_db": 12.0, "station_id": '"<%s/', "range": "full",
              "faults": "mistuned clipped"}
    save_runs(2 * [run_of(scene(), aspect=1.0, **report)], tmp_path / "a.JPEG")
    image = Image.open(tmp_path / "a-2.JPEG")
    assert image.format == "JPEG" and psnr(image, scene()) > 40
    across, down = image.info["jfif_density"]
    assert down / across * image.width / image.height == pytest.approx(1, abs=1e-3)
    text = dict(data.decode().split(": ", 1) for kind, data in image.applist if kind == "COM")
    assert text.items() >= {**report, "start": "1.500", "snr_db": "12.0"}.items() and "time" in text


@pytest.mark.parametrize("name", ["", "a.png", "a.jpg"])
def test_an_interim_picture_is_on_the_disk_at_once_and_is_replaced(tmp_path, name):
    sink = sstvconv.picture_sink(f"{tmp_path}/{name}")
    live = sstvconv.picture_source("", live=True)  # which keeps the flowgraph going
    top = chain(run_source([run_of(flat(50), finished=False, interim=True)]), blocks.stream_mux(4, [192, 1]))
    top.connect(live, (top.stages[1], 1))
    top.connect(top.stages[1], sink)
    top.start()
    wait_until(lambda: [path for path in tmp_path.iterdir() if path.name[0] != "."])
    stops(top)
    (path,) = tmp_path.iterdir()
    assert load(path).max() == 50
    run_to_end(chain(run_source([run_of(flat(90))]), sink))
    assert list(tmp_path.iterdir()) == [path] and load(path).max() == 90


def test_an_interim_picture_is_announced_only_when_it_is_finished(tmp_path):
    interim = run_of(flat(50), finished=False, interim=True)
    assert len(save_runs([interim, interim, run_of(flat(90))], tmp_path / "a.png")) == 1


def test_what_is_in_the_buffer_is_saved_at_a_stop(tmp_path):
    """The sink is held up at a pipe, its first file, until all has been sent and the stop has come."""
    os.mkfifo(tmp_path / "a.png")
    source = run_source([run_of(flat(level)) for level in range(1, 9)])
    source.set_max_noutput_items(100)
    top = chain(source, sstvconv.picture_sink(str(tmp_path / "a.png")))
    top.start()
    wait_until(lambda: source.nitems_written(0) == 8 * 192)
    top.stop()
    returns((tmp_path / "a.png").read_bytes)
    stops(top)
    assert load(tmp_path / "a-8.png").max() == 8


@pytest.mark.parametrize("reader", [False, True], ids=["no reader", "stalled reader"])
@pytest.mark.parametrize("way_out", ["stop", "setter", "message"])
def test_a_pipe_that_is_not_read_hangs_nothing(tmp_path, capfd, reader, way_out):
    os.mkfifo(tmp_path / "a.y4m")
    held = os.open(tmp_path / "a.y4m", os.O_RDONLY | os.O_NONBLOCK) if reader else os.dup(0)
    sink = sstvconv.picture_sink(str(tmp_path / "a.y4m"))
    top = chain(sstvconv.pattern_generator("bars", 320, 240, live=True), sink)
    top.start()
    wait_until(lambda: sink.nitems_read(0) >= 320 * 240)
    if way_out == "setter":
        returns(lambda: sink.set_path(str(tmp_path / "b.y4m")))
    if way_out == "message":
        post(sink, "path", str(tmp_path / "b.y4m"))
    wait_until(lambda: way_out == "stop" or (tmp_path / "b.y4m").exists())
    stops(top)
    os.close(held)
    assert "nothing is reading it" in "".join(capfd.readouterr())


def test_the_home_folder_may_be_a_tilde(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    save_runs([run_of(flat(7))], "~/new/")
    run_to_end(chain(sstvconv.picture_source("~/new"), sstvconv.picture_sink("~/a.png")))
    save_runs([run_of(flat(8))], "~a.png")
    assert load(tmp_path / "a.png").max() == 7 and load(tmp_path / "~a.png").max() == 8


@needs_program("ffmpeg")
def test_ffmpeg_reads_our_video(tmp_path):
    frames = [scene(72, 48, seed) for seed in range(3)]
    save_runs([run_of(frame, aspect=4 / 3, frame_rate=30000 / 1001) for frame in frames], tmp_path / "a.y4m")
    done = subprocess.run(["ffmpeg", "-i", tmp_path / "a.y4m", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"],
                          capture_output=True, check=True)
    assert psnr(np.frombuffer(done.stdout, np.uint8).reshape(3, 48, 72, 3), frames) > 45
    assert b"DAR 4:3" in done.stderr and b"29.97 fps" in done.stderr
