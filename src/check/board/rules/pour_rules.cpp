#include <algorithm>
#include <map>
#include <set>

#include "check/board/rules/rule_checks.h"
#include "geom/polygons.h"
#include "model/board/pours/starved_pads.h"

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

/// The saved copper of a zone against what has been drawn or moved since.
void check_saved_fill(const Scrutiny& scrutiny, const Plane& saved, Faults& faults) {
    const Board& board = scrutiny.board;
    const int layer = saved.area.layer;
    const auto plane = std::ranges::find_if(board.planes, [&](const Plane& each) {
        return each.origin.entry == saved.origin.entry && each.area.layer == layer;
    });
    if (plane == board.planes.end()) return;
    const Item item{Kind::plane, static_cast<std::uint32_t>(plane - board.planes.begin()), false, plane->net};
    RuleItem zone = scrutiny.rule_item(static_cast<std::uint32_t>(board.pads.size()) + item.index);
    zone.fill = &saved.area.figure;
    const Body fill(saved.area.figure);
    const Box window = fill.box().grown(scrutiny.rules.reach());
    std::set<std::uint32_t> blamed;
    const auto require = [&](Constraint kind, std::uint32_t number, std::uint32_t place, const Body& body) {
        const Item& other = scrutiny.item(number);
        if ((!other.is_wiring() && other.kind != Kind::pad) || (other.net == plane->net && other.net != no_net) ||
            blamed.contains(number) || !body.is_nearer_than(fill, scrutiny.rules.reach()))
            return;
        const Demand demand = scrutiny.rules.ask(kind, scrutiny.rule_item(number, place), &zone, layer);
        if (demand.is_off() || demand.least() <= 0 || !body.is_nearer_than(fill, demand.least() - scrutiny.tolerance))
            return;
        blamed.insert(number);
        faults.push_back(gap_fault(BoardRule::stale_fill, other, item, body, fill, layer, demand));
    };
    scrutiny.layout.for_each_patch(layer, window, [&](const Patch& patch) {
        require(Constraint::clearance, patch.item, patch.place, patch.body);
    });
    scrutiny.layout.for_each_bore(window, [&](const Bore& bore) {
        if (bore.passes(layer)) require(Constraint::hole_clearance, bore.item, 0, bore.body);
    });
}

/// Where the copper falls apart, or a loop of it opens, once all that is narrower than `width` is taken away.
std::vector<Vec> necks_of(const Polygons& copper, Nanometres width) {
    const Polygons wide = grown(copper, -width / 2, 100);
    const std::vector<Figure> narrow = parts_of(without(copper, grown(wide, width * 3 / 4)));
    std::vector<Vec> necks;
    for (const Figure& part : narrow)
        if (parts_of(common(grown(polygons_of(part), width), wide)).size() > 1) necks.push_back(part.rings[0][0]);
    // A neck may be too short to leave a narrow part between the wide ones.
    if (necks.empty())
        for (const Figure& piece : parts_of(copper))
            if (const std::vector<Figure> parts = parts_of(common(polygons_of(piece), wide)); parts.size() > 1)
                necks.push_back(Body(parts[0]).approach(Body(parts[1]), most_extent).middle);
    return necks;
}

void check_necks(const Scrutiny& scrutiny, Faults& faults) {
    const Layout& layout = scrutiny.layout;
    std::map<std::pair<NetId, int>, std::pair<Polygons, Demand>> copper;
    const auto add = [&](const RuleItem& item, int layer, const Figure& figure) {
        const Demand demand = scrutiny.rules.ask(Constraint::connection_width, item, nullptr, layer);
        if (item.net == no_net || demand.is_off() || demand.least() <= 0) return;
        auto& [polygons, strictest] = copper[{item.net, layer}];
        append(polygons, covering(figure, 0, scrutiny.board.book->chord_error));
        if (demand.least() > strictest.least()) strictest = demand;
    };
    for (std::uint32_t number = 0; number < layout.size(); ++number)
        for (const Patch& patch : layout.patches_of(number))
            add(scrutiny.rule_item(patch), patch.layer, layout.figure_of(patch));
    for (const PourPiece& piece : scrutiny.filled.pieces)
        if (!piece.is_removed)
            add(scrutiny.rule_item(piece), scrutiny.board.planes[piece.plane].area.layer, piece.figure);
    for (const auto& [key, found] : copper) {
        const NetId net = key.first;
        const int layer = key.second;
        const Demand& demand = found.second;
        for (const Vec at : necks_of(without(found.first, {}), demand.least() - 2 * scrutiny.board.book->chord_error)) {
            const Body spot({at, at}, demand.least());
            std::optional<Item> culprit;
            scrutiny.for_each_piece(layer, spot.box(), [&](const PourPiece& piece) {
                if (scrutiny.item_of(piece).net == net) culprit = scrutiny.item_of(piece);
            });
            layout.for_each_patch(layer, spot.box(), [&](const Patch& patch) {
                const Item& item = scrutiny.item(patch.item);
                if (item.net == net && (item.is_wiring() || !culprit) && spot.is_nearer_than(patch.body, 0))
                    culprit = item;
            });
            if (culprit)
                faults.push_back(
                    {BoardRule::connection_width, *culprit, {}, at, layer, 0, demand.least(), demand.rule});
        }
    }
}

}  // namespace

Faults check_pours(const Scrutiny& scrutiny, const std::vector<Plane>& saved_fills) {
    const Board& board = scrutiny.board;
    std::vector<Faults> stale(saved_fills.size());
    tbb::parallel_for(std::size_t{0}, stale.size(),
                      [&](std::size_t k) { check_saved_fill(scrutiny, saved_fills[k], stale[k]); });
    Faults faults;
    for (Faults& some : stale) std::ranges::move(some, std::back_inserter(faults));
    for (const StarvedPad& starved : find_starved_pads(scrutiny.filled)) {
        const Plane& plane = board.planes[starved.plane];
        faults.push_back({BoardRule::starved_thermal, scrutiny.item(starved.pad),
                          Item{Kind::plane, starved.plane, false, plane.net}, board.pads[starved.pad].at,
                          plane.area.layer, starved.spokes, starved.needed, starved.rule});
    }
    if (scrutiny.counts("isolated_copper"))
        for (const PourPiece& piece : scrutiny.filled.pieces)
            if (const Item item = scrutiny.item_of(piece); piece.is_island && !piece.is_removed && item.net != no_net)
                faults.push_back({BoardRule::isolated_copper,
                                  item,
                                  {},
                                  piece.figure.rings[0][0],
                                  board.planes[piece.plane].area.layer});
    const auto makes_error_of_necks = [](const CustomRule& rule) {
        return rule.severity == Severity::error &&
               std::ranges::count(rule.clauses, Constraint::connection_width, &Clause::kind) > 0;
    };
    if (scrutiny.counts("connection_width") || std::ranges::any_of(board.book->rules, makes_error_of_necks))
        check_necks(scrutiny, faults);
    return faults;
}

}  // namespace weft::pcb::checking
