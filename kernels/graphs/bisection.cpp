#include "kernels/graphs/bisection.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

namespace weft {
namespace {

/// Later passes gain next to nothing.
constexpr int most_passes = 6;

class Bisection {
public:
    Bisection(std::vector<std::uint8_t>& sides, std::span<const Hyperedge> edges, std::span<const double> weights,
              double slack)
        : sides_(sides),
          edges_(edges),
          weights_(weights),
          slack_(slack),
          edges_of_(sides.size()),
          gains_(sides.size()) {
        for (std::uint32_t k = 0; k < edges.size(); ++k) {
            ends_.push_back({edges[k].is_pinned[0], edges[k].is_pinned[1]});
            for (const std::uint32_t node : edges[k].nodes) {
                edges_of_[node].push_back(k);
                ++ends_[k][sides[node]];
            }
        }
    }

    std::size_t cut() const {
        return std::ranges::count_if(ends_, [](const auto& ends) { return ends[0] > 0 && ends[1] > 0; });
    }

    /// Returns whether the cut fell.
    bool pass() {
        for (std::uint32_t node = 0; node < sides_.size(); ++node) enqueue(node);
        std::vector<std::uint32_t> moved;
        int gained = 0;
        int most = 0;
        std::size_t kept = 0;
        while (const std::optional<std::uint32_t> node = next_node()) {
            gained += gains_[*node];
            dequeue(*node);
            flip(*node);
            for (const std::uint32_t edge : edges_of_[*node])
                for (const std::uint32_t other : edges_[edge].nodes)
                    if (dequeue(other)) enqueue(other);
            moved.push_back(*node);
            if (gained > most && std::abs(shift_) <= slack_) std::tie(most, kept) = std::pair(gained, moved.size());
        }
        for (; moved.size() > kept; moved.pop_back()) flip(moved.back());
        waiting_ = {};
        return most > 0;
    }

private:
    void enqueue(std::uint32_t node) {
        int& gain = gains_[node] = 0;
        for (const std::uint32_t edge : edges_of_[node])
            gain += (ends_[edge][1 - sides_[node]] > 0 ? 1 : 0) - (ends_[edge][sides_[node]] > 1 ? 1 : 0);
        waiting_[sides_[node]].emplace(-gain, node);
    }
    bool dequeue(std::uint32_t node) { return waiting_[sides_[node]].erase({-gains_[node], node}) != 0; }

    /// Out of balance, only the heavy side may give: two such moves are Kernighan and Lin's exchange.
    std::optional<std::uint32_t> next_node() const {
        const bool may_give[]{!waiting_[0].empty() && shift_ <= slack_, !waiting_[1].empty() && shift_ >= -slack_};
        if (!may_give[0] && !may_give[1]) return std::nullopt;
        const bool takes_second = !may_give[0] || (may_give[1] && *waiting_[1].begin() < *waiting_[0].begin());
        return waiting_[takes_second ? 1 : 0].begin()->second;
    }

    void flip(std::uint32_t node) {
        for (const std::uint32_t edge : edges_of_[node]) {
            --ends_[edge][sides_[node]];
            ++ends_[edge][1 - sides_[node]];
        }
        shift_ += sides_[node] == 0 ? weights_[node] : -weights_[node];
        sides_[node] ^= 1U;
    }

    std::vector<std::uint8_t>& sides_;
    std::span<const Hyperedge> edges_;
    std::span<const double> weights_;
    double slack_;
    double shift_ = 0;  ///< the weight that side 1 has gained
    std::vector<std::vector<std::uint32_t>> edges_of_;
    std::vector<std::array<int, 2>> ends_;
    std::vector<int> gains_;
    std::array<std::set<std::pair<int, std::uint32_t>>, 2> waiting_;
};

}  // namespace

std::size_t improve_bisection(std::vector<std::uint8_t>& sides, std::span<const Hyperedge> edges,
                              std::span<const double> weights, double slack) {
    Bisection bisection(sides, edges, weights, slack);
    for (int pass = 0; pass < most_passes && bisection.pass();) ++pass;
    return bisection.cut();
}

}  // namespace weft
