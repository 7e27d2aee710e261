# SPDX-License-Identifier: GPL-3.0-or-later
"""Dictionaries on message ports, which anyone may have made."""
from __future__ import annotations

import math
from typing import Any

import pmt


def entries(message: Any) -> dict[str, Any]:
    """Empty for anything but a dictionary."""
    try:
        value = pmt.to_python(message)
    except (ValueError, TypeError, RuntimeError):
        return {}
    return value if isinstance(value, dict) else {}


def text(report: dict[str, Any], key: str) -> str:
    value = report.get(key)
    return value if isinstance(value, str) else ""


def number(report: dict[str, Any], key: str) -> float | None:
    """None for a figure that is absent or was not measured."""
    try:
        value = float(report[key])
    except (KeyError, TypeError, ValueError):
        return None
    return value if math.isfinite(value) else None


def remarks(report: dict[str, Any]) -> str:
    """What a receiver found that the operator may want to act on, or to tell the other station."""
    return ", ".join(text(report, "faults").split() + ["full range"] * (text(report, "range") == "full"))
