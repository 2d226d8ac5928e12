# Users of the library see include/weft/weft.h and none of the layers behind it.
add_library(weft_library STATIC weft.cpp)
add_library(weft::weft ALIAS weft_library)
set_target_properties(weft_library PROPERTIES OUTPUT_NAME weft)
target_include_directories(weft_library PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_compile_features(weft_library PUBLIC cxx_std_17)
target_link_libraries(weft_library PRIVATE weft_engine)
weft_warnings(weft_library)
