#include "io/picture/board_picture.h"

#include <fmt/core.h>

#include <cmath>

#include "io/picture/coat.h"
#include "io/picture/page.h"
#include "io/picture/palette.h"
#include "model/board/pours/pour.h"

namespace weft::picture {
namespace {

// Tracks let those below show through, and planes are only a tint.
constexpr float track_opacity = 0.8F;
constexpr float plane_opacity = 0.1F;
constexpr float keepout_opacity = 0.45F;
// In thousandths of the picture's width.
constexpr float hairline_size = 0.9F;
constexpr float fault_size = 7;

Projection projection_of(const Drawing& drawing) {
    return {{drawing.origin.x * pcb::millimetre, drawing.origin.y * pcb::millimetre}, pcb::millimetre};
}

std::string_view name_of(const pcb::Board& board, NetId net) {
    return net == pcb::no_net ? std::string_view() : board.nets[index(net)].name;
}

void add_areas(Drawing& drawing, const pcb::Board& board, const pcb::Wiring& added) {
    Coat laminate(projection_of(drawing), "board", palette::laminate);
    laminate.add(board.area);
    laminate.paint_on(drawing);
    const std::vector<pcb::Plane> pieces = pcb::poured(board, added);
    for (int layer = std::ssize(board.layers) - 1; layer >= 0; --layer) {
        Coat planes(projection_of(drawing), "planes", palette::of_layer(layer), plane_opacity);
        for (const pcb::Plane& plane : pieces)
            if (plane.area.layer == layer) planes.add(plane.area.figure, name_of(board, plane.net));
        planes.paint_on(drawing);
    }
    // A plane's outline often reaches far beyond the board, but its copper does not.
    pcb::Box all = board.area.box();
    for (const pcb::Plane& plane : pieces)
        all = all.including(plane.area.figure.box().low).including(plane.area.figure.box().high);
    all = all.grown(2 * pcb::millimetre + (all.high.x - all.low.x) / 10);
    pcb::Figure beyond{board.area.rings, true, 0};
    beyond.rings.push_back({all.low, {all.high.x, all.low.y}, all.high, {all.low.x, all.high.y}});
    Coat mask(projection_of(drawing), "beyond", palette::page);
    mask.add(beyond);
    mask.paint_on(drawing);
    Coat keepouts(projection_of(drawing), "keep-outs", palette::fixed, keepout_opacity);
    for (const pcb::Keepout& keepout : board.keepouts) keepouts.add(keepout.area.figure);
    if (keepouts.paint_on(drawing)) drawing.legend.push_back({"keep-out", Shape::box, palette::fixed});
}

void add_layer(Drawing& drawing, const pcb::Board& board, const pcb::Wiring& added, int layer) {
    Coat tracks(projection_of(drawing), fmt::format("layer-{}", layer), palette::of_layer(layer), track_opacity);
    for (const pcb::Wiring* wiring : {&board.wiring, &added})
        for (const pcb::Track& track : wiring->tracks)
            if (track.layer == layer) tracks.add({{track.points}, false, track.width / 2}, name_of(board, track.net));
    tracks.paint_on(drawing);
    Coat pads(projection_of(drawing), "surface-pads", palette::of_layer(layer));
    for (const pcb::Pad& pad : board.pads)
        for (const pcb::LayerFigure& each : pad.figures)
            if (pad.kind == pcb::Copper::smd && each.layer == layer) pads.add(each.figure, pad.name);
    pads.paint_on(drawing);
}

/// Pins and vias are shown by their uppermost copper.
void add_columns(Drawing& drawing, const pcb::Board& board, const pcb::Wiring& added) {
    const auto add_top = [](Coat& coat, const std::vector<pcb::LayerFigure>& figures, pcb::Vec at,
                            std::string_view label) {
        int top = pcb::most_layers;
        for (const pcb::LayerFigure& each : figures) top = std::min(top, each.layer);
        for (const pcb::LayerFigure& each : figures)
            if (each.layer == top) coat.add(each.figure.moved(at), label);
    };
    Coat pins(projection_of(drawing), "through-pins", palette::faint_text, track_opacity);
    for (const pcb::Pad& pad : board.pads)
        if (pad.kind != pcb::Copper::smd) add_top(pins, pad.figures, {}, pad.name);
    if (pins.paint_on(drawing)) drawing.legend.push_back({"through pin", Shape::disc, palette::faint_text, 1.1F});
    Coat vias(projection_of(drawing), "vias", palette::pin);
    for (const pcb::Wiring* wiring : {&board.wiring, &added})
        for (const pcb::Via& via : wiring->vias)
            add_top(vias, board.padstacks[via.padstack].figures, via.at, name_of(board, via.net));
    if (vias.paint_on(drawing)) drawing.legend.push_back({"via", Shape::disc, palette::pin, 0.7F});
}

void add_marks(Drawing& drawing, const pcb::Board& board, const BoardMarks& marks, std::int32_t width) {
    const float unit = static_cast<float>(width) / 1000 / pixels_per_unit(drawing.extent, width);
    const auto place = [&](pcb::Vec at) { return projection_of(drawing)(at); };
    Group edge("edge", {Shape::line, palette::faint_text, hairline_size * unit});
    board.area.for_each_edge([&](pcb::Vec a, pcb::Vec b) { edge.add({place(a), place(b)}); });
    Group open("open", {Shape::line, palette::open, hairline_size * unit});
    for (const auto& [from, to] : marks.open)
        open.add({place(board.pads[from].at), place(board.pads[to].at)}, name_of(board, board.pads[from].net));
    Group faults("faults", {Shape::disc, palette::fault, fault_size * unit});
    for (const pcb::Vec at : marks.faults) faults.add({place(at)});
    for (Group* group : {&edge, &open, &faults}) drawing.groups.push_back(std::move(*group));
    if (!marks.open.empty()) drawing.legend.push_back({"open", Shape::line, palette::open, 0.4F});
    if (!marks.faults.empty()) drawing.legend.push_back({"fault", Shape::disc, palette::fault, 0.7F});
}

}  // namespace

Picture board_picture(const pcb::Board& board, const pcb::Wiring& added, const BoardMarks& marks, std::int32_t width) {
    const pcb::Box box = board.area.box();
    Drawing drawing;
    drawing.origin = {std::llround(std::floor(pcb::in_mm(box.low.x))), std::llround(std::ceil(pcb::in_mm(box.high.y))),
                      true, board.shows_y_negated};
    drawing.extent = projection_of(drawing)({box.high.x, box.low.y});
    drawing.title = fmt::format("{:.1f} × {:.1f} mm {}", pcb::in_mm(box.high.x - box.low.x),
                                pcb::in_mm(box.high.y - box.low.y), board.is_package ? "package" : "board");
    drawing.subtitle = fmt::format("nets: {} · pads: {} · vias: {} · open connections: {}", board.nets.size(),
                                   board.pads.size(), board.wiring.vias.size() + added.vias.size(), marks.open.size());
    for (int layer = 0; layer < std::ssize(board.layers); ++layer)
        drawing.legend.push_back({board.layers[layer].name, Shape::line, palette::of_layer(layer)});

    add_areas(drawing, board, added);
    for (int layer = std::ssize(board.layers) - 1; layer >= 0; --layer) add_layer(drawing, board, added, layer);
    add_columns(drawing, board, added);
    add_marks(drawing, board, marks, width);
    return lay_out(std::move(drawing), width);
}

}  // namespace weft::picture
