cmake_minimum_required(VERSION 3.25)
project(weft VERSION 0.1.0 LANGUAGES C CXX)

option(WEFT_PYTHON "Build the Python module" ${PROJECT_IS_TOP_LEVEL})
option(WEFT_TESTS "Build the tests" OFF)
option(WEFT_BENCHMARKS "Build the benchmarks" OFF)
option(WEFT_FUZZ "Build the fuzz targets; needs clang" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A project that fetches Weft makes these choices itself.
if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CXX_FLAGS MATCHES "(^| )-O")
        set(CMAKE_BUILD_TYPE Release)
    endif()
endif()

include(cmake/Layers.cmake)
include(cmake/StaticLibraries.cmake)

find_package(TBB REQUIRED)
find_package(hwy REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
pkg_check_modules(icu REQUIRED IMPORTED_TARGET icu-uc)

foreach(layer kernels src/geom src/model src/route/common src/route/module src/route/board src/check src/place io
        src/engine src/library)
    add_subdirectory(${layer})
endforeach()
if(WEFT_PYTHON)
    add_subdirectory(python)
endif()

if(PROJECT_IS_TOP_LEVEL)
    foreach(layer src/shell src/cli src/batch src/server src/program packaging)
        add_subdirectory(${layer})
    endforeach()
else()
    # That project builds only what it links, and installs nothing of Weft.
    set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
endif()

if(WEFT_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(WEFT_BENCHMARKS)
    add_subdirectory(bench)
endif()
if(WEFT_TESTS OR WEFT_FUZZ)
    add_subdirectory(fuzz)
endif()
