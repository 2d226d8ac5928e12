#include <tuple>

#include "check/module/check.h"
#include "engine/rework/rework.h"

namespace weft::engine::rework {
namespace {

bool is_within(const Wire& wire, const Bounds& bounds) {
    for (std::size_t k = 1; k < wire.corners.size(); ++k) {
        const Point from = wire.corners[k - 1];
        const Point to = wire.corners[k];
        const pcb::Box box = pcb::Box{{from.x, from.y}, {from.x, from.y}}.including({to.x, to.y});
        if (bounds.meet({box, std::min(from.z, to.z), std::max(from.z, to.z)})) return true;
    }
    return false;
}

}  // namespace

void confine(StoredModule& stored, const CopperSelection& selection) {
    Module& module = stored.module;
    Nets nets(module.nets.size());
    for (std::size_t k = 0; k < module.pins.size(); ++k)
        if (selection.pins[k]) nets[index(module.pins[k].net)] = true;
    for (Wire& wire : stored.wiring) {
        if (index(wire.net) >= nets.size()) continue;
        wire.is_locked |= !selection.nets[index(wire.net)] || !is_within(wire, selection.bounds);
        if (!wire.is_locked) nets[index(wire.net)] = true;
    }
    module.rules.nets.resize(nets.size());
    for (std::size_t k = 0; k < nets.size(); ++k) module.rules.nets[k].is_skipped |= !nets[k];
}

void clear_for_repair(StoredModule& stored) {
    for (std::size_t count = 0; std::exchange(count, stored.wiring.size()) != stored.wiring.size();) {
        for (const Violation& fault : check_module(stored.module, stored.wiring).violations)
            if (Wire& wire = stored.wiring[fault.wire]; !wire.is_locked) wire.corners.clear();
        std::erase_if(stored.wiring, [](const Wire& wire) { return wire.corners.empty(); });
    }
}

bool is_better(const Module& module, const weft::Wiring& wires, const weft::Wiring& than, int via_worth) {
    const auto rank = [&](const weft::Wiring& wiring) {
        const CheckResult check = check_module(module, wiring);
        return std::tuple(check.violations.size(), check.open.size() + check.skipped.size(), check.pairs,
                          check.length + via_worth * check.vias);
    };
    return rank(wires) < rank(than);
}

}  // namespace weft::engine::rework
