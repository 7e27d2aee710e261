# SPDX-License-Identifier: GPL-3.0-or-later
# The core: every C file, with no dependency on GNU Radio.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/lib/kernels/(support/)?[^/]*$")
add_library(sstvconv_core STATIC ${sources})
target_include_directories(sstvconv_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(sstvconv_core PUBLIC PkgConfig::CORE_LIBRARIES Threads::Threads m)
add_subdirectory(kernels)

if(SSTVCONV_FUZZ)
    # Tracing comparisons helps a fuzzer through a parser. On samples it only takes most of the time.
    list(FILTER sources INCLUDE REGEX "/lib/(dsp|picture|sstv|tv|video)/")
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

if(NOT SSTVCONV_TESTS)
    return()
endif()

# One Boost.Test program for each folder, from the qa_*.cc files in it.
add_library(qa_main OBJECT qa_main.cc)
target_link_libraries(qa_main PUBLIC sstvconv_core Boost::unit_test_framework)
# A test gives the members that it cares about, and the rest are zero.
target_compile_options(qa_main PUBLIC -Wno-missing-field-initializers)
foreach(folder base dsp equipment io picture sstv studio teletext tv video)
    file(GLOB_RECURSE tests CONFIGURE_DEPENDS ${folder}/qa_*.cc)
    add_executable(qa_${folder} ${tests})
    target_link_libraries(qa_${folder} PRIVATE qa_main)
    compile_together(qa_${folder})
    add_test(NAME core_${folder} COMMAND qa_${folder})
endforeach()
