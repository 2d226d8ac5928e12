#include "route/board/global/bottlenecks.h"

#include <fmt/core.h>

#include "route/board/grid/ball_grids.h"

namespace weft::pcb {
namespace {

constexpr Nanometres cuts_across = 48;
/// The fullest by their plain length, whose room is then measured.
constexpr std::size_t most_measured = 6;
constexpr Nanometres most_samples = 4'000;

struct Cut {
    Box inside;
    std::vector<Segment> lines;
    std::string place;
    std::int64_t nets = 0;
};

class CutFinder {
public:
    explicit CutFinder(const BoardState& state) : state_(state), board_(state.board()), pads_(board_.nets.size()) {
        // A net with a pour or with wiring of its own may be across already.
        std::vector<bool> counts(board_.nets.size(), true);
        const auto leave_out = [&](const auto& items) {
            for (const auto& item : items)
                if (item.net != no_net) counts[index(item.net)] = false;
        };
        leave_out(board_.planes);
        leave_out(board_.wiring.tracks);
        for (const Pad& pad : board_.pads)
            if (pad.net != no_net && counts[index(pad.net)] && !board_.nets[index(pad.net)].is_skipped &&
                pad.jumper == 0) {
                pads_[index(pad.net)].push_back(pad.figures[0].figure.box());
                const Rules& rules = board_.rules_of(pad.net);
                for (int layer = 0; layer <= board_.bottom_layer(); ++layer) {
                    width_ = std::min(
                        {width_, board_.width(pad.net, layer), rules.necks.empty() ? width_ : rules.necks.back()});
                    gap_ = std::min(gap_, board_.clearance(pad.net, Copper::wire, pad.net, Copper::wire, layer));
                }
            }
        for (const DifferentialPair& pair : board_.pairs) gap_ = std::min(gap_, pair.gap);
    }

    Bottleneck find() {
        if (width_ == most_extent) return {};
        list_cuts();
        const auto plain_load = [](const Cut& cut) {
            double length = 1;
            for (const Segment& line : cut.lines) length += line.length();
            return static_cast<double>(cut.nets) / length;
        };
        std::ranges::stable_sort(cuts_, std::greater{}, plain_load);
        Bottleneck fullest;
        int least_layers = 1;
        for (const Cut& cut : std::span(cuts_).first(std::min(cuts_.size(), most_measured))) {
            Bottleneck found{cut.nets, 0, cut.place};
            int layers = 1;
            for (const std::int64_t room : rooms_across(cut)) layers += (found.room += room) < cut.nets ? 1 : 0;
            least_layers = std::max(least_layers, layers);
            if (found.load() > fullest.load()) fullest = std::move(found);
        }
        fullest.least_layers = least_layers;
        return fullest;
    }

private:
    void add(Cut cut) {
        for (const std::vector<Box>& pads : pads_) {
            const auto within = std::ranges::count_if(pads, [&](const Box& pad) { return cut.inside.holds(pad); });
            const auto without = std::ranges::count_if(pads, [&](const Box& pad) { return !cut.inside.meets(pad); });
            cut.nets += within > 0 && without > 0 && within + without == std::ssize(pads) ? 1 : 0;
        }
        cuts_.push_back(std::move(cut));
    }

    void list_cuts() {
        const Box all = board_.area.box();
        const Vec far = all.low - Vec{most_extent, most_extent};
        for (Nanometres k = 1; k < cuts_across; ++k) {
            const Vec at =
                all.low + Vec{(all.high.x - all.low.x) * k / cuts_across, (all.high.y - all.low.y) * k / cuts_across};
            add({{far, {at.x, most_extent}},
                 {{{at.x, all.low.y}, {at.x, all.high.y}}},
                 fmt::format("the line x = {:.1f}", in_mm(at.x))});
            add({{far, {most_extent, at.y}},
                 {{{all.low.x, at.y}, {all.high.x, at.y}}},
                 fmt::format("the line y = {:.1f}", in_mm(board_.shown(at).y))});
        }
        for (const BallGrid& grid : find_ball_grids(board_)) {
            Box box{board_.pads[grid.balls[0]].at, board_.pads[grid.balls[0]].at};
            for (const std::uint32_t ball : grid.balls) box = box.including(board_.pads[ball].at);
            // Through the outer balls, and just beyond them.
            for (const Box& ring : {box, box.grown(grid.pitch / 2)})
                add({ring,
                     segments_through(
                         {ring.low, {ring.high.x, ring.low.y}, ring.high, {ring.low.x, ring.high.y}, ring.low}),
                     "the rim of " + board_.pads[grid.balls[0]].part});
        }
    }

    /// On each open layer, falling.
    std::vector<std::int64_t> rooms_across(const Cut& cut) const {
        std::vector<std::int64_t> rooms;
        for_each_layer(board_.all_layers() & (~state_.stackup.planes() | state_.stackup.opened()), [&](int layer) {
            std::int64_t& room = rooms.emplace_back();
            for (const Segment& line : cut.lines) room += room_across(line, layer);
        });
        std::ranges::sort(rooms, std::greater{});
        return rooms;
    }

    /// Never less than there is.
    std::int64_t room_across(const Segment& line, int layer) const {
        const Nanometres samples =
            std::clamp<Nanometres>(std::llround(4 * line.length()) / (width_ + gap_ + 1), 1, most_samples);
        const double step = line.length() / static_cast<double>(samples);
        std::int64_t room = 0;
        double free = 0;
        for (Nanometres k = 0; k <= samples + 1; ++k) {
            const Vec at = line.at(static_cast<double>(k) / static_cast<double>(samples));
            const auto blocks = [&](const Obstacle& obstacle) {
                const bool is_solid = obstacle.sort == Obstacle::Sort::copper ||
                                      obstacle.sort == Obstacle::Sort::keepout ||
                                      obstacle.sort == Obstacle::Sort::wire_keepout;
                return is_solid && obstacle.layer == layer && gap_to(obstacle.figure, at, at) <= 0;
            };
            if (k <= samples && encloses(board_.area, at) && !state_.obstacles().any_fixed_near({at, at}, blocks))
                free += step;
            else if (free > 0)
                room += std::llround(std::exchange(free, 0) + step + static_cast<double>(gap_)) / (width_ + gap_ + 1);
        }
        return room;
    }

    const BoardState& state_;
    const Board& board_;
    std::vector<std::vector<Box>> pads_;  ///< by net, of those that count
    Nanometres width_ = most_extent;
    Nanometres gap_ = most_extent;
    std::vector<Cut> cuts_;
};

}  // namespace

Bottleneck find_bottleneck(const BoardState& state) { return CutFinder(state).find(); }

}  // namespace weft::pcb
