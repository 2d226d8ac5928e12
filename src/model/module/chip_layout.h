#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "model/module/module.h"

namespace weft {

/// The pins and fixed sites in its box move together.
struct Chip {
    std::string name;
    SiteBox box;
    bool is_locked = false;

    friend bool operator==(const Chip&, const Chip&) = default;
};

/// Sites that any through pin on one of them may move to: every `pitch` steps from the box's low corner.
struct IoField {
    SiteBox box;
    std::int32_t pitch = 2;

    friend bool operator==(const IoField&, const IoField&) = default;
};

/// What the placer may change in a module. The router needs none of it.
struct ChipLayout {
    std::vector<Chip> chips;
    std::vector<IoField> io;
    std::optional<SiteBox> room{};  ///< where chips may lie, if not just the box round them
    std::int32_t street = 0;        ///< the least distance between two chips; 0 for the least that they have

    friend bool operator==(const ChipLayout&, const ChipLayout&) = default;
};

struct LaidOutModule {
    Module module;
    ChipLayout layout{};

    friend bool operator==(const LaidOutModule&, const LaidOutModule&) = default;
};

/// Along x or y, whichever is more; not above 0 if they meet.
inline std::int32_t gap_between(const SiteBox& a, const SiteBox& b) {
    return std::max({a.low.x - b.high.x, b.low.x - a.high.x, a.low.y - b.high.y, b.low.y - a.high.y});
}

}  // namespace weft
