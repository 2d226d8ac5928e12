include(GNUInstallDirs)

include(Library.cmake)
include(Manual.cmake)
include(Copyright.cmake)

add_custom_target(weft_installed ALL DEPENDS weft ${merged_library} ${manual_files})
if(WEFT_PYTHON)
    add_dependencies(weft_installed weft_python)
endif()

install(TARGETS weft)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC)

# A package is handed on, so there is none without the licences.
if(NOT missing_licences)
    include(Deb.cmake)
endif()
