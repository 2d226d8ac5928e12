# weft_layer(NAME [USES target…]) makes the library weft_NAME from the sources below the current folder.
#
# A layer's headers are reached as "NAME/…" through a link that only its users have on their
# include path, so including a layer that is not listed under USES fails to compile.
function(weft_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(weft_${name} STATIC ${sources})
    set(view ${PROJECT_BINARY_DIR}/layers/${name})
    file(MAKE_DIRECTORY ${view})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${view}/${name} SYMBOLIC)
    target_include_directories(weft_${name} PUBLIC ${view})
    target_link_libraries(weft_${name} PUBLIC ${layer_USES})
    weft_warnings(weft_${name})
    weft_precompile(weft_${name})
    set_property(GLOBAL APPEND PROPERTY WEFT_ARCHIVES $<TARGET_FILE:weft_${name}>)
endfunction()

function(weft_warnings target)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow)
endfunction()

# weft_precompile(TARGET): the standard headers are parsed once for all its sources.
function(weft_precompile target)
    get_target_property(sources ${target} SOURCES)
    list(LENGTH sources count)
    # With fewer, making the precompiled header costs more than it saves.
    if(count GREATER 5)
        target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <cmath> <filesystem> <functional> <map>
            <memory> <numeric> <optional> <set> <span> <string> <unordered_map> <vector>)
    endif()
endfunction()
