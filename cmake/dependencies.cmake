# SPDX-License-Identifier: GPL-3.0-or-later
find_package(PkgConfig REQUIRED)
pkg_check_modules(CORE_LIBRARIES REQUIRED IMPORTED_TARGET
                  volk libpng libjpeg sndfile freetype2 fontconfig raqm)
find_package(Threads REQUIRED)

if(SSTVCONV_TESTS)
    find_package(Boost REQUIRED COMPONENTS unit_test_framework)
endif()

if(SSTVCONV_BLOCKS)
    include(${CMAKE_CURRENT_LIST_DIR}/gnuradio.cmake)
endif()
