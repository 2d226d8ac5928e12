#include "route/board/grid/key_lines.h"

#include <map>
#include <set>

#include "route/board/grid/ball_grids.h"

namespace weft::pcb {
namespace {

using Axis = Nanometres Vec::*;

constexpr std::array<Axis, 2> axes{&Vec::x, &Vec::y};
/// In steps, how far a row's lines run on beyond its pads, and a gap's beyond its sides.
constexpr int row_lead = 3;
constexpr int gap_lead = 2;

Axis other_than(Axis axis) { return axis == &Vec::x ? &Vec::y : &Vec::x; }

class KeyFinder {
public:
    KeyFinder(const Obstacles& obstacles, Nanometres pitch)
        : obstacles_(obstacles), board_(obstacles.board()), pitch_(pitch), wire_pitch_(common_wire_pitch(board_)) {}

    std::vector<KeyLines> find() && {
        std::vector<BallGrid> grids = find_ball_grids(board_);
        std::ranges::stable_sort(grids, std::greater{}, [](const BallGrid& grid) { return grid.balls.size(); });
        for (const BallGrid& grid : grids)
            for (const Axis axis : axes) add_grid(grid, axis);
        std::vector<std::vector<std::uint32_t>> parts = pads_by_part(board_);
        std::ranges::stable_sort(parts, std::greater{}, &std::vector<std::uint32_t>::size);
        for (const std::vector<std::uint32_t>& pads : parts)
            for (const Axis axis : axes) add_rows(pads, axis);
        add_gaps();
        return std::move(found_);
    }

private:
    Nanometres on_grid(Nanometres place) const { return snapped({place, 0}, board_.resolution).x; }

    void add(const Box& region, Axis axis, const std::vector<Nanometres>& wanted, Nanometres reach) {
        std::set<Nanometres> kept;
        for (const Nanometres place : wanted)
            if (const Nanometres key = on_grid(place); kept.upper_bound(key - pitch_) == kept.lower_bound(key + pitch_))
                kept.insert(key);
        found_.push_back({region, axis, {kept.begin(), kept.end()}, reach});
    }

    /// Vias stand between the rows, and on the layers below wires run along them.
    void add_grid(const BallGrid& grid, Axis axis) {
        Box box{board_.pads[grid.balls[0]].at, board_.pads[grid.balls[0]].at};
        std::map<Nanometres, int> balls_at;
        for (const std::uint32_t ball : grid.balls) {
            box = box.including(board_.pads[ball].at);
            ++balls_at[(board_.pads[ball].at.*axis + 500) / 1000];
        }
        std::vector<Nanometres> wanted;
        for (const std::uint32_t ball : grid.balls)
            if (const Nanometres place = board_.pads[ball].at.*axis; balls_at[(place + 500) / 1000] > 1)
                wanted.push_back(place);
        std::ranges::sort(wanted);
        wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
        const std::size_t rows = wanted.size();
        for (std::size_t k = 1; k < rows; ++k)
            if (const Nanometres apart = wanted[k] - wanted[k - 1]; apart >= 2 * pitch_ && apart < 3 * grid.pitch / 2)
                wanted.push_back(wanted[k - 1] + apart / 2);
        for (std::size_t k = 0; k < rows; ++k)
            for (const Nanometres side : {-1, 1}) wanted.push_back(wanted[k] + side * grid.pitch / 2);
        add(box.grown(grid.pitch), axis, wanted, grid.pitch / 2);
    }

