#include "engine/routing/screening.h"

#include <utility>

namespace weft {

Screening drop_illegal_wires(const Module& module, Wiring& wiring) {
    Screening screening{check_module(module, wiring), {}};
    while (!screening.check.violations.empty()) {
        std::vector<bool> illegal(wiring.size());
        for (const Violation& violation : screening.check.violations) {
            illegal[violation.wire] = true;
            screening.rejected.push_back(violation);
        }
        Wiring kept;
        for (std::size_t k = 0; k < wiring.size(); ++k)
            if (!illegal[k]) kept.push_back(std::move(wiring[k]));
        wiring = std::move(kept);
        screening.check = check_module(module, wiring);
    }
    return screening;
}

BoardScreening drop_illegal_wires(const pcb::Board& board, pcb::Wiring& added) {
    BoardScreening screening{check_board(board, added), {}};
    while (!screening.check.faults.empty() || remove_strays(added, screening.check.strays)) {
        const std::vector<pcb::BoardFault>& faults = screening.check.faults;
        screening.rejected.insert(screening.rejected.end(), faults.begin(), faults.end());
        remove_culprits(added, faults);
        screening.check = check_board(board, added);
    }
    return screening;
}

}  // namespace weft
