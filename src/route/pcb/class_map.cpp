#include "route/pcb/class_map.h"

#include <algorithm>
#include <bit>

#include "kernels/parallel.h"
#include "route/pcb/narrow_gaps.h"

namespace weft::pcb {
namespace {

CellMask bit_of(Node node) { return static_cast<CellMask>(1U << node % Lattice::per_cell); }

}  // namespace

ClassMap::ClassMap(const Board& board, const Lattice& lattice, const Obstacles& obstacles, NetId member)
    : board_(&board),
      rules_(&obstacles.rules()),
      lattice_(&lattice),
      member_(member),
      layers_(static_cast<int>(board.layers.size())) {
    choose_vias();
    for (int plane = 0; plane < planes(); ++plane)
        radii_.push_back(plane < layers_ ? (std::max(board.width(member, plane), board.resolution) + 1) / 2
                                         : via(plane).radius);
    const std::size_t nodes = static_cast<std::size_t>(planes()) * lattice.spots();
    users_ = ZeroedArray<std::uint16_t>(nodes);
    cells_ = ZeroedArray<CellFacts>(nodes / Lattice::per_cell);
    crowd_ = ZeroedArray<std::uint8_t>(nodes);
    moved_.resize(planes());
    for_each_task(planes(), [&](std::size_t task) { bar_plane(obstacles, planes() - 1 - static_cast<int>(task)); });
}

/// For each set of layers that the class's vias join, the first via that does, and the smallest.
void ClassMap::choose_vias() {
    for (const std::uint32_t padstack : board_->rules_of(member_).vias) {
        LayerSet lands = 0;
        for (const LayerFigure& copper : board_->padstacks[padstack].figures) lands |= only_layer(copper.layer);
        const Stroke disc = stroke_of(*board_, {member_, padstack, {}});
        const auto is_alike = [&](const ViaKind& other) { return other.span == disc.layers; };
        const auto last = std::find_if(vias_.rbegin(), vias_.rend(), is_alike);
        const ViaKind kind{padstack, disc.radius, disc.layers, lands, last != vias_.rend()};
        if (std::popcount(lands) < 2 || (kind.is_spare && kind.radius >= last->radius)) continue;
        (kind.is_spare && last->is_spare ? *last : vias_.emplace_back()) = kind;
    }
    std::stable_sort(vias_.begin(), vias_.end(),
                     [](const ViaKind& a, const ViaKind& b) { return std::popcount(a.span) > std::popcount(b.span); });
    vias_.resize(std::min(vias_.size(), most_via_kinds));
}

std::uint32_t ClassMap::padstack_of(const Stroke& via) const {
    return std::find_if(vias_.begin(), vias_.end(),
                        [&](const ViaKind& kind) { return kind.span == via.layers && kind.radius == via.radius; })
        ->padstack;
}

void ClassMap::bar_plane(const Obstacles& obstacles, int plane) {
    const Node first = plane * lattice_->spots();
    std::fill_n(users_.data() + first, lattice_->spots(), nobody);
    lattice_->for_each_inside(board_->area,
                              [&](int column, int row) { users_[first + lattice_->spot(column, row)] = 0; });
    const Stroke probe{{}, {}, radius(plane), layers_of(plane), member_, plane < layers_ ? Copper::wire : Copper::via};
    for (const Obstacle& obstacle : obstacles.fixed())
        if (probe.meets_layer(obstacle.layer))
            if (const auto room = obstacles.room_from(obstacle, member_, probe.kind, probe.layer()))
                bar(obstacle, *room, plane);

    for (const auto& [spot, middle] : find_gap_middles(*board_, *lattice_, obstacles, probe)) {
        if (!moved_[plane].emplace(first + spot, middle).second) continue;
        users_[first + spot] = 0;
        cells_[(first + spot) / Lattice::per_cell].tight |= bit_of(spot);
    }
    sum_up_cells(plane);
}

void ClassMap::bar(const Obstacle& obstacle, Nanometres room, int plane) {
    const bool for_vias = plane >= layers_;
    const Node first = plane * lattice_->spots();
    // The links of a daisy chain come to its pads only by their stubs.
    const bool is_chained = obstacle.net != no_net && !board_->nets[index(obstacle.net)].chain.empty();
    const std::uint16_t owner = is_chained ? nobody : code_of(obstacle.owner());
    const auto reserve = [&](int column, int row, std::uint16_t code) {
        std::uint16_t& user = users_[first + lattice_->spot(column, row)];
        user = user == 0 || user == code ? code : nobody;
    };
    const auto touching = static_cast<double>(obstacle.figure.radius + radius(plane));
    const double too_near = touching + static_cast<double>(room);
    // No via stands on a pad or another via, even of its own net.
    const bool bars_own = for_vias && obstacle.kind != Copper::wire;
    const double own_reach =
        touching + 1 +
        static_cast<double>(std::max(obstacle.kind == Copper::via ? board_->via_spacing : 0,
                                     bars_own ? rules_->own_via_room(obstacle.profile, member_) : 0));

    lattice_->for_each_inside(obstacle.figure,
                              [&](int column, int row) { reserve(column, row, bars_own ? nobody : owner); });
    obstacle.figure.for_each_edge([&](Vec a, Vec b) {
        lattice_->for_each_near(a, b, for_vias ? too_near : lattice_->with_sag(too_near), [&](int column, int row) {
            if (for_vias || squared_distance(lattice_->place(column, row), a, b) < too_near * too_near) {
                reserve(column, row, owner);
            } else {
                const Node node = first + lattice_->spot(column, row);
                cells_[node / Lattice::per_cell].tight |= bit_of(node);
            }
        });
        if (bars_own)
            lattice_->for_each_near(a, b, own_reach, [&](int column, int row) { reserve(column, row, nobody); });
    });
}

void ClassMap::sum_up_cells(int plane) {
    for (std::uint32_t cell = plane * lattice_->cells(); cell < (plane + 1) * lattice_->cells(); ++cell) {
        const std::uint16_t* users = users_.data() + static_cast<std::size_t>(cell) * Lattice::per_cell;
        CellFacts& facts = cells_[cell];
        unsigned any = 0;
        for (int k = 0; k < Lattice::per_cell; ++k) any |= users[k];
        facts.open = any == 0 ? 0xffff : 0;
        for (int k = 0; k < Lattice::per_cell && any != 0; ++k) {
            if (users[k] == 0) facts.open |= bit_of(k);
            if (users[k] != 0 && users[k] != nobody) facts.owners |= 1U << (users[k] - 1) % 32;
        }
    }
}

CellMask ClassMap::owned_by(std::uint32_t cell, NetId net) const {
    const std::uint16_t* users = users_.data() + static_cast<std::size_t>(cell) * Lattice::per_cell;
    const std::uint16_t code = code_of(net);
    unsigned mask = 0;
    for (int k = 0; k < Lattice::per_cell; ++k) mask |= (users[k] == code ? 1U : 0U) << k;
    return code == nobody ? 0 : static_cast<CellMask>(mask);
}

Vec ClassMap::place(Node node) const {
    if ((tight(node / Lattice::per_cell) & bit_of(node)) != 0) {
        const auto& moved = moved_[lattice_->plane_of(node)];
        if (const auto entry = moved.find(node); entry != moved.end()) return entry->second;
    }
    return lattice_->place(node);
}

void ClassMap::count(const Stroke& stroke, int change, std::uint8_t* counts) const {
    for (int plane = 0; plane < planes(); ++plane) {
        if ((layers_of(plane) & stroke.layers) == 0) continue;
        const bool for_vias = plane >= layers_;
        const Nanometres room =
            rules_->between(stroke, member_, for_vias ? Copper::via : Copper::wire, for_vias ? stroke.layer() : plane);
        const auto reach = static_cast<double>(stroke.radius + radius(plane) + std::max<Nanometres>(room, 1));
        std::uint8_t* first = counts + static_cast<std::size_t>(plane) * lattice_->spots();
        // Steps on the lattice come nearest to each other at their ends, but may graze a via in between.
        lattice_->for_each_near(stroke.a, stroke.b, stroke.is_via() && !for_vias ? lattice_->with_sag(reach) : reach,
                                [&](int column, int row) { first[lattice_->spot(column, row)] += change; });
    }
}

void ClassMap::count_own_via(const Stroke& via, int change, std::uint8_t* counts) const {
    for (int plane = layers_; plane < planes(); ++plane) {
        if ((layers_of(plane) & via.layers) == 0) continue;
        std::uint8_t* first = counts + static_cast<std::size_t>(plane) * lattice_->spots();
        lattice_->for_each_near(via.a, via.a, static_cast<double>(via.radius + radius(plane) + via_spacing()),
                                [&](int column, int row) { first[lattice_->spot(column, row)] += change; });
    }
}

}  // namespace weft::pcb
