# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
add_library(gnuradio-sstvconv SHARED ${sources})
target_include_directories(gnuradio-sstvconv PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(gnuradio-sstvconv PUBLIC gnuradio::gnuradio-runtime PRIVATE sstvconv_core)
target_link_options(gnuradio-sstvconv PRIVATE LINKER:--no-undefined)
# A minor release may add arguments to make(), which keeps the source compatible but not the binary.
set_target_properties(gnuradio-sstvconv PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
compile_together(gnuradio-sstvconv)
