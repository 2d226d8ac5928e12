add_executable(weft_fuzz driver.cpp mutate.cpp targets.cpp)
target_link_libraries(weft_fuzz PRIVATE weft_io)
target_compile_definitions(weft_fuzz PRIVATE WEFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_options(weft_fuzz PRIVATE -fsanitize=fuzzer)
weft_warnings(weft_fuzz)
# Every build knows how to compile it, for the linter, but only the preset "fuzz" can link it.
if(NOT WEFT_FUZZ)
    set_target_properties(weft_fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
