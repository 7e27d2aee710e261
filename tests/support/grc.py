# SPDX-License-Identifier: GPL-3.0-or-later
"""Building and running GRC flowgraphs as users do."""
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import yaml

from support.paths import ROOT

EXAMPLES = sorted((ROOT / "examples").rglob("*.grc"))


def compile_flowgraph(path, folder):
    """Runs grcc, and returns the script that it made."""
    done = subprocess.run(["grcc", "-o", folder, path], capture_output=True, text=True, timeout=120)
    script = Path(folder) / (yaml.safe_load(Path(path).read_text())["options"]["parameters"]["id"] + ".py")
    assert done.returncode == 0 and script.exists(), done.stdout + done.stderr
    return script


def drive_flowgraph(script, steps, timeout=120, **parameters):
    """Opens a compiled flowgraph without a screen, runs `steps` in its folder, and returns their output.

    The steps are Python, with the started flowgraph as `top`, and `wait(condition)` to let it run.
    """
    program = Path(__file__).with_name("grc_driver.py")
    done = subprocess.run([sys.executable, program, script, repr(parameters)], input=textwrap.dedent(steps),
                          capture_output=True, text=True, timeout=timeout, cwd=Path(script).parent,
                          env={**os.environ, "QT_QPA_PLATFORM": "offscreen",
                               "HOME": str(Path(script).parent)})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
