# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.20)
include(cmake/conda.cmake)
project(gr-sstvconv VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "Slow-scan and analogue television scan converter for GNU Radio")

option(SSTVCONV_BLOCKS "Build the GNU Radio blocks as well as the command" ON)
option(SSTVCONV_TESTS "Build the tests" ON)
option(SSTVCONV_WERROR "Treat compiler warnings as errors" OFF)
option(SSTVCONV_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(SSTVCONV_COVERAGE "Count the lines that run, for scripts/coverage" OFF)
option(SSTVCONV_FUZZ "Build the fuzzers (needs clang)" OFF)

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
enable_testing()

add_subdirectory(lib)
add_subdirectory(apps)
if(SSTVCONV_BLOCKS)
    add_subdirectory(lib/blocks)
    add_subdirectory(python)
endif()
add_subdirectory(tests)
include(cmake/station.cmake OPTIONAL)

include(cmake/install.cmake)
include(cmake/package.cmake)
