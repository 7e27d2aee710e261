# SPDX-License-Identifier: GPL-3.0-or-later
# If the active conda environment has GNU Radio, everything comes from it and is installed into it.
# This is read before project(), which chooses the compiler and the prefix.
if(NOT DEFINED CACHE{SSTVCONV_CONDA})
    set(environment "")
    # A recipe's build has two environments, and says itself where things are.
    if(IS_DIRECTORY "$ENV{CONDA_PREFIX}" AND EXISTS "$ENV{CONDA_PREFIX}/bin/gnuradio-config-info"
       AND NOT DEFINED ENV{CONDA_BUILD})
        set(environment "$ENV{CONDA_PREFIX}")
        set(CMAKE_INSTALL_PREFIX "${environment}" CACHE PATH "Where to install")
        set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Where libraries go, under the prefix")
    endif()
    set(SSTVCONV_CONDA "${environment}" CACHE INTERNAL "The conda environment that has GNU Radio")
endif()
list(PREPEND CMAKE_PREFIX_PATH ${SSTVCONV_CONDA})
