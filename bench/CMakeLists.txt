find_package(benchmark REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_bench.cpp)
add_executable(weft_bench ${sources})
target_include_directories(weft_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(weft_bench PRIVATE weft_engine benchmark::benchmark_main)
set_target_properties(weft_bench PROPERTIES UNITY_BUILD ON)
weft_warnings(weft_bench)

add_executable(weft_baseline baseline/baseline.cpp)
target_link_libraries(weft_baseline PRIVATE weft_engine)
target_compile_options(weft_baseline PRIVATE -O2)
weft_warnings(weft_baseline)
