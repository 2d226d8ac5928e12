#include "route/pcb/lattice_search.h"

#include <algorithm>
#include <array>

namespace weft::pcb {

namespace {

constexpr int cell_side = Lattice::cell_side;
constexpr int per_cell = Lattice::per_cell;
/// By the turn in eighths of a circle.
constexpr std::array<int, 3> turn_costs{0, 8, 30};
/// In cells on either side of the way. The wide corridor is for when the narrow one has no path.
constexpr int narrow_corridor = 1;
constexpr int wide_corridor = 8;
/// In cells, how far along the way a layer may be taken early or left late without a thought of more vias.
constexpr int via_slide = 3;
/// In eighths, how much more the cost to go counts.
constexpr int greed = 1;
constexpr int most_toll = 0xffff;
constexpr std::uint32_t arrival_bit = 1U << 31;

}  // namespace

LatticeSearch::LatticeSearch(const Lattice& lattice, const Obstacles& obstacles, int planes)
    : lattice_(&lattice),
      obstacles_(&obstacles),
      cell_search_(lattice, planes),
      lanes_(lattice.cells()),
      slots_(static_cast<std::size_t>(planes) * lattice.cells()),
      own_(static_cast<std::size_t>(planes) * lattice.spots()) {}

void LatticeSearch::lay_corridor(int half_width) {
    ++stamp_;
    const Box& window = request_->window;
    for (std::uint32_t k = 0; k < way_.size(); ++k) {
        const Vec steps = lattice_->steps_of(way_[k].cell * per_cell);
        const Vec at{steps.x / cell_side, steps.y / cell_side};
        for (auto row = std::max(at.y - half_width, window.low.y); row <= std::min(at.y + half_width, window.high.y);
             ++row)
            for (auto column = std::max(at.x - half_width, window.low.x);
                 column <= std::min(at.x + half_width, window.high.x); ++column) {
                const auto distance = static_cast<std::uint32_t>(std::abs(row - at.y) + std::abs(column - at.x));
                Lane& lane = lanes_[row * lattice_->cell_columns() + column];
                if (lane.stamp != stamp_ || distance <= lane.distance) lane = {stamp_, k, distance};
            }
    }
}

int LatticeSearch::detour_at(const Lane& lane, int plane) const {
    const auto detour_of = [&](std::size_t k) {
        const Vec way = lattice_->steps_of(way_[k].cell * per_cell) + Vec{cell_side / 2, cell_side / 2} - aim_;
        return std::max(0, way_[k].to_go - BoardPrices::straight_cost(static_cast<int>(std::abs(way.x)),
                                                                      static_cast<int>(std::abs(way.y))));
    };
    const bool is_via = plane >= field_.map->layers();
    for (int offset = 0; offset <= via_slide + 2; ++offset)
        for (const int k : {static_cast<int>(lane.waypoint) + offset, static_cast<int>(lane.waypoint) - offset}) {
            if (k < 0 || k >= std::ssize(way_) || lattice_->plane_of(way_[k].cell * per_cell) != plane) continue;
            // The way was found backwards, so its via cells count the via as still to pay.
            return std::max(0, detour_of(k) - (is_via ? field_.prices->via : 0));
        }
    return detour_of(lane.waypoint) + (is_via ? 0 : field_.prices->via);
}

inline std::int32_t LatticeSearch::block_of(std::uint32_t cell) {
    Slot& slot = slots_[cell];
    if (slot.stamp != stamp_) slot = {stamp_, add_block(cell)};
    return slot.block;
}

std::int32_t LatticeSearch::add_block(std::uint32_t cell) {
    const Lane& lane = lanes_[cell % lattice_->cells()];
    if (lane.stamp != stamp_) return no_block;
    const BoardPrices& prices = *field_.prices;
    const CellMask uncrowded = field_.uncrowded(cell);
    unsigned open = field_.map->open_to(cell, field_.net);
    if (prices.sharing == BoardPrices::forbidden) open &= uncrowded;
    for (const Node node : request_->banned)
        if (node / per_cell == cell) open &= ~(1U << node % per_cell);
    if (open == 0) return no_block;

    Block& block = blocks_.emplace_back();
    const Vec steps = lattice_->steps_of(cell * per_cell);
    block.costs.fill(PathRequest::no_limit);
    block.waiting = static_cast<CellMask>(open);
    block.tight = field_.map->tight(cell);
    block.cell = cell;
    block.plane = lattice_->plane_of(cell * per_cell);
    block.column = static_cast<int>(steps.x);
    block.row = static_cast<int>(steps.y);
    block.detour = detour_at(lane, block.plane);
    for (const Gate& goal : gates_in(request_->goals, cell)) block.goals |= 1U << goal.node % per_cell;
    for (const PourMask* pour : request_->pours)
        if (pour->layer() == block.plane) block.goals |= pour->in({steps.x / cell_side, steps.y / cell_side});
    if (prices.sharing != BoardPrices::forbidden) {
        const int layers = field_.map->layers();
        const std::size_t shared = cell - std::max(0, block.plane - layers) * lattice_->cells();
        const int weight = block.plane < layers ? 1 : BoardPrices::via_weight;
        for (int k = 0; k < per_cell; ++k)
            block.tolls[k] = static_cast<std::uint16_t>(std::min(
                most_toll, weight * prices.toll(prices.history[shared * per_cell + k], (uncrowded >> k & 1U) == 0)));
    }
    return static_cast<std::int32_t>(blocks_.size() - 1);
}

inline void LatticeSearch::offer(std::int32_t block, int slot, int cost, int move, Node last_via) {
    Block& target = blocks_[block];
    target.costs[slot] = cost;
    target.last_vias[slot] = last_via;
    target.moves[slot] = static_cast<std::uint8_t>(move);
    // The goal may be anywhere in the aim's cell.
    const int across =
        std::max(0, std::abs(target.column + slot % cell_side - static_cast<int>(aim_.x)) - cell_side / 2);
    const int along = std::max(0, std::abs(target.row + slot / cell_side - static_cast<int>(aim_.y)) - cell_side / 2);
    const int to_go = BoardPrices::straight_cost(across, along) + target.detour;
    queue_.push(cost + to_go + to_go * greed / 8, block * per_cell + slot);
}

void LatticeSearch::expand(std::int32_t block, int slot) {
    const Block& here = blocks_[block];
    const std::uint32_t cell = here.cell;
    const int plane = here.plane;
    const int paid = here.costs[slot];
    const int came = here.moves[slot];
    const Node last_via = here.last_vias[slot];
    const bool is_tight = (here.tight >> slot & 1U) != 0;
    const bool was_step = came < from_start;
    for (int turn = was_step ? -2 : 0; turn <= (was_step ? 2 : 7); ++turn) {
        const int move = was_step ? (came + turn) & 7 : turn;
        const int column = slot % cell_side + column_steps[move];
        const int row = slot / cell_side + row_steps[move];
        const int shift = (row >> 2) * lattice_->cell_columns() + (column >> 2);
        const std::int32_t next = shift == 0 ? block : block_of(cell + shift);
        const int next_slot = (row & 3) * cell_side + (column & 3);
        if (next == no_block || (blocks_[next].waiting >> next_slot & 1U) == 0) continue;
        const Block& target = blocks_[next];
        const int cost = paid + field_.prices->step_cost(plane, move) + target.tolls[next_slot] +
                         (was_step ? turn_costs[std::abs(turn)] : 0);
        if (cost >= target.costs[next_slot]) continue;
        if ((is_tight || (target.tight >> next_slot & 1U) != 0) &&
            !obstacles_->allows(Stroke::wire(field_.map->place(cell * per_cell + slot),
                                             field_.map->place(target.cell * per_cell + next_slot),
                                             field_.map->radius(plane), plane, field_.net)))
            continue;
        offer(next, next_slot, cost, move, last_via);
    }
}

bool LatticeSearch::is_too_near(Node via, Node last_via) const {
    const ClassMap& map = *field_.map;
    const Nanometres least =
        map.radius(lattice_->plane_of(via)) + map.radius(lattice_->plane_of(last_via)) + map.via_spacing();
    return length_of(map.place(via) - map.place(last_via)) < static_cast<double>(least);
}

void LatticeSearch::change_plane(std::int32_t block, int slot) {
    const ClassMap& map = *field_.map;
    const std::uint32_t cell = blocks_[block].cell;
    const int from = blocks_[block].plane;
    const int paid = blocks_[block].costs[slot];
    const bool is_via = from >= map.layers();
    if (!is_via && blocks_[block].moves[slot] >= from_plane) return;
    LayerSet landings = field_.wire_layers;
    for (const PourMask* pour : request_->pours) landings |= only_layer(pour->layer());
    for (int plane = is_via ? 0 : map.layers(); plane < (is_via ? map.layers() : map.planes()); ++plane) {
        if (!(is_via ? has_layer(map.via(from).lands & landings, plane) : has_layer(map.via(plane).lands, from)))
            continue;
        const std::int32_t next = block_of(cell + (plane - from) * lattice_->cells());
        if (next == no_block || (blocks_[next].waiting >> slot & 1U) == 0) continue;
        const int cost = paid + (is_via ? 0 : field_.via_price(plane) + blocks_[next].tolls[slot]);
        const Node last_via = blocks_[block].last_vias[slot];
        const Node via = is_via ? last_via : blocks_[next].cell * per_cell + slot;
        if (cost < blocks_[next].costs[slot] && (is_via || last_via == 0 || !is_too_near(via, last_via)))
            offer(next, slot, cost, from_plane + from, via);
    }
}

LatticePath LatticeSearch::search_corridor() {
    queue_.clear();
    blocks_.clear();
    for (const Gate& start : request_->starts) {
        const std::int32_t block = block_of(start.node / per_cell);
        const auto slot = static_cast<int>(start.node % per_cell);
        if (block == no_block || (blocks_[block].waiting >> slot & 1U) == 0) continue;
        if (const int cost = request_->cost_of(start); cost >= 0 && cost < blocks_[block].costs[slot])
            offer(block, slot, cost, from_start, 0);
    }
    while (!queue_.empty()) {
        const std::uint32_t item = queue_.pop();
        if ((item & arrival_bit) != 0) {
            const Gate& goal = request_->goals[item & ~arrival_bit];
            LatticePath path = trace(goal.node);
            path.goal = &goal;
            return path;
        }
        const auto block = static_cast<std::int32_t>(item / per_cell);
        const auto slot = static_cast<int>(item % per_cell);
        Block& here = blocks_[block];
        if ((here.waiting >> slot & 1U) == 0) continue;
        here.waiting &= ~(1U << slot);
        const int plane = here.plane;
        if ((here.goals >> slot & 1U) != 0) {
            const Node node = here.cell * per_cell + slot;
            for (const PourMask* pour : request_->pours)
                if (pour->layer() == plane &&
                    (pour->in({here.column / cell_side, here.row / cell_side}) >> slot & 1U) != 0) {
                    LatticePath path = trace(node);
                    path.pour = pour;
                    return path;
                }
            // An arrival waits in the queue for its whole cost.
            for (const Gate& goal : gates_in(request_->goals, here.cell))
                if (const int cost = goal.node == node ? request_->cost_of(goal) : -1; cost >= 0)
                    queue_.push(here.costs[slot] + cost,
                                arrival_bit | static_cast<std::uint32_t>(&goal - request_->goals.data()));
        }
        if (plane < field_.map->layers() && has_layer(field_.wire_layers, plane)) expand(block, slot);
        change_plane(block, slot);
    }
    return {};
}

LatticePath LatticeSearch::find(const Field& field, const PathRequest& request) {
    field_ = field;
    request_ = &request;
    way_ = cell_search_.find(field, request);
    if (way_.empty()) return {};
    aim_ = lattice_->steps_of(way_.back().cell * per_cell) + Vec{cell_side / 2, cell_side / 2};
    lay_corridor(narrow_corridor);
    if (LatticePath path = search_corridor(); !path.nodes.empty()) return path;
    lay_corridor(wide_corridor);
    return search_corridor();
}

LatticePath LatticeSearch::trace(Node end) {
    LatticePath path{{end}};
    for (Node node = end;; path.nodes.push_back(node)) {
        const Block& block = blocks_[block_of(node / per_cell)];
        const auto slot = static_cast<int>(node % per_cell);
        const int move = block.moves[slot];
        if (move == from_start) {
            for (const Gate& start : gates_in(request_->starts, block.cell))
                if (start.node == node && request_->cost_of(start) == block.costs[slot]) path.start = &start;
            break;
        }
        node = move >= from_plane ? (move - from_plane) * lattice_->spots() + node % lattice_->spots()
                                  : block.plane * lattice_->spots() +
                                        lattice_->spot(block.column + slot % cell_side - column_steps[move],
                                                       block.row + slot / cell_side - row_steps[move]);
    }
    std::reverse(path.nodes.begin(), path.nodes.end());
    return path;
}

}  // namespace weft::pcb
