# SPDX-License-Identifier: GPL-3.0-or-later
"""Lays flowgraphs out as GRC's window does, and prints what is wrong with them. It needs a display.

    grc_canvas.py [--pictures FOLDER] FLOWGRAPH...
"""
import argparse
import itertools
from pathlib import Path

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("PangoCairo", "1.0")
from gi.repository import Gtk  # noqa: E402
from gnuradio import gr  # noqa: E402
from gnuradio.grc.gui.Platform import Platform  # noqa: E402
from gnuradio.grc.gui import Actions, Utils  # noqa: E402
from gnuradio.grc.gui.canvas import flowgraph as canvas  # noqa: E402

LEAST_WIRE = 16  # pixels between two ports, for the arrow's head


def laid_out(platform, path):
    flowgraph = platform.make_flow_graph(str(path))
    flowgraph.update()
    return flowgraph


def faults(flowgraph):
    yield from flowgraph.get_error_messages()
    areas = {block.name: block.get_extents() for block in flowgraph.blocks}
    areas.update((f"{block.name}'s comment", block.get_extents_comment()) for block in flowgraph.blocks)
    for (one, a), (other, b) in itertools.combinations(areas.items(), 2):
        if max(a[0], b[0]) < min(a[2], b[2]) and max(a[1], b[1]) < min(a[3], b[3]):
            yield f"{one} overlaps {other}"
    for connection in flowgraph.connections:
        source, sink = connection.source_block, connection.sink_block
        x0, x1 = (port.connector_coordinate_absolute[0] for port in connection)
        if connection.source_port.domain == "stream" and sink.coordinate[0] <= source.coordinate[0]:
            yield f"{source.name} feeds {sink.name} from right to left"
        elif connection.source_port.domain == "stream" and x1 - x0 < LEAST_WIRE:
            yield f"{source.name} is {LEAST_WIRE - (x1 - x0):.0f} pixels too near {sink.name} for a wire"
    yield from (f"{name} is partly off the canvas" for name, area in areas.items() if area[0] < 0)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--pictures", type=Path)
    parser.add_argument("flowgraphs", nargs="+", type=Path)
    arguments = parser.parse_args()
    application = Gtk.Application()
    application.set_default()
    canvas._ContextMenu = lambda window: None  # it needs GRC's main window
    for toggle in (Actions.TOGGLE_HIDE_VARIABLES, Actions.TOGGLE_HIDE_DISABLED_BLOCKS,
                   Actions.TOGGLE_SHOW_BLOCK_IDS, Actions.TOGGLE_AUTO_HIDE_PORT_LABELS,
                   Actions.TOGGLE_SHOW_FLOWGRAPH_COMPLEXITY, Actions.TOGGLE_SHOW_PARAMETER_EXPRESSION):
        toggle.set_active(False)  # as in a new installation
    platform = Platform(version=gr.version(), prefs=gr.prefs(), install_prefix=gr.prefix(),
                        version_parts=(gr.major_version(), gr.api_version(), gr.minor_version()))
    platform.build_library()
    for path in arguments.flowgraphs:
        flowgraph = laid_out(platform, path)
        for fault in faults(flowgraph):
            print(f"FAULT {path.name}: {fault}")
        if arguments.pictures:
            Utils.make_screenshot(flowgraph, str(arguments.pictures / f"{path.stem}.png"))


if __name__ == "__main__":
    main()
