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
    _zgc_is_quoted_only("${arg_PREFIX}.h" is_quoted_only)
    if(is_quoted_only)
        string(APPEND folder /quoted) # the target's other recognizers put the folder above on the include path
    endif()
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
    # Every recognizer has the same static names.
    set_source_files_properties("${folder}/${arg_PREFIX}.c" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    # Asking is an error with a compiler whose standards CMake does not know.
    if(CMAKE_C_COMPILE_FEATURES MATCHES "c_std_99")
        target_compile_features(${target} PRIVATE c_std_99)
    endif()
    if(is_quoted_only)
        target_compile_options(
            ${target} PUBLIC "$<BUILD_INTERFACE:$<$<COMPILE_LANGUAGE:C,CXX,OBJC,OBJCXX>:-iquote${folder}>>")
    else()
        target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${folder}>")
    endif()
endfunction()

# Where the system has a header of this name, as for time.zg, ours is for #include "time.h" alone, and not <time.h>.
function(_zgc_is_quoted_only header result)
    set(${result} OFF PARENT_SCOPE)
    foreach(folder IN LISTS CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES)
        if(EXISTS "${folder}/${header}")
            if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM" AND NOT MSVC)
                set(${result} ON PARENT_SCOPE)
            else()
                message(WARNING "zgc_add_recognizer: ${header} hides ${folder}/${header}. Choose another PREFIX.")
            endif()
            return()
        endif()
    endforeach()
endfunction()
