weft_layer(route/module USES weft_route_common)
