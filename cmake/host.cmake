# Makes zgc::zgc a program for the build machine: ZGC_EXECUTABLE if given, or else a build of its own.
add_executable(zgc::zgc IMPORTED GLOBAL)
if(ZGC_EXECUTABLE)
    set_target_properties(zgc::zgc PROPERTIES IMPORTED_LOCATION "${ZGC_EXECUTABLE}")
    return()
endif()

set(ZGC_HOST_OPTIONS "" CACHE STRING "CMake options for the zgc that runs on the build machine")
set(host "${PROJECT_BINARY_DIR}/host")
include(ExternalProject)
# The environment may describe the target's compiler, which this build must not see. It may also choose a
# generator with several configurations, which would put zgc in a folder for each.
ExternalProject_Add(zgc_host SOURCE_DIR "${PROJECT_SOURCE_DIR}" BINARY_DIR "${host}"
                    CONFIGURE_COMMAND ${CMAKE_COMMAND} -E env --unset=CC --unset=CFLAGS --unset=LDFLAGS
                                      --unset=CMAKE_TOOLCHAIN_FILE --unset=CMAKE_CONFIGURATION_TYPES
                                      ${CMAKE_COMMAND} -S <SOURCE_DIR> -B <BINARY_DIR>
                                      -DZGC_TESTS=OFF -DCMAKE_RUNTIME_OUTPUT_DIRECTORY_RELEASE=<BINARY_DIR>
                                      ${ZGC_HOST_OPTIONS}
                    BUILD_COMMAND ${CMAKE_COMMAND} --build <BINARY_DIR> --config Release
                    BUILD_ALWAYS ON BUILD_BYPRODUCTS "${host}/zgc" INSTALL_COMMAND "")
set_target_properties(zgc::zgc PROPERTIES IMPORTED_LOCATION "${host}/zgc")
add_dependencies(zgc::zgc zgc_host)
