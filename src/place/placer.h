#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "model/run.h"
#include "place/floor/footing.h"
#include "place/roles.h"
#include "place/single_layer/ranking.h"

namespace weft::placing {

/// The places of the pins between which a routing has left a connection open, two for each.
using OpenEnds = std::vector<Vec>;

/// What a trial routing tells of a placement.
struct TrialRouting {
    OpenEnds ends;
    std::int64_t vias = 0;

    std::int64_t open() const { return std::ssize(ends) / 2; }
};

enum class Routing : std::uint8_t { quick, full };

struct PlaceOptions {
    Effort effort = Effort::normal;
    std::uint64_t seed = 1;
    bool refines = false;       ///< starts from the design's placement, and never lengthens it
    bool single_layer = false;  ///< ends by trading length for few crossings, so it does not go with `refines`
    /// Trial routings: for `single_layer`, and otherwise. Without them layouts are compared by straight links alone.
    OpenCount count_jumpers{};
    std::function<TrialRouting(const Assembly&, Routing)> route{};
};

struct Placed {
    Assembly assembly;
    std::vector<Role> roles;  ///< by part
    Fit fit = Fit::whole;
    std::vector<Trial> trials{};         ///< for a single layer, the chosen one first
    std::optional<std::int64_t> open{};  ///< connections, by `PlaceOptions::route` if that was asked
};

/// There is no room for a part.
class NoRoom : public std::runtime_error {
public:
    NoRoom(std::uint32_t misfit, const std::string& cause) : std::runtime_error(cause), part(misfit) {}

    std::uint32_t part;
};

/// Told the name of each step that has ended, and the length of the spanning trees after it.
using StepHook = std::function<void(std::string_view, Nanometres)>;

/// Places the parts and assigns gates and pins, in the caller's task arena and with the same result in any.
Placed place(const Assembly& assembly, const PlaceOptions& options, const StepHook& on_step = {});

}  // namespace weft::placing
