#include "route/board/rework/shove.h"

#include <deque>
#include <numbers>

namespace weft::pcb {
namespace {

using Path = std::vector<Vec>;
using Strokes = std::vector<Stroke>;

/// Wires that push each other back and forth are given up after so many pushes.
constexpr int most_pushes = 200;
constexpr int most_passes = 3;
/// A via is sought a place in steps of a quarter of its line's width, up to so many.
constexpr int most_via_steps = 60;
constexpr int most_via_tries = 16;

double leftness(Vec from, Vec to, Vec at) {
    return dot({from.y - to.y, to.x - from.x}, at - from) / length_of(to - from);
}

/// A convex ring, anticlockwise, that the middle of a line must keep out of.
class Hull {
public:
    Hull(const Obstacles& design, const Stroke& pusher, const Stroke& pushed)
        : resolution_(design.board().resolution), leeway_(static_cast<double>(resolution_ + 2)) {
        const Nanometres reach = pusher.radius + pushed.radius + design.rules().between(pusher, pushed) +
                                 design.board().scaled(200) + 4 * resolution_;
        const Nanometres side = design.board().angles == Angles::right
                                    ? reach
                                    : std::llround(static_cast<double>(reach) * (std::numbers::sqrt2 - 1));
        for (const Vec end : {pusher.a, pusher.b})
            for (const int x : {-1, 1})
                for (const int y : {-1, 1})
                    ring_.insert(ring_.end(), {snapped(end + Vec{x * reach, y * side}, resolution_),
                                               snapped(end + Vec{x * side, y * reach}, resolution_)});
        ring_ = convex_hull(std::move(ring_));
    }

    bool holds(Vec at) const {
        for (std::size_t k = 0; k < ring_.size(); ++k)
            if (leftness(ring_[k], corner(k + 1), at) <= leeway_) return false;
        return true;
    }

    /// From where the path first enters to where it last leaves, it follows the ring instead.
    Path led_round(const Path& path, bool is_anticlockwise) const {
        std::optional<Crossing> in;
        std::optional<Crossing> out;
        for (std::size_t k = 0; k + 1 < path.size(); ++k)
            if (const auto both = crossings_of({path[k], path[k + 1]}, k)) {
                in = in.value_or((*both)[0]);
                out = (*both)[1];
            }
        if (!in || !out) return path;
        Path led(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(in->piece + 1));
        led.push_back(in->at);
        const std::size_t count = ring_.size();
        for (std::size_t side = in->side; side != out->side; side = (side + (is_anticlockwise ? 1 : count - 1)) % count)
            led.push_back(corner(side + (is_anticlockwise ? 1 : 0)));
        led.push_back(out->at);
        led.insert(led.end(), path.begin() + static_cast<std::ptrdiff_t>(out->piece + 1), path.end());
        return plain_path(led);
    }

private:
    struct Crossing {
        std::size_t piece;
        std::size_t side;
        Vec at;
    };

    Vec corner(std::size_t k) const { return ring_[k % ring_.size()]; }

    std::optional<std::array<Crossing, 2>> crossings_of(const Segment& line, std::size_t piece) const {
        std::array shares{-HUGE_VAL, HUGE_VAL};
        std::array<std::size_t, 2> sides{};
        for (std::size_t k = 0; k < ring_.size(); ++k) {
            const double from = leftness(ring_[k], corner(k + 1), line.from);
            const double to = leftness(ring_[k], corner(k + 1), line.to);
            if (from <= leeway_ && to <= leeway_) return std::nullopt;
            if (std::abs(from - to) <= leeway_) continue;
            const double share = from / (from - to);
            const std::size_t end = from < to ? 0 : 1;
            if (end == 0 ? share > shares[0] : share < shares[1])
                std::tie(shares[end], sides[end]) = std::pair(share, k);
        }
        shares = {std::max(shares[0], 0.0), std::min(shares[1], 1.0)};
        if (shares[0] >= shares[1] || !holds(line.at((shares[0] + shares[1]) / 2))) return std::nullopt;
        return std::array{Crossing{piece, sides[0], snapped(line.at(shares[0]), resolution_)},
                          Crossing{piece, sides[1], snapped(line.at(shares[1]), resolution_)}};
    }

