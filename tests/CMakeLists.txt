find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# One program per layer, from the folder that mirrors it, and one for the router as a whole.
foreach(layer kernels model route check place io engine cli server library properties)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    add_executable(test_${layer} ${sources})
    target_include_directories(test_${layer} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_link_libraries(test_${layer} PRIVATE $<TARGET_NAME_IF_EXISTS:weft_${layer}> GTest::gmock_main rapidcheck)
    target_compile_definitions(test_${layer} PRIVATE WEFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_compile_options(test_${layer} PRIVATE -O1)
    weft_warnings(test_${layer})
    # Most of a test's compile time goes into templates that all share. So private names must differ within a layer.
    set_target_properties(test_${layer} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
    gtest_discover_tests(test_${layer} DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT RC_PARAMS=seed=1 TIMEOUT 300)
endforeach()

add_test(NAME Plugin COMMAND xvfb-run --auto-servernum /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/plugin/plugin_test.py)
set_tests_properties(Plugin PROPERTIES ENVIRONMENT WEFT=$<TARGET_FILE:weft> TIMEOUT 300)

add_test(NAME Viewer COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/viewer/viewer_test.py)
set_tests_properties(Viewer PROPERTIES ENVIRONMENT WEFT=$<TARGET_FILE:weft> TIMEOUT 300)

if(PROJECT_IS_TOP_LEVEL)
    add_subdirectory(install)
endif()

add_test(NAME Batch COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/batch/batch_test.py)
set_tests_properties(Batch PROPERTIES ENVIRONMENT WEFT=$<TARGET_FILE:weft> TIMEOUT 300)

# The record holds KiCad 10's verdicts on these boards. The same command without --replay adds those that it lacks.
add_test(NAME KicadAgreement COMMAND ${PROJECT_SOURCE_DIR}/tools/compare-kicad 400 --replay
                                     --record ${CMAKE_CURRENT_SOURCE_DIR}/check/board/kicad-verdicts.json)
set_tests_properties(KicadAgreement PROPERTIES ENVIRONMENT WEFT=$<TARGET_FILE:weft> TIMEOUT 300)

add_test(NAME OverLimits COMMAND ${PROJECT_SOURCE_DIR}/tools/over-limits --quick)
set_tests_properties(OverLimits PROPERTIES ENVIRONMENT WEFT=$<TARGET_FILE:weft> TIMEOUT 300)

if(WEFT_BENCHMARKS)
    add_test(NAME ModuleTable COMMAND /usr/bin/python3 -B ${PROJECT_SOURCE_DIR}/bench/modules.py --programs
                                      ${PROJECT_BINARY_DIR} --efforts fast ${PROJECT_SOURCE_DIR}/datasets/nine-chips.mcm)
endif()

if(WEFT_PYTHON)
    foreach(test Python Fronts Guide Packages)
        string(TOLOWER ${test} name)
        add_test(NAME ${test} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}/${name}_test.py)
        set_tests_properties(${test} PROPERTIES TIMEOUT 300 ENVIRONMENT
            "WEFT=$<TARGET_FILE:weft>;WEFT_EXAMPLE=$<TARGET_FILE:weft_example>;PYTHONPATH=${PROJECT_BINARY_DIR}/python")
    endforeach()
endif()

# These write their inputs as text, and have the checker judge the results.
foreach(layer route properties)
    target_link_libraries(test_${layer} PRIVATE weft_route_module weft_route_board)
endforeach()
foreach(layer route properties check place)
    target_link_libraries(test_${layer} PRIVATE weft_check weft_io)
endforeach()
# These run whole command lines.
foreach(layer engine cli server)
    target_link_libraries(test_${layer} PRIVATE weft_program)
endforeach()
