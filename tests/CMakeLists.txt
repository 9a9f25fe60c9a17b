# Each tests/test_NAME.py is one test. It finds the zgc under test in $ZGC, and shows as skipped if any part skips.
find_package(Python3 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
    message(STATUS "No Python 3: the tests are left out")
    return()
endif()

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${name} COMMAND Python3::Interpreter -B run_module.py ${name}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT ZGC=$<TARGET_FILE:zgc> TIMEOUT 900 SKIP_RETURN_CODE 77)
endforeach()

# Harnesses on zgc's own runtime. The tests look for them in tests/ beside zgc.
foreach(harness agree contract features precedence)
    add_executable(${harness} c/${harness}.c)
    target_link_libraries(${harness} PRIVATE zgc_core)
endforeach()
target_include_directories(contract PRIVATE c/interpreted)