    Nanometres resolution_;
    double leeway_;
    Path ring_;
};

class Shover {
public:
    explicit Shover(Skein& skein) : skein_(skein) {
        for (const Skein::Line& line : skein.lines) first_paths_.push_back(line.track.points);
        for (std::size_t item = 0; item < count(); ++item) {
            strokes_.push_back(strokes_of(item));
            if (has_moved(item)) waiting_.push_back(item);
        }
    }

    bool run() {
        for (int pushes = 0; !waiting_.empty();) {
            const std::size_t pusher = waiting_.front();
            const std::optional<std::size_t> other = first_rival(strokes_[pusher], pusher);
            if (!other) {
                waiting_.pop_front();
                continue;
            }
            // A line that has followed its via may itself run into what is fixed.
            const auto [first, second] = is_fixed(*other) ? std::pair(*other, pusher) : std::pair(pusher, *other);
            if (++pushes > most_pushes || is_fixed(second) || !push(second, Strokes(strokes_[first]))) return false;
        }
        for (std::size_t line = 0; line < skein_.lines.size(); ++line)
            if (has_moved(line) && !is_fixed(line)) smooth(line);
        return true;
    }

private:
    // Items are the lines, and then the joints.
    std::size_t count() const { return skein_.lines.size() + skein_.joints.size(); }
    bool is_line(std::size_t item) const { return item < skein_.lines.size(); }
    const Skein::Joint& joint(std::size_t item) const { return skein_.joints[item - skein_.lines.size()]; }
    bool is_fixed(std::size_t item) const { return is_line(item) ? skein_.lines[item].is_fixed : joint(item).is_fixed; }
    bool has_moved(std::size_t item) const {
        return is_line(item) ? skein_.lines[item].has_moved : joint(item).has_moved;
    }
    Strokes strokes_of(std::size_t item) const {
        return is_line(item) ? skein_.strokes_of(skein_.lines[item].track) : skein_.strokes_of(joint(item));
    }

    /// Vias first, as their lines follow them.
    std::optional<std::size_t> first_rival(const Strokes& strokes, std::size_t own) const {
        for (std::size_t item = count(); item-- > 0;)
            if (item != own && skein_.clash(strokes, strokes_[item])) return item;
        return std::nullopt;
    }

    void note_move(std::size_t item) {
        strokes_[item] = strokes_of(item);
        waiting_.push_back(item);
    }

    std::vector<Hull> hulls_for(const Stroke& pushed, const Strokes& pusher) const {
        std::vector<Hull> hulls;
        for (const Stroke& stroke : pusher)
            if ((stroke.layers & pushed.layers) != 0 && stroke.net != pushed.net)
                hulls.emplace_back(skein_.design(), stroke, pushed);
        return hulls;
    }

    static bool is_in_any(const std::vector<Hull>& hulls, Vec at) {
        return std::ranges::any_of(hulls, [&](const Hull& hull) { return hull.holds(at); });
    }

    bool push(std::size_t item, const Strokes& pusher) {
        if (!is_line(item)) return push_joint(item - skein_.lines.size(), pusher);
        Skein::Line& line = skein_.lines[item];
        const std::vector<Hull> hulls = hulls_for(strokes_[item][0], pusher);
        for (const int end : {0, 1})
            if (is_in_any(hulls, end == 0 ? line.track.points.front() : line.track.points.back()))
                return !skein_.joints[line.joints[end]].is_fixed && push_joint(line.joints[end], pusher);
        std::optional<Track> best;
        for (const bool is_anticlockwise : {true, false}) {
            Track track = line.track;
            for (int pass = 0; pass < most_passes && skein_.clash(skein_.strokes_of(track), pusher); ++pass)
                for (const Hull& hull : hulls) track.points = hull.led_round(track.points, is_anticlockwise);
            Strokes fresh = skein_.strokes_of(track);
            if (skein_.clash(fresh, pusher) || (best && path_length(best->points) <= path_length(track.points)))
                continue;
            std::erase_if(fresh, [&](const Stroke& stroke) { return std::ranges::count(strokes_[item], stroke) > 0; });
            if (!skein_.is_barred(fresh)) best = std::move(track);
        }
        if (!best) return false;
        line.track = std::move(*best);
        line.has_moved = true;
        note_move(item);
        return true;
    }

