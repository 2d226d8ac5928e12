find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

weft_layer(app USES weft_model weft_route weft_check weft_place weft_io CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS WEFT_VERSION="${PROJECT_VERSION}")

find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED cpp-httplib)
target_link_libraries(weft_app PRIVATE ${httplib_LINK_LIBRARIES})
set_source_files_properties(view/server.cpp PROPERTIES COMPILE_OPTIONS "${httplib_CFLAGS}")

set(page ${CMAKE_CURRENT_BINARY_DIR}/viewer.html)
file(GLOB viewer CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/viewer/*.js ${PROJECT_SOURCE_DIR}/viewer/*.css
     ${PROJECT_SOURCE_DIR}/viewer/*.html)
add_custom_command(OUTPUT ${page} DEPENDS ${viewer}
    COMMAND ${CMAKE_COMMAND} -DVIEWER=${PROJECT_SOURCE_DIR}/viewer -DPAGE=${page}
            -P ${PROJECT_SOURCE_DIR}/cmake/MakePage.cmake)
set_source_files_properties(view/page.cpp PROPERTIES OBJECT_DEPENDS ${page} COMPILE_DEFINITIONS WEFT_VIEWER_PAGE="${page}")

add_executable(weft main.cpp)
target_link_libraries(weft PRIVATE weft_app)
weft_warnings(weft)
