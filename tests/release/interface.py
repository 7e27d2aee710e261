# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the public interface out of a checkout and its build.

To record a release: scripts/run python3 tests/release/interface.py . > tests/release/N/interface.yml
"""
import inspect
import re
import subprocess
import sys
from pathlib import Path

import yaml

PORT_KEYS = ("domain", "id", "dtype", "vlen", "multiplicity", "optional")


def split_arguments(text):
    """Cuts at the commas that are outside brackets and quotes."""
    parts, depth = [""], 0
    for token in re.findall(r"'[^']*'|\"[^\"]*\"|.", text):
        depth += (token in tuple("([{<")) - (token in tuple(")]}>"))
        if token == "," and depth == 0:
            parts.append("")
        else:
            parts[-1] += token
    return [part.strip() for part in parts if part.strip()]


def cpp_functions(root):
    """Each public function as `header: result name`, with its parameters as written."""
    functions = {}
    for header in sorted((root / "include" / "gr-sstvconv").glob("*.h")):
        text = " ".join(re.sub(r"//.*", "", header.read_text()).split())
        for name, parameters in re.findall(r"(?:static|virtual) ([^;(){]+)\(([^;]*)\)[^;)]*;", text):
            functions[f"{header.name}: {name}"] = split_arguments(parameters)
    return functions


def python_arguments(function):
    """`name` or `name = default` for each. Types are left out: pybind11's versions spell them differently."""
    if inspect.isfunction(function):
        return [p.name + ("" if p.default is p.empty else f" = {p.default!r}")
                for p in list(inspect.signature(function).parameters.values())[1:]]
    listed = re.match(r"\w+\((.*)\) -> ", function.__doc__)[1]
    return [re.sub(r": .*?( = |$)", r"\1", argument, count=1) for argument in split_arguments(listed)[1:]]


def python_functions():
    from gnuradio import sstvconv
    return {f"{name}.{method}": python_arguments(getattr(block, method))
            for name, block in sorted(vars(sstvconv).items()) if inspect.isclass(block) and name[0] != "_"
            for method in sorted(vars(block)) if method == "__init__" or method[0] != "_"}


def grc_blocks(root):
    def kept(entry, *keys):
        return {key: entry[key] for key in keys if key in entry}

    blocks = {}
    for path in sorted((root / "grc").glob("*.block.yml")):
        block = yaml.safe_load(path.read_text())
        blocks[block["id"]] = {"parameters": [kept(parameter, "id", "dtype", "default", "options")
                                              for parameter in block.get("parameters", [])]}
        for side in ("inputs", "outputs"):
            blocks[block["id"]][side] = [kept(port, *PORT_KEYS) for port in block.get(side, [])]
    return blocks


def command_flags(command):
    """Each subcommand's flags; one that takes a value ends in `=`."""
    def help_of(*words):
        return subprocess.run([command, *words, "--help"], capture_output=True, text=True, check=True).stdout

    flags = {}
    for name in re.findall(r"^  ([\w-]+) ", help_of().split("Commands:\n")[1].split("\n\n")[0], re.M):
        listed = help_of(name).split("Examples:")[0]
        options = re.findall(r"^  (?:(-\w),|   ) (--[\w-]+)( [A-Z]+)?", listed, re.M)
        flags[name] = [flag + "=" * bool(value) for *forms, value in options for flag in forms if flag]
    return flags


def interface(root, command):
    return {"cpp": cpp_functions(root), "python": python_functions(), "grc": grc_blocks(root),
            "flags": command_flags(command)}


if __name__ == "__main__":
    checkout = Path(sys.argv[1])
    yaml.safe_dump(interface(checkout, checkout / "build" / "apps" / "sstvconv"), sys.stdout,
                   default_flow_style=None, sort_keys=False, width=110)
