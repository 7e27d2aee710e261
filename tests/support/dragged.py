# SPDX-License-Identifier: GPL-3.0-or-later
"""Flowgraphs as a user makes them in GRC, where whatever is not typed keeps its default."""
import subprocess
import sys

import yaml

from support.streams import wait_until


def dragged(id, name=None, **parameters):
    """A block as it stands in a .grc file. One of ours is known by its id without `sstvconv_`."""
    foreign = id.partition("_")[0] in ("blocks", "analog", "zeromq", "variable", "snippet")
    return {"name": name or id, "id": id if foreign else f"sstvconv_{id}",
            "parameters": {key: str(value) for key, value in parameters.items()},
            "states": {"coordinate": [0, 0], "rotation": 0, "state": "enabled"}}


def extend(flowgraph, new_blocks, *chains):
    """Adds blocks, and joins each chain of names. A name with a port number is a pair, (name, port)."""
    flowgraph["blocks"] += new_blocks
    for names in chains:
        ends = [name if isinstance(name, tuple) else (name, 0) for name in names]
        flowgraph["connections"] += [[source, str(output), sink, str(input_)]
                                     for (source, output), (sink, input_) in zip(ends, ends[1:])]
    return flowgraph


def new_flowgraph(name, stages, **options):
    """What File > New gives, with its samp_rate of 32000, and blocks in a row."""
    empty = {"options": {"parameters": {"id": name, "generate_options": "qt_gui", **options},
                         "states": {"coordinate": [0, 0], "rotation": 0, "state": "enabled"}},
             "blocks": [dragged("variable", "samp_rate", value=32000)], "connections": [],
             "metadata": {"file_format": 1}}
    return extend(empty, stages, [stage["name"] for stage in stages])


def generate(folder, *flowgraphs):
    """Makes each flowgraph's script, NAME.py, and returns all that GRC said."""
    paths = [folder / f"{flowgraph['options']['parameters']['id']}.grc" for flowgraph in flowgraphs]
    for path, flowgraph in zip(paths, flowgraphs):
        path.write_text(yaml.safe_dump(flowgraph))
    done = subprocess.run(["grcc", "-o", folder, *paths], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def run_until(script, folder, condition, stop, environment):
    """Runs a script as GRC does, sends it a signal when the condition holds, and returns its status."""
    with subprocess.Popen([sys.executable, "-u", script], cwd=folder, env=environment,
                          stdin=subprocess.PIPE) as process:
        try:
            wait_until(lambda: process.poll() is not None or condition(), 180)
            assert process.poll() is None, "the flowgraph ended"
            process.send_signal(stop)
            return process.wait(60)
        finally:
            process.kill()
