#include "route/board/grid/lattice.h"

#include <bitset>
#include <map>

#include "route/board/grid/ball_grids.h"

namespace weft::pcb {
namespace {

/// Only the tiles that wires come by cost more than a pointer. This is 6.5 m square at 0.1 mm.
constexpr double most_tiles = 4e6;
constexpr Nanometres most_steps = 1 << 23;
/// In steps, round the board.
constexpr int rim = 2;
constexpr Nanometres steps_between_bumps = 16;

/// That of the usual wire, or of its neck if that is what passes between the balls.
Nanometres ruling_wire_pitch(const Board& board) {
    const Nanometres common = common_wire_pitch(board);
    Nanometres ruling = common;
    for (const BallGrid& grid : find_ball_grids(board)) {
        std::vector<Nanometres> pitches;
        for (const std::uint32_t ball : grid.balls)
            if (const Pad& pad = board.pads[ball]; pad.net != no_net) {
                const Rules& rules = board.rules_of(pad.net);
                const Nanometres gap = rules.clearance[index(Copper::wire)][index(Copper::wire)];
                const bool necks = !rules.necks.empty() && 3 * (rules.width + gap) > grid.pitch;
                pitches.push_back((necks ? rules.necks.back() : rules.width) + gap);
            }
        if (pitches.empty()) continue;
        std::ranges::sort(pitches);
        ruling = std::min({ruling, pitches[pitches.size() / 2], grid.pitch / 2});
    }
    return std::max(ruling, common / 2);
}

/// Wires far finer than the bumps need not be searched for at their own pitch.
Nanometres roomy_pitch(const Board& board) {
    const std::vector<BallGrid> grids = find_ball_grids(board);
    return grids.empty() ? 0 : std::ranges::min(grids, {}, &BallGrid::pitch).pitch / steps_between_bumps;
}

/// How far the lattice should move back from `origin` to meet the most key lines and pads as it is.
Nanometres best_shift(const Board& board, const std::vector<KeyLines>& keys, Nanometres Vec::*axis, Nanometres origin,
                      Nanometres pitch) {
    std::map<Nanometres, std::size_t> votes{{0, 0}};
    const auto vote = [&](Nanometres at) { ++votes[((origin - at) % pitch + pitch) % pitch]; };
    for (const Pad& pad : board.pads)
        if (pad.net != no_net) vote(snapped(pad.at, board.resolution).*axis);
    for (const KeyLines& lines : keys)
        if (lines.axis == axis) std::ranges::for_each(lines.places, vote);
    return std::ranges::max_element(votes, {}, [](const auto& each) { return each.second; })->first;
}

}  // namespace

Lattice::Lattice(const Obstacles& obstacles, int steps_per_wire) {
    const Board& board = obstacles.board();
    const Box box = board.area.box();
    const Vec size = box.high - box.low;
    const auto across = [&](Nanometres length) {
        return ((length / pitch_ + 2 * rim + 1) / tile_side + 1) * tile_side;
    };
    const Nanometres unit = steps_per_wire * board.resolution;
    pitch_ = std::max<Nanometres>(1, (ruling_wire_pitch(board) + unit - 1) / unit) * board.resolution;
    if (board.scale < 1 && steps_per_wire == coarse_lattice)
        pitch_ *= std::max<Nanometres>(roomy_pitch(board) / pitch_, 1);
    while (static_cast<double>(across(size.x)) * static_cast<double>(across(size.y)) > most_tiles * tile_nodes ||
           across(std::max(size.x, size.y)) > most_steps)
        pitch_ *= 2;
    size_ = {across(size.x), across(size.y)};
    keys_ = find_key_lines(obstacles, pitch_);
    origin_ = snapped(box.low - Vec{rim * pitch_, rim * pitch_}, board.resolution);
    for (const auto axis : {&Vec::x, &Vec::y}) origin_.*axis -= best_shift(board, keys_, axis, origin_.*axis, pitch_);
    // A step from a line that has moved would slant.
    if (board.is_package && board.angles != Angles::any) keys_.clear();
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < keys_.size(); ++k) entries.push_back({keys_[k].region, k});
    regions_ = BoxTree(std::move(entries));
}

Vec Lattice::steps_near(Vec at) const {
    const Vec offset = at - origin_ + Vec{pitch_ / 2, pitch_ / 2};
    return {std::clamp<Nanometres>(offset.x / pitch_, 0, size_.x - 1),
            std::clamp<Nanometres>(offset.y / pitch_, 0, size_.y - 1)};
}

bool Lattice::find_shifts(Vec first, std::span<std::array<std::int32_t, 2>, tile_nodes> shifts) const {
    const Vec last = first + Vec{tile_side - 1, tile_side - 1};
    std::vector<std::uint32_t> near;
    regions_.for_each(Box{plain_place(first), plain_place(last)}.grown(pitch_),
                      [&](std::uint32_t k) { near.push_back(k); });
    std::ranges::sort(near);
    std::array<std::bitset<tile_nodes>, 2> is_taken;
    bool has_moved = false;
    for (const std::uint32_t number : near) {
        const KeyLines& lines = keys_[number];
        const int axis = lines.axis == &Vec::x ? 0 : 1;
        const Box steps = steps_of(lines.region);
        for (Nanometres y = std::max(first.y, steps.low.y); y <= std::min(last.y, steps.high.y); ++y)
            for (Nanometres x = std::max(first.x, steps.low.x); x <= std::min(last.x, steps.high.x); ++x) {
                const int offset = offset_in_tile(static_cast<int>(x), static_cast<int>(y));
                const std::optional<Nanometres> key = lines.nearest(plain_place({x, y}).*lines.axis);
                if (!key || is_taken[axis][offset]) continue;
                is_taken[axis][offset] = true;
                shifts[offset][axis] =
                    static_cast<std::int32_t>(*key - plain_place(steps_near({*key, *key})).*lines.axis);
                has_moved |= shifts[offset][axis] != 0;
            }
    }
    return has_moved;
}

}  // namespace weft::pcb
