# SPDX-License-Identifier: GPL-3.0-or-later
"""A release's tags, reports, control messages, JSON and exit statuses are still there, and mean the same."""
from pathlib import Path

import pytest
import yaml

from release import behaviour

RECORDS = sorted(Path(__file__).parent.glob("*/behaviour.yml"))


@pytest.fixture(params=RECORDS, ids=lambda path: path.parent.name)
def release(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    behaviour.prepare(tmp_path)
    return yaml.safe_load(request.param.read_text())


def kept(then, now):
    """The part of `now` that `then` had, so that additions pass and a failure shows what has changed."""
    return {name: {key: now.get(name, {}).get(key) for key in entries} for name, entries in then.items()}


def test_every_key_is_still_given_with_its_type(release):
    assert kept(release["keys"], behaviour.keys()) == release["keys"]


def test_every_control_still_takes_its_kind_of_value(release):
    assert kept(release["controls"], behaviour.controls(release["controls"])) == release["controls"]


def test_every_command_line_ends_with_the_same_status(release):
    assert behaviour.statuses(release["statuses"]) == release["statuses"]
