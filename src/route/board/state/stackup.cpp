#include "route/board/state/stackup.h"

#include <algorithm>
#include <bit>
#include <tuple>
#include <utility>

namespace weft::pcb {
namespace {

/// Of the board. With less, an inner layer is one for signals that has some pours.
constexpr double least_plane_share = 0.45;

}  // namespace

Stackup::Stackup(const Board& board, const std::vector<double>& poured_shares)
    : board_(&board), poured_(board.nets.size()), directions_(board.layers.size(), Direction::any) {
    for (const Plane& plane : board.planes)
        if (plane.net != no_net) poured_[index(plane.net)] |= only_layer(plane.area.layer);
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
        const Layer& own = board.layers[layer];
        const bool is_poured =
            !has_layer(board.outer_layers(), layer) && poured_shares[layer] > (own.power ? 0 : least_plane_share);
        const bool is_barred = !board.book && own.power;
        if (own.role == LayerRole::off) off_ |= only_layer(layer);
        if (own.role == LayerRole::plane || own.role == LayerRole::off || is_barred ||
            (own.role == LayerRole::unstated && is_poured))
            planes_ |= only_layer(layer);
        if (has_layer(planes_, layer) && own.role == LayerRole::unstated && !is_barred) spare_.push_back(layer);
    }

    // The net with the most pads is the ground, and the outer layers' wires need a whole plane below them.
    std::vector<int> pads(board.nets.size());
    for (const Pad& pad : board.pads)
        if (pad.net != no_net) ++pads[index(pad.net)];
    const LayerSet ground = pads.empty() ? 0 : poured_[std::ranges::max_element(pads) - pads.begin()];
    std::ranges::stable_sort(spare_, std::greater{}, [&](int layer) {
        const bool is_reference = layer == 1 || layer == board.bottom_layer() - 1;
        const bool is_split =
            std::ranges::count_if(poured_, [&](LayerSet layers) { return has_layer(layers, layer); }) > 1;
        const bool is_ground = has_layer(ground, layer) && !is_split;
        const bool has_twin = is_ground && std::popcount(ground & planes_) > 2;
        return std::tuple(poured_shares[layer] > least_plane_share, board.layers[layer].power, is_reference, !has_twin,
                          is_ground, is_split, layer);
    });
    share_directions();
}

void Stackup::open_plane() {
    opened_ |= only_layer(spare_.back());
    spare_.pop_back();
    share_directions();
}

void Stackup::open_only(LayerSet layers) {
    for (const int layer : std::exchange(spare_, {})) opened_ |= layers & only_layer(layer);
    share_directions();
}

/// A layer keeps the direction that it has. Each further one takes that which has fewer.
void Stackup::share_directions() {
    const Box box = board_->area.box();
    const LayerSet open = board_->all_layers() & (~planes_ | opened_);
    for_each_layer(open, [&](int layer) {
        if (board_->layers[layer].direction != Direction::unstated)
            directions_[layer] = board_->layers[layer].direction;
    });
    if (std::popcount(open) < 2) return;
    for_each_layer(open, [&](int layer) {
        if (board_->layers[layer].direction != Direction::unstated || directions_[layer] != Direction::any) return;
        const auto lead = std::ranges::count(directions_, Direction::horizontal) -
                          std::ranges::count(directions_, Direction::vertical);
        const bool is_wide = box.high.x - box.low.x >= box.high.y - box.low.y;
        directions_[layer] = lead < 0 || (lead == 0 && is_wide) ? Direction::horizontal : Direction::vertical;
    });
}

}  // namespace weft::pcb
