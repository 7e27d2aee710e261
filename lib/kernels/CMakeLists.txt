# SPDX-License-Identifier: GPL-3.0-or-later
# Each kernel's source is compiled once for each version; see docs/kernels.md.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" SSTVCONV_X86_64)
check_symbol_exists(__aarch64__ "" SSTVCONV_ARM64)
check_symbol_exists(__ARM_PCS_VFP "" SSTVCONV_ARMHF)

# support/kernel.h lists the same versions. The plain one has the flags of the rest of the core.
set(versions plain)
if(SSTVCONV_X86_64)
    list(APPEND versions sse4 avx2 avx512)
    set(sse4_flags -msse4.1)
    set(avx2_flags -mavx2 -mfma)
    if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_C_COMPILER_VERSION VERSION_LESS 11)
        list(APPEND avx2_flags -mno-avx256-split-unaligned-load -mno-avx256-split-unaligned-store)
    endif()
    set(avx512_flags ${avx2_flags} -mavx512f -mavx512vl -mavx512bw -mavx512dq)
elseif(SSTVCONV_ARM64)
    list(APPEND versions neon)
elseif(SSTVCONV_ARMHF)
    list(APPEND versions neon)
    # 32-bit NEON flushes denormals, so GCC puts floats in it only when told that this is safe.
    set(neon_flags -march=armv7-a -mfpu=neon $<$<C_COMPILER_ID:GNU>:-funsafe-math-optimizations
                   -fno-associative-math -fno-reciprocal-math -fsigned-zeros>)
endif()

file(GLOB kernels CONFIGURE_DEPENDS *.c)
file(GLOB checks CONFIGURE_DEPENDS qa_*.c)
list(REMOVE_ITEM kernels ${checks})

target_sources(sstvconv_core PRIVATE support/version.c)
foreach(version IN LISTS versions)
    add_library(kernels_${version} OBJECT ${kernels})
    string(TOUPPER ${version} name)
    target_compile_definitions(kernels_${version} PRIVATE SC_COMPILING_${name})
    target_compile_options(kernels_${version} PRIVATE ${${version}_flags})
    target_include_directories(kernels_${version} PRIVATE ..)
    target_sources(sstvconv_core PRIVATE $<TARGET_OBJECTS:kernels_${version}>)
    if(SSTVCONV_FUZZ)
        # Kernels have no branches to find, and keep only AddressSanitizer so that they stay vectorised.
        target_compile_options(kernels_${version} PRIVATE -fno-sanitize=fuzzer-no-link,undefined)
    endif()
    # clang-tidy reads a file once for each command that compiles it, and one of each width will do.
    if(version MATCHES "sse4|avx512")
        set_target_properties(kernels_${version} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
endforeach()

if(SSTVCONV_TESTS)
    add_executable(check_kernels support/qa_main.c support/qa_check.c support/qa_faults.c
                   ${checks})
    target_link_libraries(check_kernels PRIVATE sstvconv_core)
    add_test(NAME core_kernels COMMAND check_kernels)
endif()
