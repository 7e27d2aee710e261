# SPDX-License-Identifier: GPL-3.0-or-later
# The package is laid out under build/python as it is when installed.
set(package ${CMAKE_CURRENT_BINARY_DIR}/gnuradio/sstvconv)

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cc)
# NO_EXTRAS leaves out link-time optimisation, which costs minutes and gains nothing here.
pybind11_add_module(sstvconv_python MODULE NO_EXTRAS ${sources})
target_link_libraries(sstvconv_python PRIVATE gnuradio-sstvconv gnuradio_pybind11)
target_include_directories(sstvconv_python PRIVATE ${PROJECT_SOURCE_DIR}/lib)
compile_together(sstvconv_python)
set_target_properties(sstvconv_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/sstvconv sstvconv/*.py)
foreach(module IN LISTS modules)
    configure_file(sstvconv/${module} ${package}/${module} COPYONLY)
endforeach()
