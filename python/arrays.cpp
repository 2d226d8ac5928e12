#include "arrays.h"

#include <cmath>

#include "io/text/encoding.h"

namespace weft::python {
namespace {

std::int32_t number_of(NetId net) { return net == pcb::no_net ? -1 : static_cast<std::int32_t>(net); }

Rows rows_in(const StoredModule& stored) {
    Rows rows;
    for (const Pin& pin : stored.module.pins)
        rows.pins.push_back({number_of(pin.net), 1.0 * pin.site.x, 1.0 * pin.site.y});
    for (const Wire& wire : stored.wiring) {
        const std::int32_t net = index(wire.net) < stored.module.nets.size() ? number_of(wire.net) : -1;
        for (std::size_t k = 1; k < wire.corners.size(); ++k) {
            const Point a = wire.corners[k - 1];
            const Point b = wire.corners[k];
            if (a.z == b.z)
                rows.tracks.push_back({net, a.z, 1.0 * a.x, 1.0 * a.y, 1.0 * b.x, 1.0 * b.y, 0});
            else
                rows.vias.push_back({net, std::min(a.z, b.z), std::max(a.z, b.z), 1.0 * a.x, 1.0 * a.y});
        }
    }
    return rows;
}

Rows rows_in(const StoredBoard& stored) {
    const pcb::Board& board = stored.design.board;
    const auto x = [&](pcb::Vec at) { return pcb::in_mm(at.x); };
    const auto y = [&](pcb::Vec at) { return pcb::in_mm(board.shown(at).y); };
    Rows rows;
    for (const pcb::Pad& pad : board.pads) rows.pins.push_back({number_of(pad.net), x(pad.at), y(pad.at)});
    for (const pcb::Wiring* wiring : {&board.wiring, &stored.added}) {
        for (const pcb::Track& track : wiring->tracks)
            for (std::size_t k = 1; k < track.points.size(); ++k) {
                const pcb::Vec a = track.points[k - 1];
                const pcb::Vec b = track.points[k];
                rows.tracks.push_back(
                    {number_of(track.net), track.layer, x(a), y(a), x(b), y(b), pcb::in_mm(track.width)});
            }
        for (const pcb::Via& via : wiring->vias) {
            const std::vector<pcb::LayerFigure>& lands = board.padstacks[via.padstack].figures;
            if (lands.empty()) continue;
            const auto [first, last] = std::ranges::minmax_element(lands, {}, &pcb::LayerFigure::layer);
            rows.vias.push_back({number_of(via.net), first->layer, last->layer, x(via.at), y(via.at)});
        }
    }
    return rows;
}

}  // namespace

void register_row_types() {
    PYBIND11_NUMPY_DTYPE(TrackRow, net, layer, x1, y1, x2, y2, width);
    PYBIND11_NUMPY_DTYPE(ViaRow, net, first_layer, last_layer, x, y);
    PYBIND11_NUMPY_DTYPE(PinRow, net, x, y);
    PYBIND11_NUMPY_DTYPE(NetRow, length, vias, open);
}

Rows rows_of(const engine::Design& design) {
    return std::visit([](const auto& stored) { return rows_in(stored); }, design.content);
}

std::vector<std::string> net_names_of(const engine::Design& design) {
    std::vector<std::string> names;
    const auto take = [&](const auto& nets) {
        for (const auto& net : nets) names.push_back(in_utf8(net.name));
    };
    design.board() != nullptr ? take(design.board()->design.board.nets) : take(design.module()->module.nets);
    return names;
}

std::vector<NetRow> net_rows_of(const engine::Design& design, const engine::Verdict& verdict) {
    std::vector<NetRow> nets(net_names_of(design).size());
    const Rows rows = rows_of(design);
    for (const TrackRow& track : rows.tracks)
        if (track.net >= 0) nets[track.net].length += std::hypot(track.x2 - track.x1, track.y2 - track.y1);
    // On a module, each step of a stack counts as a via.
    for (const ViaRow& via : rows.vias)
        if (via.net >= 0) nets[via.net].vias += design.board() != nullptr ? 1 : via.last_layer - via.first_layer;
    std::visit(
        [&](const auto& check) {
            for (const auto& open : check.open) ++nets[rows.pins[static_cast<std::size_t>(open.from)].net].open;
        },
        verdict.check);
    return nets;
}

}  // namespace weft::python
