#pragma once

#include <compare>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string>
#include <vector>

#include "model/ids.h"

namespace weft {

/// The most grid points a side, and the most plane pairs, that a module may have.
inline constexpr std::int32_t most_grid_points = 65536;
inline constexpr std::int32_t most_plane_pairs = 512;

/// A place on the grid, seen from above. Pins and vias stand where x and y are both even.
struct Site {
    std::int32_t x = 0;
    std::int32_t y = 0;

    friend auto operator<=>(const Site&, const Site&) = default;
};

inline std::int32_t distance(Site a, Site b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

enum class PinKind : std::uint8_t {
    top,      ///< takes its column down to the deepest layer on which a wire attaches
    through,  ///< takes its whole column
};

struct Pin {
    Site site;
    PinKind kind = PinKind::top;
    NetId net{};

    friend bool operator==(const Pin&, const Pin&) = default;
};

/// A net's pins lie side by side in `Module::pins`.
struct Net {
    std::string name;
    PinId first_pin{};
    std::uint32_t pin_count = 0;

    friend bool operator==(const Net&, const Net&) = default;
};

/// What a rules file asks of one net.
struct NetRules {
    int priority = 0;              ///< a higher one is routed first
    bool is_skipped = false;       ///< gets no new connections
    std::int64_t most_length = 0;  ///< of all its wires, in steps within layers; 0 for no limit
    std::vector<PinId> chain;      ///< all its pins, if each wire must join two that follow each other here

    friend bool operator==(const NetRules&, const NetRules&) = default;
};

/// A rectangle on the grid, with its border.
struct SiteBox {
    Site low;
    Site high;

    bool holds(Site site) const { return low.x <= site.x && site.x <= high.x && low.y <= site.y && site.y <= high.y; }

    friend bool operator==(const SiteBox&, const SiteBox&) = default;
};

/// What a rules file asks of a module.
struct ModuleRules {
    std::vector<NetRules> nets;  ///< one for each net, or none
    std::vector<SiteBox> without_vias;
    /// Two vias that share a layer lie at least this far apart in x or in y.
    std::int32_t via_spacing = 0;

    const NetRules& of(NetId net) const {
        static const NetRules none;
        return nets.empty() ? none : nets[index(net)];
    }

    friend bool operator==(const ModuleRules&, const ModuleRules&) = default;
};

/// A multi-chip substrate on a grid.
struct Module {
    std::int32_t width = 0;
    std::int32_t height = 0;
    std::int32_t most_pairs = 0;  ///< 0 where the design sets no limit
    std::vector<Site> fixed;      ///< power columns
    std::vector<Pin> pins;
    std::vector<Net> nets;
    ModuleRules rules{};

    const Pin& pin(PinId id) const { return pins[index(id)]; }
    const Net& net(NetId id) const { return nets[index(id)]; }
    std::span<const Pin> pins_of(const Net& net) const { return {pins.data() + index(net.first_pin), net.pin_count}; }

    /// Appends a net, and makes `members` its pins whatever net they name.
    NetId add_net(std::string name, std::span<const Pin> members);

    friend bool operator==(const Module&, const Module&) = default;
};

}  // namespace weft
