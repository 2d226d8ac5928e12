#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/store/hdf5/hdf5.h"

namespace weft::h5 {

/// The largest table, once inflated: room for 22 million corner points, seven times those of a very large module.
inline constexpr std::size_t most_table_bytes = std::size_t{256} << 20U;

// Nothing here trusts the file: it follows no link out of it, and allocates only for data that is really there.

Handle open_file(const std::filesystem::path& path);
Handle open_group(hid_t parent, const char* name);

void read_attribute(hid_t owner, const char* name, hid_t type, void* value);
std::string read_text(hid_t owner, const char* name);

template <class Number>
Number read_number(hid_t owner, const char* name) {
    Number value{};
    read_attribute(owner, name, number_type(value), &value);
    return value;
}

/// A one-dimensional dataset whose rows are all present and whole.
class Table {
public:
    Table(hid_t parent, const char* name);

    template <class Row>
    std::vector<Row> rows(hid_t type) const {
        require_rows_of(type);
        std::vector<Row> result(count_);
        read(type, result.data());
        return result;
    }

    std::vector<std::string> texts() const;

private:
    void require_rows_of(hid_t type) const;
    void require_whole_chunks(hid_t properties) const;
    void require_size(std::size_t row_bytes) const;
    void read(hid_t type, void* rows) const;
    [[noreturn]] void refuse(const std::string& cause) const;

    std::string name_;
    Handle dataset_;
    Handle type_;
    hsize_t count_ = 0;
};

}  // namespace weft::h5
