# SPDX-License-Identifier: GPL-3.0-or-later
"""Any sensible chain, dragged into a new flowgraph and given only its file names, gives a picture."""
import os
import signal

import numpy as np
import pytest
from gnuradio import blocks, sstvconv
from PIL import Image

from support.dragged import dragged, generate, new_flowgraph, run_until
from support.pictures import load, save, scene
from support.streams import PIXEL, RunSink, chain, running, wait_until

SLOW_SCAN = ["sstv_modulator", "sstv_receiver"]
TELEVISION = ["composite_encoder", "composite_decoder"]
CHAINS = {
    "the_simplest_loop": ["picture_source", *SLOW_SCAN],
    "in_parts": ["picture_source", "picture_effects", "caption", "sstv_modulator", "discriminator",
                 "sync_separator", "line_sampler"],
    "without_a_header": ["picture_source", "sampling_camera", "sstv_receiver"],
    "from_video": ["picture_source", "framestore", *SLOW_SCAN],
    "from_a_pattern": ["pattern_generator", *SLOW_SCAN],
    "a_still_as_television": ["picture_source", *TELEVISION],
    "slow_to_fast_by_radio": ["picture_source", *SLOW_SCAN, "framestore", "composite_encoder",
                              "video_amplifier", "atv_modulator", "atv_demodulator", "composite_decoder"],
}
TWO_PORTS = [("discriminator", "sync_separator"), ("sync_separator", "line_sampler")]


def flowgraph_of(name):
    typed = {"picture_source": {"path": "~/sent.png"}, "picture_sink": {"path": "~/received/"}}
    ids = [*CHAINS[name], "picture_sink"]
    flowgraph = new_flowgraph(name, [dragged(id, **typed.get(id, {})) for id in ids])
    flowgraph["connections"] += [[source, "1", sink, "1"] for source, sink in TWO_PORTS if sink in ids]
    return flowgraph


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("chains")
    assert "Throttle" not in generate(folder, *map(flowgraph_of, CHAINS))
    return folder


def likeness(path, sent):
    """Of the middle of each picture, whatever its size, its bars or its caption."""
    def middle(picture):
        grey = picture.convert("L")
        reach = 0.3 * grey.height
        box = grey.width / 2 - reach, grey.height / 2 - reach, grey.width / 2 + reach, grey.height / 2 + reach
        return np.asarray(grey.resize((8, 8), Image.BOX, box), float).ravel()

    got = middle(Image.open(path))
    return np.corrcoef(got, middle(Image.fromarray(sent)))[0, 1] if got.std() > 0 else 0


@pytest.mark.parametrize("name", CHAINS)
def test_a_chain_at_its_defaults_saves_its_picture_while_it_runs(name, scripts, tmp_path):
    sent = scene()
    if CHAINS[name][0] == "pattern_generator":
        chain(sstvconv.pattern_generator(width=320, height=240, frame_rate=0), card := RunSink()).run()
        sent = card.pictures()[0].pixels
    save(tmp_path / "sent.png", sent)
    (tmp_path / "elsewhere").mkdir()
    judged = {}

    def came_through():
        for path in set(tmp_path.glob("received/*.png")) - set(judged):
            judged[path] = likeness(path, sent)
        return max(judged.values(), default=0) > 0.9

    environment = {**os.environ, "HOME": str(tmp_path), "QT_QPA_PLATFORM": "offscreen"}
    run_until(scripts / f"{name}.py", tmp_path / "elsewhere", came_through, signal.SIGKILL, environment)
    if name == "the_simplest_loop":
        (path,) = judged
        assert load(path).shape == sent.shape and Image.open(path).text["complete"] == "true"


def audio_of(source, seconds, **options):
    """What the modulator sends of a source, when it has sent this much."""
    sink = blocks.vector_sink_f()
    top = chain(source, sstvconv.sstv_modulator(8000, "robot-bw8", **options), sink)
    with running(top):
        wait_until(lambda: sink.nitems_read(0) >= 8000 * seconds)
    return np.array(sink.data())


def test_only_a_live_source_is_followed_by_silence(tmp_path):
    path = str(save(tmp_path / "a.png", scene()))
    sink = blocks.vector_sink_f()
    chain(sstvconv.picture_source(path), sstvconv.sstv_modulator(8000, "robot-bw8"), sink).run()
    plain = np.array(sink.data())
    live = audio_of(sstvconv.picture_source(path, live=True), len(plain) / 8000 + 3)
    assert np.abs(plain[-400:]).max() > 0.5
    assert np.array_equal(live, np.append(plain, np.zeros(3 * 8000)))


def test_a_modulator_that_has_come_to_rest_goes_on_with_the_next_picture(tmp_path):
    paths = [str(save(tmp_path / f"{seed}.png", scene(seed=seed))) for seed in (1, 2)]
    source, sink = sstvconv.picture_source(paths[0], live=True), RunSink()
    modulator = sstvconv.sstv_modulator(8000, "robot-bw8", station_id="N0CALL")
    with running(chain(source, modulator, sstvconv.sstv_receiver(8000), sink)):
        wait_until(lambda: len(sink.pictures()) == 1)
        modulator.set_transmit(False)
        rested = modulator.nitems_written(0)
        wait_until(lambda: modulator.nitems_written(0) > rested + 5 * 8000)  # off is silence without end
        source.set_path(paths[1])
        modulator.set_transmit(True)
        wait_until(lambda: len(sink.pictures()) == 2)
    for path, (tag, pixels) in zip(paths, sink.pictures()):
        assert likeness(path, pixels) > 0.9 and tag["station_id"] == "N0CALL"


def test_a_tilde_is_the_home_folder_in_the_studios_paths(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    save(tmp_path / "a.png", np.full((9, 12, 3), (1, 2, 3), np.uint8))
    (tmp_path / "a.txt").write_text("ONE\nTWO\n")

    def drawn(source):
        chain(source, sink := RunSink()).run()
        return sink.pictures()[0].pixels

    assert (drawn(sstvconv.pattern_generator(frame_rate=0, photograph="~/a.png")) == (1, 2, 3)).all()
    assert (drawn(sstvconv.pattern_generator(frame_rate=0, logo="~/a.png")) == (1, 2, 3)).all(axis=2).any()
    assert np.array_equal(drawn(sstvconv.teletext_generator("~/a.txt", frame_rate=0)),
                          drawn(sstvconv.teletext_generator(text=r"ONE\nTWO", frame_rate=0)))


def files_saved(folder, seconds, *stages):
    """How many pictures a Picture Sink has made of so much video, 32 x 24 at 25 frames a second."""
    frames = blocks.head(PIXEL, round(25 * seconds) * 32 * 24)
    chain(*stages, frames, sstvconv.picture_sink(f"{folder}/")).run()
    return len(list(folder.iterdir()))


@pytest.mark.parametrize("pattern, frames, files", [("bars", 0, 1), ("moving", 0, 3), ("bars", 9, 9)])
def test_only_a_pattern_with_an_end_is_saved_frame_by_frame(tmp_path, pattern, frames, files):
    assert files_saved(tmp_path, 12, sstvconv.pattern_generator(pattern, 32, 24, frames=frames)) == files


def test_what_a_live_framestore_repeats_is_saved_once(tmp_path):
    source = sstvconv.picture_source(str(save(tmp_path / "a.png", scene())))
    store = sstvconv.framestore(32, 24, live=True)
    assert files_saved(tmp_path / "saved", 1, source, store) in (1, 2)  # it may begin with black
