# SPDX-License-Identifier: GPL-3.0-or-later
"""Other builds to measure this one against. They are made inside it, unless a variable names them."""
from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path

from measure import BUILD, ROOT, run

RELEASE_1_COMMIT = "c431184"


def make(source: Path, build: Path, *options: str) -> Path:
    run(["cmake", "-S", source, "-B", build, "-G", "Ninja", "-DSSTVCONV_TESTS=OFF", *options])
    run(["cmake", "--build", build])
    return build


def named(variable: str) -> Path | None:
    return Path(os.environ[variable]).resolve() if os.environ.get(variable) else None


def release_1() -> Path | None:
    """From the history, or SSTVCONV_RELEASE_1_BUILD."""
    source = BUILD / "release-1"
    if build := named("SSTVCONV_RELEASE_1_BUILD"):
        return build
    if not (source / "CMakeLists.txt").exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE_1_COMMIT], capture_output=True)
        if archive.returncode != 0:
            print(f"Skipped release 1: its commit, {RELEASE_1_COMMIT}, is not in this copy's history.")
            return None
        source.mkdir(exist_ok=True)
        subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)
    return make(source, source / "build")


def with_clang() -> Path | None:
    """This source, or SSTVCONV_CLANG_BUILD."""
    if build := named("SSTVCONV_CLANG_BUILD"):
        return build
    if not shutil.which("clang++"):
        print("Skipped the build with clang, which is not installed.")
        return None
    return make(ROOT, BUILD / "clang", "-DCMAKE_C_COMPILER=clang", "-DCMAKE_CXX_COMPILER=clang++")
