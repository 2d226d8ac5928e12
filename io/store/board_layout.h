#pragma once

#include <cstdint>
#include <string_view>

#include "io/store/hdf5/hdf5.h"

/// The rows of a board's tables, as docs/formats.md describes them. Lengths are nanometres.
namespace weft::store {

inline constexpr std::string_view specctra_source = "specctra";
inline constexpr std::string_view kicad_source = "kicad";
inline constexpr std::string_view package_source = "package";

enum class Origin : std::uint8_t { router, design };

#pragma pack(push, 1)
struct NetRulesRow {
    std::int64_t width;
    std::int64_t clearance;
    std::int64_t most_length;
    std::int32_t priority;
    std::int32_t skipped;
};

struct PadRow {
    std::int32_t net;
    std::int64_t x;
    std::int64_t y;
};

struct TrackRow {
    std::int32_t net;
    std::int32_t layer;
    std::int64_t width;
    std::int32_t first_corner;
    std::int32_t corner_count;
    Origin origin;
};

struct ViaRow {
    std::int32_t net;
    std::int32_t padstack;
    std::int64_t x;
    std::int64_t y;
    Origin origin;
};
#pragma pack(pop)

h5::Handle net_rules_type();
h5::Handle pad_type();
h5::Handle track_type();
h5::Handle via_type();
/// For `pcb::Vec`.
h5::Handle place_type();

}  // namespace weft::store
