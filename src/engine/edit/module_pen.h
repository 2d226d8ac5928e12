#pragma once

#include "check/module/check.h"
#include "engine/edit/document.h"

namespace weft::view {

/// Turns a user's strokes from site to site into wires that keep to the channels.
class ModulePen {
public:
    struct Result {
        Probe probe;
        Wire drawn{};
        Wire offer{};
    };

    /// All three must outlive the pen.
    ModulePen(const Module& module, const Wiring& wiring, const CheckResult& check)
        : module_(module), wiring_(wiring), check_(check) {}

    Result draw(const Stroke& stroke) const;
    Cause cause_of(const OpenConnection& open) const;

private:
    const Pin* pin_near(Place at, double reach, std::optional<NetId> net) const;
    std::vector<Point> offer(const Pin& start, const std::vector<Point>& corners) const;
    int most_pairs_offered() const;
    bool is_too_long_with(const Wire& wire) const;
    /// A legal wire that goes on from `corners`, or if these are none, from the site. It heeds no rule on the whole
    /// net.
    std::vector<Point> completed(NetId net, const std::vector<Point>& corners, Site from, Site to, int pairs) const;

    const Module& module_;
    const Wiring& wiring_;
    const CheckResult& check_;
};

}  // namespace weft::view
