# SPDX-License-Identifier: GPL-3.0-or-later
# Finds GNU Radio, its Python, and a pybind11 whose modules can derive from its classes.

# The python3 on the PATH is often not GNU Radio's, so take the first that can import it.
if(NOT SSTVCONV_PYTHON)
    string(REPLACE ":" ";" folders "/usr/bin:$ENV{PATH}")
    if(SSTVCONV_CONDA)
        set(folders "${SSTVCONV_CONDA}/bin")
    endif()
    foreach(folder IN LISTS folders)
        execute_process(COMMAND "${folder}/python3" -c "from gnuradio import gr"
                        RESULT_VARIABLE failed OUTPUT_QUIET ERROR_QUIET)
        if(NOT failed)
            set(SSTVCONV_PYTHON "${folder}/python3" CACHE FILEPATH "GNU Radio's Python" FORCE)
            break()
        endif()
    endforeach()
endif()

execute_process(COMMAND "${SSTVCONV_PYTHON}" -c "import sys; from gnuradio import gr
print(sys.version_info.minor, gr.prefix(), gr.version().lstrip('v'), gr.gr_python.__file__, sep=';', end='')"
                OUTPUT_VARIABLE imported RESULT_VARIABLE failed ERROR_QUIET)
if(failed)
    message(FATAL_ERROR "No python3 here can import gnuradio. Install GNU Radio 3.10, "
                        "or name its interpreter with -DSSTVCONV_PYTHON=/path/to/python3.")
endif()
list(POP_FRONT imported python_minor imported_prefix imported_version imported_bindings)

set(PYTHON_EXECUTABLE "${SSTVCONV_PYTHON}")
set(Python_EXECUTABLE "${SSTVCONV_PYTHON}")
find_package(Gnuradio 3.10 REQUIRED HINTS "${imported_prefix}")
string(REGEX MATCH "^[0-9]+\\.[0-9]+\\.[0-9]+" imported_release "${imported_version}")
string(REGEX MATCH "^[0-9]+\\.[0-9]+\\.[0-9]+" found_release "${Gnuradio_VERSION}")
# A build from git has no such number.
if(imported_release AND found_release AND NOT imported_release STREQUAL found_release)
    message(FATAL_ERROR "${SSTVCONV_PYTHON} imports GNU Radio ${imported_release}, but the headers of "
            "${found_release} were found, through ${Gnuradio_DIR}. The module would not import. "
            "Choose one GNU Radio with -DSSTVCONV_PYTHON=PATH or -DGnuradio_DIR=FOLDER.")
endif()
find_package(pybind11 REQUIRED)

# pybind11 modules share their classes only if they name their internals alike. The name holds the
# version of those internals, which must truly agree, and then tags for the compiler and its release,
# which need not: GCC and clang keep one C++ ABI, and conda-forge blanks the tags for that reason.
# So we take GNU Radio's tags, and check that the whole name is then the same.
set(name_pattern "__pybind11_internals_v([0-9]+)([A-Za-z0-9_]*)__")
file(STRINGS "${imported_bindings}" strings REGEX "${name_pattern}" LIMIT_COUNT 1)
if(NOT strings MATCHES "${name_pattern}")
    message(FATAL_ERROR "${imported_bindings} was not made with pybind11, so ours cannot work with it.")
endif()
set(internals_name ${CMAKE_MATCH_0})
set(internals_version ${CMAKE_MATCH_1})

add_library(gnuradio_pybind11 INTERFACE IMPORTED)
target_link_libraries(gnuradio_pybind11 INTERFACE pybind11::headers)
target_include_directories(gnuradio_pybind11 INTERFACE ${pybind11_INCLUDE_DIRS})
target_compile_definitions(gnuradio_pybind11 INTERFACE
    PYBIND11_COMPILER_TYPE="${CMAKE_MATCH_2}" PYBIND11_STDLIB="" PYBIND11_BUILD_ABI="")

if(NOT SSTVCONV_MATCHED_PYBIND11 STREQUAL "${pybind11_VERSION} ${internals_name}")
    set(trial ${PROJECT_BINARY_DIR}/CMakeFiles/internals.cc)
    file(WRITE ${trial} "#include <pybind11/detail/internals.h>\n#include <string_view>\n"
         "static_assert(std::string_view(PYBIND11_INTERNALS_ID) == \"${internals_name}\", \"other internals\");\n")
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    try_compile(alike ${PROJECT_BINARY_DIR} ${trial} LINK_LIBRARIES gnuradio_pybind11 OUTPUT_VARIABLE log)
    unset(CMAKE_TRY_COMPILE_TARGET_TYPE)
    if(NOT alike AND log MATCHES "other internals")
        message(FATAL_ERROR "GNU Radio's bindings use version ${internals_version} of pybind11's internals, "
                "and pybind11 ${pybind11_VERSION}, in ${pybind11_DIR}, has another. The module would not "
                "import. Install the pybind11 that GNU Radio was built with, and name the folder of its "
                "pybind11Config.cmake with -Dpybind11_DIR=FOLDER. -DSSTVCONV_BLOCKS=OFF builds the command alone.")
    elseif(NOT alike)
        message(FATAL_ERROR "pybind11 ${pybind11_VERSION} does not compile here:\n${log}")
    endif()
    set(SSTVCONV_MATCHED_PYBIND11 "${pybind11_VERSION} ${internals_name}" CACHE INTERNAL "")
endif()
