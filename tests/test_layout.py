# SPDX-License-Identifier: GPL-3.0-or-later
"""The rules that docs/architecture.md gives for the tree."""
import re

import pytest

from support.paths import ROOT

BELOW = {"base", "kernels", "dsp", "picture"}
MAY_INCLUDE = {"base": set(), "kernels": {"base"}, "dsp": {"base", "kernels"}, "picture": {"base", "kernels"},
               "video": BELOW, "teletext": BELOW, "tv": BELOW, "sstv": BELOW | {"video"},
               "studio": BELOW | {"video"}, "equipment": BELOW | {"video", "sstv"},
               "io": BELOW | {"teletext"}}
RECEIVER_STEPS = ["acquire", "sync", "demodulate", "restore"]


def sources(folder):
    return [path for path in (ROOT / "lib" / folder).rglob("*.[ch]") if not path.name.startswith("qa_")]


@pytest.mark.parametrize("folder", MAY_INCLUDE)
def test_a_folder_includes_only_those_below_it(folder):
    included = {name for path in sources(folder)
                for name in re.findall(r'#include "(\w+)/', path.read_text())}
    assert included <= MAY_INCLUDE[folder] | {folder}


@pytest.mark.parametrize("step", RECEIVER_STEPS)
def test_a_step_of_the_receiver_includes_only_those_before_it(step):
    passes = {"receiver.h", "line_sampler.h", "live_pass.h", "final_pass.h"}
    included = {name for path in sources(f"sstv/receive/{step}")
                for name in re.findall(r'#include "sstv/receive/([\w.]+)', path.read_text())}
    assert step in included
    assert not included & {*passes, *RECEIVER_STEPS[RECEIVER_STEPS.index(step) + 1:]}


@pytest.mark.parametrize("folder", MAY_INCLUDE)
def test_the_core_never_prints_or_exits(folder):
    for path in sources(folder):
        assert not re.search(r"\b(printf|puts|perror|exit|abort)\(|\bstderr\b|<gnuradio",
                             path.read_text()), path


@pytest.mark.parametrize("page", [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))],
                         ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_in_the_manual_leads_somewhere(page):
    for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
        assert (page.parent / target).exists(), target
