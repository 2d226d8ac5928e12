add_test(NAME Install COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/install_test.py)
set_tests_properties(Install PROPERTIES ENVIRONMENT WEFT_BUILD=${PROJECT_BINARY_DIR} TIMEOUT 300)

# Tells the linter how the example is compiled. The test builds it as a user would.
add_executable(weft_example EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/route/route.cpp)
target_link_libraries(weft_example PRIVATE weft::weft)
