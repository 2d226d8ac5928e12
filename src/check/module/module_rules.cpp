#include "check/module/module_rules.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "check/module/leg.h"

namespace weft::checking {
namespace {

/// The vias seen so far, in square cells as wide as the spacing.
class ViaCells {
public:
    explicit ViaCells(std::int32_t spacing) : spacing_(spacing) {}

    /// Adds the via, unless it is too near an earlier one; then returns that one's net.
    std::optional<NetId> add(const Leg& leg, NetId net) {
        const Via via{{leg.from.x, leg.from.y}, std::min(leg.from.z, leg.to.z), std::max(leg.from.z, leg.to.z), net};
        const Site cell{via.site.x / spacing_, via.site.y / spacing_};
        for (int x = cell.x - 1; x <= cell.x + 1; ++x)
            for (auto at = cells_.lower_bound({x, cell.y - 1}); at != cells_.end() && at->first <= Site{x, cell.y + 1};
                 ++at)
                if (too_near(via, at->second)) return at->second.net;
        cells_.emplace(cell, via);
        return std::nullopt;
    }

private:
    struct Via {
        Site site;
        std::int32_t top = 0;
        std::int32_t bottom = 0;
        NetId net{};
    };

    bool too_near(const Via& a, const Via& b) const {
        return a.site != b.site && a.top <= b.bottom && b.top <= a.bottom &&
               std::max(std::abs(a.site.x - b.site.x), std::abs(a.site.y - b.site.y)) < spacing_;
    }

    std::int32_t spacing_;
    std::multimap<Site, Via> cells_;
};

void check_vias(const ModuleRules& rules, const Wiring& wiring, std::span<const Trace> traces,
                std::vector<Violation>& violations) {
    ViaCells cells(rules.via_spacing);
    for (std::size_t k = 0; k < wiring.size(); ++k) {
        const auto& [net, corners, is_locked] = wiring[k];
        for (std::size_t corner = 1; corner < corners.size() && traces[k].joins_pins; ++corner) {
            const Leg leg{corners[corner - 1], corners[corner]};
            if (!leg.is_via()) continue;
            const auto bars_it = [&](const SiteBox& box) { return box.holds({leg.from.x, leg.from.y}); };
            if (std::any_of(rules.without_vias.begin(), rules.without_vias.end(), bars_it))
                violations.push_back({Rule::via_in_region, net, leg.from, k});
            if (rules.via_spacing == 0) continue;
            if (const auto other = cells.add(leg, net))
                violations.push_back({Rule::via_spacing, net, leg.from, k, other});
        }
    }
}

void check_nets(const Module& module, const Wiring& wiring, std::span<const Trace> traces,
                std::vector<Violation>& violations) {
    std::vector<std::optional<PinId>> unjoined_next(module.pins.size());
    for (const NetRules& rules : module.rules.nets)
        for (std::size_t k = 1; k < rules.chain.size(); ++k) unjoined_next[index(rules.chain[k - 1])] = rules.chain[k];
    const auto take_link = [&](PinId from, PinId to) {
        const bool is_free = unjoined_next[index(from)] == to;
        if (is_free) unjoined_next[index(from)].reset();
        return is_free;
    };
    std::vector<std::int64_t> lengths(module.nets.size());
    for (std::size_t k = 0; k < wiring.size(); ++k) {
        if (!traces[k].joins_pins) continue;
        const auto& [net, corners, is_locked] = wiring[k];
        const NetRules& rules = module.rules.of(net);
        const auto [a, b] = traces[k].ends;
        if (!rules.chain.empty() && !take_link(a, b) && !take_link(b, a))
            violations.push_back({Rule::off_chain, net, corners.front(), k});
        lengths[index(net)] += traces[k].length;
        if (rules.most_length > 0 && lengths[index(net)] > rules.most_length)
            violations.push_back({Rule::too_long, net, corners.front(), k});
    }
}

}  // namespace

std::vector<Violation> check_module_rules(const Module& module, const Wiring& wiring, std::span<const Trace> traces) {
    std::vector<Violation> violations;
    const ModuleRules& rules = module.rules;
    if (rules.via_spacing > 0 || !rules.without_vias.empty()) check_vias(rules, wiring, traces, violations);
    if (!rules.nets.empty()) check_nets(module, wiring, traces, violations);
    return violations;
}

}  // namespace weft::checking
