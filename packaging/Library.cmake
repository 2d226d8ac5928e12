# Installs weft/weft.h, one libweft.a and the package for find_package(weft).
include(CMakePackageConfigHelpers)

# A partial link takes from the layers and the static libraries just what weft.h needs. The C libraries' symbols
# then become local, so that a program may link another HDF5 or zlib. Those of C++ and of the compiler must stay global.
get_property(archives GLOBAL PROPERTY WEFT_ARCHIVES)
# A front may happen to define a template that another archive wants, and would come along with all that it needs.
list(FILTER archives EXCLUDE REGEX "weft_(shell|cli|batch|server|program)>")
set(merged_library ${CMAKE_CURRENT_BINARY_DIR}/libweft.a)
add_custom_command(OUTPUT ${merged_library} DEPENDS weft_library ${archives} VERBATIM
    COMMAND ${CMAKE_CXX_COMPILER} -r -nostdlib -o weft.o
            -Wl,--whole-archive $<TARGET_FILE:weft_library> -Wl,--no-whole-archive
            -Wl,--start-group ${archives} -Wl,--end-group
    COMMAND ${CMAKE_OBJCOPY} --wildcard -G _Z* -G __* -G DW.ref.* weft.o
    COMMAND ${CMAKE_AR} rcsD ${merged_library} weft.o)

# The shared libraries go by their run-time names: those fix the version, and need no development package.
set(shared_libraries)
foreach(library TBB::tbb hwy::hwy fmt::fmt ${CLIPPER_LIBRARY} ${cairo_LINK_LIBRARIES} ${icu_LINK_LIBRARIES}
        ${toml_LINK_LIBRARIES})
    if(TARGET ${library})
        get_target_property(library ${library} LOCATION)
    endif()
    execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
    if(headers MATCHES "SONAME +([^\n]+)")
        list(APPEND shared_libraries ${CMAKE_MATCH_1})
    else()
        cmake_path(GET library FILENAME name)
        list(APPEND shared_libraries ${name})
    endif()
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/weft)
configure_package_config_file(weftConfig.cmake.in weftConfig.cmake INSTALL_DESTINATION ${package_folder}
    PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(weftConfigVersion.cmake COMPATIBILITY SameMinorVersion)

install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ TYPE INCLUDE)
install(FILES ${merged_library} TYPE LIB)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/weftConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/weftConfigVersion.cmake
    DESTINATION ${package_folder})
