// weft_baseline MODULE.mcm OUT.wires: the plain router that Weft's speed is stated against. On one thread, it fills one
// plane pair after another, shortest connection first, by A* from point to point. Keep it untuned.
#include <algorithm>
#include <array>
#include <iostream>
#include <queue>

#include "io/files.h"
#include "io/mcm/mcm.h"
#include "io/wires/wires.h"
#include "kernels/graphs/spanning_tree.h"

namespace weft {
namespace {

/// Opposite moves differ in their last bit. The third axis has two layers, so one move serves both ways.
constexpr std::array<Point, 5> moves{{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}}};
constexpr int via = 4;
constexpr int no_move = 5;
constexpr int ways_to_arrive = 6;
constexpr int via_cost = 2;
constexpr int most_wires_at_a_pin = 3;

struct Link {
    NetId net;
    Site from;
    Site to;
};

std::vector<Link> links_of(const Module& module) {
    std::vector<Link> links;
    for (const Net& net : module.nets) {
        const std::span<const Pin> pins = module.pins_of(net);
        std::vector<PlanePoint> points;
        for (const Pin& pin : pins) points.push_back({pin.site.x, pin.site.y});
        for (const auto [a, b] : complete_tree(points, {}, most_wires_at_a_pin))
            links.push_back({pins[a].net, pins[a].site, pins[b].site});
    }
    std::ranges::stable_sort(links, {}, [](const Link& link) { return distance(link.from, link.to); });
    return links;
}

class PlanePair {
public:
    PlanePair(const Module& module, const std::vector<Link>& open, int pair)
        : module_(module),
          top_(2 * pair),
          is_taken_(std::size_t{2} * module.width * module.height),
          visits_(is_taken_.size() * ways_to_arrive) {
        std::vector<Site> columns = module.fixed;
        for (const Pin& pin : module.pins)
            if (pin.kind == PinKind::through || pair == 0) columns.push_back(pin.site);
        for (const Link& link : open) columns.insert(columns.end(), {link.from, link.to});
        for (const Site site : columns)
            for (const int z : {0, 1}) is_taken_[number_of({site.x, site.y, z})] = true;
    }

    /// Every point of the wire, or none.
    std::vector<Point> draw(const Link& link) {
        std::vector<Point> walk = search(link);
        std::vector<Point> sorted = walk;
        std::ranges::sort(sorted);
        if (std::ranges::adjacent_find(sorted) != sorted.end()) return {};
        for (Point& at : walk) {
            is_taken_[number_of(at)] = true;
            at.z += top_;
        }
        return walk;
    }

private:
    struct Visit {
        int search = 0;
        int cost = 0;
        int before = -1;
    };

    int number_of(Point at) const { return (at.y * module_.width + at.x) * 2 + at.z; }
    Point point_of(int state) const {
        const int number = state / ways_to_arrive;
        return {number / 2 % module_.width, number / 2 / module_.width, number % 2};
    }

    static bool may_follow(Point at, int last, int move) {
        if (last == no_move) return move != via;
        if (at.x % 2 == 0 && at.y % 2 == 0) return (last == via) != (move == via);
        const auto is_cross = [&](int each) { return each / 2 == 1 - at.z; };
        return move != via && move != (last ^ 1) && !(is_cross(move) && is_cross(last));
    }

    std::vector<Point> search(const Link& link) {
        ++search_;
        std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> queue;
        const auto offer = [&](Point at, int move, int cost, int before) {
            const int state = number_of(at) * ways_to_arrive + move;
            if (visits_[state].search == search_ && visits_[state].cost <= cost) return;
            visits_[state] = {search_, cost, before};
            queue.emplace(cost + distance({at.x, at.y}, link.to), state);
        };
        for (const int z : {0, 1}) offer({link.from.x, link.from.y, z}, no_move, 0, -1);
        while (!queue.empty()) {
            const auto [estimate, state] = queue.top();
            queue.pop();
            const Point at = point_of(state);
            const int cost = visits_[state].cost;
            if (estimate > cost + distance({at.x, at.y}, link.to)) continue;
            if (Site{at.x, at.y} == link.to) return walk_to(state);
            for (int move = 0; move < no_move; ++move) {
                const Point next{at.x + moves[move].x, at.y + moves[move].y, at.z ^ moves[move].z};
                if (may_follow(at, state % ways_to_arrive, move) && next.x >= 0 && next.y >= 0 &&
                    next.x < module_.width && next.y < module_.height &&
                    (!is_taken_[number_of(next)] || Site{next.x, next.y} == link.to))
                    offer(next, move, cost + (move == via ? via_cost : 1), state);
            }
        }
        return {};
    }

    std::vector<Point> walk_to(int state) const {
        std::vector<Point> walk;
        for (; state >= 0; state = visits_[state].before) walk.push_back(point_of(state));
        return walk;
    }

    const Module& module_;
    int top_;
    std::vector<bool> is_taken_;
    std::vector<Visit> visits_;
    int search_ = 0;
};

/// Whether it is complete.
bool route(const Module& module, Wiring& wiring) {
    std::vector<Link> open = links_of(module);
    for (int pair = 0; !open.empty(); ++pair) {
        PlanePair layers(module, open, pair);
        const std::size_t drawn = std::erase_if(open, [&](const Link& link) {
            std::vector<Point> walk = layers.draw(link);
            if (walk.empty()) return false;
            wiring.push_back({link.net, std::move(walk)});
            return true;
        });
        if (drawn == 0 && pair > 0) return false;
    }
    return true;
}

}  // namespace
}  // namespace weft

int main(int count, char** words) try {
    if (count != 3) throw std::invalid_argument("expected MODULE.mcm OUT.wires");
    const weft::Module module = weft::parse_module(weft::read_file(words[1]), words[1]);
    if (std::int64_t{module.width} * module.height > 100'000'000)
        throw std::invalid_argument("the module is too large");
    weft::Wiring wiring;
    const bool is_complete = weft::route(module, wiring);
    weft::write_file(words[2], weft::format_wiring(module, wiring));
    return is_complete ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << "weft_baseline: " << error.what() << '\n';
    return 2;
}
