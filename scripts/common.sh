# SPDX-License-Identifier: GPL-3.0-or-later
# What the scripts share. SSTVCONV_BUILD names a build folder other than build/.
# shellcheck shell=bash disable=SC2034
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$(realpath -m -- "${SSTVCONV_BUILD:-$root/build}")
export SSTVCONV_BUILD=$build

# The active conda environment, if GNU Radio is in it. Any other is no concern of ours.
conda_prefix=
if [ -n "${CONDA_PREFIX:-}" ] && [ -x "$CONDA_PREFIX/bin/gnuradio-config-info" ]; then
    conda_prefix=$CONDA_PREFIX
fi

# A C++ file takes up to 1 GB to compile, which a small computer cannot spare for every core.
if [ -z "${CMAKE_BUILD_PARALLEL_LEVEL:-}" ]; then
    CMAKE_BUILD_PARALLEL_LEVEL=$(awk -v cores="$(nproc)" \
        '/^MemTotal/ { gb = int($2 / 1e6); print gb < 1 ? 1 : gb < cores ? gb : cores }' /proc/meminfo)
fi
export CMAKE_BUILD_PARALLEL_LEVEL

fail() {
    echo "$*" >&2
    exit 2
}

# cached NAME: what the build was configured with
cached() {
    sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    else
        command -v sudo >/dev/null || fail "There is no sudo here. As root, run: $*"
        sudo "$@"
    fi
}

conda_tool() {
    printenv MAMBA_EXE || type -P mamba || printenv CONDA_EXE || type -P micromamba || type -P conda
}
