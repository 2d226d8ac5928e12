#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/store/hdf5/hdf5.h"

namespace weft::h5 {

/// The bytes of the file that `fill` writes. It is built in memory, because the library cannot recover from a full
/// disk. Everything that the functions below add to it has a checksum and no time stamp.
std::string build_file(const std::function<void(hid_t file)>& fill);

Handle create_group(hid_t parent, const char* name);

/// A deflated dataset whose chunks the caller writes with H5Dwrite_chunk. Chunks never written take no room and read
/// as zeros.
Handle create_chunked(hid_t parent, const char* name, hid_t type, std::span<const hsize_t> shape,
                      std::span<const hsize_t> chunk, bool shuffled);

void write_attribute(hid_t owner, const char* name, hid_t type, const void* value);
void write_text(hid_t owner, const char* name, std::string_view text);

template <class Number>
void write_number(hid_t owner, const char* name, Number value) {
    write_attribute(owner, name, number_type(value), &value);
}

/// Writes a one-dimensional dataset, compressed in parallel.
void write_rows(hid_t parent, const char* name, hid_t type, std::span<const std::byte> rows);

template <class Row>
void write_table(hid_t parent, const char* name, hid_t type, const std::vector<Row>& rows) {
    write_rows(parent, name, type, std::as_bytes(std::span(rows)));
}

void write_texts(hid_t parent, const char* name, const std::vector<std::string_view>& texts);

}  // namespace weft::h5
