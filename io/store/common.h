#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

#include "io/store/hdf5/hdf5.h"
#include "io/store/store.h"

/// What the stores of all kinds of design share.
namespace weft::store {

/// Throws h5::Failure.
void require(bool holds, const char* otherwise);

/// Opens a store of a known format and calls `read(file, kind)`. Any h5::Failure is thrown as an InputError.
void read_from(const std::filesystem::path& path, const std::function<void(hid_t, std::string_view)>& read);
RouteOptions read_options(hid_t file);
std::vector<StageFigures> read_stages(hid_t file);
/// Empty if there is no such group.
TextFile read_text_file(hid_t parent, const char* name);

enum class Names : std::uint8_t { as_bytes, as_letters };
/// A store of release 0.1 may keep a file in Windows-1252, or in UTF-16 or UTF-32 without a byte-order mark. This gives
/// it in a form that the readers take.
TextFile read_users_file(hid_t parent, const char* name, Names names = Names::as_letters);

/// Writes a store with what `fill(file)` adds. Throws InputError or MachineError.
void write_to(const std::filesystem::path& path, std::string_view kind, const std::function<void(hid_t)>& fill);
void write_options(hid_t file, const RouteOptions& options);
void write_totals(hid_t file, const Totals& totals);
void write_stages(hid_t file, const std::vector<StageFigures>& stages);
/// Writes nothing for an empty file.
void write_text_file(hid_t parent, const char* name, const TextFile& file);

}  // namespace weft::store
