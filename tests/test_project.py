# SPDX-License-Identifier: GPL-3.0-or-later
"""The scripts and files that contributors and packagers use."""
import re
import shutil
import subprocess

import pytest
import yaml

from support.paths import ROOT


@pytest.fixture
def add_block(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copytree(ROOT / "lib" / "base", tmp_path / "lib" / "base")
    return lambda *words: subprocess.run([tmp_path / "scripts" / "add-block", *words], capture_output=True,
                                         text=True)


def test_add_block_writes_every_part_under_its_name(add_block, tmp_path):
    *files, _ = add_block("dropout_compensator", "television").stdout.splitlines()
    assert {file.split("/")[0] for file in files} == {"docs", "examples", "grc", "include", "lib", "python",
                                                      "tests"}
    for file in files:
        assert "dropout_compensator" in file and not re.search(r"@\w+@", (tmp_path / file).read_text())
    definition = yaml.safe_load((tmp_path / "grc" / "sstvconv_dropout_compensator.block.yml").read_text())
    assert definition["label"] == "Dropout Compensator"
    assert definition["category"] == "[SSTV Converter]/Television"


@pytest.mark.parametrize("name, group, cause", [("Two words", "studio", "no block's name"),
                                                ("mine", "radio", "Unknown group"),
                                                ("error", "studio", "already has an sc_error"),
                                                ("twice", "studio", "exists")])
def test_add_block_refuses_and_writes_nothing(add_block, tmp_path, name, group, cause):
    add_block("twice", "pictures")
    before = set(tmp_path.rglob("*"))
    done = add_block(name, group)
    assert done.returncode == 2 and cause in done.stderr
    assert set(tmp_path.rglob("*")) == before


def test_uninstalling_leaves_nothing_that_python_would_import(tmp_path):
    package = tmp_path / "prefix" / "gnuradio" / "sstvconv"
    installed = [package / "__init__.py", package / "_station" / "adif.py"]
    for file in installed:
        (file.parent / "__pycache__").mkdir(parents=True)
        (file.parent / "__pycache__" / "compiled.pyc").touch()
        file.touch()
    (tmp_path / "install_manifest.txt").write_text("\n".join(map(str, installed)))
    subprocess.run(["cmake", "-P", ROOT / "cmake" / "uninstall.cmake"], cwd=tmp_path, check=True)
    assert list(package.parent.iterdir()) == []


def test_the_conda_recipe_has_the_projects_version():
    recipe = yaml.safe_load((ROOT / "packaging" / "conda" / "recipe.yaml").read_text())
    assert f"gr-sstvconv VERSION {recipe['package']['version']} " in (ROOT / "CMakeLists.txt").read_text()
