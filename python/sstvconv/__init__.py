# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks that convert between slow-scan and ordinary analogue television."""
from .sstvconv_python import *  # noqa: F401,F403
from ._display import picture_display  # noqa: F401