    /// By the design, in what is new of it.
    bool is_allowed(std::size_t line) const {
        return std::ranges::all_of(strokes_of(line), [&](const Stroke& stroke) {
            return std::ranges::count(strokes_[line], stroke) > 0 || skein_.design().allows(stroke);
        });
    }

    /// To the nearest place along one of eight headings where it is free of the pusher and of all that is fixed.
    bool push_joint(std::size_t number, const Strokes& pusher) {
        const Board& board = skein_.design().board();
        std::vector<std::size_t> lines;
        std::vector<Hull> hulls;
        for (std::size_t k = 0; k < skein_.lines.size(); ++k)
            if (std::ranges::count(skein_.lines[k].joints, number) > 0) {
                if (skein_.lines[k].is_fixed) return false;
                lines.push_back(k);
                std::ranges::move(hulls_for(strokes_[k][0], pusher), std::back_inserter(hulls));
            }
        const Skein::Joint old = skein_.joints[number];
        const Nanometres step = std::max(board.width(old.net, any_layer) / 4, board.resolution);
        int tries = 0;
        for (int steps = 1; steps <= most_via_steps; ++steps)
            for (const Vec heading : {Vec{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
                const Nanometres length = heading.x * heading.y == 0 ? steps * step : steps * step * 3 / 4;
                Skein::Joint moved = old;
                moved.at = snapped(old.at + Vec{heading.x * length, heading.y * length}, board.resolution);
                const Strokes via = skein_.strokes_of(moved);
                if (is_in_any(hulls, moved.at) || skein_.clash(via, pusher) || skein_.is_barred(via)) continue;
                std::vector<Skein::Line> before;
                before.reserve(lines.size());
                for (const std::size_t line : lines) before.push_back(skein_.lines[line]);
                skein_.move_joint(number, moved.at);
                if (!std::ranges::all_of(lines, [&](std::size_t line) { return is_allowed(line); }) &&
                    ++tries < most_via_tries) {
                    for (std::size_t k = 0; k < lines.size(); ++k) skein_.lines[lines[k]] = before[k];
                    skein_.joints[number] = old;
                    continue;
                }
                note_move(skein_.lines.size() + number);
                for (const std::size_t line : lines) note_move(line);
                return true;
            }
        return false;
    }

    /// Cuts the corners of the stretch that has changed. The rest may be a meander.
    void smooth(std::size_t line) {
        Track& track = skein_.lines[line].track;
        const Path& old = first_paths_[line];
        const auto first = std::ranges::mismatch(track.points, old).in1 - track.points.begin();
        const auto kept = std::mismatch(track.points.rbegin(), track.points.rend(), old.rbegin(), old.rend()).first -
                          track.points.rbegin();
        for (std::ptrdiff_t from = std::max<std::ptrdiff_t>(first - 1, 0); from < std::ssize(track.points); ++from)
            for (std::ptrdiff_t to = std::ssize(track.points) - std::max<std::ptrdiff_t>(kept, 1); to > from + 2; --to)
                if (cut_short(line, from, to)) break;
        strokes_[line] = strokes_of(line);
    }

    bool cut_short(std::size_t line, std::ptrdiff_t from, std::ptrdiff_t to) {
        Path& points = skein_.lines[line].track.points;
        Track leg = skein_.lines[line].track;
        for (const Path& way : doglegs(skein_.design().board(), points[from], points[to])) {
            leg.points = way;
            const Strokes strokes = skein_.strokes_of(leg);
            if (first_rival(strokes, line) || skein_.is_barred(strokes)) continue;
            points.insert(points.erase(points.begin() + from, points.begin() + to + 1), way.begin(), way.end());
            points = plain_path(points);
            return true;
        }
        return false;
    }

    Skein& skein_;
    std::vector<Path> first_paths_;
    std::vector<Strokes> strokes_;  ///< by item
    std::deque<std::size_t> waiting_;
};

}  // namespace

bool shove(Skein& skein) { return Shover(skein).run(); }

}  // namespace weft::pcb
