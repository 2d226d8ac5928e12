#include "route/pcb/pairs/splitting.h"

#include <algorithm>
#include <optional>

#include "route/pcb/beside.h"
#include "route/pcb/obstacles.h"

namespace weft::pcb {
namespace {

/// In whole widths. A shorter stretch is not worth the bends that lead to it.
constexpr double shortest_stretch = 2;

/// The net's tracks in order from `start`, those on one layer as one.
std::vector<Track> in_order(const Wiring& wiring, NetId net, Vec start) {
    std::vector<Track> left;
    std::copy_if(wiring.tracks.begin(), wiring.tracks.end(), std::back_inserter(left),
                 [&](const Track& track) { return track.net == net; });
    std::vector<Track> ordered;
    while (!left.empty()) {
        for (Track& track : left)
            if (length_of(track.points.back() - start) < length_of(track.points.front() - start))
                std::reverse(track.points.begin(), track.points.end());
        const auto next = std::min_element(left.begin(), left.end(), [&](const Track& a, const Track& b) {
            return length_of(a.points.front() - start) < length_of(b.points.front() - start);
        });
        if (!ordered.empty() && ordered.back().layer == next->layer && next->points.front() == start)
            ordered.back().points.insert(ordered.back().points.end(), next->points.begin() + 1, next->points.end());
        else
            ordered.push_back(*next);
        start = next->points.back();
        left.erase(next);
    }
    return ordered;
}

class Splitter {
public:
    explicit Splitter(const Board& board) : board_(board), obstacles_(board) {}

    Wiring take() { return std::move(wiring_); }

    void split(const TrunkPlan& trunk, std::vector<Track> stretches) {
        const auto parting = static_cast<double>(twin_via_radius(board_, trunk.nets[0]));
        bool has_come_to_via = false;
        for (Track& stretch : stretches) {
            const Vec via = stretch.points.front();
            for (const bool is_at_via : {&stretch != &stretches.back(), &stretch != &stretches.front()}) {
                trim(stretch.points, is_at_via ? parting : 0, board_.resolution);
                std::reverse(stretch.points.begin(), stretch.points.end());
            }
            const std::size_t first = wiring_.tracks.size();
            const auto [has_start, has_end] = follow(trunk, stretch);
            if (has_come_to_via && has_start) change_layer(trunk, first, via);
            has_come_to_via = has_end;
        }
    }

private:
    bool fits(const Stroke& stroke) const { return obstacles_.allows(stroke) && !obstacles_.clashes(stroke); }

    /// Adds tracks two by two. Tells whether they reach its start, and its end.
    std::pair<bool, bool> follow(const TrunkPlan& trunk, const Track& wide) {
        std::pair reached{false, false};
        if (wide.points.size() < 2) return reached;
        const double offset = static_cast<double>(trunk.pitch) / 2;
        const std::array lines{beside(wide.points, offset, board_.resolution),
                               beside(wide.points, -offset, board_.resolution)};
        const auto stroke_at = [&](int side, std::size_t k) {
            return Stroke::wire(lines[side][k - 1], lines[side][k], trunk.width / 2, wide.layer, trunk.nets[side]);
        };
        const auto both_fit = [&](std::size_t k) {
            const std::array both{stroke_at(0, k), stroke_at(1, k)};
            const Heading heading = Heading::from(wide.points[k] - wide.points[k - 1]);
            return !obstacles_.are_too_near(both[0], both[1]) &&
                   std::all_of(both.begin(), both.end(),
                               [&](const Stroke& each) { return heading.along(each.b - each.a) > 0 && fits(each); });
        };
        for (std::size_t first = 0, last = 0; first + 1 < wide.points.size(); first = ++last) {
            double length = 0;
            for (; last + 1 < wide.points.size() && both_fit(last + 1); ++last) {
                for (const int side : {0, 1}) obstacles_.add(stroke_at(side, last + 1));
                length += length_of(wide.points[last + 1] - wide.points[last]);
            }
            if (length < shortest_stretch * static_cast<double>(trunk.whole_width())) continue;
            for (const int side : {0, 1})
                wiring_.tracks.push_back({trunk.nets[side],
                                          wide.layer,
                                          trunk.width,
                                          {lines[side].begin() + static_cast<std::ptrdiff_t>(first),
                                           lines[side].begin() + static_cast<std::ptrdiff_t>(last) + 1}});
            reached = {reached.first || first == 0, last + 1 == wide.points.size()};
        }
        return reached;
    }

    /// The corners from a track's end to the via, if they fit. They are drawn then.
    std::optional<std::vector<Vec>> lead(const Track& track, Vec end, Vec via) {
        for (const Vec corner : {dogleg_corner(via, end), dogleg_corner(end, via)}) {
            const Stroke first = Stroke::wire(end, corner, track.width / 2, track.layer, track.net);
            const Stroke second = Stroke::wire(corner, via, track.width / 2, track.layer, track.net);
            if (!fits(first) || !fits(second)) continue;
            obstacles_.add(first);
            obstacles_.add(second);
            return corner == end || corner == via ? std::vector{via} : std::vector{corner, via};
        }
        return std::nullopt;
    }

    /// Joins the two tracks before `after` to the two from there on, by vias on either side of `middle`.
    void change_layer(const TrunkPlan& trunk, std::size_t after, Vec middle) {
        std::vector<Track>& tracks = wiring_.tracks;
        const std::vector<Vec>& in = tracks[after - 2].points;
        const std::vector<Vec>& out = tracks[after].points;
        const Heading left = Heading::from(Heading::from(in.back() - in[in.size() - 2]).times(millimetre) +
                                           Heading::from(out[1] - out[0]).times(millimetre))
                                 .left();
        std::array<Via, 2> vias;
        for (const int side : {0, 1}) {
            const NetId net = trunk.nets[side];
            if (board_.rules_of(net).vias.empty()) return;
            vias[side] = {net, board_.rules_of(net).vias[0], {}};
            const auto offset =
                static_cast<double>(twin_via_radius(board_, net) - stroke_of(board_, vias[side]).radius);
            vias[side].at = snapped(middle + left.times(side == 0 ? offset : -offset), board_.resolution);
            if (!fits(stroke_of(board_, vias[side]))) return;
            obstacles_.add(stroke_of(board_, vias[side]));
        }
        std::array<std::optional<std::vector<Vec>>, 4> leads;
        for (std::size_t k = 0; k < leads.size(); ++k) {
            const Track& track = tracks[after - 2 + k];
            leads[k] = lead(track, k < 2 ? track.points.back() : track.points.front(), vias[k % 2].at);
            if (!leads[k]) return;
        }
        for (const std::size_t side : {0, 1}) {
            std::vector<Vec>& before = tracks[after - 2 + side].points;
            before.insert(before.end(), leads[side]->begin(), leads[side]->end());
            std::vector<Vec>& behind = tracks[after + side].points;
            behind.insert(behind.begin(), leads[2 + side]->rbegin(), leads[2 + side]->rend());
            wiring_.vias.push_back(vias[side]);
        }
    }

    const Board& board_;
    Obstacles obstacles_;
    Wiring wiring_;
};

}  // namespace

Wiring split_trunks(const Board& board, const std::vector<TrunkPlan>& trunks, const Wiring& wide) {
    Splitter splitter(board);
    for (std::size_t k = 0; k < trunks.size(); ++k)
        splitter.split(trunks[k], in_order(wide, static_cast<NetId>(board.nets.size() + k), trunks[k].ends[0].at));
    return splitter.take();
}

}  // namespace weft::pcb
