#include "route/pcb/lattice.h"

#include <map>
#include <set>

namespace weft::pcb {
namespace {

/// A finer lattice finds more of the narrow ways, and costs its square in time.
constexpr double most_nodes_in_quarters = 8e6;
/// However small the rules are beside the board, memory stays bounded.
constexpr double most_nodes = 100e6;
constexpr double most_nodes_of_all_classes = 250e6;
/// In steps, round the board.
constexpr int rim = Lattice::cell_side + 1;

/// Those that nets use, and that differ in more than their names.
std::size_t count_classes(const Board& board) {
    std::set<std::uint32_t> used;
    for (const Net& net : board.nets) used.insert(net.rules);
    std::vector<Rules> distinct;
    for (const std::uint32_t number : used) {
        Rules rules = board.rules[number];
        rules.name.clear();
        if (std::find(distinct.begin(), distinct.end(), rules) == distinct.end()) distinct.push_back(std::move(rules));
    }
    return std::max<std::size_t>(1, distinct.size());
}

/// How far the lattice should move back from `origin` to run through the most centres of narrow pads, across one axis.
Nanometres best_shift(const Board& board, Nanometres Vec::*axis, Nanometres origin, Nanometres pitch) {
    const Nanometres narrow = common_wire_pitch(board);
    std::map<Nanometres, int> votes{{0, 0}};
    for (const Pad& pad : board.pads) {
        const Box box = pad.figures[0].figure.box();
        const Nanometres shift = ((origin - snapped(pad.at, board.resolution).*axis) % pitch + pitch) % pitch;
        if (pad.net != no_net) votes[shift] += box.high.*axis - box.low.*axis < narrow ? 16 : 1;
    }
    return std::max_element(votes.begin(), votes.end(),
                            [](const auto& a, const auto& b) { return a.second < b.second; })
        ->first;
}

}  // namespace

Nanometres common_wire_pitch(const Board& board) {
    std::vector<int> pads(board.rules.size());
    for (const Pad& pad : board.pads)
        if (pad.net != no_net) ++pads[board.nets[index(pad.net)].rules];
    const Rules& common = board.rules[std::max_element(pads.begin(), pads.end()) - pads.begin()];
    return common.width + common.clearance[index(Copper::wire)][index(Copper::wire)];
}

Lattice::Lattice(const Board& board) {
    const Box box = board.area.box();
    const Vec size = box.high - box.low;
    const auto steps_across = [](Nanometres length, Nanometres pitch) {
        return ((length / pitch + rim + rim + 1) / cell_side + 1) * cell_side;
    };
    const auto nodes_at = [&](Nanometres pitch) {
        return static_cast<double>(steps_across(size.x, pitch)) * static_cast<double>(steps_across(size.y, pitch)) *
               static_cast<double>(board.layers.size());
    };
    const auto divided = [&, wire_pitch = common_wire_pitch(board)](Nanometres parts) {
        const Nanometres unit = parts * board.resolution;
        return std::max<Nanometres>(1, (wire_pitch + unit - 1) / unit) * board.resolution;
    };
    pitch_ = divided(4);
    if (nodes_at(pitch_) > most_nodes_in_quarters) pitch_ = divided(3);
    const double most = std::min(most_nodes, most_nodes_of_all_classes / static_cast<double>(count_classes(board)));
    if (nodes_at(pitch_) > most) pitch_ = divided(2);
    while (nodes_at(pitch_) > most) pitch_ += std::max(divided(2), pitch_ / 4 / board.resolution * board.resolution);
    origin_ = snapped(box.low - Vec{rim * pitch_, rim * pitch_}, board.resolution);
    for (const auto axis : {&Vec::x, &Vec::y}) origin_.*axis -= best_shift(board, axis, origin_.*axis, pitch_);
    columns_ = static_cast<int>(steps_across(size.x, pitch_));
    rows_ = static_cast<int>(steps_across(size.y, pitch_));
    spots_ = static_cast<std::uint32_t>(columns_) * rows_;
}

Box Lattice::cells_of(const Box& box) const {
    const auto cell_at = [&](Vec at) {
        return Vec{std::clamp(column_near(at.x) / cell_side, 1, columns_ / cell_side - 2),
                   std::clamp(row_near(at.y) / cell_side, 1, rows_ / cell_side - 2)};
    };
    return {cell_at(box.low), cell_at(box.high)};
}

Lattice::Capsule Lattice::capsule_of(Vec a, Vec b, double reach) const {
    if (a.y > b.y || (a.y == b.y && a.x > b.x)) std::swap(a, b);
    const double scale = 1 / static_cast<double>(pitch_);
    const auto in_steps = [&](Nanometres length) { return static_cast<double>(length) * scale; };
    // A spot at exactly the reach is not near, whatever the rounding.
    constexpr double rounding = 0.005;
    Capsule capsule{};
    capsule.ax = in_steps(a.x - origin_.x);
    capsule.ay = in_steps(a.y - origin_.y);
    capsule.bx = in_steps(b.x - origin_.x);
    capsule.by = in_steps(b.y - origin_.y);
    capsule.reach = std::max(0.0, reach - rounding) * scale;
    capsule.corner_rise = capsule.reach;
    if (a.y != b.y) {
        capsule.slope = static_cast<double>(b.x - a.x) / static_cast<double>(b.y - a.y);
        const double stretch = std::sqrt(1 + capsule.slope * capsule.slope);
        capsule.half_width = capsule.reach * stretch;
        capsule.corner_rise = capsule.reach * capsule.slope / stretch;
    }
    capsule.first_row = static_cast<int>(std::clamp<double>(std::ceil(capsule.ay - capsule.reach), 0, rows_));
    capsule.last_row = static_cast<int>(std::clamp<double>(std::floor(capsule.by + capsule.reach), -1, rows_ - 1));
    return capsule;
}

std::pair<int, int> Lattice::columns_of(const Capsule& capsule, int row) const {
    // Each side is the lower end's arc, the straight part or the upper end's arc.
    const auto side = [&](double sign) {
        const auto arc = [&](double x, double y) {
            return x + sign * std::sqrt(std::max(0.0, capsule.reach * capsule.reach - (row - y) * (row - y)));
        };
        if (capsule.ay == capsule.by) return arc(sign < 0 ? capsule.ax : capsule.bx, capsule.ay);
        const double level = row + sign * capsule.corner_rise;
        if (level < capsule.ay) return arc(capsule.ax, capsule.ay);
        if (level > capsule.by) return arc(capsule.bx, capsule.by);
        return capsule.ax + (row - capsule.ay) * capsule.slope + sign * capsule.half_width;
    };
    return columns_between(side(-1), side(1));
}

std::pair<int, int> Lattice::columns_between(double left, double right) const {
    // Conversions cut towards zero, which is quicker than ceil and floor.
    const double end = columns_;
    return {columns_ - static_cast<int>(end - std::clamp(left, 0.0, end)),
            static_cast<int>(std::clamp(right + 1, 0.0, end)) - 1};
}

void Lattice::list_crossings(const Figure& figure, int row, std::vector<double>& crossings) const {
    const Nanometres y = place(0, row).y;
    crossings.clear();
    figure.for_each_edge([&](Vec a, Vec b) {
        if ((a.y > y) == (b.y > y)) return;
        const double share = static_cast<double>(y - a.y) / static_cast<double>(b.y - a.y);
        crossings.push_back((static_cast<double>(a.x - origin_.x) + share * static_cast<double>(b.x - a.x)) /
                            static_cast<double>(pitch_));
    });
    std::sort(crossings.begin(), crossings.end());
}

}  // namespace weft::pcb
