add_test(NAME Install COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/install_test.py)
set_tests_properties(Install PROPERTIES ENVIRONMENT WEFT_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 600 COST 200)

# For the linter and the test of the fronts. The test above builds it as a user would.
add_executable(weft_example ${PROJECT_SOURCE_DIR}/examples/route/route.cpp)
target_link_libraries(weft_example PRIVATE weft::weft)
