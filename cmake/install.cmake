# SPDX-License-Identifier: GPL-3.0-or-later
install(TARGETS sstvconv)
install(FILES ${PROJECT_BINARY_DIR}/apps/sstvconv.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
install(FILES apps/completion.bash RENAME sstvconv
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md CONTRIBUTING.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(SSTVCONV_BLOCKS)
    set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-sstvconv)
    install(TARGETS gnuradio-sstvconv EXPORT gnuradio-sstvconvTargets)
    install(EXPORT gnuradio-sstvconvTargets NAMESPACE gnuradio:: DESTINATION ${cmake_folder})
    install(FILES cmake/gnuradio-sstvconvConfig.cmake DESTINATION ${cmake_folder})
    install(DIRECTORY include/gr-sstvconv DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(DIRECTORY grc/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)
    install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/${PROJECT_NAME}
            PATTERN "*.py" EXCLUDE PATTERN __pycache__ EXCLUDE)

    # `cmake --install --prefix` may move the prefix, so Python's folder is found as it installs.
    set(prefix_tool "\"${SSTVCONV_PYTHON}\" \"${PROJECT_SOURCE_DIR}/cmake/prefix.py\"")
    install(CODE "execute_process(COMMAND ${prefix_tool} python-folder \"\${CMAKE_INSTALL_PREFIX}\"
                  OUTPUT_VARIABLE python_folder OUTPUT_STRIP_TRAILING_WHITESPACE)")
    set(package "\${python_folder}/gnuradio/sstvconv")
    install(TARGETS sstvconv_python DESTINATION ${package})
    install(DIRECTORY python/sstvconv/ DESTINATION ${package} FILES_MATCHING PATTERN "*.py"
            PATTERN __pycache__ EXCLUDE)
    # With this, the import needs neither ldconfig nor LD_LIBRARY_PATH.
    file(RELATIVE_PATH to_library ${CMAKE_INSTALL_PREFIX}/lib/python3/packages/gnuradio/sstvconv
         ${CMAKE_INSTALL_FULL_LIBDIR})
    set_target_properties(sstvconv_python PROPERTIES INSTALL_RPATH "$ORIGIN/${to_library}")
    install(CODE "if(NOT DEFINED ENV{DESTDIR})
                      execute_process(COMMAND ${prefix_tool} advice \"\${CMAKE_INSTALL_PREFIX}\")
                  endif()")
endif()

add_custom_target(uninstall COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/cmake/uninstall.cmake
                  WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
