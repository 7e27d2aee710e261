# SPDX-License-Identifier: GPL-3.0-or-later
"""A closed terminal or a `kill` saves the picture in progress, as Ctrl-C does."""
import os
import signal
import subprocess
import sys

import pytest
from PIL import Image

from support.command import sstvconv
from support.dragged import dragged, extend, generate, new_flowgraph, run_until
from support.paths import COMMAND
from support.pictures import load, save, scene
from support.streams import psnr

SENT = scene(160, 120)[..., [1, 1, 1]]
KINDS = {"windowed": {}, "prompt": {"generate_options": "no_gui", "run_options": "prompt"},
         "completion": {"generate_options": "no_gui", "run_options": "run"}}
TELL_WHEN_HALF_WAY = """
import threading, time
def tell():
    while self.picture_sink.nitems_read(0) < 160 * 55:
        time.sleep(0.01)
    open("half_way", "w").close()
threading.Thread(target=tell, daemon=True).start()
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Flowgraphs whose audio stops after 6 s of the picture, and never ends."""
    folder = tmp_path_factory.mktemp("signals")
    audio = folder / "a.wav"
    sstvconv("encode", save(folder / "sent.png", SENT), "-m", "robot-bw8", "--rate", 8000, "-o", audio)

    def flowgraph(kind):
        stages = [dragged("blocks_wavfile_source", file=audio),
                  dragged("blocks_stream_mux", type="float", lengths=(6 * 8000, 1)),
                  dragged("sstv_receiver", sample_rate=8000), dragged("picture_sink", path="received.png")]
        others = [dragged("picture_source"), dragged("sstv_modulator"),
                  dragged("snippet", section="main_after_start", code=TELL_WHEN_HALF_WAY)]
        return extend(new_flowgraph(kind, stages, **KINDS[kind]), others,
                      ["picture_source", "sstv_modulator", ("blocks_stream_mux", 1)])

    generate(folder, *map(flowgraph, KINDS))
    script = (folder / "completion.py").read_text()
    assert script.count("    signal.signal(") == 2
    (folder / "no_handlers.py").write_text(script.replace("    signal.signal(", "    # signal.signal("))
    return folder


@pytest.mark.parametrize("stop", [signal.SIGHUP, signal.SIGTERM], ids=lambda stop: stop.name)
@pytest.mark.parametrize("kind", [*KINDS, "no_handlers"])
def test_a_flowgraph_saves_what_it_has(folder, tmp_path, kind, stop):
    status = run_until(folder / f"{kind}.py", tmp_path, (tmp_path / "half_way").exists, stop,
                       {**os.environ, "HOME": str(tmp_path), "QT_QPA_PLATFORM": "offscreen"})
    assert status == (-stop if kind == "no_handlers" else 0)
    assert psnr(load(tmp_path / "received.png")[:50], SENT[:50]) > 25


@pytest.mark.parametrize("program, said", [
    ("signal.signal(signal.SIGHUP, signal.SIG_IGN); sstvconv.framestore()", ""),
    ("signal.signal(signal.SIGHUP, lambda *_: print('mine')); sstvconv.framestore()", "mine"),
])
def test_a_programs_own_choice_stands(program, said):
    done = subprocess.run([sys.executable, "-c", f"import signal; from gnuradio import sstvconv; {program}; "
                           "signal.raise_signal(signal.SIGHUP); import time; time.sleep(0.3)"],
                          capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout.strip()) == (0, said)


def test_a_forked_child_still_dies_of_sigterm():
    subprocess.run([sys.executable, "-c", """if True:
        import os, signal, time
        from gnuradio import sstvconv
        block = sstvconv.framestore()
        if (child := os.fork()) == 0:
            time.sleep(100)
        os.kill(child, signal.SIGTERM)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGTERM
    """], check=True, timeout=60)


@pytest.mark.parametrize("wrapper, complete", [([], "false"), (["nohup"], "true")])
def test_the_command_saves_what_it_has_unless_it_is_to_ignore_the_terminal(tmp_path, wrapper, complete):
    sstvconv("encode", save(tmp_path / "sent.png", SENT), "-m", "robot-bw8", "-o", tmp_path / "a.wav")
    wav = (tmp_path / "a.wav").read_bytes()
    with subprocess.Popen([*wrapper, COMMAND, "decode", "-", "-o", tmp_path / "a.png"], stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL) as process:
        process.stdin.write(wav[:len(wav) * 3 // 4])  # far more than a pipe holds, so the command is reading
        process.stdin.flush()
        process.send_signal(signal.SIGHUP)
        if wrapper:
            process.communicate(wav[len(wav) * 3 // 4:], 60)
        assert process.wait(60) == 0
    assert Image.open(tmp_path / "a.png").text["complete"] == complete
    assert psnr(load(tmp_path / "a.png")[:50], SENT[:50]) > 25
