weft_layer(engine USES weft_route_module weft_route_board weft_check weft_place weft_io OPTIMISE 1)

set(page ${CMAKE_CURRENT_BINARY_DIR}/viewer.html)
file(GLOB viewer CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/viewer/*.js ${PROJECT_SOURCE_DIR}/viewer/*.css
     ${PROJECT_SOURCE_DIR}/viewer/*.html)
add_custom_command(OUTPUT ${page} DEPENDS ${viewer}
    COMMAND ${CMAKE_COMMAND} -DVIEWER=${PROJECT_SOURCE_DIR}/viewer -DPAGE=${page}
            -P ${PROJECT_SOURCE_DIR}/cmake/MakePage.cmake)
set_source_files_properties(scene/page.cpp PROPERTIES OBJECT_DEPENDS ${page} COMPILE_DEFINITIONS WEFT_VIEWER_PAGE="${page}")
