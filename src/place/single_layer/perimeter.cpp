#include "place/single_layer/perimeter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "place/floor/floor.h"
#include "place/score/trees.h"

namespace weft::placing {
namespace {

/// Tracks also pass under parts and between pins, so a wider gap than this mostly wastes the board.
constexpr int most_tracks = 4;
/// A site may be blocked, so this many more of the cheapest are tried on the real board.
constexpr int most_tried_sites = 5;

/// An upright stretch of the perimeter, measured from the corner where growth starts.
struct Segment {
    Nanometres x = 0;
    Nanometres low = 0;
    Nanometres high = 0;
    std::uint32_t part = no_part;  ///< that lies behind it
};

class Perimeter {
public:
    Perimeter(const Problem& problem, const PartLine& line, const Growth& growth)
        : problem_(problem),
          line_(line),
          growth_(growth),
          floor_(problem),
          segments_{{0, 0, size_of(problem.area).y}} {}

    const Layout& layout() const { return floor_.layout(); }

    bool add(std::uint32_t part) {
        std::optional<Move> best;
        double least = HUGE_VAL;
        int tried = 0;
        for (const Site& site : sites_for(part)) {
            if (best && ++tried > most_tried_sites) break;
            const std::optional<Stance> stance = floor_.nearest_free(site.move);
            if (!stance) continue;
            if (const double price = price_of({part, *stance}, site.segment); price < least) {
                least = price;
                best = Move{part, *stance};
            }
        }
        if (!best) return false;
        floor_.put(*best);
        advance(*best);
        predecessor_ = part;
        return true;
    }

private:
    struct Site {
        Move move;
        std::size_t segment;
        double price;
    };

    /// The cheapest first, with no regard to the outline and the parts that stay.
    std::vector<Site> sites_for(std::uint32_t part) const {
        std::vector<Site> sites;
        for (std::size_t k = 0; k < segments_.size(); ++k) {
            for (int turn = 0; turn < problem_.pieces[part].turns(); ++turn) {
                const Move move{part, against(k, part, turn)};
                sites.push_back({move, k, price_of(move, k)});
            }
        }
        std::ranges::stable_sort(sites, {}, &Site::price);
        return sites;
    }

    /// From the board's coordinates to those of the growth, and `to_board` back.
    Vec to_corner(Vec at) const { return mirrored(at - problem_.area.low); }
    Vec to_board(Vec at) const { return mirrored(at) + problem_.area.low; }
    Vec mirrored(Vec at) const {
        const Vec size = size_of(problem_.area);
        return {growth_.from_right ? size.x - at.x : at.x, growth_.from_top ? size.y - at.y : at.y};
    }

    Nanometres separation(std::uint32_t part, const Segment& segment) const {
        const int tracks = segment.part == no_part ? 0 : line_.tracks_between(part, segment.part);
        return growth_.pitch * (1 + std::min(tracks, most_tracks));
    }

    /// At the foot of a segment, and clear of any that juts out above it.
    Stance against(std::size_t first, std::uint32_t part, int turn) const {
        const Vec size = size_of(problem_.footing(part, turn).bounds);
        Vec low{0, segments_[first].low};
        if (first == 0 || segments_[first - 1].x > segments_[first].x)
            low.y += separation(part, first == 0 ? Segment{} : segments_[first - 1]);
        for (std::size_t k = first; k < segments_.size() && segments_[k].low < low.y + size.y; ++k)
            low.x = std::max(low.x, segments_[k].x + separation(part, segments_[k]));
        return problem_.centred(part, to_board(centre_of({low, low + size})), turn);
    }

    double price_of(const Move& move, std::size_t k) const {
        const Criteria& weight = growth_.criteria;
        const Segment& segment = segments_[k];
        const Vec centre = problem_.centre(move.part, move.stance);
        const Vec size = size_of(problem_.footing(move.part, move.stance.turn).bounds);
        const int open_ends = static_cast<int>(k > 0 && segments_[k - 1].x < segment.x) +
                              static_cast<int>(k + 1 < segments_.size() && segments_[k + 1].x < segment.x);
        const Vec previous = predecessor_ == no_part ? centre : problem_.centre(predecessor_, layout()[predecessor_]);
        return weight.abscissa * in_mm(to_corner(centre).x) + weight.ordinate * in_mm(to_corner(centre).y) +
               weight.openness * open_ends * std::sqrt(problem_.pieces[move.part].area) +
               weight.predecessor * in_mm(distance(centre, previous)) +
               weight.misfit * in_mm(std::min(std::abs(segment.high - segment.low - size.y), size.y)) +
               weight.ties * in_mm(ties_length(move));
    }

    Nanometres ties_length(const Move& move) const {
        Nanometres length = 0;
        for (const std::uint32_t tie : problem_.pieces[move.part].ties) {
            std::optional<Nanometres> least;
            for (const std::uint32_t own : problem_.ties[tie].pins) {
                if (problem_.pins[own].part != move.part) continue;
                const Vec at = move.stance.at + problem_.pins[own].offset[move.stance.turn];
                for (const std::uint32_t other : problem_.ties[tie].pins) {
                    if (!floor_.has(problem_.pins[other].part)) continue;
                    const Nanometres gap = distance(at, problem_.place_of(other, layout()));
                    least = std::min(gap, least.value_or(gap));
                }
            }
            length += least.value_or(0);
        }
        return length;
    }

    void advance(const Move& move) {
        const Box bounds = problem_.bounds(move.part, move.stance);
        const Box box = Box{to_corner(bounds.low), to_corner(bounds.low)}.including(to_corner(bounds.high));
        std::vector<Segment> next;
        const auto append = [&](const Segment& piece) {
            if (piece.low >= piece.high) return;
            if (!next.empty() && next.back().part == piece.part)
                next.back().high = piece.high;
            else
                next.push_back(piece);
        };
        for (const Segment& old : segments_) {
            const Nanometres low = std::clamp(box.low.y, old.low, old.high);
            const Nanometres high = old.x < box.high.x ? std::clamp(box.high.y, old.low, old.high) : low;
            append({old.x, old.low, low, old.part});
            append({box.high.x, low, high, move.part});
            append({old.x, high, old.high, old.part});
        }
        segments_ = std::move(next);
    }

    const Problem& problem_;
    const PartLine& line_;
    const Growth& growth_;
    Floor floor_;
    std::vector<Segment> segments_;  ///< upwards, with no gap
    std::uint32_t predecessor_ = no_part;
};

}  // namespace

std::optional<Layout> grow_perimeter(const Problem& problem, const PartLine& line, const Growth& growth) {
    Perimeter perimeter(problem, line, growth);
    for (const std::uint32_t part : line.parts())
        if (problem.pieces[part].moves() && !perimeter.add(part)) return std::nullopt;
    return perimeter.layout();
}

}  // namespace weft::placing
