weft_layer(io USES weft_model TBB::tbb fmt::fmt nlohmann_json::nlohmann_json OPTIMISE 1)
target_link_libraries(weft_io PUBLIC static::hdf5 static::deflate static::edlib static::xxhash ${CMAKE_DL_LIBS}
    PkgConfig::cairo PkgConfig::icu PkgConfig::toml)
target_compile_definitions(weft_io PRIVATE WEFT_VERSION="${PROJECT_VERSION}")
set(font ${CMAKE_CURRENT_SOURCE_DIR}/kicad/board/newstroke.txt)
set_source_files_properties(kicad/board/font.cpp PROPERTIES OBJECT_DEPENDS ${font} COMPILE_DEFINITIONS WEFT_STROKE_FONT="${font}")
