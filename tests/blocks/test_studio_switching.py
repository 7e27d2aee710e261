# SPDX-License-Identifier: GPL-3.0-or-later
"""The vision mixer and the ident sequencer."""
import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, sstvconv

from support.streams import (RunSink, cut_buffers, flat, post, run_of, run_source, run_to_end, running,
                             wait_until)

SMALL = {"width": 32, "height": 24}


def still(level):
    return run_source([run_of(flat(level))])


def video(levels, rate, width=16, height=12):
    return run_source([run_of(flat(level, width, height), time=i / rate, duration=1 / rate,
                              frame_rate=float(rate)) for i, level in enumerate(levels)])


class Studio(gr.top_block):
    def __init__(self, switcher, *sources):
        super().__init__()
        self.switcher, self.sources, self.sink = switcher, sources, RunSink()
        for port, source in enumerate(sources):
            self.connect(source, (switcher, port))
        self.connect(switcher, self.sink)

    def levels(self, sink=None):
        return [frame.pixels[12, 16, 0] for frame in (sink or self.sink).pictures()]

    def wait_for_stills(self, *ports):
        wait_until(lambda: all(self.switcher.nitems_read(port) == flat(0)[..., 0].size for port in ports))

    def wait_for(self, level):
        wait_until(lambda: self.levels()[-1:] == [level])


def test_eight_inputs_of_any_size_and_rate_keep_time_and_outlast_each_other():
    mixer, preview = sstvconv.vision_mixer(8, frame_rate=10, programme=7, preview=6, **SMALL), RunSink()
    studio = Studio(mixer, video([1] * 8, 10), *(still(9) for _ in range(5)),
                    video(range(100, 112), 20, 200, 100), video([10, 20], 5, 8, 8))
    studio.connect((mixer, 1), preview)
    run_to_end(studio)
    assert studio.levels() == [10, 10, 20, 20, 20, 20, 20, 20]
    assert studio.levels(preview) == [100, 102, 104, 106, 108, 110, 111, 111]
    assert not studio.sink.pictures()[0].pixels[:, :4].any()  # a square picture has side bars


def test_live_neither_a_stalled_source_nor_an_ended_one_stops_the_programme():
    mixer = sstvconv.vision_mixer(3, live=True, frame_rate=100, **SMALL)
    silent = sstvconv.picture_source("", live=True)
    stalled = sstvconv.pattern_generator("bars", frame_rate=0, live=True)
    with running(Studio(mixer, still(50), silent, stalled)) as studio:
        wait_until(lambda: studio.levels().count(50) > 20)
        mixer.set_programme(1)
        studio.wait_for(0)


def test_every_control_works_by_message_and_the_tally_follows():
    mixer, tally = sstvconv.vision_mixer(3, live=True, frame_rate=50, **SMALL), blocks.message_debug()
    studio = Studio(mixer, still(40), still(120), still(200))
    studio.msg_connect(mixer, "tally", tally, "store")

    def last_tally():
        message = pmt.to_python(tally.get_message(tally.num_messages() - 1))
        return message["programme"], message["preview"], list(message["on_air"])

    with running(studio):
        studio.wait_for_stills(0, 1, 2)
        wait_until(tally.num_messages)
        for name, value, level, expected in [
                ("preview", 2, 40, (0, 2, [0])), ("take", True, 200, (2, 0, [2])),
                ("programme", 9, 200, (2, 0, [2])),
                ("request", 1, 120, (2, 0, [1])), ("request", 0, 120, (2, 0, [1])),
                ("release", 1, 40, (2, 0, [0])), ("release", 0, 200, (2, 0, [2])),
                ("inset", 0, 200, (2, 0, [0, 2])), ("inset", -1, 200, (2, 0, [2])),
                ("key", 1, 120, (2, 0, [1, 2])), ("key", -1, 200, (2, 0, [2]))]:
            post(mixer, name, value)
            studio.wait_for(level)
            wait_until(lambda: last_tally() == expected)
        assert tally.num_messages() == 10
        post(mixer, "transition", "dissolve")
        post(mixer, "transition_s", 0.08)
        post(mixer, "programme", 0)
        studio.wait_for(40)
        post(mixer, "black", True)
        studio.wait_for(0)
    assert [level for level in studio.levels() if level not in (0, 40, 120, 200)] == [160, 80, 30, 20, 10]
    assert all(np.ptp(frame.pixels[12:]) == 0 for frame in studio.sink.pictures())  # no frame is torn


