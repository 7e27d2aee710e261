# SPDX-License-Identifier: GPL-3.0-or-later
"""What an install needs to know about its prefix. Run it with GNU Radio's Python.

    prefix.py python-folder PREFIX   where the package goes, relative to the prefix
    prefix.py advice PREFIX          the environment variables that the user must set, if any
"""
from __future__ import annotations

import os
import shlex
import site
import sys
from pathlib import Path

from gnuradio import gr


def searched_by_python() -> list[Path]:
    return [Path(folder) for folder in (*site.getsitepackages(), site.getusersitepackages())]


def python_folder(prefix: Path) -> Path:
    """A folder that Python already searches if the prefix has one. It is always three deep."""
    for folder in searched_by_python():
        if folder.parent.parent.parent == prefix:
            return folder.relative_to(prefix)
    return Path("lib", "python{}.{}".format(*sys.version_info), "site-packages")


def missing_variables(prefix: Path) -> dict[str, Path]:
    grc_folders = gr.prefs().get_string("grc", "global_blocks_path", "").split(os.pathsep)
    needs = {
        "PATH": (prefix / "bin", map(Path, os.get_exec_path())),
        "PYTHONPATH": (prefix / python_folder(prefix), iter(searched_by_python())),
        "GRC_BLOCKS_PATH": (prefix / "share/gnuradio/grc/blocks", map(Path, grc_folders)),
    }
    return {name: folder for name, (folder, searched) in needs.items() if folder not in searched}


def main() -> None:
    question, prefix = sys.argv[1], Path(os.path.abspath(sys.argv[2]))
    if question == "python-folder":
        print(python_folder(prefix))
    elif variables := missing_variables(prefix):
        print("\nThis prefix is not searched by default. Add these lines to ~/.profile, and log in again:\n")
        for name, folder in variables.items():
            print(f'export {name}={shlex.quote(str(folder))}"${{{name}:+:${name}}}"')


if __name__ == "__main__":
    main()
