# Makes `cpack` write one .deb, whose dependencies are read from the program.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_CONTACT "Weft maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "parallel router for multi-chip modules and printed boards")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION [[
Weft places, routes and checks modules and KiCad or Specctra boards, and writes
the files for the factory. This package holds the program, its C++ library and
its Python module.]])
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} weft Unspecified / ${PROJECT_BINARY_DIR} weft deb /)
# Whatever the umask.
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
include(CPack)
