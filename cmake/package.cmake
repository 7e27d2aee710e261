# SPDX-License-Identifier: GPL-3.0-or-later
# `cpack` in the build folder makes a Debian package.
set(CPACK_GENERATOR DEB)
# Whoever makes the package is its maintainer, named as for Debian's own tools.
if(DEFINED ENV{DEBFULLNAME} AND DEFINED ENV{DEBEMAIL})
    set(CPACK_PACKAGE_CONTACT "$ENV{DEBFULLNAME} <$ENV{DEBEMAIL}>")
else()
    set(CPACK_PACKAGE_CONTACT "The gr-sstvconv authors <gr-sstvconv@example.org>")
endif()
set(CPACK_PACKAGE_DESCRIPTION "GNU Radio blocks and a command that send and receive slow-scan television
(SSTV), make and decode PAL, NTSC and SECAM video, and convert between the
two, as an amateur television station does.")
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/debian/policy.cmake)
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg")
if(SSTVCONV_BLOCKS)
    math(EXPR next_minor "${python_minor} + 1")
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", gnuradio (>= 3.10), python3-pyqt5"
           ", python3 (>= 3.${python_minor}~), python3 (<< 3.${next_minor})")
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", libhamlib4 | libhamlib4t64, pulseaudio-utils"
           ", libasound2-plugins")
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
    set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
    file(WRITE ${PROJECT_BINARY_DIR}/debian/triggers "activate-noawait ldconfig\n")
    set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/triggers
                                           ${PROJECT_SOURCE_DIR}/packaging/debian/prerm)
endif()
include(CPack)
