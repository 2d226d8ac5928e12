#include "check/board/rules/signal_length.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

/// Tracks that follow each other on a layer without a branch.
struct Run {
    int layer = 0;
    std::vector<Vec> points;
};

std::vector<Run> runs_of(const std::vector<const Track*>& tracks) {
    std::multimap<std::pair<int, Vec>, std::size_t> ends;
    for (std::size_t k = 0; k < tracks.size(); ++k)
        for (const Vec end : {tracks[k]->points.front(), tracks[k]->points.back()})
            ends.emplace(std::pair(tracks[k]->layer, end), k);
    std::vector<bool> is_taken(tracks.size());
    std::vector<Run> runs;
    for (std::size_t k = 0; k < tracks.size(); ++k) {
        if (is_taken[k]) continue;
        is_taken[k] = true;
        Run& run = runs.emplace_back(Run{tracks[k]->layer, tracks[k]->points});
        for (int side = 0; side < 2; ++side) {
            std::ranges::reverse(run.points);
            while (ends.count({run.layer, run.points.back()}) == 2) {
                const auto first = ends.lower_bound({run.layer, run.points.back()});
                const std::size_t next = is_taken[first->second] ? std::next(first)->second : first->second;
                if (is_taken[next]) break;
                is_taken[next] = true;
                std::vector<Vec> more = tracks[next]->points;
                if (more.front() != run.points.back()) std::ranges::reverse(more);
                run.points.insert(run.points.end(), more.begin() + 1, more.end());
            }
        }
    }
    return runs;
}

bool holds(const Body& land, Vec at) { return land.is_nearer_than(Body({at, at}, 0), 1); }

/// Replaces the start of the run, as far as it lies in the land, with a straight line from the centre.
void straighten(std::vector<Vec>& points, const Body& land, Vec centre) {
    const auto outside = std::ranges::find_if(points, [&](Vec at) { return !holds(land, at); });
    if (outside == points.begin() || outside == points.end()) return;
    const Segment exit{*std::prev(outside), *outside};
    double in = 0;
    double out = 1;
    for (int step = 0; step < 32; ++step) {
        const double middle = (in + out) / 2;
        (holds(land, exit.at(middle)) ? in : out) = middle;
    }
    points.insert(points.erase(points.begin(), outside), {centre, exit.at(in)});
}

Nanometres height_of_via(const Scrutiny& scrutiny, std::uint32_t via, const std::vector<const Track*>& tracks) {
    const Layout& layout = scrutiny.layout;
    const std::vector<Nanometres>& depths = scrutiny.board.book->layer_depths;
    LayerSet used = 0;
    for (const Patch& land : layout.patches_of(via))
        for (const std::uint32_t other : scrutiny.neighbours[via]) {
            const Item& item = scrutiny.item(other);
            if (item.kind == Kind::pad) used |= only_layer(layout.patches_of(other).front().layer);
            if (item.kind != Kind::track || !std::ranges::binary_search(tracks, &layout.track(item))) continue;
            const Track& track = layout.track(item);
            if (track.layer == land.layer &&
                (holds(land.body, track.points.front()) || holds(land.body, track.points.back())))
                used |= only_layer(land.layer);
        }
    return used == 0 || depths.empty() ? 0 : depths[std::bit_width(used) - 1] - depths[std::countr_zero(used)];
}

}  // namespace

Nanometres signal_length(const Scrutiny& scrutiny, std::span<const std::uint32_t> items) {
    const Layout& layout = scrutiny.layout;
    std::vector<const Track*> tracks;
    for (const std::uint32_t number : items)
        if (scrutiny.item(number).kind == Kind::track) tracks.push_back(&layout.track(scrutiny.item(number)));
    std::vector<Run> runs = runs_of(tracks);
    std::ranges::sort(tracks);

    double length = 0;
    for (const std::uint32_t number : items) {
        const Item& item = scrutiny.item(number);
        if (item.kind == Kind::via) length += static_cast<double>(height_of_via(scrutiny, number, tracks));
        if (item.kind == Kind::pad)
            length += static_cast<double>((*scrutiny.board.book)[scrutiny.board.pads[item.index].origin].die_length);
    }
    for (Run& run : runs) {
        for (int side = 0; side < 2; ++side) {
            std::ranges::reverse(run.points);
            const Vec end = run.points.front();
            layout.for_each_patch(run.layer, {end, end}, [&](const Patch& land) {
                const Kind kind = scrutiny.item(land.item).kind;
                const Vec centre = layout.rule_item(land).at;
                if (((kind == Kind::pad && centre == end) || kind == Kind::via) &&
                    std::ranges::binary_search(items, land.item))
                    straighten(run.points, land.body, centre);
            });
        }
        for (const Segment& segment : segments_through(run.points)) length += segment.length();
    }
    return std::llround(length);
}

}  // namespace weft::pcb::checking
