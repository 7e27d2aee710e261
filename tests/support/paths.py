# SPDX-License-Identifier: GPL-3.0-or-later
"""Where things are, and marks for tests that need what may be absent."""
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SSTVCONV_BUILD", ROOT / "build")).resolve()
COMMAND = BUILD / "apps" / "sstvconv"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(not (SHARED / "recordings").is_dir(),
                                  reason="other people's recordings, in ../shared, are absent")


def needs_program(name):
    return pytest.mark.skipif(not shutil.which(name), reason=f"{name} is not installed")
