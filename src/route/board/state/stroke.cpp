#include "route/board/state/stroke.h"

#include <algorithm>
#include <cmath>

#include "route/board/state/distance.h"

namespace weft::pcb {

std::vector<Stroke> without(const std::vector<Stroke>& these, const std::vector<Stroke>& those) {
    std::vector<Stroke> rest;
    std::set_difference(these.begin(), these.end(), those.begin(), those.end(), std::back_inserter(rest));
    return rest;
}

Stroke stroke_of(const Board& board, const Via& via) {
    int first = most_layers;
    int last = -1;
    double radius = 0;
    for (const LayerFigure& copper : board.padstacks[via.padstack].figures) {
        first = std::min(first, copper.layer);
        last = std::max(last, copper.layer);
        copper.figure.for_each_edge([&](Vec a, Vec b) {
            radius = std::max(radius, std::max(length_of(a), length_of(b)) + static_cast<double>(copper.figure.radius));
        });
    }
    LayerSet layers = 0;
    for (int layer = first; layer <= last; ++layer) layers |= only_layer(layer);
    return Stroke::via(via.at, static_cast<Nanometres>(std::ceil(radius)), layers, via.net, via.padstack);
}

Wiring wiring_of(const std::vector<Stroke>& strokes) {
    Wiring wiring;
    for (const Stroke& stroke : strokes)
        if (stroke.is_via())
            wiring.vias.push_back({stroke.net, stroke.padstack, stroke.a});
        else
            wiring.tracks.push_back({stroke.net, stroke.layer(), 2 * stroke.radius, {stroke.a, stroke.b}});
    return wiring;
}

std::vector<Stroke> strokes_of(const Board& board, const Wiring& wiring) {
    std::vector<Stroke> strokes;
    for (const Track& track : wiring.tracks)
        Figure{{track.points}}.for_each_edge([&](Vec a, Vec b) {
            strokes.push_back(
                Stroke::wire(std::min(a, b), std::max(a, b), (track.width + 1) / 2, track.layer, track.net));
        });
    for (const Via& via : wiring.vias) strokes.push_back(stroke_of(board, via));
    std::sort(strokes.begin(), strokes.end());
    strokes.erase(std::unique(strokes.begin(), strokes.end()), strokes.end());
    return strokes;
}

}  // namespace weft::pcb
