#include "io/store/hdf5/hdf5_writing.h"

#include <fmt/format.h>
#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>

#include "io/store/hdf5/deflate.h"
#include "io/store/hdf5/hdf5_reading.h"

namespace weft::h5 {
namespace {

/// Larger chunks compress a little better; smaller ones spread over more threads.
constexpr std::size_t table_chunk_bytes = std::size_t{256} << 10U;

/// Callbacks that make the library keep its in-memory file in `image`, where it outlives the closing of the file.
H5FD_file_image_callbacks_t keep_image_in(std::string& image) {
    H5FD_file_image_callbacks_t callbacks{};
    callbacks.image_realloc = [](void*, std::size_t size, H5FD_file_image_op_t, void* owner) -> void* {
        auto& bytes = *static_cast<std::string*>(owner);
        try {
            bytes.resize(size);
        } catch (const std::bad_alloc&) {
            return nullptr;
        }
        return bytes.data();
    };
    callbacks.image_free = [](void*, H5FD_file_image_op_t, void*) -> herr_t { return 0; };
    callbacks.udata_copy = [](void* owner) { return owner; };
    callbacks.udata_free = [](void*) -> herr_t { return 0; };
    callbacks.udata = &image;
    return callbacks;
}

Handle timeless_properties(hid_t property_class) {
    Handle properties(H5Pcreate(property_class));
    checked(H5Pset_obj_track_times(properties, false));
    return properties;
}

/// A full chunk in the order of HDF5's shuffle filter: the first byte of every row, then the second, and so on.
Bytes shuffled_chunk(std::span<const std::byte> rows, std::size_t row_bytes, std::size_t chunk_rows) {
    Bytes chunk(chunk_rows * row_bytes);
    const std::size_t count = std::min(chunk_rows, rows.size() / row_bytes);
    for (std::size_t byte = 0; byte < row_bytes; ++byte)
        for (std::size_t row = 0; row < count; ++row) chunk[byte * chunk_rows + row] = rows[row * row_bytes + byte];
    return chunk;
}

/// What cannot be read back is not written.
void require_readable(const char* name, std::size_t bytes) {
    if (bytes > most_table_bytes)
        throw Failure(
            fmt::format("{} needs more than the {} MiB that a table may have", name, most_table_bytes >> 20U));
}

}  // namespace

std::string build_file(const std::function<void(hid_t file)>& fill) {
    start();
    std::string image;
    {
        const Handle access(H5Pcreate(H5P_FILE_ACCESS));
        checked(H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110));
        checked(H5Pset_fapl_core(access, 1, false));
        auto callbacks = keep_image_in(image);
        checked(H5Pset_file_image_callbacks(access, &callbacks));
        // The library first tries to open a file of this name, and a device cannot hold one.
        const auto name = fmt::format("/dev/null/{}", fmt::ptr(&image));
        const Handle file(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, timeless_properties(H5P_FILE_CREATE), access));
        fill(file);
        checked(H5Fflush(file, H5F_SCOPE_LOCAL));
    }
    return image;
}

Handle create_group(hid_t parent, const char* name) {
    return Handle(H5Gcreate2(parent, name, H5P_DEFAULT, timeless_properties(H5P_GROUP_CREATE), H5P_DEFAULT));
}

Handle create_chunked(hid_t parent, const char* name, hid_t type, std::span<const hsize_t> shape,
                      std::span<const hsize_t> chunk, bool shuffled) {
    const auto rank = static_cast<int>(shape.size());
    // With fixed bounds the library would keep an index entry for every chunk, written or not.
    const std::vector<hsize_t> bounds(shape.size(), H5S_UNLIMITED);
    const Handle space(H5Screate_simple(rank, shape.data(), bounds.data()));
    const Handle properties = timeless_properties(H5P_DATASET_CREATE);
    checked(H5Pset_chunk(properties, rank, chunk.data()));
    if (shuffled) checked(H5Pset_shuffle(properties));
    checked(H5Pset_deflate(properties, deflate_level));
    return Handle(H5Dcreate2(parent, name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT));
}

void write_attribute(hid_t owner, const char* name, hid_t type, const void* value) {
    const Handle attribute(H5Acreate2(owner, name, type, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
    checked(H5Awrite(attribute, type, value));
}

void write_text(hid_t owner, const char* name, std::string_view text) {
    write_attribute(owner, name, text_type(text.size()), text.data());
}

void write_rows(hid_t parent, const char* name, hid_t type, std::span<const std::byte> rows) {
    require_readable(name, rows.size());
    const std::size_t row_bytes = H5Tget_size(type);
    const std::size_t count = rows.size() / row_bytes;
    const std::size_t chunk_rows = std::max<std::size_t>(1, std::min(count, table_chunk_bytes / row_bytes));

    std::vector<Bytes> chunks((count + chunk_rows - 1) / chunk_rows);
    tbb::enumerable_thread_specific<Deflater> deflaters;
    tbb::parallel_for(std::size_t{0}, chunks.size(), [&](std::size_t k) {
        const auto rest = rows.subspan(k * chunk_rows * row_bytes);
        chunks[k] = deflaters.local().deflate(shuffled_chunk(rest, row_bytes, chunk_rows));
    });

    const Handle table =
        create_chunked(parent, name, type, std::array<hsize_t, 1>{count}, std::array<hsize_t, 1>{chunk_rows}, true);
    for (std::size_t k = 0; k < chunks.size(); ++k) {
        const hsize_t first = k * chunk_rows;
        checked(H5Dwrite_chunk(table, H5P_DEFAULT, 0, &first, chunks[k].size(), chunks[k].data()));
    }
}

void write_texts(hid_t parent, const char* name, const std::vector<std::string_view>& texts) {
    std::size_t width = 1;
    for (const std::string_view text : texts) width = std::max(width, text.size());
    require_readable(name, width * texts.size());
    std::vector<char> rows(width * texts.size());
    for (std::size_t k = 0; k < texts.size(); ++k) texts[k].copy(&rows[k * width], width);
    write_table(parent, name, text_type(width), rows);
}

}  // namespace weft::h5
