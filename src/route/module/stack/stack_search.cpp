#include "route/module/stack/stack_search.h"

#include <algorithm>

namespace weft {
namespace {

/// A search that has found nothing goes on for this many rounds, each good for two more runs.
constexpr int most_fruitless_rounds = 30;

Cost saturated(int cost) { return static_cast<Cost>(std::min<int>(cost, no_way)); }

}  // namespace

Path StackSearch::find(const StackOccupancy& stack, const Prices& prices, const Stretch& stretch) {
    stack_ = &stack;
    prices_ = &prices;
    stretch_ = &stretch;
    load();
    forget_own_wire();
    add_ports(stretch.from, stack.routing()[stretch.id].from, request_.starts);
    add_ports(stretch.to, stack.routing()[stretch.id].to, request_.goals);
    request_.run_cost = prices.run;
    request_.link_cost = prices.link;
    request_.least_rounds = stretch.least_rounds;
    request_.most_rounds = std::max(stretch.least_rounds, most_fruitless_rounds);
    request_.patience = stretch.patience;
    return sweeps_.find(request_);
}

void StackSearch::load() {
    const DemandGrid& demand = stack_->demand();
    const SpotBox window = SweepSearch::fitted(stack_->routing().grid(), stretch_->window);
    sweeps_.open(stack_->routing().grid(), window, stretch_->top_layer, stretch_->layers);
    for (int layer = stretch_->top_layer; searches(layer); ++layer) {
        const int axis = layer & 1;
        lanes::price(demand.cells(layer, window.low.across(axis)) + window.low.along(axis), demand.stride(axis),
                     prices_->cell, sweeps_.spare(axis));
        lanes::transpose(sweeps_.spare(axis), sweeps_.cells(layer));
        lanes::price(&demand.site(layer, window.low), demand.stride(1), prices_->site, sweeps_.sites(layer));
    }
    stack_->routing().via_sites().for_each_closed(window, [&](Spot spot) {
        for (int layer = stretch_->top_layer; searches(layer); ++layer) *sweeps_.site(layer, spot) = no_way;
    });
}

void StackSearch::forget_own_wire() {
    const DemandGrid& demand = stack_->demand();
    const SpotBox& window = sweeps_.window();
    const Path& path = stack_->routing()[stretch_->id].path;
    for (const Run& run : path) {
        if (!run.uses_channel() || !searches(run.layer)) continue;
        const int last = std::min(run.last_cell(), window.high.along(run.axis()));
        for (int along = std::max(run.first_cell(), window.low.along(run.axis())); along <= last; ++along)
            if (Cost* cost = sweeps_.cell(run.layer, run.channel, along))
                *cost = prices_->cell(demand.cells(run.layer, run.channel)[along] - demand::one_user);
    }
    for_each_via(path, [&](Spot spot, int top, int bottom) {
        for (int layer = top; layer <= bottom && window.holds(spot); ++layer)
            if (searches(layer))
                *sweeps_.site(layer, spot) = prices_->site(demand.site(layer, spot) - demand::one_user);
    });
}

void StackSearch::add_ports(const std::optional<Joint>& joint, PinId pin, std::vector<Port>& ports) {
    ports.clear();
    if (joint) return add_joint_ports(*joint, ports);
    for (const PinId near : stack_->routing().spare_pins_near(pin, stretch_->id))
        if (sweeps_.window().holds(stack_->routing().spot(near))) add_pin_ports(near, ports);
}

void StackSearch::add_joint_ports(const Joint& joint, std::vector<Port>& ports) const {
    for (int layer = stretch_->top_layer; searches(layer); ++layer) {
        if (layer == joint.layer) continue;
        const int other = joint.layer.value_or(layer ^ 1);
        int via = 0;
        for (int between = std::min(layer, other); between <= std::max(layer, other); ++between)
            via += *sweeps_.site(between, joint.spot);
        if (via < no_way) ports.push_back({joint.spot, layer, static_cast<Cost>(via)});
    }
}

void StackSearch::add_pin_ports(PinId pin, std::vector<Port>& ports) {
    const ModuleRouting& routing = stack_->routing();
    const Spot spot = routing.spot(pin);
    const int depth_for_others = stack_->depth_without(pin, stretch_->id);
    const int depth_now = routing.depth(pin);
    int column = 0;
    for (int layer = 0; layer < stretch_->top_layer + stretch_->layers; ++layer) {
        if (layer > depth_for_others)
            column += prices_->column(stack_->demand().site(layer, spot) - (layer <= depth_now ? demand::one_user : 0));
        if (column >= no_way) break;
        if (searches(layer) && (routing.gap_is_free(pin, layer, stretch_->id) || price_taken_gap(pin, layer)))
            ports.push_back({spot, layer, static_cast<Cost>(column)});
    }
}

/// With the pin's gap taken, no link may leave it forwards, and a run that does is squared into the cell behind.
/// False where the prices cannot say so, because the link might be the whole wire.
bool StackSearch::price_taken_gap(PinId pin, int layer) {
    const ModuleRouting& routing = stack_->routing();
    const int axis = layer & 1;
    const int along = routing.spot(pin).along(axis);
    const int row = routing.spot(pin).across(axis);
    if (const Spot next = Spot::at(axis, along + 1, row); sweeps_.window().holds(next)) {
        const std::optional<PinId> neighbour = routing.pin_at(next);
        if (neighbour && (routing.may_have_ends(stretch_->id, {pin, *neighbour}) ||
                          routing.may_have_ends(stretch_->id, {*neighbour, pin})))
            return false;
        *sweeps_.site(layer, next) = no_way;
    }
    for (int channel = std::max(0, row - 1); channel <= row && along > 0; ++channel) {
        const Cost* behind = sweeps_.cell(layer, channel, along - 1);
        if (Cost* ahead = sweeps_.cell(layer, channel, along))
            *ahead = behind == nullptr || *behind == no_way ? no_way : saturated(*ahead + *behind - prices_->cell.base);
    }
    return true;
}

}  // namespace weft
