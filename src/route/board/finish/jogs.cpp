#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "model/board/rules/rule_book.h"
#include "route/board/finish/finish.h"

namespace weft::pcb {
namespace {

/// Far below what any check forgives.
constexpr Nanometres longest_jog = 50;

}  // namespace

void drop_jogs(const Board& board, Wiring& added) {
    using Corner = std::tuple<NetId, int, Nanometres, Nanometres>;
    const auto corner = [](const Track& track, Vec at) { return Corner{track.net, track.layer, at.x, at.y}; };
    const Nanometres longest = std::min(longest_jog, board.tolerance() / 4);
    const auto is_jog = [&](Vec a, Vec b) { return Box{a, a}.grown(longest).meets({b, b}); };
    std::map<Corner, Vec> moved;
    for (Track& track : added.tracks)
        for (std::size_t k = 1; k < track.points.size(); ++k) {
            const auto earlier = moved.find(corner(track, track.points[k - 1]));
            const Vec kept = earlier == moved.end() ? track.points[k - 1] : earlier->second;
            if (kept != track.points[k] && is_jog(kept, track.points[k]))
                moved.emplace(corner(track, track.points[k]), kept);
        }
    if (moved.empty()) return;
    for (Track& track : added.tracks) {
        for (Vec& at : track.points)
            if (const auto found = moved.find(corner(track, at)); found != moved.end()) at = found->second;
        track.points.erase(std::unique(track.points.begin(), track.points.end(), is_jog), track.points.end());
    }
    std::erase_if(added.tracks, [](const Track& track) { return track.points.size() < 2; });
}

void part_into_segments(const Board& board, Wiring& added) {
    const auto asks_for_ways = [](const CustomRule& rule) {
        return std::ranges::any_of(rule.condition, [](const Term& term) {
            return term.kind == Term::Kind::predicate && term.predicate == Predicate::from_to;
        });
    };
    if (std::ranges::none_of(board.book->rules, asks_for_ways)) return;
    for (const Track& track : std::exchange(added.tracks, {}))
        for (std::size_t k = 1; k < track.points.size(); ++k)
            added.tracks.push_back({track.net, track.layer, track.width, {track.points[k - 1], track.points[k]}});
}

}  // namespace weft::pcb
