cmake_minimum_required(VERSION 3.25)
project(route LANGUAGES CXX)

if(WEFT_GIT_URL)
    include(FetchContent)
    FetchContent_Declare(weft GIT_REPOSITORY ${WEFT_GIT_URL} GIT_TAG main)
    FetchContent_MakeAvailable(weft)
else()
    find_package(weft 0.1 REQUIRED)
endif()

add_executable(route route.cpp)
target_link_libraries(route PRIVATE weft::weft)