def test_teletext_boxes_are_keyed_over_the_programme():
    red_box = "\n" * 12 + "\x1bK\x1bK\x1bA\x1b]"
    subtitle = sstvconv.teletext_generator(text=red_box, display="boxes", frame_rate=0)
    studio = Studio(sstvconv.vision_mixer(2, 160, 120, key=1), still(90), subtitle)
    run_to_end(studio)
    ((_, pixels),) = studio.sink.pictures()
    assert tuple(pixels[60, 80]) == (255, 0, 0) and (pixels[:50] == 90).all()


def test_the_sequencer_cuts_in_and_ends_with_its_programme():
    sequencer = sstvconv.ident_sequencer(2, frame_rate=5, dwell_s=0.4, interval_s=0.6, **SMALL)
    studio = Studio(sequencer, video(range(10, 21), 5), still(1), still(2))
    run_to_end(studio)
    assert studio.levels() == [10, 11, 12, 1, 1, 2, 2, 17, 18, 19, 1]


def test_the_sequencer_follows_the_decoders_status_and_its_controls():
    sequencer = sstvconv.ident_sequencer(2, live=True, dwell_s=60, **SMALL)
    programme = sstvconv.pattern_generator("grey-scale", live=True, **SMALL)
    studio = Studio(sequencer, programme, still(1), still(2))

    def status(value):
        sequencer.to_basic_block()._post(pmt.intern("status"), pmt.to_pmt(value))

    with running(studio):
        studio.wait_for_stills(1, 2)
        studio.wait_for(109)
        status("nonsense")
        status({"locked": False, "time": 1.0})
        studio.wait_for(1)
        post(sequencer, "mode", "programme")
        studio.wait_for(109)
        status({"locked": True})
        post(sequencer, "mode", "auto")
        post(sequencer, "identify")
        studio.wait_for(1)
        post(sequencer, "dwell_s", 0.2)
        wait_until(lambda: 2 in studio.levels())
        studio.wait_for(109)
        post(sequencer, "interval_s", 0.1)
        wait_until(lambda: studio.levels().count(2) > 6)


def test_live_a_programme_that_stops_gives_way_to_the_cards_after_two_seconds():
    sequencer = sstvconv.ident_sequencer(1, live=True, frame_rate=10, **SMALL)
    with running(Studio(sequencer, still(50), still(1))) as studio:
        wait_until(lambda: 50 in studio.levels())
        studio.wait_for(1)
    assert studio.levels().count(50) in (20, 21)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("make", [lambda: sstvconv.vision_mixer(3, programme=1, inset=2, **SMALL),
                                  lambda: sstvconv.ident_sequencer(2, dwell_s=0.2, interval_s=0.3, **SMALL)])
def test_buffer_cuts_change_nothing(make, seed):
    results = []
    for cut in (False, True):
        rng = np.random.default_rng(seed)
        stages = [make()] + [video(rng.integers(0, 256, rate), rate, *rng.integers(5, 50, 2))
                             for rate in (25, 30, 7)]
        if cut:
            cut_buffers(seed, *stages, most=500)
        studio = Studio(*stages)
        run_to_end(studio)
        results.append([frame.pixels for frame in studio.sink.pictures()])
    assert len(results[0]) == 26  # the last frame at 30 Hz comes after the 25th at 25 Hz
    assert np.array_equal(*results)


def test_lock_unlock_and_a_restart():
    mixer = sstvconv.vision_mixer(2, live=True, frame_rate=100, **SMALL)
    caption, probe = sstvconv.caption(), blocks.probe_signal_vb(4)
    grey = sstvconv.pattern_generator("grey-scale", 1, 1, frame_rate=0, live=True)
    studio = Studio(mixer, caption, grey)
    studio.connect(sstvconv.pattern_generator("bars", live=True, **SMALL),
                   sstvconv.picture_effects(negative=True), caption)
    studio.connect(mixer, probe)
    for _ in range(2):
        with running(studio):
            for programme, level in enumerate([255, 109]):
                studio.lock()
                mixer.set_programme(programme)
                studio.unlock()
                wait_until(lambda: probe.level()[0] == level)


@pytest.mark.parametrize("make, options, words", [
    (sstvconv.vision_mixer, {"inputs": 9}, "from 1 to 8"),
    (sstvconv.vision_mixer, {"programme": 2}, "from 0 to 1"),
    (sstvconv.vision_mixer, {"transition": "spin"}, "cut, dissolve, wipe"),
    (sstvconv.vision_mixer, {"frame_rate": 0}, "frame rate"),
    (sstvconv.ident_sequencer, {"cards": 8}, "from 1 to 7"),
    (sstvconv.ident_sequencer, {"dwell_s": 0.1}, "from 0.2 to 60"),
])
def test_bad_parameters_are_refused(make, options, words):
    with pytest.raises(ValueError, match=words):
        make(**options)
