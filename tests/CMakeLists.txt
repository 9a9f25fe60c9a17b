# Each ROOM/test_NAME.py is one test. It finds the zgc under test in $ZGC, and shows as skipped if any part skips.
find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
    message(STATUS "No Python 3: the tests are left out")
    return()
endif()

file(GLOB scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS */test_*.py)
foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME_WE)
    get_filename_component(room ${script} DIRECTORY)
    add_test(NAME ${name} COMMAND Python3::Interpreter -B run_module.py ${room}.${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT ZGC=$<TARGET_FILE:zgc> TIMEOUT 900 SKIP_RETURN_CODE 77)
endforeach()

# Harnesses on zgc's own runtime. The tests look for them in tests/ beside zgc.
foreach(harness agree contract features nodes precedence replay utf8_runs)
    add_executable(${harness} c/${harness}.c)
    target_link_libraries(${harness} PRIVATE zgc_core)
endforeach()
target_include_directories(contract PRIVATE c/interpreted)
target_include_directories(nodes PRIVATE c/interpreted)
target_include_directories(replay PRIVATE c/interpreted)
target_include_directories(utf8_runs PRIVATE c/interpreted)
target_sources(replay PRIVATE ../gen/runtime/logspace/logspace.c ../gen/runtime/logspace/window.c)
target_compile_options(replay PRIVATE -include ${CMAKE_CURRENT_SOURCE_DIR}/c/replay_sizes.h)

# The longest start first, so that no core is left waiting for them.
set_tests_properties(test_property test_packaging test_portability test_normalizer test_extremes PROPERTIES COST 100)
