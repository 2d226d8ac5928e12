#include "engine/report/totals.h"

#include "route/module/router.h"

namespace weft::engine {

Totals totals_of(const Module& module, const CheckResult& check) {
    return {{"connections", check.connections},
            {"unrouted", check.open.size()},
            {"violations", check.violations.size()},
            {"pairs", check.pairs},
            {"length", check.length},
            {"spanning_length", check.spanning_length},
            {"vias", check.vias},
            {"pairs_lower_bound", bound_for_wanted_nets(module).pairs}};
}

Totals totals_of(const pcb::Board& /*board*/, const pcb::BoardCheck& check) {
    return {{"connections", check.connections},
            {"unrouted", check.open.size() + check.strays.size()},
            {"violations", check.faults.size()},
            {"design_faults", check.design_faults.size()},
            {"unmatched", check.unmatched.size()},
            {"length", pcb::in_mm(check.length)},
            {"vias", check.vias}};
}

}  // namespace weft::engine
