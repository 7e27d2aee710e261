# SPDX-License-Identifier: GPL-3.0-or-later
"""What must hold for all the examples and all the blocks."""
import os
import subprocess
import sys

import pytest
import yaml
from gnuradio import sstvconv

from support.grc import EXAMPLES
from support.paths import ROOT, needs_program

DEFINITIONS = {path.name[len("sstvconv_"):-len(".block.yml")]: yaml.safe_load(path.read_text())
               for path in (ROOT / "grc").glob("*.block.yml")}
BINDINGS = {name for name, value in vars(sstvconv).items() if isinstance(value, type) and name[0] != "_"}
IN_PYTHON = {name for name in BINDINGS if not getattr(sstvconv, name).__module__.endswith("sstvconv_python")}
HEADERS = {path.stem for path in (ROOT / "include" / "gr-sstvconv").glob("*.h")} - {"api"}


def test_grcc_compiles_every_example(tmp_path):
    done = subprocess.run(["grcc", "-o", tmp_path, *EXAMPLES], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "throttle block" not in (done.stdout + done.stderr).lower()  # neither to add one nor to remove one
    for example in EXAMPLES:
        script = tmp_path / (yaml.safe_load(example.read_text())["options"]["parameters"]["id"] + ".py")
        compile(script.read_text(), script, "exec")


@needs_program("xvfb-run")
def test_every_example_opens_tidy_in_grc(tmp_path):
    done = subprocess.run(["xvfb-run", "-a", sys.executable, ROOT / "tests/support/grc_canvas.py", *EXAMPLES],
                          capture_output=True, text=True, timeout=600,
                          env={**os.environ, "HOME": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert [line for line in done.stdout.splitlines() if line.startswith("FAULT")] == []


def test_every_block_has_a_header_a_binding_and_a_definition():
    assert set(DEFINITIONS) == BINDINGS == HEADERS | IN_PYTHON


@pytest.mark.parametrize("name", sorted(DEFINITIONS))
def test_every_block_is_documented_and_has_an_example(name):
    assert DEFINITIONS[name]["id"] == f"sstvconv_{name}"
    assert len(DEFINITIONS[name]["documentation"]) > 80
    assert any(f"`{name}`" in page.read_text() for page in (ROOT / "docs" / "blocks").glob("*.md"))
    assert any(f"id: sstvconv_{name}\n" in example.read_text() for example in EXAMPLES)


@pytest.mark.parametrize("name", sorted(DEFINITIONS))
def test_every_callback_names_a_method(name):
    for callback in DEFINITIONS[name]["templates"].get("callbacks", []):
        assert hasattr(getattr(sstvconv, name), callback.partition("(")[0])
