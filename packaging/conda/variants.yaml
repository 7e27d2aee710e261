# SPDX-License-Identifier: GPL-3.0-or-later
# conda-forge's own pinning file takes the place of this one there.
c_compiler_version: [14]
cxx_compiler_version: [14]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
