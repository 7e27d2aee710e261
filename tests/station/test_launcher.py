# SPDX-License-Identifier: GPL-3.0-or-later
import os
import subprocess

import yaml

from support.paths import ROOT
from support.shack import STATION


def test_the_station_is_a_flowgraph_with_no_python_in_it():
    flowgraph = yaml.safe_load((ROOT / "examples" / "studio" / "sstv_station.grc").read_text())
    kinds = {block["id"] for block in flowgraph["blocks"]}
    assert "sstvconv_rig_control" in kinds and not kinds & {"epy_block", "epy_module", "snippet", "import"}


def test_the_desktop_entry_is_valid_and_opens_the_station():
    entry = ROOT / "apps" / "station" / "sstvconv-station.desktop"
    subprocess.run(["desktop-file-validate", entry], check=True)
    assert f"Exec={STATION.name}\n" in entry.read_text()


def test_with_no_display_it_says_so(tmp_path):
    done = subprocess.run([STATION], capture_output=True, text=True,
                          env={"PATH": os.environ["PATH"], "HOME": str(tmp_path)})
    assert done.returncode == 1 and "no display" in done.stderr
