# SPDX-License-Identifier: GPL-3.0-or-later
# A toolchain file for Debian's cross compilers, as scripts/cross-test uses it.
# It takes TRIPLET, such as aarch64-linux-gnu, and SYSROOT, a folder with that system's libraries.
set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES TRIPLET SYSROOT)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "${TRIPLET}")
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_C_COMPILER ${TRIPLET}-gcc)
set(CMAKE_CXX_COMPILER ${TRIPLET}-g++)
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi) # notes on how GCC passed arguments before version 10
set(CMAKE_SYSROOT ${SYSROOT})
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-${CMAKE_SYSTEM_PROCESSOR} -L ${SYSROOT})

set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind LIBRARY INCLUDE PACKAGE)
    set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${SYSROOT})
set(ENV{PKG_CONFIG_LIBDIR} ${SYSROOT}/usr/lib/${TRIPLET}/pkgconfig:${SYSROOT}/usr/share/pkgconfig)
