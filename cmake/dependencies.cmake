# SPDX-License-Identifier: GPL-3.0-or-later
find_package(PkgConfig REQUIRED)
pkg_check_modules(CORE_LIBRARIES REQUIRED IMPORTED_TARGET
                  volk libpng libjpeg sndfile freetype2 fontconfig raqm)
find_package(Threads REQUIRED)

if(SSTVCONV_TESTS)
    find_package(Boost REQUIRED COMPONENTS unit_test_framework)
endif()

if(SSTVCONV_BLOCKS)
    # The python3 on the PATH is often not GNU Radio's, so take the first that can import it.
    if(NOT SSTVCONV_PYTHON)
        string(REPLACE ":" ";" folders "/usr/bin:$ENV{PATH}")
        foreach(folder IN LISTS folders)
            execute_process(COMMAND "${folder}/python3" -c "from gnuradio import gr"
                            RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
            if(NOT failed)
                set(SSTVCONV_PYTHON "${folder}/python3" CACHE FILEPATH "GNU Radio's Python" FORCE)
                break()
            endif()
        endforeach()
    endif()
    if(NOT SSTVCONV_PYTHON)
        message(FATAL_ERROR "No python3 here can import gnuradio. Install GNU Radio 3.10, "
                            "or name its interpreter with -DSSTVCONV_PYTHON=/path/to/python3.")
    endif()
    set(PYTHON_EXECUTABLE "${SSTVCONV_PYTHON}")
    find_package(Gnuradio 3.10 REQUIRED)
    find_package(pybind11 REQUIRED)
endif()
