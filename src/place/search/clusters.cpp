#include "place/search/clusters.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "place/part_kinds.h"
#include "place/score/trees.h"

namespace weft::placing {
namespace {

constexpr std::uint32_t most_pins_of_small_part = 4;
/// With fewer pins a net draws its parts together by itself.
constexpr std::size_t least_supply_pins = 5;
/// Against a net's 1. More keeps capacitors nearer to their pins, and other parts further away.
constexpr float decoupling_weight = 2;

bool is_chip(const Piece& piece) { return piece.pin_count > most_pins_of_small_part; }

bool is_capacitor(const Part& part) {
    return part.pins.size() == 2 && part.name.size() > 1 && part.name[0] == 'C' && part.name[1] >= '0' &&
           part.name[1] <= '9';
}

/// The pins on `supply` of the chips that have `ground` too: each chip's first, then each chip's second, and so on.
std::vector<std::uint32_t> supply_pins(const Problem& problem, const std::vector<PinRef>& supply, NetId ground) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> ranked;
    std::map<std::uint32_t, std::uint32_t> seen;
    for (const PinRef pin : supply) {
        const Part& part = problem.assembly.parts[pin.part];
        if (is_chip(problem.pieces[pin.part]) && !is_connector(part) &&
            std::any_of(part.pins.begin(), part.pins.end(), [&](const Terminal& each) { return each.net == ground; }))
            ranked.emplace_back(seen[pin.part]++, problem.pieces[pin.part].first_pin + pin.pin);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<std::uint32_t> pins;
    pins.reserve(ranked.size());
    for (const auto& [rank, pin] : ranked) pins.push_back(pin);
    return pins;
}

/// `chip_of` tells for which chip a neighbour speaks.
std::uint32_t strongest_chip(const Problem& problem, const Piece& piece, const auto& chip_of) {
    std::map<std::uint32_t, double> strengths;
    for (const std::uint32_t number : piece.ties) {
        const Tie& tie = problem.ties[number];
        if (!tie.is_signal()) continue;
        for (const std::uint32_t pin : tie.pins)
            if (const std::uint32_t chip = chip_of(problem.pins[pin].part); chip != no_part)
                strengths[chip] += tie.weight / static_cast<double>(tie.pins.size() - 1);
    }
    const auto best = std::max_element(strengths.begin(), strengths.end(),
                                       [](const auto& a, const auto& b) { return a.second < b.second; });
    return best == strengths.end() ? no_part : best->first;
}

}  // namespace

void tie_capacitors_to_chips(Problem& problem, Start start) {
    struct Served {
        std::vector<std::uint32_t> pins;
        std::size_t next = 0;
    };
    const std::vector<std::vector<PinRef>> members = problem.assembly.pins_by_net();
    std::map<std::pair<NetId, NetId>, Served> by_nets;
    // The smallest are the quickest, so they get the pins first.
    std::vector<std::uint32_t> by_size = problem.moving;
    std::ranges::stable_sort(by_size, {}, [&](std::uint32_t k) { return problem.pieces[k].area; });
    for (const std::uint32_t k : by_size) {
        const Part& part = problem.assembly.parts[k];
        if (!is_capacitor(part) || part.pins[0].net == no_net || part.pins[1].net == no_net) continue;
        const auto size_at = [&](std::size_t pin) { return members[index(part.pins[pin].net)].size(); };
        const std::uint32_t hot = size_at(0) <= size_at(1) ? 0 : 1;
        if (size_at(hot) < least_supply_pins) continue;
        const NetId supply = part.pins[hot].net;
        const NetId ground = part.pins[1 - hot].net;
        const auto [entry, is_new] = by_nets.try_emplace({supply, ground});
        Served& served = entry->second;
        if (is_new) served.pins = supply_pins(problem, members[index(supply)], ground);
        if (served.pins.empty()) continue;

        const std::uint32_t own = problem.pieces[k].first_pin + hot;
        const auto gap_to = [&](std::uint32_t pin) {
            return distance(problem.place_of(own, problem.given), problem.place_of(pin, problem.given));
        };
        if (start == Start::design)
            problem.ties.push_back(
                {{own, *std::ranges::min_element(served.pins, {}, gap_to)}, no_net, decoupling_weight});
        else if (served.next < 2 * served.pins.size())
            problem.ties.push_back({{own, served.pins[served.next++ % served.pins.size()]}, no_net, decoupling_weight});
    }
}

void form_clusters(Problem& problem) {
    std::vector<Piece>& pieces = problem.pieces;
    std::vector<std::uint32_t> speaks_for(pieces.size(), no_part);
    for (std::uint32_t k = 0; k < pieces.size(); ++k)
        if (is_chip(pieces[k])) speaks_for[k] = k;
    for (int steps_away = 1; steps_away <= 2; ++steps_away) {
        for (const std::uint32_t k : problem.moving)
            if (speaks_for[k] == no_part && pieces[k].role == Role::moves)
                pieces[k].chip =
                    strongest_chip(problem, pieces[k], [&](std::uint32_t part) { return speaks_for[part]; });
        for (const std::uint32_t k : problem.moving) {
            if (speaks_for[k] != no_part || pieces[k].chip == no_part) continue;
            speaks_for[k] = pieces[k].chip;
            pieces[pieces[k].chip].satellites.push_back(k);
        }
    }
}

}  // namespace weft::placing
