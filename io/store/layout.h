#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "io/store/hdf5/hdf5.h"
#include "model/module/module.h"
#include "model/module/wiring.h"

/// The rows of a store's tables, as docs/formats.md describes them.
namespace weft::store {

inline constexpr std::string_view format_name = "weft";
inline constexpr std::int32_t format_version = 2;
inline constexpr std::string_view module_kind = "module";
inline constexpr std::string_view board_kind = "board";

// Rows have no padding, whose bytes would be arbitrary, and indices are signed, so that the library cannot
// clamp a negative one into range.
#pragma pack(push, 1)
struct PinRow {
    std::int32_t x;
    std::int32_t y;
    PinKind kind;
    std::int32_t net;
};

struct WireRow {
    std::int32_t net;
    std::int32_t first_corner;
    std::int32_t corner_count;
};

using Label = std::array<char, 64>;

struct StageRow {
    Label stage;
    std::int32_t pair;
    double seconds;
    std::int64_t routed;
    std::int64_t open;
    std::int64_t yield;
    Label unit;
    double work;
    double critical_path;
    double predicted_on_16_cores;
    double predicted_on_64_cores;
};
#pragma pack(pop)

h5::Handle site_type();
h5::Handle point_type();
h5::Handle pin_type();
h5::Handle wire_type();
h5::Handle stage_type();

}  // namespace weft::store
