# SPDX-License-Identifier: GPL-3.0-or-later
"""What a station remembers: one JSON file, with a section for each block."""
from __future__ import annotations

import contextlib
import json
import math
import os
import tempfile
from pathlib import Path
from typing import Any

VERSION = 1


def usual_path() -> str:
    return os.path.join(os.environ.get("XDG_CONFIG_HOME") or "~/.config", "sstvconv", "station.json")


def reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


class Settings:
    """One section. With no path it lasts until the program ends.

    Only what changes is written, so the keys of other blocks and of later versions are kept.
    """

    def __init__(self, path: str, section: str, defaults: dict[str, Any]) -> None:
        self.path = Path(os.path.expanduser(path)) if path else None
        self.problem = ""  # why the file could not be read or written, for the window
        self._section = section
        self._values = dict(defaults)
        try:
            stored = self._read().get(section)
        except (OSError, ValueError) as error:
            self.problem = f"Cannot read the settings in {self.path}: {reason(error)}"
            return
        for key, value in stored.items() if isinstance(stored, dict) else ():
            if key in defaults and _same_kind(value, defaults[key]):
                self._values[key] = value
            elif key in defaults:
                self.problem = (f"In {self.path}, {key} cannot be {json.dumps(value)}, "
                                f"so it is {json.dumps(defaults[key])}")

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def override(self, **values: Any) -> None:
        """For this run only."""
        self._values.update(values)

    def update(self, **values: Any) -> None:
        """Remembers those that have changed."""
        self.save(**{key: value for key, value in values.items() if value != self._values[key]})

    def save(self, **changed: Any) -> None:
        self._values.update(changed)
        if changed and self.path:
            try:
                self._write(self.path.resolve(), changed)
                self.problem = ""
            except OSError as error:
                self.problem = f"Cannot save the settings in {self.path}: {reason(error)}"

    def _read(self) -> dict[str, Any]:
        if not self.path or not self.path.exists():
            return {}
        whole = json.loads(self.path.read_bytes().strip() or b"{}")
        if not isinstance(whole, dict):
            raise ValueError("it is not a JSON object")
        return whole

    def _write(self, path: Path, changed: dict[str, Any]) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            whole = self._read()
        except ValueError:  # a slip in an editor, which its owner may want to mend
            path.replace(path.with_name(path.name + ".unreadable"))
            whole = {}
        whole.setdefault("version", VERSION)
        section = whole.get(self._section)
        whole[self._section] = {**(section if isinstance(section, dict) else {}), **changed}
        handle, draft = tempfile.mkstemp(dir=path.parent, prefix=".station")
        try:
            with open(handle, "w", encoding="ascii") as file:
                print(json.dumps(whole, indent=2), file=file)
            os.replace(draft, path)
        finally:
            with contextlib.suppress(FileNotFoundError):
                os.unlink(draft)


def _same_kind(value: Any, default: Any) -> bool:
    if type(default) is float:
        return type(value) is int or (type(value) is float and math.isfinite(value))
    return type(value) is type(default)
