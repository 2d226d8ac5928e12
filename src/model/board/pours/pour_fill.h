#pragma once

#include <cstdint>
#include <vector>

#include "model/board/layout/layout.h"
#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {

/// Copper of another net that a pour gives way to.
struct RivalPiece {
    const Plane* plane = nullptr;
    const Figure* figure = nullptr;
    bool is_removed = false;  ///< an island: the pour takes its place, but sends no spoke there
};

struct FillJob {
    const Plane* plane = nullptr;        ///< it has a `filling`
    std::vector<const Plane*> kin{};     ///< the pours of its net and layer whose boxes meet its own
    std::vector<const Figure*> ceded{};  ///< the copper of those of them that have a higher priority
    std::vector<RivalPiece> rivals{};
    Nanometres safety = 0;  ///< added to every gap
};

/// The connected parts of a pour's copper, islands included. They follow KiCad 10's zone filler.
std::vector<Figure> fill_plane(const Layout& layout, const RuleLookup& rules, const FillJob& job);

}  // namespace weft::pcb
