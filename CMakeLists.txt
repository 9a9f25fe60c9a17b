cmake_minimum_required(VERSION 3.18)
project(zgc VERSION 0.1.0 DESCRIPTION "A parser generator for grammars that count" LANGUAGES C)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    set(ZGC_TOP_LEVEL ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_C_FLAGS_RELEASE "-O2")
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
    set(ZGC_TOP_LEVEL OFF)
endif()
option(ZGC_TESTS "Build the tests" ${ZGC_TOP_LEVEL})
option(ZGC_INSTALL "Install zgc, and make its packages" ${ZGC_TOP_LEVEL})
option(ZGC_WERROR "Make compiler warnings errors" OFF)

# Inside another project, zgc is a build tool: it has to run here, whatever that project compiles for.
include(cmake/zgcRecognizer.cmake)
if(NOT ZGC_TOP_LEVEL AND (ZGC_EXECUTABLE OR CMAKE_CROSSCOMPILING))
    if(NOT TARGET zgc::zgc)
        include(cmake/host.cmake)
    endif()
    return()
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_UNITY_BUILD OFF) # for this folder's targets, whose files share static names

find_package(FLEX 2.6 REQUIRED)
find_package(BISON 3.6 REQUIRED)
find_package(EXPAT REQUIRED)
find_path(ISL_INCLUDE_DIR isl/set.h REQUIRED)
find_library(ISL_LIBRARY isl REQUIRED)

# Each grammar/NAME.y and grammar/NAME.l becomes NAME.tab.c and NAME.lex.c, with headers.
set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})
file(GLOB parsers CONFIGURE_DEPENDS grammar/*.y)
foreach(parser IN LISTS parsers)
    get_filename_component(name ${parser} NAME_WE)
    bison_target(${name}_parser ${parser} ${generated}/${name}.tab.c
                 DEFINES_FILE ${generated}/${name}.tab.h COMPILE_FLAGS -Wall)
    flex_target(${name}_scanner grammar/${name}.l ${generated}/${name}.lex.c DEFINES_FILE ${generated}/${name}.lex.h)
    add_flex_bison_dependency(${name}_scanner ${name}_parser)
    list(APPEND generated_sources ${BISON_${name}_parser_OUTPUTS} ${FLEX_${name}_scanner_OUTPUTS})
endforeach()

# The runtime is compiled into zgc, and embedded as text for the emitter.
file(GLOB_RECURSE runtime_files CONFIGURE_DEPENDS gen/runtime/*)
add_custom_command(OUTPUT ${generated}/embedded.c
                   COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/gen/runtime -DOUTPUT=${generated}/embedded.c
                           -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
                   DEPENDS ${runtime_files} cmake/embed.cmake VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c gen/*.c)
list(FILTER sources EXCLUDE REGEX "/src/main\\.c$")
add_library(zgc_core STATIC ${sources} ${generated_sources} ${generated}/embedded.c)
target_include_directories(zgc_core PUBLIC src gen ${generated})
target_include_directories(zgc_core SYSTEM PUBLIC ${ISL_INCLUDE_DIR})
target_compile_definitions(zgc_core PUBLIC _XOPEN_SOURCE=700 ZGC_VERSION="${PROJECT_VERSION}")
target_compile_options(zgc_core PUBLIC -Wall -Wextra $<$<BOOL:${ZGC_WERROR}>:-Werror>)
target_link_libraries(zgc_core PUBLIC ${ISL_LIBRARY} EXPAT::EXPAT m)

# With every object, so that two functions of one name fail to link.
add_executable(zgc src/main.c $<TARGET_OBJECTS:zgc_core>)
target_link_libraries(zgc PRIVATE zgc_core)
if(NOT TARGET zgc::zgc) # another folder may have found an installed one
    add_executable(zgc::zgc ALIAS zgc)
endif()

if(ZGC_INSTALL)
    include(cmake/install.cmake)
endif()
if(ZGC_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
