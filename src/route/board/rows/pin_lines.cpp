#include "route/board/rows/pin_lines.h"

#include <algorithm>
#include <map>
#include <set>

namespace weft::pcb {
namespace {

/// Fewer pins in a line are taken for chance.
constexpr int least_pins = 3;
/// On either side of a line. The number of orders to search grows with its factorial.
constexpr int most_tracks = 4;

/// Of two lines that are nearer than `least_gap`, the one with more pins.
std::vector<int> fullest_lines(const std::map<int, int>& pins_at, int least_gap) {
    std::vector<std::pair<int, int>> lines(pins_at.begin(), pins_at.end());
    std::ranges::stable_sort(lines, std::greater(), &std::pair<int, int>::second);
    std::set<int> kept;
    for (const auto& [place, pins] : lines)
        if (pins >= least_pins && kept.upper_bound(place - least_gap) == kept.lower_bound(place + least_gap))
            kept.insert(place);
    return {kept.begin(), kept.end()};
}

std::vector<int> with_via_lines(const std::vector<int>& pin_lines, int least_gap) {
    std::vector<int> lines;
    for (const int place : pin_lines) {
        const int last = lines.empty() ? place : lines.back();
        const int parts = (place - last) / least_gap;
        for (int k = 1; k < parts; ++k) lines.push_back(last + (place - last) * k / parts);
        lines.push_back(place);
    }
    return lines;
}

}  // namespace

PinLines::PinLines(const Board& board, const Lattice& lattice) : lattice_(lattice) {
    std::array<std::map<int, int>, 2> pins_at;
    std::vector<Nanometres> sizes;
    for (const Pad& pad : board.pads) {
        if (pad.kind != Copper::pin) continue;
        ++pins_at[0][lattice.node_near(pad.at, 0).x];
        ++pins_at[1][lattice.node_near(pad.at, 0).y];
        sizes.push_back(pad.narrow_side);
    }
    if (sizes.empty()) return;
    std::ranges::sort(sizes);
    const Nanometres pad = sizes[sizes.size() / 2];
    const Nanometres wire_pitch = common_wire_pitch(board);
    const auto steps = [&](Nanometres length) {
        return static_cast<int>((length + lattice.pitch() - 1) / lattice.pitch());
    };
    spacing_ = std::max(1, steps(wire_pitch));
    // Half a step more, as a pad's centre need not be a node.
    keep_ = steps((pad - board.width(no_net, any_layer) + lattice.pitch()) / 2 + wire_pitch);
    for (const int coordinate : {0, 1})
        places_[coordinate] = with_via_lines(fullest_lines(pins_at[coordinate], steps(pad) + 1), 2 * keep_ + spacing_);
}

GridPoint PinLines::size() const {
    return {static_cast<std::int32_t>(places_[0].size()), static_cast<std::int32_t>(places_[1].size())};
}

std::optional<GridPoint> PinLines::point_at(Vec at) const {
    GridPoint point{lattice_.node_near(at, 0).x, lattice_.node_near(at, 0).y};
    for (const int coordinate : {0, 1}) {
        const std::vector<int>& places = places_[coordinate];
        const auto line = std::ranges::lower_bound(places, point[coordinate]);
        if (line == places.end() || *line != point[coordinate]) return std::nullopt;
        point[coordinate] = static_cast<std::int32_t>(line - places.begin());
    }
    return point;
}

int PinLines::tracks_between(int coordinate, int first, int second) const {
    const int room = place(coordinate, second) - place(coordinate, first) - 2 * keep_;
    return room < 0 ? 0 : room / spacing_ + 1;
}

std::array<int, 2> PinLines::streets(int coordinate, int line) const {
    const int below = line == 0 ? most_tracks : tracks_between(coordinate, line - 1, line) / 2;
    const int above =
        line + 1 == size()[coordinate] ? most_tracks : (tracks_between(coordinate, line, line + 1) + 1) / 2;
    return {std::min(below, most_tracks), std::min(above, most_tracks)};
}

}  // namespace weft::pcb
