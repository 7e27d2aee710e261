# SPDX-License-Identifier: GPL-3.0-or-later
# sstvconv-station and its desktop entry. Hamlib is loaded when a radio is chosen, so no build needs it.
if(NOT SSTVCONV_BLOCKS)
    return()
endif()

# The launcher finds the package, the flowgraph and the blocks' definitions from where it lies.
function(write_launcher output python_pattern examples definitions)
    configure_file(${PROJECT_SOURCE_DIR}/apps/station/sstvconv-station.in ${output} @ONLY)
endfunction()

write_launcher(${PROJECT_BINARY_DIR}/apps/sstvconv-station ../python
               ${PROJECT_SOURCE_DIR}/examples ${PROJECT_SOURCE_DIR}/grc)
file(RELATIVE_PATH to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR})
write_launcher(${PROJECT_BINARY_DIR}/apps/to-install/sstvconv-station "../lib*/python3*/*-packages"
               ${to_data}/${PROJECT_NAME}/examples ${to_data}/gnuradio/grc/blocks)

install(PROGRAMS ${PROJECT_BINARY_DIR}/apps/to-install/sstvconv-station TYPE BIN)
install(FILES apps/station/sstvconv-station.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES apps/station/sstvconv-station.svg
        DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
