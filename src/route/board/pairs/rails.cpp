#include "route/board/pairs/rails.h"

#include "route/board/pairs/beside.h"
#include "route/board/search/forest.h"

namespace weft::pcb {
namespace {

using Polyline = std::vector<Vec>;

/// In the pair's pitch. A shorter stretch is not worth its two leads.
constexpr double least_rail = 1.5;
/// Likewise, beyond what the wires need to come together from their pads.
constexpr double room_at_pads = 0.8;
/// Of the angle at which a pad may lie off the end of the rails, and in half pitches how far those give way for that.
constexpr double least_cosine = 0.45;
constexpr int most_steps_back = 8;
/// Wires that cross without changing layers need two more vias.
constexpr double crossing_on_one_layer = 8;

/// A stretch of the guide that is wide enough for both wires.
struct WideStretch {
    int layer = 0;
    Polyline middle;
    std::array<bool, 2> meets_via{};  ///< at its start and its end
    bool is_first_on_left = false;
};

/// On the inside of two near bends the line runs backwards, and its neighbours meet instead.
Polyline without_loops(Polyline line, const Polyline& middle, Nanometres resolution) {
    for (std::size_t k = line.size() - 1; k-- > 2;) {
        if (k + 1 >= line.size() || dot(line[k] - line[k - 1], middle[k] - middle[k - 1]) > 0) continue;
        const Heading in = Heading::from(middle[k - 1] - middle[k - 2]);
        const Heading across = Heading::from(middle[k + 1] - middle[k]).left();
        const double approach = in.x * across.x + in.y * across.y;
        if (std::abs(approach) > 0.3)
            line[k] = line[k - 1] =
                snapped(line[k - 1] + in.times(across.along(line[k] - line[k - 1]) / approach), resolution);
    }
    line.erase(std::unique(line.begin(), line.end()), line.end());
    return line;
}

class RailLayer {
public:
    RailLayer(const Judge& judge, const Job& job)
        : judge_(judge), state_(judge.state), board_(state_.board()), pair_(board_.pairs[job.pair]), ends_(*job.ends) {}

    std::vector<Rails> lay(const Tree& guide, double more_room) {
        find_stretches(guide);
        for (WideStretch& stretch : stretches_)
            shorten(stretch, room_at(stretch, 0) + more_room, room_at(stretch, 1) + more_room);
        std::erase_if(stretches_,
                      [&](const WideStretch& stretch) { return is_too_short(stretch.middle, stretch.layer); });
        choose_sides();
        for (const WideStretch& stretch : stretches_) add_legal_parts(stretch, stretch.middle);
        return std::move(rails_);
    }

private:
    Nanometres width(int net, int layer) const { return (board_.width(pair_.nets[net], layer) + 1) / 2 * 2; }
    /// From middle to middle of the two wires. The rounding of their corners must not take them below their clearance.
    double pitch(int layer) const {
        const Nanometres clearance = board_.clearance(pair_.nets[0], Copper::wire, pair_.nets[1], Copper::wire, layer);
        const Nanometres gap = pair_.gap_on(layer);
        return static_cast<double>(width(0, layer) + width(1, layer)) / 2 +
               static_cast<double>(std::clamp(clearance + 4 * board_.resolution, gap, gap + 4 * board_.resolution));
    }
    bool is_too_short(const Polyline& line, int layer) const { return path_length(line) < least_rail * pitch(layer); }
    double via_room() const {
        if (judge_.task.kit->vias.size() < 2) return 0;
        const Stroke& via = judge_.task.kit->vias[1].like;
        return static_cast<double>(via.radius + state_.obstacles().rules().around(via, via));
    }

    void find_stretches(const Tree& guide) {
        Forest forest(guide);
        std::vector<Edge> edges;
        for (std::uint32_t vertex = 0, last = forest.link_count(); vertex != 1;) {
            const std::uint32_t link =
                *std::ranges::find_if(forest.links_at(vertex), [&](std::uint32_t each) { return each != last; });
            const auto [a, b] = forest.ends_of(last = link);
            if (link < guide.edges.size())
                edges.push_back({forest.node_of(vertex), forest.node_of(a == vertex ? b : a), guide.edges[link].size});
            vertex = a == vertex ? b : a;
        }
        const auto is_wide = [&](const Edge& edge) {
            return !edge.is_via() && edge.size < guide.task->kit->wide_wires;
        };
        for (auto first = edges.begin(); (first = std::find_if(first, edges.end(), is_wide)) != edges.end();) {
            const auto end = std::find_if_not(first, edges.end(), is_wide);
            stretches_.push_back(
                {first->a.layer,
                 line_along({first, end}),
                 {first != edges.begin() && std::prev(first)->is_via(), end != edges.end() && end->is_via()}});
            first = end;
        }
    }

