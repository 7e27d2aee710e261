# SPDX-License-Identifier: GPL-3.0-or-later
if(SSTVCONV_FUZZ)
    file(GLOB harnesses CONFIGURE_DEPENDS fuzz/fuzz_*.c)
    foreach(harness IN LISTS harnesses)
        get_filename_component(name ${harness} NAME_WE)
        add_executable(${name} ${harness})
        target_link_libraries(${name} PRIVATE sstvconv_core -fsanitize=fuzzer)
    endforeach()
endif()

if(SSTVCONV_TESTS AND SSTVCONV_BLOCKS)
    add_subdirectory(soapy)
endif()
