#include "engine/routing/extras.h"

#include <fmt/core.h>

#include <set>

#include "io/text/counted.h"
#include "model/board/wirings.h"
#include "route/board/finish/teardrops.h"
#include "route/board/pours/ground_vias.h"
#include "route/board/state/distance.h"

namespace weft::engine {
namespace {

/// Where a check finds anything wrong.
std::set<pcb::Vec> sore_spots(const pcb::Board& board, const pcb::BoardCheck& check) {
    std::set<pcb::Vec> spots;
    for (const std::vector<pcb::BoardFault>* faults : {&check.faults, &check.design_faults})
        for (const pcb::BoardFault& fault : *faults) spots.insert(fault.at);
    for (const std::vector<pcb::OpenPads>* links : {&check.open, &check.skipped})
        for (const auto [from, to] : *links) spots.insert({board.pads[from].at, board.pads[to].at});
    for (const pcb::Stray& stray : check.strays) spots.insert(stray.at);
    return spots;
}

std::size_t trouble_of(const pcb::BoardCheck& check) {
    return check.faults.size() + check.design_faults.size() + check.open.size() + check.skipped.size() +
           check.strays.size();
}

/// Leaves out the extras near new trouble, ever further round it, until there is none.
template <class Extra>
void keep_harmless(const pcb::Board& board, std::vector<Extra>& extras, pcb::BoardCheck& check, const auto& place_of,
                   const auto& check_with) {
    const std::set<pcb::Vec> known = sore_spots(board, check);
    for (double reach = 0.5 * pcb::millimetre; !extras.empty(); reach *= 2) {
        pcb::BoardCheck after = check_with(extras);
        if (after.faults.empty() && trouble_of(after) <= trouble_of(check)) {
            check = std::move(after);
            return;
        }
        if (reach > pcb::most_extent) extras.clear();
        for (const pcb::Vec spot : sore_spots(board, after))
            if (!known.contains(spot))
                std::erase_if(extras,
                              [&](const Extra& extra) { return pcb::length_of(place_of(extra) - spot) <= reach; });
    }
}

}  // namespace

void add_ground_vias(const pcb::Board& board, pcb::Wiring& added, pcb::BoardCheck& check, const Bounds& bounds,
                     const Warn& warn) {
    if (!wants_ground_vias(board)) return;
    const auto within_bounds = [&](std::vector<pcb::Via> vias) {
        std::erase_if(vias, [&](const pcb::Via& via) {
            return !bounds.meet({{via.at, via.at}, 0, board.bottom_layer()});
        });
        return vias;
    };
    std::vector<pcb::Via> vias = within_bounds(find_ground_vias(board, added));
    keep_harmless(
        board, vias, check, [](const pcb::Via& via) { return via.at; },
        [&](const std::vector<pcb::Via>& some) {
            return check_board(board, joined(added, {{}, some}));
        });
    added.append({{}, vias});
    if (const std::vector<pcb::Via> alone = within_bounds(vias_without_return(board, added)); !alone.empty() && warn)
        warn(fmt::format("no room for a return via beside {}, such as that of {} at {}", counted(alone.size(), "via"),
                         board.nets[index(alone[0].net)].name, text_of_place(board.shown(alone[0].at))));
}

void add_teardrops(pcb::Board& board, const pcb::Wiring& added, pcb::BoardCheck& check, const Bounds& bounds) {
    std::vector<pcb::Plane> teardrops = find_teardrops(board, added);
    std::erase_if(teardrops, [&](const pcb::Plane& teardrop) {
        const pcb::LayerFigure& area = teardrop.area;
        return board.nets[index(teardrop.net)].is_skipped || !bounds.meet({area.figure.box(), area.layer, area.layer});
    });
    const std::size_t own = board.planes.size();
    const auto take = [&](const std::vector<pcb::Plane>& some) {
        board.planes.resize(own);
        board.planes.insert(board.planes.end(), some.begin(), some.end());
    };
    keep_harmless(
        board, teardrops, check, [](const pcb::Plane& teardrop) { return teardrop.area.figure.rings[0][0]; },
        [&](const std::vector<pcb::Plane>& some) {
            take(some);
            return check_board(board, added);
        });
    take(teardrops);
}

void drop_new_teardrops(pcb::Board& board) {
    std::erase_if(board.planes, [](const pcb::Plane& plane) { return is_teardrop(plane) && plane.origin.entry == 0; });
}

}  // namespace weft::engine
