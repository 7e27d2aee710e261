# SPDX-License-Identifier: GPL-3.0-or-later
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# The C++ only wraps and tests the C, so it is built for compile time rather than run time.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")

# Nearly all of that time, and of clang-tidy's, goes on the headers of GNU Radio, pybind11 and
# Boost. Compiling a target's files together reads them once.
function(compile_together target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 24)
    # GCC takes an included .cc file for a header, where an anonymous namespace would be a fault.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

find_program(CCACHE ccache)
if(CCACHE)
    set(CMAKE_C_COMPILER_LAUNCHER ${CCACHE})
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

add_compile_options(-Wall -Wextra $<$<BOOL:${SSTVCONV_WERROR}>:-Werror>)
add_compile_options("$<$<COMPILE_LANGUAGE:C>:-Wpedantic;-Wshadow;-Wmissing-prototypes;-Wvla>")
# VOLK's header declares complex integers.
add_compile_options($<$<COMPILE_LANG_AND_ID:C,Clang>:-Wno-gnu-complex-integer>)
# Each release of clang declines to vectorise different loops, which are then only slower.
add_compile_options($<$<COMPILE_LANG_AND_ID:C,Clang>:-Wno-pass-failed>)
add_compile_definitions("$<$<COMPILE_LANGUAGE:C>:_GNU_SOURCE>" _FILE_OFFSET_BITS=64)

# These let loops vectorise. -ffast-math would too, but the core must be able to see a NaN.
add_compile_options(
    "$<$<COMPILE_LANGUAGE:C>:-fno-math-errno;-fno-trapping-math;-ffp-contract=fast;-fopenmp-simd>")

if(SSTVCONV_SANITIZE OR SSTVCONV_FUZZ)
    set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
    # At -O2, GCC takes five times as long over the instrumented kernels.
    set(CMAKE_C_FLAGS_RELEASE "-O1 -g1")
    add_compile_options("$<$<COMPILE_LANGUAGE:C>:${sanitizers}>")
    add_link_options(${sanitizers})
endif()
if(SSTVCONV_FUZZ)
    add_compile_options(-O2 -fsanitize=fuzzer-no-link)
endif()
if(SSTVCONV_COVERAGE)
    set(CMAKE_C_FLAGS_RELEASE -O1)
    add_compile_options(--coverage -fprofile-abs-path)
    add_link_options(--coverage)
endif()
