# SPDX-License-Identifier: GPL-3.0-or-later
# Brings the staged files into line with Debian's policy. CPack runs it just before it packs them.
set(usr ${CPACK_TEMPORARY_DIRECTORY}/usr)
set(doc ${usr}/share/doc/${CPACK_PACKAGE_NAME})

file(COPY ${CMAKE_CURRENT_LIST_DIR}/copyright DESTINATION ${doc})
file(REMOVE ${doc}/LICENSE)
file(CREATE_LINK ../../common-licenses/GPL-3 ${doc}/LICENSE SYMBOLIC)

execute_process(COMMAND date --rfc-email OUTPUT_VARIABLE now)
file(WRITE ${doc}/changelog
     "${CPACK_PACKAGE_NAME} (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
     "  * Built from the project's source.\n\n -- ${CPACK_PACKAGE_CONTACT}  ${now}")

file(GLOB pages ${usr}/share/man/man1/*.1)
execute_process(COMMAND gzip -9n ${doc}/changelog ${pages} COMMAND_ERROR_IS_FATAL ANY)

# In /usr the library is found without help.
file(GLOB_RECURSE modules ${usr}/lib/python3/*.so)
foreach(module IN LISTS modules)
    file(RPATH_REMOVE FILE ${module})
endforeach()
