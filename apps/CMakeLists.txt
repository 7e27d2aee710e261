# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(sstvconv ${sources})
target_link_libraries(sstvconv PRIVATE sstvconv_core)
set_source_files_properties(main.c PROPERTIES COMPILE_DEFINITIONS VERSION="${PROJECT_VERSION}")
