#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "geom/body.h"
#include "io/kicad/board/items.h"

namespace weft::pcb::kicad {
namespace {

/// KiCad joins ends that are this near.
constexpr Nanometres joining_reach = 20'000;
/// A gap up to here is closed too, with a warning.
constexpr Nanometres mending_reach = 500'000;

double distance(Vec a, Vec b) { return std::hypot(a.x - b.x, a.y - b.y); }

std::string place(Vec at) { return fmt::format("({:g}, {:g})", in_mm(at.x), in_mm(-at.y)); }

std::string gap_of(const Edge& edge) {
    return fmt::format("the outline on Edge.Cuts is not closed: it ends at {} and {}", place(edge.line.front()),
                       place(edge.line.back()));
}

/// Joins edges end to end, the nearest first.
class Chains {
public:
    Chains(std::vector<Edge> edges, Nanometres reach) : edges_(std::move(edges)), reach_(reach) {
        for (std::size_t k = 0; k < edges_.size(); ++k)
            for (const Vec end : {edges_[k].line.front(), edges_[k].line.back()}) ends_.emplace(end, k);
    }

    /// Adds the chains that close to `rings`, and returns the others.
    std::vector<Edge> close(std::vector<Edge>& rings) && {
        std::vector<Edge> open;
        for (std::size_t k = 0; k < edges_.size(); ++k) {
            if (edges_[k].line.empty()) continue;
            Edge chain{take(k), edges_[k].node};
            bool is_ring = extend(chain.line);
            if (!is_ring) {
                std::reverse(chain.line.begin(), chain.line.end());
                is_ring = extend(chain.line);
            }
            (is_ring ? rings : open).push_back(std::move(chain));
        }
        return open;
    }

private:
    Line take(std::size_t edge) {
        Line line = std::exchange(edges_[edge].line, {});
        for (const Vec end : {line.front(), line.back()}) ends_.erase({end, edge});
        return line;
    }

    /// Returns whether the chain has closed.
    bool extend(Line& chain) {
        for (;;) {
            const Vec tip = chain.back();
            const double to_start = chain.size() > 2 ? distance(tip, chain.front()) : HUGE_VAL;
            double least = std::min(to_start, static_cast<double>(reach_) + 1);
            auto nearest = ends_.end();
            for (auto end = ends_.lower_bound({tip - Vec{reach_, reach_}, 0});
                 end != ends_.end() && end->first.x <= tip.x + reach_ && least > 0; ++end) {
                if (distance(tip, end->first) >= least) continue;
                least = distance(tip, end->first);
                nearest = end;
            }
            if (nearest == ends_.end()) return to_start <= static_cast<double>(reach_);
            const auto [joint, edge] = *nearest;
            Line next = take(edge);
            if (next.front() != joint) std::reverse(next.begin(), next.end());
            chain.insert(chain.end(), next.begin() + (joint == tip ? 1 : 0), next.end());
        }
    }

    std::vector<Edge> edges_;
    Nanometres reach_;
    std::set<std::pair<Vec, std::size_t>> ends_;
};

}  // namespace

std::vector<Edge> close_rings(const std::vector<Edge>& edges, std::vector<Edge>& rings) {
    std::vector<Edge> pieces;
    // An edge that is drawn twice would close on itself.
    std::set<std::set<Vec>> seen;
    for (const Edge& edge : edges)
        if (const auto [points, is_new] = seen.emplace(edge.line.begin(), edge.line.end());
            is_new && points->size() > 1)
            (edge.line.front() == edge.line.back() ? rings : pieces).push_back(edge);
    return Chains(std::move(pieces), joining_reach).close(rings);
}

std::vector<Line> read_outline(Reading& reading, const std::vector<Edge>& edges) {
    Source& source = reading.source;
    std::vector<Edge> rings;
    std::vector<Edge> pieces = close_rings(edges, rings);
    if (rings.empty() && pieces.empty()) source.fail(source.root(), "the board has no outline: Edge.Cuts is empty");
    if (!pieces.empty()) source.warn(*pieces[0].node, gap_of(pieces[0]));
    pieces = Chains(std::move(pieces), mending_reach).close(rings);

    Figure& area = reading.board.area = {{}, true, 0};
    for (Edge& ring : rings)
        if (Figure part = specctra::polygon(std::move(ring.line), 0); part.filled)
            area.rings.push_back(std::move(part.rings[0]));
    // What has closed may be only the cut-outs.
    const std::vector<Pad>& pads = reading.board.pads;
    const Box box = area.rings.empty() ? Box{} : area.box();
    const auto inside = std::count_if(pads.begin(), pads.end(), [&](const Pad& pad) {
        return box.meets({pad.at, pad.at});
    });
    if (!pieces.empty() && (area.rings.empty() || 2 * inside < std::ssize(pads)))
        source.fail(*pieces[0].node, gap_of(pieces[0]));
    if (area.rings.empty()) source.fail(*edges[0].node, "the board's outline encloses no area");

    if (const Body inside_edge(area);
        area.rings.size() > 1 && !pads.empty() &&
        std::ranges::none_of(pads, [&](const Pad& pad) { return inside_edge.encloses(pad.at); }) && inside > 0)
        source.warn(*edges[0].node,
                    "all pads lie in cut-outs of the outermost outline on Edge.Cuts; if that is a frame round the "
                    "boards, move it to another layer");

    std::vector<Line> loose;
    loose.reserve(pieces.size());
    for (Edge& piece : pieces) loose.push_back(std::move(piece.line));
    return loose;
}

}  // namespace weft::pcb::kicad
