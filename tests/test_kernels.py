# SPDX-License-Identifier: GPL-3.0-or-later
"""Every kernel has a check, and VOLK_GENERIC chooses the plain ones. ctest runs the check."""
import os
import re
import subprocess

from support.paths import BUILD, ROOT


def named(pattern, files):
    return {name for path in ROOT.glob(files) for name in re.findall(pattern, path.read_text(), re.MULTILINE)}


def test_every_kernel_has_a_check_and_the_manual_lists_no_other():
    kernels = named(r"^SC_KERNEL\([^,]+,\s+(\w+)", "lib/kernels/*.h")
    assert "sc_convolve" in kernels
    assert named(r"^\w*CHECK\w*\((sc_\w+)", "lib/kernels/qa_*.c") == kernels
    assert named(r"^\| `(sc_\w+)` \|", "docs/kernels.md") <= kernels


def test_the_best_version_runs_unless_volk_is_told_to_be_generic():
    def versions(**variables):
        others = {name: value for name, value in os.environ.items() if name != "VOLK_GENERIC"}
        words = [BUILD / "lib" / "kernels" / "check_kernels", "sc_emphasise"]
        said = subprocess.check_output(words, env={**others, **variables}, text=True)
        return re.match(r"versions up to (\S+); (\S+) in use", said).groups()

    best, chosen = versions()
    assert chosen == best
    assert versions(VOLK_GENERIC="1") == (best, "plain")
