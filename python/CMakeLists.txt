# Debian's modules are for Debian's interpreter, whichever comes first on the path.
if(NOT Python_EXECUTABLE AND EXISTS /usr/bin/python3)
    set(Python_EXECUTABLE /usr/bin/python3)
endif()
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED)

# The extension is the package's own __init__.
set(package ${PROJECT_BINARY_DIR}/python/weft)
Python_add_library(weft_python MODULE WITH_SOABI arrays.cpp module.cpp)
set_target_properties(weft_python PROPERTIES OUTPUT_NAME __init__ LIBRARY_OUTPUT_DIRECTORY ${package}
    CXX_VISIBILITY_PRESET hidden UNITY_BUILD ON)
target_link_libraries(weft_python PRIVATE weft_engine pybind11::headers)
target_compile_definitions(weft_python PRIVATE WEFT_VERSION="${PROJECT_VERSION}")
target_compile_options(weft_python PRIVATE $<$<CONFIG:Release>:-O1>)
weft_warnings(weft_python)

function(install_python_module component folder)
    install(TARGETS weft_python DESTINATION ${folder}/weft COMPONENT ${component} ${ARGN})
    install(FILES weft/__init__.pyi weft/py.typed DESTINATION ${folder}/weft COMPONENT ${component} ${ARGN})
endfunction()

# Where Python looks below ~/.local and in a virtual environment, and where Debian's does below /usr.
install_python_module(by_hand lib/python${Python_VERSION_MAJOR}.${Python_VERSION_MINOR}/site-packages)
install_python_module(deb lib/python3/dist-packages EXCLUDE_FROM_ALL)
install_python_module(wheel . EXCLUDE_FROM_ALL)
