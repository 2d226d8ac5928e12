#pragma once

#include <cstdint>

/// The stamps in `(version …)` at which the format changed.
namespace weft::pcb::kicad::version {

inline constexpr std::int64_t oldest = 4;
inline constexpr std::int64_t kicad_5 = 20171130;
inline constexpr std::int64_t typed_footprints = 20200826;
inline constexpr std::int64_t braced_overbars = 20210606;
inline constexpr std::int64_t kicad_6 = 20211014;
inline constexpr std::int64_t net_tie_groups = 20220815;
inline constexpr std::int64_t kicad_7 = 20221018;
inline constexpr std::int64_t kicad_8 = 20240108;
inline constexpr std::int64_t zero_overrides = 20240202;
inline constexpr std::int64_t unstroked_fills = 20250210;
inline constexpr std::int64_t island_words = 20250801;
inline constexpr std::int64_t nets_by_name = 20251028;
inline constexpr std::int64_t newest = 20260206;

}  // namespace weft::pcb::kicad::version
