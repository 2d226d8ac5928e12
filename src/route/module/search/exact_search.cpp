#include "route/module/search/exact_search.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <unordered_set>

#include "kernels/arrays/bucket_queue.h"
#include "kernels/random.h"

namespace weft {
namespace {

// Opposite moves differ in their last bit, and `move / 2` is the axis.
constexpr std::array<Point, 6> moves{{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}};
constexpr int no_move = 6;
constexpr std::size_t most_watched_points = 32;

struct State {
    Point at;
    int last_move = no_move;
    std::uint32_t watched_points_used = 0;

    friend bool operator==(const State&, const State&) = default;
};

struct StateHash {
    std::size_t operator()(const State& state) const {
        const std::uint64_t place = (std::uint64_t{1} * state.at.x << 32U) + (std::uint64_t{1} * state.at.y << 14U) +
                                    std::uint64_t{8} * state.at.z + state.last_move;
        return scramble(place + scramble(state.watched_points_used));
    }
};

struct Step {
    State state;
    int cost = 0;
    int parent = -1;
};

bool is_via(int move) { return move / 2 == 2; }
bool is_cross(int move, int layer) { return move / 2 == 1 - layer % 2; }

/// The rules for two moves in a row. A run can make no more than two cross edges under these.
bool may_follow(const State& state, int move) {
    if (state.last_move == no_move) return !is_via(move);
    if (move == (state.last_move ^ 1)) return false;
    if (state.at.x % 2 == 0 && state.at.y % 2 == 0) return is_via(move) || is_via(state.last_move);
    return !is_via(move) && !(is_cross(move, state.at.z) && is_cross(state.last_move, state.at.z));
}

/// The cheapest walk that uses no watched point twice. Each state that it settles is taken from `budget`.
std::vector<Point> cheapest_walk(const ExactRequest& request, const std::vector<Point>& watched, std::size_t& budget) {
    const auto site_of = [](Point point) { return Site{point.x, point.y}; };
    BucketQueue<Step> queue;
    const auto offer = [&](const Step& step) {
        queue.push(step.cost + distance(site_of(step.state.at), request.to), step);
    };
    for (int z = request.top_layer; z <= request.bottom_layer; ++z)
        if (const Point start{request.from.x, request.from.y, z}; request.is_free(start)) offer({{start}});

    std::vector<Step> settled;
    std::unordered_set<State, StateHash> seen;
    while (!queue.empty() && budget > 0) {
        const Step step = queue.pop();
        if (!seen.insert(step.state).second) continue;
        --budget;
        settled.push_back(step);
        const int number = static_cast<int>(settled.size()) - 1;
        if (site_of(step.state.at) == request.to) {
            std::vector<Point> walk;
            for (int k = number; k >= 0; k = settled[k].parent) walk.push_back(settled[k].state.at);
            std::reverse(walk.begin(), walk.end());
            return walk;
        }
        for (int move = 0; move < no_move; ++move) {
            const Point at = step.state.at;
            const Point next{at.x + moves[move].x, at.y + moves[move].y, at.z + moves[move].z};
            if (!may_follow(step.state, move) || next.z < request.top_layer || next.z > request.bottom_layer ||
                site_of(next) == request.from || !request.is_free(next))
                continue;
            const auto found = std::find(watched.begin(), watched.end(), next);
            const std::uint32_t bit = found == watched.end() ? 0U : 1U << (found - watched.begin());
            if ((step.state.watched_points_used & bit) != 0) continue;
            offer({{next, move, step.state.watched_points_used | bit},
                   step.cost + (is_via(move) ? request.via_cost : 1),
                   number});
        }
    }
    return {};
}

std::optional<Point> repeated_point(std::vector<Point> walk) {
    std::sort(walk.begin(), walk.end());
    const auto repeat = std::adjacent_find(walk.begin(), walk.end());
    return repeat == walk.end() ? std::nullopt : std::optional(*repeat);
}

}  // namespace

std::vector<Point> find_exact_wire(const ExactRequest& request) {
    std::size_t budget = request.most_states;
    std::vector<Point> watched;
    while (watched.size() <= most_watched_points) {
        std::vector<Point> walk = cheapest_walk(request, watched, budget);
        const std::optional<Point> repeat = repeated_point(walk);
        if (!repeat) return walk;
        watched.push_back(*repeat);
    }
    return {};
}

}  // namespace weft
