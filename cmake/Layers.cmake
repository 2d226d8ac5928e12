# weft_layer(NAME [USES target…] [OPTIMISE level]) makes a library of the sources below the current folder.
# That of route/board is weft_route_board.
#
# A layer's headers are reached as "NAME/…" through a link that only its users have on their
# include path, so including a layer that is not listed under USES fails to compile.
function(weft_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 layer "" "OPTIMISE" "USES")
    string(MAKE_C_IDENTIFIER weft_${name} target)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(${target} STATIC ${sources})
    set(view ${PROJECT_BINARY_DIR}/layers/${target})
    cmake_path(GET name PARENT_PATH parent)
    file(MAKE_DIRECTORY ${view}/${parent})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)
    target_include_directories(${target} PUBLIC ${view})
    target_link_libraries(${target} PUBLIC ${layer_USES})
    weft_warnings(${target})
    # Code in which no run spends its time is not worth the compiler's.
    if(DEFINED layer_OPTIMISE)
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O${layer_OPTIMISE}>)
    endif()
    # Most of a source's compile time goes into templates that all share. So private names must differ within a layer.
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 24
        POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    set_property(GLOBAL APPEND PROPERTY WEFT_ARCHIVES $<TARGET_FILE:${target}>)
endfunction()

function(weft_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()
