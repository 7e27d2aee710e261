# SPDX-License-Identifier: GPL-3.0-or-later
"""Transmitters, channels and meters that share no code with the module. README.md is their guide."""
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
