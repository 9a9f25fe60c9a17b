# zgc_add_recognizer(TARGET SPEC FILE [PREFIX NAME] [ENGINE NAME] [MAIN] [FLAGS FLAG...])
#
# Generates PREFIX.c and PREFIX.h from FILE, and again whenever FILE or zgc changes. They join TARGET if it exists.
# Otherwise TARGET becomes a static library of them, or with MAIN a program. PREFIX defaults to FILE's stem.
function(zgc_add_recognizer target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "MAIN" "SPEC;PREFIX;ENGINE" "FLAGS")
    if(NOT DEFINED arg_SPEC OR DEFINED arg_UNPARSED_ARGUMENTS OR DEFINED arg_KEYWORDS_MISSING_VALUES)
        message(FATAL_ERROR
                "usage: zgc_add_recognizer(TARGET SPEC FILE [PREFIX NAME] [ENGINE NAME] [MAIN] [FLAGS FLAG...])")
    endif()
    if(NOT CMAKE_C_COMPILER_LOADED)
        message(FATAL_ERROR "zgc_add_recognizer: a recognizer is C, so add C to the languages in project()")
    endif()

    get_filename_component(spec "${arg_SPEC}" ABSOLUTE)
    if(NOT DEFINED arg_PREFIX)
        get_filename_component(stem "${spec}" NAME_WLE)
        string(MAKE_C_IDENTIFIER "${stem}" arg_PREFIX)
    endif()
    if(DEFINED arg_ENGINE)
        list(APPEND arg_FLAGS --engine ${arg_ENGINE})
    endif()
    if(arg_MAIN)
        list(APPEND arg_FLAGS --main)
    endif()

    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}.zgc")
    set(outputs "${folder}/${arg_PREFIX}.c" "${folder}/${arg_PREFIX}.h")
    add_custom_command(OUTPUT ${outputs}
                       COMMAND ${CMAKE_COMMAND} -E make_directory "${folder}"
                       COMMAND zgc::zgc "${spec}" ${arg_FLAGS} -d -o "${folder}/${arg_PREFIX}.c"
                       DEPENDS "${spec}" zgc::zgc $<TARGET_FILE:zgc::zgc>
                       COMMENT "Generating the recognizer ${arg_PREFIX} from ${arg_SPEC}" VERBATIM)

    if(TARGET ${target})
        # CMake shows a custom command only to the targets of its own directory.
        get_target_property(home ${target} SOURCE_DIR)
        if(NOT home STREQUAL CMAKE_CURRENT_SOURCE_DIR)
            message(FATAL_ERROR "zgc_add_recognizer: '${target}' was made in ${home}. "
                                "Call this there, or name a new target and link it.")
        endif()
    elseif(arg_MAIN)
        add_executable(${target})
    else()
        add_library(${target} STATIC)
    endif()
    target_sources(${target} PRIVATE ${outputs})
    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
endfunction()
