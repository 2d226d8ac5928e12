weft_layer(check USES weft_model TBB::tbb fmt::fmt OPTIMISE 2)
