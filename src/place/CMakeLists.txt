weft_layer(place USES weft_model weft_kernels fmt::fmt OPTIMISE 2)
