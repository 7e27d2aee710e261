# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever a release offered is still there, in the same order and with the same defaults."""
import functools
from pathlib import Path

import pytest
import yaml

from release.interface import interface
from support.paths import COMMAND, ROOT

RELEASES = {path.parent.name: yaml.safe_load(path.read_text())
            for path in sorted(Path(__file__).parent.glob("*/interface.yml"))}

# Defaults that have been reworded, and still give the same value in every flowgraph that ran.
# Television refuses a rate under 2 MS/s.
REWORDED = {"samp_rate if samp_rate >= 2e6 else 16e6": "samp_rate"}


@functools.cache
def today():
    return interface(ROOT, COMMAND)


def released(part):
    return [pytest.param(name, value, id=f"{release}-{name}")
            for release, parts in RELEASES.items() for name, value in parts[part].items()]


def test_release_1_is_recorded_whole():
    assert len(RELEASES["1"]["grc"]) == 25 and len(RELEASES["1"]["flags"]) == 6


@pytest.mark.parametrize("language", ["cpp", "python"])
@pytest.mark.parametrize("release", RELEASES)
def test_a_function_only_gains_optional_arguments_at_its_end(release, language):
    for name, then in RELEASES[release][language].items():
        now = today()[language][name]
        assert now[:len(then)] == then, name
        assert all(" = " in argument for argument in now[len(then):]), name


@pytest.mark.parametrize("block, then", released("grc"))
def test_a_grc_block_keeps_its_parameters(block, then):
    now = today()["grc"][block]["parameters"]
    assert len(now) >= len(then["parameters"])
    for old, new in zip(then["parameters"], now):
        if new.get("default") in list(REWORDED):
            new = {**new, "default": REWORDED[new["default"]]}
        assert {**new, "options": None} == {**old, "options": None}
        assert set(old.get("options", [])) <= set(new.get("options", []))
    assert all("default" in parameter for parameter in now[len(then["parameters"]):])


@pytest.mark.parametrize("side", ["inputs", "outputs"])
@pytest.mark.parametrize("block, then", released("grc"))
def test_a_grc_block_keeps_its_ports(block, then, side):
    def streams(ports):
        return [port for port in ports if port.get("domain") != "message"]

    old, new = then[side], today()["grc"][block][side]
    assert streams(new)[:len(streams(old))] == streams(old)
    assert all(port in new for port in old)
    assert all(port.get("optional") for port in new if port not in old)


@pytest.mark.parametrize("command, then", released("flags"))
def test_a_command_keeps_its_flags(command, then):
    assert set(then) <= set(today()["flags"][command])
