weft_layer(route/board USES weft_route_common)
