find_library(CLIPPER_LIBRARY polyclipping REQUIRED)

weft_layer(geom USES ${CLIPPER_LIBRARY} fmt::fmt OPTIMISE 2)
