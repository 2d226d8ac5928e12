#include "io/store/hdf5/hdf5_reading.h"

#include <fmt/core.h>

#include <cstring>
#include <memory>

#include "io/store/hdf5/deflate.h"

namespace weft::h5 {
namespace {

using LibraryText = std::unique_ptr<char, decltype(&H5free_memory)>;

/// No attribute of ours comes near this; it bounds what a damaged one can make us allocate.
constexpr std::size_t most_attribute_bytes = 4096;

const char* own_member(hid_t parent, const char* name) {
    if (checked(H5Lexists(parent, name, H5P_DEFAULT)) == 0) throw Failure(fmt::format("'{}' is missing", name));
    H5L_info_t link{};
    checked(H5Lget_info(parent, name, &link, H5P_DEFAULT));
    if (link.type != H5L_TYPE_HARD) throw Failure(fmt::format("'{}' is only a link", name));
    return name;
}

Handle open_attribute(hid_t owner, const char* name, H5T_class_t type_class) {
    if (checked(H5Aexists(owner, name)) == 0) throw Failure(fmt::format("the attribute '{}' is missing", name));
    Handle attribute(H5Aopen(owner, name, H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute));
    if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1 || H5Tget_class(type) != type_class ||
        H5Tget_size(type) > most_attribute_bytes)
        throw Failure(fmt::format("the attribute '{}' has the wrong type", name));
    return attribute;
}

/// The library leaves a record's field untouched if the file lacks it, so that is looked for here.
bool provides(hid_t stored, hid_t wanted) {
    if (H5Tget_class(stored) != H5Tget_class(wanted)) return false;
    if (H5Tget_class(wanted) != H5T_COMPOUND) return true;
    for (int field = 0; field < H5Tget_nmembers(wanted); ++field) {
        const LibraryText name(H5Tget_member_name(wanted, field), &H5free_memory);
        const int match = H5Tget_member_index(stored, name.get());
        if (match < 0 || H5Tget_member_class(stored, match) != H5Tget_member_class(wanted, field)) return false;
    }
    return true;
}

}  // namespace

Handle open_file(const std::filesystem::path& path) {
    start();
    const Handle access(H5Pcreate(H5P_FILE_ACCESS));
    // Stores are replaced whole and never changed in place, and some network file systems have no locks.
    checked(H5Pset_file_locking(access, false, true));
    if (H5Fis_hdf5(path.c_str()) == 0) throw Failure("it is not an HDF5 file");
    return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

Handle open_group(hid_t parent, const char* name) {
    return Handle(H5Gopen2(parent, own_member(parent, name), H5P_DEFAULT));
}

void read_attribute(hid_t owner, const char* name, hid_t type, void* value) {
    checked(H5Aread(open_attribute(owner, name, H5Tget_class(type)), type, value));
}

std::string read_text(hid_t owner, const char* name) {
    const Handle attribute = open_attribute(owner, name, H5T_STRING);
    const Handle type(H5Aget_type(attribute));
    if (checked(H5Tis_variable_str(type)) > 0) {  // as h5py writes it
        char* text = nullptr;
        checked(H5Aread(attribute, type, static_cast<void*>(&text)));
        const LibraryText owned(text, &H5free_memory);
        return text == nullptr ? "" : text;
    }
    std::string text(H5Tget_size(type), '\0');
    checked(H5Aread(attribute, type, text.data()));
    text.resize(strnlen(text.data(), text.size()));
    return text;
}

Table::Table(hid_t parent, const char* name)
    : name_(name), dataset_(H5Dopen2(parent, own_member(parent, name), H5P_DEFAULT)), type_(H5Dget_type(dataset_)) {
    const Handle properties(H5Dget_create_plist(dataset_));
    const H5D_layout_t layout = H5Pget_layout(properties);
    if (layout == H5D_VIRTUAL || H5Pget_external_count(properties) != 0) refuse("keeps its rows in another file");

    const Handle space(H5Dget_space(dataset_));
    if (H5Sget_simple_extent_ndims(space) != 1) refuse("is not one-dimensional");
    checked(H5Sget_simple_extent_dims(space, &count_, nullptr));
    require_size(H5Tget_size(type_));

    if (layout == H5D_CHUNKED)
        require_whole_chunks(properties);
    else if (H5Dget_storage_size(dataset_) < count_ * H5Tget_size(type_))
        refuse("claims rows that it does not hold");
}

std::vector<std::string> Table::texts() const {
    if (H5Tget_class(type_) != H5T_STRING || H5Tis_variable_str(type_) != 0) refuse("is not text of a fixed length");
    require_size(sizeof(std::string));
    const std::size_t width = H5Tget_size(type_);
    std::vector<char> rows(count_ * width);
    read(type_, rows.data());
    std::vector<std::string> result;
    result.reserve(count_);
    for (std::size_t at = 0; at < rows.size(); at += width) result.emplace_back(&rows[at], strnlen(&rows[at], width));
    return result;
}

void Table::require_rows_of(hid_t type) const {
    if (!provides(type_, type)) refuse("lacks a field, or has one of the wrong type");
    require_size(H5Tget_size(type));
}

// The library would fill in missing chunks, inflate without bound, and read past the end of a short chunk.
void Table::require_whole_chunks(hid_t properties) const {
    bool deflated = false;
    const int filters = checked(H5Pget_nfilters(properties));
    for (int k = 0; k < filters; ++k) {
        const H5Z_filter_t filter = H5Pget_filter2(properties, k, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
        if (deflated || (filter != H5Z_FILTER_SHUFFLE && filter != H5Z_FILTER_DEFLATE))
            refuse("uses filters other than shuffle and then deflate");
        deflated = filter == H5Z_FILTER_DEFLATE;
    }

    hsize_t chunk_rows = 0;
    checked(H5Pget_chunk(properties, 1, &chunk_rows));
    if (chunk_rows == 0 || chunk_rows > most_table_bytes / H5Tget_size(type_)) refuse("claims chunks past the limit");
    const std::size_t chunk_bytes = chunk_rows * H5Tget_size(type_);
    Bytes stored;
    for (hsize_t first = 0; first < count_; first += chunk_rows) {
        hsize_t size = 0;
        if (H5Dget_chunk_storage_size(dataset_, &first, &size) < 0 || size == 0 || size > most_table_bytes)
            refuse("claims rows that it does not hold");
        stored.resize(size);
        std::uint32_t skipped_filters = 0;
        checked(H5Dread_chunk(dataset_, H5P_DEFAULT, &first, &skipped_filters, stored.data()));
        const bool packed = deflated && ((skipped_filters >> (filters - 1)) & 1U) == 0;
        if (packed ? !inflates_to(stored, chunk_bytes) : size != chunk_bytes) refuse("is damaged");
    }
}

void Table::require_size(std::size_t row_bytes) const {
    if (row_bytes == 0 || count_ > most_table_bytes / row_bytes)
        refuse(fmt::format("claims {} rows, past the limit of {} MiB a table", count_, most_table_bytes >> 20U));
}

void Table::read(hid_t type, void* rows) const {
    if (count_ > 0) checked(H5Dread(dataset_, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, rows));
}

void Table::refuse(const std::string& cause) const { throw Failure(fmt::format("the table '{}' {}", name_, cause)); }

}  // namespace weft::h5