    /// Where the lattice bends round key lines, the line goes straight on if it can.
    Polyline line_along(std::span<const Edge> edges) const {
        const int layer = edges[0].a.layer;
        const auto place = [&](const Node& node) { return state_.tiles().place(node); };
        const auto way_of = [](const Edge& edge) { return edge.b.steps() - edge.a.steps(); };
        Polyline line{place(edges[0].a)};
        for (std::size_t first = 0, end = 0; first < edges.size(); first = end) {
            while (end < edges.size() && way_of(edges[end]) == way_of(edges[first])) ++end;
            const Stroke straight =
                judge_.wire(line.back(), place(edges[end - 1].b), judge_.task.kit->wires[0].radii[layer], layer);
            const bool is_clear = judge_.allows(straight) && !judge_.clashes_with_others(straight);
            for (std::size_t k = first; k < end; ++k) {
                const Vec at = place(edges[k].b);
                const bool bends = k + 1 < end && side_of({line.back(), at}, place(edges[k + 1].b)) != 0;
                if ((k + 1 == end || (bends && !is_clear)) && at != line.back()) line.push_back(at);
            }
        }
        return line;
    }

    double room_at(const WideStretch& stretch, int end) const {
        if (stretch.meets_via[end]) return via_room();
        const Vec at = end == 0 ? stretch.middle.front() : stretch.middle.back();
        const std::array<Vec, 2>& pads = ends_[end].places;
        const double spread = (length_of(pads[0] - pads[1]) - pitch(stretch.layer)) / 2;
        const double step = pitch(stretch.layer) / 2;
        const double least = std::max(
            step, spread + pitch(stretch.layer) * room_at_pads - length_of(at - Box{pads[0], pads[1]}.middle()));
        if (&stretch != (end == 0 ? &stretches_.front() : &stretches_.back())) return least;
        // A lead to a pad that the rails have passed would have to double back.
        Polyline line = stretch.middle;
        if (end == 0) std::ranges::reverse(line);
        for (int steps = 0; steps <= most_steps_back; ++steps) {
            const Polyline kept = part_of(line, 0, path_length(line) - least - steps * step, board_.resolution);
            if (kept.size() < 2) break;
            const Heading ahead = Heading::from(kept.back() - kept[kept.size() - 2]);
            if (std::ranges::all_of(pads, [&](Vec pad) {
                    return ahead.along(pad - kept.back()) > least_cosine * length_of(pad - kept.back());
                }))
                return least + steps * step;
        }
        return least;
    }

    void shorten(WideStretch& stretch, double at_start, double at_end) const {
        stretch.middle = part_of(stretch.middle, at_start, path_length(stretch.middle) - at_end, board_.resolution);
    }

    std::array<Polyline, 2> lines_beside(const WideStretch& stretch, const Polyline& middle,
                                         bool is_first_on_left) const {
        const double offset = pitch(stretch.layer) / (is_first_on_left ? 2 : -2);
        return {without_loops(beside(middle, offset, board_.resolution), middle, board_.resolution),
                without_loops(beside(middle, -offset, board_.resolution), middle, board_.resolution)};
    }

    /// So that the leads cross as seldom as they can, and then where they change layers anyway.
    void choose_sides() {
        struct Choice {
            double cost = 0;
            std::array<Vec, 2> places;
            std::vector<bool> sides{};
            std::vector<bool> crossings{};
        };
        const auto layers_at = [&](int end) {
            LayerSet layers = 0;
            for (const Access& way : ends_[end].islands[0].accesses) layers |= only_layer(way.node.layer);
            return layers;
        };
        const auto best_way = [&](const std::vector<Choice>& from, std::array<Vec, 2> to, bool changes_layer) {
            std::vector<Choice> ways = from;
            for (Choice& way : ways) {
                const Segment first{way.places[0], to[0]};
                const Segment second{way.places[1], to[1]};
                way.crossings.push_back(cross(first, second));
                way.cost += first.length() + second.length() +
                            (way.crossings.back() ? via_room() * (changes_layer ? 2 : 2 * crossing_on_one_layer) : 0);
            }
            return std::ranges::min(ways, {}, &Choice::cost);
        };
        std::vector<Choice> choices{{0, ends_[0].places}};
        LayerSet layers = layers_at(0);
        for (const WideStretch& stretch : stretches_) {
            std::vector<Choice> next;
            for (const bool side : {false, true}) {
                const std::array<Polyline, 2> lines = lines_beside(stretch, stretch.middle, side);
                Choice& choice = next.emplace_back(
                    best_way(choices, {lines[0].front(), lines[1].front()}, !has_layer(layers, stretch.layer)));
                choice.places = {lines[0].back(), lines[1].back()};
                choice.sides.push_back(side);
            }
            choices = std::move(next);
            layers = only_layer(stretch.layer);
        }
        const Choice best = best_way(choices, ends_[1].places, (layers & layers_at(1)) == 0);
        for (std::size_t k = 0; k < stretches_.size(); ++k) {
            stretches_[k].is_first_on_left = best.sides[k];
            shorten(stretches_[k], best.crossings[k] ? 1.5 * via_room() : 0,
                    best.crossings[k + 1] ? 1.5 * via_room() : 0);
        }
    }

