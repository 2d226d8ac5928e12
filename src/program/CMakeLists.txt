# The one place that sees several fronts: it lists their commands.
weft_layer(program USES weft_cli weft_batch weft_server OPTIMISE 0)
target_compile_definitions(weft_program PRIVATE WEFT_VERSION="${PROJECT_VERSION}")

add_executable(weft main.cpp)
target_link_libraries(weft PRIVATE weft_program)
weft_warnings(weft)
