find_package(nlohmann_json REQUIRED)

weft_layer(io USES weft_model TBB::tbb fmt::fmt nlohmann_json::nlohmann_json)

target_link_libraries(weft_io PUBLIC static::hdf5 static::deflate static::edlib static::stb ${CMAKE_DL_LIBS})

find_file(WEFT_FONT_FILE DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu-sans-fonts TTF REQUIRED)
target_compile_definitions(weft_io PRIVATE WEFT_FONT_FILE="${WEFT_FONT_FILE}")
set_source_files_properties(artwork/excellon.cpp artwork/format_gerber.cpp
    PROPERTIES COMPILE_DEFINITIONS WEFT_VERSION="${PROJECT_VERSION}")