    Rails rails_along(const WideStretch& stretch, const Polyline& middle) const {
        const std::array<Polyline, 2> lines = lines_beside(stretch, middle, stretch.is_first_on_left);
        return {Track{pair_.nets[0], stretch.layer, width(0, stretch.layer), lines[0]},
                Track{pair_.nets[1], stretch.layer, width(1, stretch.layer), lines[1]}};
    }

    /// Whether a lead can go straight on from each end as far as the lattice.
    bool has_ways_on(const Track& rail) const {
        const std::vector<Vec>& points = rail.points;
        return points.size() > 1 &&
               std::ranges::all_of(
                   std::array{Segment{points[1], points[0]}, Segment{points[points.size() - 2], points.back()}},
                   [&](const Segment& last) {
                       const Vec on =
                           last.to +
                           Heading::from(last.to - last.from).times(static_cast<double>(state_.lattice().pitch()));
                       return state_.obstacles().allows(
                           Stroke::wire(last.to, on, rail.width / 2, rail.layer, rail.net));
                   });
    }

    bool is_legal(const Rails& rails) const {
        if (!std::ranges::all_of(rails, [&](const Track& rail) { return has_ways_on(rail); })) return false;
        const Obstacles& obstacles = state_.obstacles();
        const std::vector<Stroke> first = strokes_of(board_, {{rails[0]}, {}});
        const std::vector<Stroke> second = strokes_of(board_, {{rails[1]}, {}});
        const auto is_allowed = [&](const Stroke& stroke) { return obstacles.allows(stroke); };
        return std::ranges::all_of(first, is_allowed) && std::ranges::all_of(second, is_allowed) &&
               std::ranges::none_of(first, [&](const Stroke& one) {
                   const Box near = one.box().grown(obstacles.most_room());
                   return std::ranges::any_of(second, [&](const Stroke& other) {
                       return near.meets(other.box()) && obstacles.are_too_near(one, other);
                   });
               });
    }

    void add_legal_parts(const WideStretch& stretch, Polyline middle) {
        const double step = pitch(stretch.layer) / 2;
        while (!is_too_short(middle, stretch.layer)) {
            const double length = path_length(middle);
            const auto is_legal_to = [&](double end) {
                const Polyline part = part_of(middle, 0, end, board_.resolution);
                return part.size() < 2 || is_legal(rails_along(stretch, part));
            };
            if (is_legal_to(length)) return rails_.push_back(rails_along(stretch, middle));
            double good = 0;
            for (double bad = length; bad - good > step / 2;)
                (is_legal_to((good + bad) / 2) ? good : bad) = (good + bad) / 2;
            const Polyline head = part_of(middle, 0, good - step, board_.resolution);
            const bool is_kept =
                good > step && !is_too_short(head, stretch.layer) && is_legal(rails_along(stretch, head));
            if (is_kept) rails_.push_back(rails_along(stretch, head));
            middle = part_of(middle, good + (is_kept ? 3 : 1) * step, length, board_.resolution);
        }
    }

    const Judge& judge_;
    const BoardState& state_;
    const Board& board_;
    const DifferentialPair& pair_;
    const std::array<PairEnd, 2>& ends_;
    std::vector<WideStretch> stretches_;
    std::vector<Rails> rails_;
};

}  // namespace

std::vector<Rails> lay_rails(const Judge& judge, const Job& job, const Tree& guide, double more_room) {
    return guide.open > 0 ? std::vector<Rails>{} : RailLayer(judge, job).lay(guide, more_room);
}

}  // namespace weft::pcb
