# Installs Weft's licence, followed by those of the code that is built in, as Debian records them.
set(linked_in libaec-dev libboost-context-dev libdeflate-dev libedlib-dev libhdf5-dev libxxhash-dev zlib1g-dev)
set(from_headers libcli11-dev libcpp-httplib-dev libeigen3-dev libfmt-dev libhwy-dev libpolyclipping-dev libtbb-dev
    nlohmann-json3-dev)
if(WEFT_PYTHON)
    list(APPEND from_headers pybind11-dev)
endif()

file(READ ${PROJECT_SOURCE_DIR}/LICENSE text)
string(APPEND text "\n\n======== Built in: the Newstroke font, which Vladimir Uryvaev released under CC0\n")
set(missing_licences)
foreach(package ${linked_in} ${from_headers})
    execute_process(COMMAND dpkg-query --show [[--showformat=${source:Package} ${source:Version}]] ${package}
        OUTPUT_VARIABLE source RESULT_VARIABLE failed ERROR_QUIET)
    if(failed OR NOT EXISTS /usr/share/doc/${package}/copyright)
        list(APPEND missing_licences ${package})
        continue()
    endif()
    file(READ /usr/share/doc/${package}/copyright licence)
    string(APPEND text "\n\n======== Built in: ${package}, from Debian's source package ${source}\n\n${licence}")
endforeach()
if(missing_licences)
    list(JOIN missing_licences ", " names)
    message(STATUS "No .deb can be made, as these have no copyright file here: ${names}")
    string(APPEND text "\n\n======== Also built in, under their own licences: ${names}\n")
endif()

file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/copyright "${text}")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright TYPE DOC)
