#include "route/board/lengths/measured_ways.h"

#include <bit>
#include <deque>
#include <utility>

#include "model/board/rules/rule_book.h"
#include "route/board/state/distance.h"

namespace weft::pcb {
namespace {

/// A net's pads, vias and segments, and which of them touch. KiCad's way has the fewest of them, so it passes over a
/// segment whose neighbours touch.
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
                for (std::size_t k = 1; k < track.points.size() && track.net == net; ++k)
                    items_.push_back({.track = &track, .a = track.points[k - 1], .b = track.points[k]});
    }

    /// Along the way with the fewest items, less those that an earlier call has taken.
    WayWiring take_way(const Pad& from, const Pad& to) {
        const std::vector<std::size_t> way = way_between(number_of(from), number_of(to));
        WayWiring wiring;
        for (std::size_t k = 0; k < way.size(); ++k) {
            Part& item = items_[way[k]];
            if (std::exchange(item.is_taken, true)) continue;
            if (item.track != nullptr) {
                if (wiring.tracks.empty() || wiring.tracks.back() != item.track) wiring.tracks.push_back(item.track);
                wiring.length += length_of(item.b - item.a);
            }
            if (item.pad != nullptr) wiring.length += static_cast<double>((*board_.book)[item.pad->origin].die_length);
            if (const std::vector<Nanometres>& depths = board_.book->layer_depths;
                item.via != nullptr && !depths.empty() && ends_in(items_[way[k - 1]], item) &&
                ends_in(items_[way[k + 1]], item))
                wiring.length += static_cast<double>(
                    std::abs(depths[layer_of(items_[way[k - 1]])] - depths[layer_of(items_[way[k + 1]])]));
        }
        return wiring;
    }

private:
    struct Part {
        const Pad* pad = nullptr;
        const Via* via = nullptr;
        const Track* track = nullptr;
        Vec a{};
        Vec b{};
        bool is_taken = false;
    };

    std::size_t number_of(const Pad& pad) const { return std::ranges::find(items_, &pad, &Part::pad) - items_.begin(); }

    const std::vector<LayerFigure>& lands_of(const Part& item) const {
        return item.pad != nullptr ? item.pad->figures : board_.padstacks[item.via->padstack].figures;
    }
    int layer_of(const Part& item) const { return item.track != nullptr ? item.track->layer : lands_of(item)[0].layer; }

    bool is_near_land(const Part& item, Vec a, Vec b, LayerSet layers, Nanometres reach) const {
        const Vec origin = item.via != nullptr ? item.via->at : Vec{};
        return std::ranges::any_of(lands_of(item), [&](const LayerFigure& land) {
            return has_layer(layers, land.layer) &&
                   gap_to(land.figure, a - origin, b - origin) <= static_cast<double>(reach);
        });
    }

    bool ends_in(const Part& item, const Part& via) const {
        return item.track == nullptr || is_near_land(via, item.a, item.a, only_layer(item.track->layer), 0) ||
               is_near_land(via, item.b, item.b, only_layer(item.track->layer), 0);
    }

    bool touch(const Part& one, const Part& other) const {
        if (one.track == nullptr && other.track != nullptr) return touch(other, one);
        if (one.track == nullptr) {
            const auto stands_on = [&](const Part& via, const Part& item) {
                return via.via != nullptr && is_near_land(item, via.via->at, via.via->at, layers_of(lands_of(via)), 0);
            };
            return stands_on(one, other) || stands_on(other, one);
        }
        const Track& track = *one.track;
        if (other.track == nullptr) return is_near_land(other, one.a, one.b, only_layer(track.layer), track.width / 2);
        return track.layer == other.track->layer && 2 * distance_between(one.a, one.b, other.a, other.b) <=
                                                        static_cast<double>(track.width + other.track->width);
    }

    std::vector<std::size_t> way_between(std::size_t from, std::size_t to) const {
        const std::size_t unseen = items_.size();
        std::vector<std::size_t> came_from(items_.size(), unseen);
        came_from[from] = from;
        for (std::deque waiting{from}; !waiting.empty() && came_from[to] == unseen; waiting.pop_front())
            for (std::size_t next = 0; next < items_.size(); ++next)
                if (came_from[next] == unseen && touch(items_[waiting.front()], items_[next])) {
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
