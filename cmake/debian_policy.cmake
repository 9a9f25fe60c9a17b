# CPack runs this on the staged files. Debian wants a changelog, and wants it and the man page compressed.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()

set(prefix "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}")
set(changelog "${prefix}/${CPACK_ZGC_DOCDIR}/changelog")
set(man_page "${prefix}/${CPACK_ZGC_MANDIR}/man1/zgc.1")
string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${changelog}" "zgc (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Built from the source of zgc ${CPACK_PACKAGE_VERSION}, whose commits list the changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(CHMOD "${changelog}" PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
execute_process(COMMAND gzip -9 --no-name "${changelog}" "${man_page}" COMMAND_ERROR_IS_FATAL ANY)
