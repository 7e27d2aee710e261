# SPDX-License-Identifier: GPL-3.0-or-later
"""Working an example's controls, and looking at its displays."""
import textwrap

import numpy as np

from support.grc import compile_flowgraph, drive_flowgraph
from support.paths import ROOT

PRELUDE = f"""
import sys
sys.path.append({str(ROOT / "tests")!r})
import numpy as np
from support.panel import grey, hurry, rgb
hurry(top)
"""


def work_panel(name, steps, folder, **parameters):
    """Runs steps, as drive_flowgraph() does, on examples/NAME.grc, with np, rgb() and grey() at hand."""
    script = compile_flowgraph(ROOT / "examples" / f"{name}.grc", folder)
    output = drive_flowgraph(script, PRELUDE + textwrap.dedent(steps), **parameters)
    assert ":error:" not in output and "choose from" not in output, output


def hurry(top):
    """Speeds up the throttles, which the examples call real_time."""
    for name, block in vars(top).items():
        if name.startswith("real_time"):
            block.set_sample_rate(4 * block.sample_rate())


def rgb(display):
    """What a Picture Display shows, or black if it has had no picture."""
    image = display.widget()._screen._image
    if image.isNull():
        return np.zeros((256, 256, 3), int)
    pixels = np.frombuffer(image.constBits().asstring(image.byteCount()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4)[..., 2::-1].astype(int)


def grey(display):
    return rgb(display)[..., 1]
