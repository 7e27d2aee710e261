# SPDX-License-Identifier: GPL-3.0-or-later
# A SoapySDR module that stands in for a radio. It is never installed.
pkg_check_modules(SOAPY IMPORTED_TARGET SoapySDR)
if(SOAPY_FOUND)
    add_library(testradio MODULE test_radio.cc)
    target_link_libraries(testradio PRIVATE PkgConfig::SOAPY)
    # It filters and mixes at video rates.
    target_compile_options(testradio PRIVATE -O3 -fno-trapping-math)
endif()
