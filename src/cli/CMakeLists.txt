weft_layer(cli USES weft_shell OPTIMISE 0)
