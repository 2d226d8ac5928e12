#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "check/module/check.h"
#include "engine/edit/document.h"

namespace weft::view {

/// The part of a module round one net's new wire, small enough to check and route at each move of the pointer.
class ModulePatch {
public:
    ModulePatch(const Module& module, const Wiring& wiring, NetId net, const SiteBox& window);

    /// The wire starts at a pin of the net, and may end at any site. It must lie within the window.
    std::optional<Refusal> judge(const std::vector<Point>& corners) const;
    /// A way that moves no other wire, in at most so many pairs, from a site to a pin of the net, or between pins
    /// that are joined to them. It may leave the window. Empty if there is none.
    std::vector<Point> find_way(Site from, Site to, int pairs) const;

private:
    Module module_;  ///< the net is its last
    Wiring wiring_;
    std::vector<Violation> known_;
};

}  // namespace weft::view
