# What `cmake --install` puts where. CPack packs the same files.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS zgc)

# Under share/ and for any word size, so that a cross build finds the host's package.
set(package_folder ${CMAKE_INSTALL_DATADIR}/cmake/zgc)
set(staged ${PROJECT_BINARY_DIR}/package)
configure_package_config_file(cmake/zgcConfig.cmake.in ${staged}/zgcConfig.cmake INSTALL_DESTINATION ${package_folder}
                              PATH_VARS CMAKE_INSTALL_BINDIR NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
write_basic_package_version_file(${staged}/zgcConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES ${staged}/zgcConfig.cmake ${staged}/zgcConfigVersion.cmake cmake/zgcRecognizer.cmake
        DESTINATION ${package_folder})

configure_file(packaging/zgc.1.in ${staged}/zgc.1 @ONLY)
install(FILES ${staged}/zgc.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/zgc.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME zgc)
install(DIRECTORY editors/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/vim/vimfiles)
install(DIRECTORY editors/textmate DESTINATION ${CMAKE_INSTALL_DATADIR}/zgc)
install(DIRECTORY docs samples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS PATTERN build EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(CODE "include([[${PROJECT_SOURCE_DIR}/cmake/doc_links.cmake]])
              zgc_mend_doc_links([[${PROJECT_SOURCE_DIR}]] [[${CMAKE_INSTALL_DOCDIR}]])")

if(ZGC_TOP_LEVEL)
    include(cmake/package.cmake)
endif()
