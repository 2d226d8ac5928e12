find_package(CLI11 REQUIRED GLOBAL)

weft_layer(shell USES weft_engine CLI11::CLI11 OPTIMISE 0)
