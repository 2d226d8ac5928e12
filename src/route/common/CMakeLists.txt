weft_layer(route/common USES weft_model weft_kernels fmt::fmt OPTIMISE 2)
