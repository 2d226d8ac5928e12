weft_layer(model USES weft_geom TBB::tbb static::xxhash OPTIMISE 2)
