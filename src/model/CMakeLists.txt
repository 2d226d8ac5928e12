weft_layer(model USES weft_geom TBB::tbb OPTIMISE 2)
