#include "route/board/lengths/measured_ways.h"

#include <bit>
#include <deque>
#include <numeric>

#include "model/pcb/rules/rule_book.h"
#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

/// A net's pads, vias and tracks, and which of them meet.
class NetItems {
public:
    NetItems(const Board& board, const Wiring& added, NetId net) : board_(board) {
        for (const Pad& pad : board.pads)
            if (pad.net == net) items_.push_back({.pad = &pad});
        for (const Wiring* wiring : {&board.wiring, &added})
            for (const Via& via : wiring->vias)
                if (via.net == net) items_.push_back({.via = &via});
        for (const Wiring* wiring : {&board.wiring, &added})
            for (const Track& track : wiring->tracks)
                if (track.net == net) items_.push_back({.track = &track});
    }

    /// Along the way with the fewest items, less those that an earlier call has taken.
    WayWiring take_way(const Pad& from, const Pad& to) {
        const std::vector<std::size_t> way = way_between(number_of(from), number_of(to));
        WayWiring wiring;
        for (std::size_t k = 0; k < way.size(); ++k) {
            Part& item = items_[way[k]];
            if (std::exchange(item.is_taken, true)) continue;
            if (item.track != nullptr) wiring.tracks.push_back(item.track);
            if (item.pad != nullptr)
                wiring.beside_tracks += static_cast<double>((*board_.book)[item.pad->origin].die_length);
            if (const std::vector<Nanometres>& depths = board_.book->layer_depths;
                item.via != nullptr && !depths.empty())
                wiring.beside_tracks += static_cast<double>(
                    std::abs(depths[layer_of(items_[way[k - 1]])] - depths[layer_of(items_[way[k + 1]])]));
        }
        return wiring;
    }

private:
    struct Part {
        const Pad* pad = nullptr;
        const Via* via = nullptr;
        const Track* track = nullptr;
        bool is_taken = false;
    };

    std::size_t number_of(const Pad& pad) const { return std::ranges::find(items_, &pad, &Part::pad) - items_.begin(); }

    const std::vector<LayerFigure>& lands_of(const Part& item) const {
        return item.pad != nullptr ? item.pad->figures : board_.padstacks[item.via->padstack].figures;
    }
    int layer_of(const Part& item) const { return item.track != nullptr ? item.track->layer : lands_of(item)[0].layer; }

    bool holds(const Part& item, Vec at, LayerSet layers) const {
        if (item.track != nullptr)
            return has_layer(layers, item.track->layer) && std::ranges::count(item.track->points, at) > 0;
        const Vec own = item.pad != nullptr ? at : at - item.via->at;
        return std::ranges::any_of(lands_of(item), [&](const LayerFigure& land) {
            return has_layer(layers, land.layer) && gap_to(land.figure, own, own) <= 0;
        });
    }

    bool ends_on(const Part& item, const Part& other) const {
        if (item.via != nullptr) return holds(other, item.via->at, layers_of(lands_of(item)));
        return item.track != nullptr && (holds(other, item.track->points.front(), only_layer(item.track->layer)) ||
                                         holds(other, item.track->points.back(), only_layer(item.track->layer)));
    }

    std::vector<std::size_t> way_between(std::size_t from, std::size_t to) const {
        const std::size_t unseen = items_.size();
        std::vector<std::size_t> came_from(items_.size(), unseen);
        came_from[from] = from;
        for (std::deque waiting{from}; !waiting.empty() && came_from[to] == unseen; waiting.pop_front())
            for (std::size_t next = 0; next < items_.size(); ++next)
                if (const Part& last = items_[waiting.front()];
                    came_from[next] == unseen && (ends_on(last, items_[next]) || ends_on(items_[next], last))) {
                    came_from[next] = waiting.front();
                    waiting.push_back(next);
                }
        if (came_from[to] == unseen) return {};
        std::vector way{to};
        while (way.back() != from) way.push_back(came_from[way.back()]);
        return way;
    }

    const Board& board_;
    std::vector<Part> items_;
};

}  // namespace

double WayWiring::length() const {
    return std::accumulate(tracks.begin(), tracks.end(), beside_tracks,
                           [](double sum, const Track* track) { return sum + path_length(track->points); });
}

std::vector<WayWiring> trace_measured_ways(const Board& board, const Wiring& added, NetId net) {
    std::vector<WayWiring> ways;
    const std::vector<MeasuredWay>& wanted = board.nets[index(net)].measured_ways;
    if (wanted.empty()) return ways;
    NetItems items(board, added, net);
    ways.reserve(wanted.size());
    for (const MeasuredWay& way : wanted)
        ways.push_back(items.take_way(board.pads[way.pads[0]], board.pads[way.pads[1]]));
    return ways;
}

}  // namespace weft::pcb
