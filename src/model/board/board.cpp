#include "model/board/board.h"

#include "model/board/pours/fill_memo.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb {

bool operator==(const SharedRuleBook& a, const SharedRuleBook& b) { return a && b ? *a == *b : !a && !b; }

Nanometres Board::special_clearance(const Rules& a, Copper a_kind, const Rules& b, Copper b_kind, int layer) const {
    const auto entry = [&](const ClearanceTable& table) { return table[index(a_kind)][index(b_kind)]; };
    const auto own = [&](const Rules& each, int on) {
        return entry(each.on_layer.empty() || on == any_layer ? each.clearance : each.on_layer[on].clearance);
    };
    const auto pair =
        std::find_if(a.pairs.begin(), a.pairs.end(), [&](const PairRule& each) { return each.other == b.pair_class; });
    if (pair == a.pairs.end()) return std::max(own(a, layer), own(b, layer));

    const auto exact = [&](int on) {
        const Nanometres stated = entry(pair->on_layer[on]);
        return stated != PairRule::unstated ? stated : std::max(own(a, on), own(b, on));
    };
    if (layer != any_layer) return exact(layer);
    Nanometres most = 0;
    for (int on = 0; on < std::ssize(layers); ++on) most = std::max(most, exact(on));
    return most;
}

void Board::remember_fills() {
    if (!fill_memo) fill_memo = {std::make_shared<FillMemo>()};
}

void Board::find_scale() {
    constexpr double finest_printed_pitch = 0.1 * millimetre;
    scale = 1;
    for (const Rules& each : rules)
        for (int layer = 0; layer <= bottom_layer(); ++layer) {
            const bool is_layered = !each.on_layer.empty();
            const ClearanceTable& gaps = is_layered ? each.on_layer[layer].clearance : each.clearance;
            const Nanometres gap = gaps[index(Copper::wire)][index(Copper::wire)];
            if (const Nanometres width = is_layered ? each.on_layer[layer].width : each.width; width > 0 && gap > 0)
                scale = std::min(scale, static_cast<double>(width + gap) / finest_printed_pitch);
        }
}

Vec Board::corner_between(Vec from, Vec to) const {
    if (angles != Angles::right) return dogleg_corner(from, to);
    const Vec way = to - from;
    return std::abs(way.x) > std::abs(way.y) || (std::abs(way.x) == std::abs(way.y) && from < to) ? Vec{to.x, from.y}
                                                                                                  : Vec{from.x, to.y};
}

Nanometres Board::most_clearance() const {
    Nanometres most = std::max({via_spacing, hole_clearance, hole_spacing, edge_margin});
    for (const Pad& pad : pads) most = std::max(most, pad.clearance.value_or(0));
    for (const Hole& hole : bare_holes) most = std::max(most, hole.clearance);
    const auto take = [&](const std::array<Nanometres, 4>& rooms) {
        most = std::max(most, *std::max_element(rooms.begin(), rooms.end()));
    };
    const auto take_table = [&](const ClearanceTable& table) {
        take(table[index(Copper::wire)]);
        take(table[index(Copper::via)]);
    };
    for (const Rules& each : rules) {
        take(each.to_edge);
        take(each.to_keepout);
        take_table(each.clearance);
        for (const PairRule& pair : each.pairs)
            for (const ClearanceTable& table : pair.on_layer) take_table(table);
    }
    return most;
}

Nanometres Board::neck_width(const Pad& pad) const {
    Nanometres least = pad.narrow_side;
    for (const Rules& each : rules) {
        if (each.width > 0) least = std::min(least, each.width);
        for (const LayerRules& layer : each.on_layer)
            if (layer.width > 0) least = std::min(least, layer.width);
    }
    if (!minimums) return least;
    // The stated minimum may be next to nothing, but a maker who can etch a gap can etch a wire as narrow.
    const Nanometres gap = clearance(pad.net, Copper::wire, pad.net, Copper::wire);
    return std::max({gap > 0 ? std::min(least, gap) : least, minimums->width, rules_of(pad.net).least_width});
}

}  // namespace weft::pcb
