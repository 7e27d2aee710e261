# SPDX-License-Identifier: GPL-3.0-or-later
"""Stop, start, lock and unlock, on all the television receive blocks in one chain."""
from gnuradio import blocks, sstvconv

from support.streams import chain, wait_until


def test_frames_go_on_after_lock_and_after_stop():
    demodulator, sink = sstvconv.atv_demodulator(), blocks.null_sink(4)
    top = chain(sstvconv.sync_generator(), sstvconv.atv_modulator(), demodulator, sstvconv.video_amplifier(),
                sstvconv.sync_generator(genlock=True), sstvconv.composite_decoder(), sink)
    top.connect((demodulator, 1), blocks.null_sink(4))
    top.start()
    for pause, resume in ((top.lock, top.unlock), (lambda: (top.stop(), top.wait()), top.start)):
        wait_until(lambda: sink.nitems_read(0) > 0)
        pause()
        resume()
        before = sink.nitems_read(0)
        wait_until(lambda: sink.nitems_read(0) > before + 720 * 576)
    top.stop()
    top.wait()
