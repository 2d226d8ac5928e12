#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "check/board/rules/rule_checks.h"

namespace weft::pcb::checking {
namespace {

/// Chords of an arc that are nearer together than this count as one corner.
constexpr double least_corner_step = 50'000;

/// The shortest way between two pieces of copper that stays on the board, by way of the corners of its outline.
double way_along_surface(const Body& area, const Body& from, const Body& to, Nanometres limit) {
    const auto is_clear = [&](Vec a, Vec b) {
        const Vec middle = Segment{a, b}.at(0.5);
        return !Body({a, b}, 0).edges_cross(area) &&
               (area.encloses(middle) || Body({middle, middle}, 0).edges_within(area, 2));
    };
    const auto radii = static_cast<double>(from.radius() + to.radius());
    const Approach straight = from.approach(to, from.radius() + to.radius() + limit);
    if (straight.distance <= radii || is_clear(from.nearest_to(straight.middle), to.nearest_to(straight.middle)))
        return std::max(straight.distance - radii, 0.0);

    std::vector<Vec> corners;
    area.for_each_edge(from.box().grown(limit), [&](const Segment& edge) {
        const Body corner({edge.from, edge.from}, 0);
        if (corner.is_nearer_than(from, limit) && corner.is_nearer_than(to, limit) &&
            std::ranges::none_of(corners, [&](Vec known) {
                return Segment{known, edge.from}.length() < least_corner_step;
            }))
            corners.push_back(edge.from);
    });
    const auto leg = [&](const Body& body, Vec corner) {
        const Vec foot = body.nearest_to(corner, limit + body.radius());
        return is_clear(foot, corner) ? Segment{foot, corner}.length() : HUGE_VAL;
    };
    std::vector<double> ways;
    ways.reserve(corners.size());
    for (const Vec corner : corners) ways.push_back(leg(from, corner));
    double best = HUGE_VAL;
    while (!corners.empty()) {
        const auto nearest = std::ranges::min_element(ways) - ways.begin();
        const double way = ways[nearest];
        const Vec corner = corners[nearest];
        ways.erase(ways.begin() + nearest);
        corners.erase(corners.begin() + nearest);
        if (way >= best) break;
        best = std::min(best, way + leg(to, corner));
        for (std::size_t k = 0; k < corners.size(); ++k)
            if (const double further = way + Segment{corner, corners[k]}.length();
                further < ways[k] && is_clear(corner, corners[k]))
                ways[k] = further;
    }
    return best - radii;
}

struct Conductor {
    Item item;
    RuleItem rule_item;
    const Body& body;
};

void check_way(const Scrutiny& scrutiny, const Conductor& a, const Conductor& b, int layer, Faults& faults) {
    const auto counts = [](const Conductor& each) {
        return each.item.net != no_net ||
               (each.rule_item.type == ItemType::graphic && each.rule_item.graphic->tied_nets.empty());
    };
    if (!counts(a) || !counts(b) || a.item.net == b.item.net) return;
    const Demand demand = scrutiny.rules.ask(Constraint::creepage, a.rule_item, &b.rule_item, layer);
    // KiCad looks for an arc by its middle line.
    const auto unseen = [](const Conductor& each) {
        return each.rule_item.track != nullptr && each.rule_item.track->is_arc ? each.body.radius() : 0;
    };
    if (demand.is_off() || demand.least() <= 0 ||
        !a.body.is_nearer_than(b.body, demand.least() - unseen(a) - unseen(b)))
        return;
    const double way = way_along_surface(scrutiny.layout.area(), a.body, b.body, demand.least());
    // A short has a fault of its own.
    if (way == 0 || way >= static_cast<double>(demand.least() - scrutiny.tolerance)) return;
    faults.emplace_back(gap_fault(BoardRule::creepage, a.item, b.item, a.body, b.body, layer, demand)).found =
        std::llround(way);
}

}  // namespace

/// One fault for each two nets and layer: the shortest way, of those with wiring if any has.
Faults check_creepage(const Scrutiny& scrutiny) {
    if (!scrutiny.rules.has_rules_on(Constraint::creepage)) return {};
    const Layout& layout = scrutiny.layout;
    const auto of_patch = [&](const Patch& patch) {
        return Conductor{scrutiny.item(patch.item), scrutiny.rule_item(patch), patch.body};
    };
    const auto of_piece = [&](const PourPiece& piece) {
        return Conductor{scrutiny.item_of(piece), scrutiny.rule_item(piece), piece.body};
    };
    Faults all = scrutiny.for_all_items([&](std::uint32_t number, Faults& faults) {
        for (const Patch& mine : layout.patches_of(number)) {
            const Box window = mine.body.box().grown(scrutiny.rules.reach());
            layout.for_each_patch(mine.layer, window, [&](const Patch& theirs) {
                if (theirs.item < number) check_way(scrutiny, of_patch(mine), of_patch(theirs), mine.layer, faults);
            });
            scrutiny.for_each_piece(mine.layer, window, [&](const PourPiece& piece) {
                check_way(scrutiny, of_patch(mine), of_piece(piece), mine.layer, faults);
            });
        }
    });
    for (const PourPiece& mine : scrutiny.filled.pieces) {
        const int layer = scrutiny.board.planes[mine.plane].area.layer;
        scrutiny.for_each_piece(layer, mine.body.box().grown(scrutiny.rules.reach()), [&](const PourPiece& theirs) {
            if (!mine.is_removed && &theirs < &mine) check_way(scrutiny, of_piece(mine), of_piece(theirs), layer, all);
        });
    }
    const auto order = [](const BoardFault& fault) {
        return std::tuple(!fault.culprit.added, !fault.culprit.is_wiring(), fault.found);
    };
    std::map<std::tuple<NetId, NetId, int>, BoardFault> worst;
    for (const BoardFault& fault : all) {
        const auto [first, second] = std::minmax(fault.culprit.net, fault.other->net);
        if (const auto [known, is_new] = worst.emplace(std::tuple(first, second, fault.layer), fault);
            order(fault) < order(known->second))
            known->second = fault;
    }
    Faults faults;
    for (const auto& [nets, fault] : worst) faults.push_back(fault);
    return faults;
}

}  // namespace weft::pcb::checking