    /// Rows along the axis whose wires have less than two steps to spare.
    void add_rows(const std::vector<std::uint32_t>& pads, Axis axis) {
        const Axis across = other_than(axis);
        std::map<Nanometres, std::vector<const Pad*>> rows;
        for (const std::uint32_t pad : pads)
            rows[(board_.pads[pad].at.*across + 5'000) / 10'000].push_back(&board_.pads[pad]);
        for (auto& [where, row] : rows) {
            std::ranges::stable_sort(row, {}, [&](const Pad* pad) { return pad->at.*axis; });
            std::vector<Nanometres> wanted;
            std::optional<Box> box;
            for (std::size_t k = 1; k < row.size(); ++k) {
                const Nanometres apart = row[k]->at.*axis - row[k - 1]->at.*axis;
                if (apart == 0 ||
                    apart - std::max(row[k]->narrow_side - wire_pitch_ / 2, Nanometres{0}) / 2 > wire_pitch_ + pitch_)
                    continue;
                for (const Pad* pad : {row[k - 1], row[k]}) {
                    const Box own = pad->figures[0].figure.box();
                    wanted.push_back(own.middle().*axis);
                    box = joined(box.value_or(own), own);
                }
            }
            if (box) add(box->grown(row_lead * pitch_), axis, wanted, 2 * pitch_);
        }
    }

    void add_gaps() {
        std::vector<int> pads(board_.rules.size());
        NetId usual = no_net;
        for (const Pad& pad : board_.pads)
            if (pad.net != no_net && (++pads[board_.nets[index(pad.net)].rules] >
                                      (usual == no_net ? 0 : pads[board_.nets[index(usual)].rules])))
                usual = pad.net;
        if (usual == no_net) return;
        std::set<std::tuple<bool, Vec, Vec>> known;
        for (const Obstacle& one : obstacles_.fixed()) {
            const int layer = std::max(one.layer, 0);
            const Stroke wire = Stroke::wire({}, {}, (board_.width(usual, layer) + 1) / 2, layer, usual);
            const std::optional<Nanometres> room = obstacles_.rules().room(one.profile, wire);
            if (!room) continue;
            obstacles_.any_fixed_near(
                one.box.grown(*room + most_wires * wire_pitch_ + pitch_ + obstacles_.most_room()),
                [&](const Obstacle& other) {
                    if (!wire.meets_layer(other.layer)) return false;
                    for (const Axis axis : axes)
                        if (other.box.low.*axis > one.box.high.*axis)
                            if (const std::optional<Nanometres> other_room =
                                    obstacles_.rules().room(other.profile, wire))
                                if (const std::optional<Box> gap =
                                        tight_gap(one.box.grown(*room), other.box.grown(*other_room), axis, wire);
                                    gap && known.emplace(axis == &Vec::x, gap->low, gap->high).second)
                                    add(gap->grown(gap_lead * pitch_), axis, {gap->middle().*axis},
                                        (gap->high.*axis - gap->low.*axis) / 2);
                    return false;
                });
        }
    }

    /// Between the two, if wires fit there with less than a step to spare.
    std::optional<Box> tight_gap(const Box& low, const Box& high, Axis axis, const Stroke& wire) const {
        const Axis along = other_than(axis);
        Box gap;
        gap.low.*axis = low.high.*axis;
        gap.high.*axis = high.low.*axis;
        gap.low.*along = std::max(low.low.*along, high.low.*along);
        gap.high.*along = std::min(low.high.*along, high.high.*along);
        const Nanometres room = gap.high.*axis - gap.low.*axis;
        const Nanometres spare = room - 2 * wire.radius;
        const std::vector<Nanometres>& necks = board_.rules_of(wire.net).necks;
        const bool fits_neck = !necks.empty() && room >= necks.back() && room < necks.back() + pitch_;
        const bool is_tight = spare >= 0 && spare < most_wires * wire_pitch_ && spare % wire_pitch_ < pitch_;
        if (gap.high.*along - gap.low.*along < wire_pitch_ || !(is_tight || fits_neck)) return std::nullopt;
        // The lattice must hold the first wire. The others follow at whole steps.
        if (const Nanometres others = spare / wire_pitch_;
            is_tight && others % 2 == 1 && (wire_pitch_ + pitch_ / 2) / pitch_ % 2 == 1)
            gap.low.*axis -= pitch_;
        const Nanometres least = pitch_ + 2;
        if (gap.high.*axis - gap.low.*axis < least) {
            const Nanometres middle = gap.middle().*axis;
            gap.low.*axis = middle - least / 2 - 1;
            gap.high.*axis = middle + least / 2 + 1;
        }
        return gap;
    }

    /// In wider gaps, one wire more or less matters little.
    static constexpr int most_wires = 3;

    const Obstacles& obstacles_;
    const Board& board_;
    Nanometres pitch_;
    Nanometres wire_pitch_;
    std::vector<KeyLines> found_;
};

}  // namespace

std::optional<Nanometres> KeyLines::nearest(Nanometres place) const {
    auto key = std::ranges::lower_bound(places, place);
    if (key != places.begin() && (key == places.end() || place - *std::prev(key) < *key - place)) --key;
    return key != places.end() && std::abs(*key - place) <= reach ? std::optional(*key) : std::nullopt;
}

std::vector<KeyLines> find_key_lines(const Obstacles& obstacles, Nanometres pitch) {
    return KeyFinder(obstacles, pitch).find();
}

}  // namespace weft::pcb
