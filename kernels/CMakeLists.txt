find_package(Eigen3 REQUIRED NO_MODULE)

weft_layer(kernels USES TBB::tbb hwy::hwy)
target_link_libraries(weft_kernels PRIVATE Eigen3::Eigen static::context)
# Highway compiles these once for each set of vector instructions.
set_source_files_properties(arrays/lanes.cpp grids/sweep_lines.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
