# The targets `package` (a .deb) and `package_source` (a .tar.gz).
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The zgc authors" CACHE STRING "The Maintainer field of the .deb: NAME <ADDRESS>")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "parser generator for grammars that count")
set(CPACK_PACKAGE_DESCRIPTION "zgc turns a grammar with counters, or a pushdown machine, into a recognizer:
one C99 file that needs only the C library. It takes any context-free
grammar, ambiguous or not, and also reads ABNF, JFLAP, NLTK and Bison files.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc | c-compiler, libc6-dev | libc-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, graphviz")
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/cmake/debian_policy.cmake)
set(CPACK_ZGC_DOCDIR ${CMAKE_INSTALL_DOCDIR})
set(CPACK_ZGC_MANDIR ${CMAKE_INSTALL_MANDIR})

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME zgc-${PROJECT_VERSION})
# These match whole paths, so a checkout that itself lies under some build/ needs them anchored.
string(REGEX REPLACE "[][+.*()^$?|\\]" "\\\\\\0" source_pattern "${PROJECT_SOURCE_DIR}")
string(REGEX REPLACE "[][+.*()^$?|\\]" "\\\\\\0" binary_pattern "${PROJECT_BINARY_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${source_pattern}/(.*/)?(build[^/]*|__pycache__|\\.mypy_cache)/"
                              "^${source_pattern}/\\.git(/|$)" "^${binary_pattern}/")
include(CPack)
