#include "route/module/stack/stack_space.h"

#include <algorithm>
#include <array>

#include <utility>

#include "kernels/random.h"
#include "route/module/stack/draw_through.h"
#include "route/module/stack/mending.h"
#include "route/module/state/wire_rank.h"

namespace weft {
namespace {

/// A connection whose pins' box has more sites than this follows a corridor instead of searching the box.
constexpr std::int64_t long_box = std::int64_t{128} * 128;
/// A piece that reaches this far is the whole wire, for all but long connections.
constexpr int whole_reach = 256;
constexpr int narrow_margin = 4;
constexpr int wide_margin = 40;

/// For each step that a polish could gain at most.
constexpr int sites_swept_per_step = 400;

/// Of a hundred mends, these many move the whole wire, and as many again also let it go far round. The others mend
/// a piece with a reach between these two, at a tenth of the cost.
constexpr int whole_mends = 5;
constexpr int least_mend_reach = 16;
constexpr int most_mend_reach = 48;

/// Prices under one regime, where a free cell costs 4.
struct Schedule {
    /// What sharing a place costs. It stays well below the most history, or two wires that share one cell could never
    /// afford to push a third aside.
    int least_sharing;
    int most_sharing;
    int rounds_per_rise;
    Cost sharing_sixteenths;
    /// History added in a round. More settles sooner but with longer wires. A long overlap is one quarrel, not many:
    /// were each of its cells to get the full step, prices would run away.
    int history_per_place;
    int history_per_wire;
};
/// In the order of `Regime`.
constexpr std::array schedules{Schedule{60, 60, 1, 32, 6, 16}, Schedule{6, 60, 3, 16, 6, 16},
                               Schedule{4, 30, 16, 16, 4, 14}};
/// A contest that lasts so long needs every way that there is: vias get cheap, and mends search longer and deeper.
constexpr int rounds_to_be_stubborn = 50;
/// Without fading, a long negotiation freezes once all history near a quarrel has reached its ceiling.
constexpr int rounds_per_fade = 64;

}  // namespace

StackSpace::StackSpace(ModuleRouting& routing, int pairs)
    : layers_(2 * pairs), stack_(routing, pairs), loads_(routing.grid(), pairs) {
    forbid_sharing();
}

void StackSpace::begin_round(Pressure pressure) {
    regime_ = pressure.regime;
    is_stubborn_ = regime_ != Regime::opening && pressure.round >= rounds_to_be_stubborn;
    const Schedule& schedule = schedules[index(regime_)];
    const int sharing =
        std::min(schedule.least_sharing + pressure.round / schedule.rounds_per_rise, schedule.most_sharing);
    const auto tariff = [&](Cost base) {
        return Tariff{base, static_cast<Cost>(sharing), schedule.sharing_sixteenths};
    };
    if (pressure.round % rounds_per_fade == rounds_per_fade - 1) stack_.fade_history();
    prices_ = {.cell = tariff(4),
               .site = tariff(static_cast<Cost>((is_stubborn_ ? 1 : 2) * routing().via_cost())),
               .column = tariff(0),
               .run = 2,
               .link = 2};
}

void StackSpace::note_overlaps(ConnectionId id, int count) {
    const Schedule& schedule = schedules[index(regime_)];
    stack_.raise_history(id, std::clamp(schedule.history_per_wire / count, 1, schedule.history_per_place));
}

// A step of length costs 6. A via takes two sites, and each further one of a stack one more. A run's bends and a pin
// overhead only settle ties.
void StackSpace::forbid_sharing() {
    const auto tariff = [](Cost base) { return Tariff{base, 0, 0, demand::one_user}; };
    prices_ = {.cell = tariff(12),
               .site = tariff(static_cast<Cost>(3 * routing().via_cost())),
               .column = tariff(0),
               .run = 13,
               .link = 12};
}

SpotBox StackSpace::box_of_pins(ConnectionId id) const {
    return SpotBox::around(routing().spot(routing()[id].from), routing().spot(routing()[id].to));
}

bool StackSpace::is_long(ConnectionId id) const {
    const SpotBox box = box_of_pins(id);
    return box.area() > long_box || std::max(box.side(0), box.side(1)) > 2 * whole_reach;
}

void StackSpace::count_wires_on_tiles() {
    for (std::uint32_t k = 0; k < size(); ++k) loads_.add(routing()[ConnectionId{k}].path);
    corridors_.resize(size());
}

Corridor StackSpace::plan_corridor(ConnectionId id) const {
    return loads_.plan(routing().spot(routing()[id].from), routing().spot(routing()[id].to));
}

void StackSpace::set_corridor(ConnectionId id, Corridor corridor) {
    loads_.add(corridors_[index(id)], -1);
    loads_.add(corridor, 1);
    corridors_[index(id)] = std::move(corridor);
}

ModuleRoute StackSpace::route_of(Path path) const {
    if (path.empty()) return {};
    const Ends ends{*routing().pin_at(path.front().from), *routing().pin_at(path.back().to)};
    return {ends, std::move(path)};
}

Path StackSpace::draw_whole(ConnectionId id, int margin) const {
    Stretch whole;
    whole.id = id;
    whole.window = routing().grid().grown(box_of_pins(id), margin);
    whole.layers = stack_.demand().layers();
    whole.patience = 2;
    return searches_.local().find(stack_, prices_, whole);
}

Path StackSpace::draw_along_corridor(ConnectionId id, std::uint64_t salt) const {
    const bool planned = !corridors_.empty() && !corridors_[index(id)].tiles.empty();
    const Corridor corridor = planned ? corridors_[index(id)] : plan_corridor(id);
    Random random(salt, index(id));
    return draw_through(searches_.local(), stack_, prices_, id, corridor.pair, loads_.waypoints(corridor), random);
}

ModuleRoute StackSpace::search(ConnectionId id, std::uint64_t salt) const {
    if (is_open(id)) {
        if (is_long(id)) return route_of(draw_along_corridor(id, salt));
        Path path = draw_whole(id, 2 * narrow_margin);
        return route_of(path.empty() ? draw_whole(id, 2 * wide_margin) : std::move(path));
    }
    if (is_locked(id)) return {};
    Random random(salt, index(id));
    Mending mending{least_mend_reach + static_cast<int>(random.below(most_mend_reach - least_mend_reach)),
                    narrow_margin, is_stubborn_ ? 2 : 1, false, !is_stubborn_};
    if (const auto draw = random.below(100); draw < 2 * whole_mends)
        mending = {whole_reach, draw < whole_mends ? wide_margin : narrow_margin, 2};
    return route_of(mend(searches_.local(), stack_, prices_, id, mending));
}

ModuleRoute StackSpace::search_better(ConnectionId id, std::uint64_t salt) const {
    if (is_locked(id)) return {};
    const WireRank present(routing(), routing()[id].path);
    const bool has_other_ends = routing().module().net(routing().net(id)).pin_count > 2;
    if (present.vias <= 1 && length_of(routing()[id].path) <= routing().span(id) && present.under_pins == 0 &&
        !has_other_ends)
        return {};
    // The waves that straighten a wire later are quicker where it has little to gain.
    const int most_gain = present.cost - routing().span(id) - routing().via_cost();
    if (box_of_pins(id).area() > sites_swept_per_step * std::int64_t{std::max(most_gain, 4)}) return {};
    // The pieces of a long wire differ from pass to pass, so that no via stays a joint for ever.
    const int reach = whole_reach / 2 + static_cast<int>(Random(salt, index(id)).below(whole_reach / 2));
    Path path = mend(searches_.local(), stack_, prices_, id, {reach, narrow_margin / 2, 1, true});
    return WireRank(routing(), path) < present ? route_of(std::move(path)) : Route{};
}

bool StackSpace::place(ConnectionId id, ModuleRoute route) {
    return routing().may_have_ends(id, route.ends) && routing().allows(id, route.path) &&
           stack_.place(id, route.ends, std::move(route.path));
}

void StackSpace::put_back(ConnectionId id, ModuleRoute route) {
    if (!route.empty()) stack_.place(id, route.ends, std::move(route.path));
}

}  // namespace weft
