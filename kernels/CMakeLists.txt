find_package(Eigen3 REQUIRED NO_MODULE)

weft_layer(kernels USES TBB::tbb hwy::hwy)
target_link_libraries(weft_kernels PRIVATE Eigen3::Eigen static::context)
