#include <fmt/core.h>

#include "route/board/jobs/plan_jobs.h"

namespace weft::pcb {
namespace {

/// Pads that are further apart make no end of a pair.
constexpr double farthest_apart = 6.0 * millimetre;
/// Times the distance to the nearest, within which another pad of the partner may serve as well.
constexpr double end_leeway = 1.5;
/// What it is worth to spare the wires a crossing.
constexpr double crossing_length = 3.0 * millimetre;
/// More ends than this are a bus of supplies rather than a pair.
constexpr std::size_t most_couples = 256;

using Couple = std::array<Site, 2>;

double width_of(const Couple& couple) { return length_of(couple[0].at() - couple[1].at()); }

/// The pads, vias and loose track ends. Where a stub was drawn from a pad, the pair goes on from the stub.
std::vector<Site> ends_of(const NetCopper& copper) {
    std::vector<Site> ends;
    for (const Site& site : copper.sites) {
        const auto is_joined = [&](const Site& other) {
            return other.item != site.item && (other.is_track_end || site.is_track_end) &&
                   (layers_of(other.shape->figures) & layers_of(site.shape->figures)) != 0 &&
                   gap_to((site.is_track_end ? other : site).shape->figures[0].figure,
                          (site.is_track_end ? site : other).at(), (site.is_track_end ? site : other).at()) <= 0;
        };
        const bool is_hole = site.shape->figures.size() > 1;
        if (site.is_track_end ? std::ranges::none_of(copper.sites, is_joined) : site.is_pad || is_hole)
            ends.push_back(site);
    }
    return ends;
}

std::vector<Couple> couples_of(const std::array<std::vector<Site>, 2>& ends) {
    const auto nearest = [&](const Site& site, int other) {
        double least = HUGE_VAL;
        for (const Site& each : ends[other]) least = std::min(least, length_of(each.at() - site.at()));
        return least;
    };
    std::vector<Couple> couples;
    for (const Site& first : ends[0])
        for (const Site& second : ends[1])
            if (const double width = width_of({first, second});
                width <= farthest_apart && width <= end_leeway * std::max(nearest(first, 1), nearest(second, 0)))
                couples.push_back({first, second});
    return couples;
}

}  // namespace

std::optional<std::string> draft_pair(BoardState& state, std::uint32_t pair, std::array<const NetCopper*, 2> nets,
                                      Groups& groups, std::vector<JobDraft>& drafts) {
    const Board& board = state.board();
    const auto is_whole = [&](const NetCopper* net) {
        return std::ranges::all_of(
            net->sites, [&](const Site& site) { return groups.of(site.item) == groups.of(net->sites[0].item); });
    };
    if (is_whole(nets[0]) && is_whole(nets[1])) return std::nullopt;
    for (const NetCopper* net : nets) {
        const Net& own = board.nets[index(net->net)];
        if (own.is_skipped) return fmt::format("{} is skipped", own.name);
        if (is_whole(net)) return fmt::format("{} is complete already", own.name);
        if (!net->pieces.empty()) return fmt::format("{} has a pour", own.name);
        if (own.chain.size() > 2) return fmt::format("{} is a daisy chain", own.name);
    }
    const std::array<std::vector<Site>, 2> ends{ends_of(*nets[0]), ends_of(*nets[1])};
    if (std::max(ends[0].size(), ends[1].size()) > most_couples)
        return fmt::format("it has more than {} ends", most_couples);
    const std::vector<Couple> couples = couples_of(ends);

    struct Trunk {
        double length;
        std::size_t from;
        std::size_t to;
    };
    std::vector<Trunk> trunks;
    for (std::size_t from = 0; from < couples.size(); ++from)
        for (std::size_t to = 0; to < from; ++to) {
            const Segment first{couples[from][0].at(), couples[to][0].at()};
            const Segment second{couples[from][1].at(), couples[to][1].at()};
            trunks.push_back({(first.length() + second.length()) / 2 + width_of(couples[from]) + width_of(couples[to]) +
                                  (cross(first, second) ? crossing_length : 0),
                              from, to});
        }
    std::ranges::stable_sort(trunks, {}, &Trunk::length);

    // Ends that are too near for a coupled run are joined by single wires, but count as joined here.
    std::map<std::uint32_t, std::uint32_t> numbers;
    Groups near(ends[0].size() + ends[1].size());
    const auto number_of = [&](const Site& site) {
        return numbers.try_emplace(groups.of(site.item), numbers.size()).first->second;
    };
    std::vector<std::array<std::uint32_t, 2>> islands;
    islands.reserve(couples.size());
    for (const Couple& couple : couples) islands.push_back({number_of(couple[0]), number_of(couple[1])});
    const double pitch = static_cast<double>(board.rules_of(nets[0]->net).width + board.pairs[pair].gap);
    const std::size_t known = drafts.size();
    bool has_trunk = false;
    for (const Trunk& trunk : trunks) {
        const std::size_t from = trunk.from;
        const std::size_t to = trunk.to;
        const double span = length_of(Box{couples[from][0].at(), couples[from][1].at()}.middle() -
                                      Box{couples[to][0].at(), couples[to][1].at()}.middle());
        const bool is_short = span < 4 * pitch + std::max(width_of(couples[from]), width_of(couples[to]));
        const auto is_apart = [&](int net) { return near.of(islands[from][net]) != near.of(islands[to][net]); };
        if (!is_short && !(is_apart(0) && is_apart(1))) continue;
        has_trunk = true;
        for (const int net : {0, 1}) near.join(islands[from][net], islands[to][net]);
        if (is_short) continue;
        for (const int net : {0, 1}) groups.join(couples[from][net].item, couples[to][net].item);
        drafts.push_back(
            {.job = {.kind = Job::Kind::pair,
                     .pair = pair,
                     .lead_kits = {&state.kit_of(nets[0]->net), &state.kit_of(nets[1]->net)}},
             .task = {.net = nets[0]->net, .kit = &state.kit_of(board.pairs[pair]), .partner = nets[1]->net},
             .pair_sites = {couples[from][0], couples[from][1], couples[to][0], couples[to][1]}});
    }
    if (drafts.size() > known) return std::nullopt;
    return has_trunk ? "its ends are too near each other"
                     : fmt::format("its pads lie within {:g} mm of each other at one end only, or none",
                                   farthest_apart / millimetre);
}

}  // namespace weft::pcb
