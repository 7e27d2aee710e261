# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(sstvconv ${sources})
target_link_libraries(sstvconv PRIVATE sstvconv_core)
set_source_files_properties(main.c PROPERTIES COMPILE_DEFINITIONS VERSION="${PROJECT_VERSION}")

# The page is made by running the program.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    return()
endif()
add_custom_command(OUTPUT sstvconv.1 DEPENDS sstvconv manual.cmake
    COMMAND ${CMAKE_COMMAND} "-DPROGRAM=${CMAKE_CROSSCOMPILING_EMULATOR};$<TARGET_FILE:sstvconv>"
            -DVERSION=${PROJECT_VERSION} -DPAGE=sstvconv.1 -P ${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake
    VERBATIM)
add_custom_target(manual ALL DEPENDS sstvconv.1)
