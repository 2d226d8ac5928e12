pkg_check_modules(httplib REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib)

weft_layer(server USES weft_shell PkgConfig::httplib OPTIMISE 0)
# Each new view of a large design waits for this.
set_source_files_properties(raster.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
