find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

weft_layer(app USES weft_model weft_route weft_check weft_place weft_io CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS WEFT_VERSION="${PROJECT_VERSION}")

add_executable(weft main.cpp)
target_link_libraries(weft PRIVATE weft_app)
weft_warnings(weft)
