weft_layer(kernels USES TBB::tbb hwy::hwy)
