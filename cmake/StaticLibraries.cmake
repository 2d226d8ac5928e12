# Libraries that few runs use are linked statically, so that the other runs do not pay for loading them.
# Debian's shared HDF5 alone brings some thirty more, for network access that the static one leaves unlinked.
# The Python module takes the shared ones, as the archives are not position-independent.

# weft_static_library(NAME HEADER file ARCHIVES name…) makes the target static::NAME.
function(weft_static_library name)
    cmake_parse_arguments(PARSE_ARGV 1 library "" "HEADER" "ARCHIVES")
    add_library(static::${name} INTERFACE IMPORTED)
    find_path(WEFT_${name}_INCLUDE ${library_HEADER} PATH_SUFFIXES ${name}/serial REQUIRED)
    target_include_directories(static::${name} INTERFACE ${WEFT_${name}_INCLUDE})
    foreach(archive ${library_ARCHIVES})
        find_library(WEFT_${archive}_ARCHIVE lib${archive}.a PATH_SUFFIXES ${name}/serial REQUIRED)
        find_library(WEFT_${archive}_SHARED ${archive} PATH_SUFFIXES ${name}/serial REQUIRED)
        target_link_libraries(static::${name} INTERFACE
            $<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,MODULE_LIBRARY>,${WEFT_${archive}_SHARED},${WEFT_${archive}_ARCHIVE}>)
        set_property(GLOBAL APPEND PROPERTY WEFT_ARCHIVES ${WEFT_${archive}_ARCHIVE})
    endforeach()
endfunction()

weft_static_library(hdf5 HEADER hdf5.h ARCHIVES hdf5 sz aec z)
weft_static_library(context HEADER boost/context/fiber.hpp ARCHIVES boost_context)
weft_static_library(deflate HEADER libdeflate.h ARCHIVES deflate)
weft_static_library(edlib HEADER edlib.h ARCHIVES edlib)
weft_static_library(xxhash HEADER xxhash.h ARCHIVES xxhash)
