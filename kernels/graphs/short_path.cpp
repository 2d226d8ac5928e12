#include "kernels/graphs/short_path.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernels/random.h"

namespace weft {
namespace {

using Node = std::uint32_t;

constexpr int longest_shifted_stretch = 3;
/// Kicks lead out of local optima. More of them trade time for the last per cent of length.
constexpr std::size_t kicks_per_point = 20;
constexpr std::size_t most_kicks = 4000;
constexpr std::uint32_t longest_kicked_stretch = 30;

/// The path, closed to a ring by a hub that is at no distance from any point.
class Tour {
public:
    explicit Tour(std::span<const PlanePoint> points)
        : points_(points),
          hub_(static_cast<Node>(points.size())),
          order_(greedy_path(points)),
          place_(hub_ + 1),
          near_(neighbours_by(near_edges(points), hub_ + 1)),
          is_waiting_(hub_ + 1) {
        order_.push_back(hub_);
        for (Node k = 0; k <= hub_; ++k) place_[order_[k]] = k;
        for (Node a = 0; a < hub_; ++a) {
            near_[a].push_back(hub_);
            std::sort(near_[a].begin(), near_[a].end(),
                      [&](Node b, Node c) { return std::pair(distance(a, b), b) < std::pair(distance(a, c), c); });
            wake(a);
        }
    }

    void descend() {
        while (!waiting_.empty()) {
            const Node node = waiting_.back();
            waiting_.pop_back();
            is_waiting_[node] = false;
            for (const bool forwards : {true, false})
                if (try_exchange(node, forwards) || try_shift(node, forwards)) break;
        }
    }

    /// Swaps two stretches that follow each other, descends, and goes back if the path has grown.
    void kick(Random& random) {
        flips_.clear();
        growth_ = 0;
        const std::uint32_t longest = std::min(longest_kicked_stretch, (hub_ - 1) / 2);
        const std::size_t first = random.below(hub_ + 1);
        const std::size_t last = first + random.below(longest);
        const std::size_t target = last + 1 + random.below(longest);
        shift(at(first), at(last), at(target), true, false);
        descend();
        if (growth_ <= 0) return;
        for (; !flips_.empty(); flips_.pop_back()) {
            const auto [a, b, c] = flips_.back();
            flip(a, c, b);
        }
    }

    std::vector<Node> path() const {
        std::vector<Node> nodes(hub_);
        for (Node k = 0; k < hub_; ++k) nodes[k] = at(place_[hub_] + 1 + k);
        return nodes;
    }

private:
    /// Whole numbers, so that a gain is never an error of rounding.
    std::int64_t distance(Node a, Node b) const {
        if (a == hub_ || b == hub_) return 0;
        const double x = static_cast<double>(points_[a].x) - points_[b].x;
        const double y = static_cast<double>(points_[a].y) - points_[b].y;
        return static_cast<std::int64_t>(16 * std::sqrt(x * x + y * y));
    }

    Node at(std::size_t place) const { return order_[place % order_.size()]; }
    Node after(Node node, bool forwards) const { return at(place_[node] + (forwards ? 1 : hub_)); }

    void wake(Node node) {
        if (node == hub_ || is_waiting_[node]) return;
        is_waiting_[node] = true;
        waiting_.push_back(node);
    }

    /// Turns round the stretch from `b`, which is next to `a`, to `c`; or the rest of the ring, if that is shorter.
    void flip(Node a, Node b, Node c) {
        const std::size_t size = order_.size();
        if (after(a, true) != b) std::swap(b, c);
        std::size_t low = place_[b];
        std::size_t count = (place_[c] + size - low) % size + 1;
        if (2 * count > size) {
            low = (low + count) % size;
            count = size - count;
        }
        std::size_t high = (low + count + size - 1) % size;
        for (count /= 2; count > 0; --count) {
            std::swap(order_[low], order_[high]);
            place_[order_[low]] = static_cast<Node>(low);
            place_[order_[high]] = static_cast<Node>(high);
            low = low + 1 == size ? 0 : low + 1;
            high = (high == 0 ? size : high) - 1;
        }
    }

    std::int64_t exchange_cost(Node a, Node b, Node c, Node d) const {
        return distance(a, c) + distance(b, d) - distance(a, b) - distance(c, d);
    }

    /// Replaces the edges a-b and c-d, which point the same way, with a-c and b-d.
    void exchange(Node a, Node b, Node c, Node d) {
        growth_ += exchange_cost(a, b, c, d);
        flip(a, b, c);
        flips_.push_back({a, b, c});
        for (const Node node : {a, b, c, d}) wake(node);
    }

    /// Moves the stretch from `first` to `last` behind `target`.
    void shift(Node first, Node last, Node target, bool forwards, bool turned) {
        const Node before = after(first, !forwards);
        const Node behind = after(last, forwards);
        const Node beyond = after(target, forwards);
        exchange(before, first, target, beyond);
        exchange(before, target, behind, last);
        if (!turned) exchange(target, last, first, beyond);
    }

    bool try_exchange(Node a, bool forwards) {
        const Node b = after(a, forwards);
        for (const Node c : near_[a]) {
            if (distance(a, c) >= distance(a, b)) break;
            const Node d = after(c, forwards);
            if (exchange_cost(a, b, c, d) >= 0) continue;
            exchange(a, b, c, d);
            return true;
        }
        return false;
    }

    bool try_shift(Node first, bool forwards) {
        const Node before = after(first, !forwards);
        std::array<Node, longest_shifted_stretch + 1> fixed{};
        fixed.fill(before);
        Node last = before;
        for (int length = 1; length <= longest_shifted_stretch; ++length) {
            last = fixed[length] = after(last, forwards);
            const Node behind = after(last, forwards);
            const std::int64_t saved = distance(before, first) + distance(last, behind) - distance(before, behind);
            const auto is_free = [&](Node node) { return std::find(fixed.begin(), fixed.end(), node) == fixed.end(); };
            for (const Node near : near_[first]) {
                if (distance(first, near) >= saved) break;
                for (const bool turned : {false, true}) {
                    const Node far = after(near, forwards != turned);
                    if (!is_free(near) || !is_free(far) ||
                        distance(near, first) + distance(last, far) - distance(near, far) >= saved)
                        continue;
                    shift(first, last, turned ? far : near, forwards, turned);
                    return true;
                }
            }
        }
        return false;
    }

    std::span<const PlanePoint> points_;
    Node hub_;
    std::vector<Node> order_;
    std::vector<Node> place_;
    std::vector<std::vector<Node>> near_;  ///< the nearest first
    std::vector<bool> is_waiting_;
    std::vector<Node> waiting_;
    std::vector<std::array<Node, 3>> flips_;  ///< since the last kick
    std::int64_t growth_ = 0;                 ///< likewise
};

}  // namespace

std::vector<std::uint32_t> short_path(std::span<const PlanePoint> points) {
    if (points.size() < 3) {
        std::vector<Node> order(points.size());
        std::iota(order.begin(), order.end(), 0U);
        return order;
    }
    Tour tour(points);
    tour.descend();
    Random random(points.size());
    for (std::size_t left = std::min(most_kicks, kicks_per_point * points.size()); left > 0; --left) tour.kick(random);
    return tour.path();
}

}  // namespace weft
