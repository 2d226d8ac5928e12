#include "io/picture/board_picture.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "io/picture/coat.h"
#include "io/picture/page.h"
#include "io/picture/palette.h"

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

bool is_chosen(const BoardView& view, NetId net) {
    return !view.changes && (view.nets.empty() || (net != pcb::no_net && view.nets[index(net)]));
}

/// One coat for the nets that are chosen, and a grey one for the others.
class NetCoat {
public:
    NetCoat(Drawing& drawing, const BoardView& view, const std::string& name, Colour colour, float opacity = 1)
        : drawing_(drawing),
          view_(view),
          chosen_(projection_of(drawing), name, colour, opacity),
          others_(projection_of(drawing), "unchosen", palette::unchosen, opacity) {}

    void add(NetId net, const pcb::Figure& figure, std::string_view label) {
        if (view_.region && !view_.region->grown(3 * pcb::millimetre).meets(figure.box())) return;
        (is_chosen(view_, net) ? chosen_ : others_).add(figure, label);
    }
    /// Tells whether there was anything chosen to paint.
    bool paint() {
        const std::size_t first = drawing_.groups.size();
        others_.paint_on(drawing_);
        // Grey copper hides none that is chosen.
        const auto end_of_grey =
            std::find_if(drawing_.groups.rend() - static_cast<std::ptrdiff_t>(first), drawing_.groups.rend(),
                         [](const Group& group) {
                             return group.name() == "unchosen" || group.name() == "beyond" || group.name() == "board";
                         });
        std::rotate(end_of_grey.base(), drawing_.groups.begin() + static_cast<std::ptrdiff_t>(first),
                    drawing_.groups.end());
        return chosen_.paint_on(drawing_);
    }

private:
    Drawing& drawing_;
    const BoardView& view_;
    Coat chosen_;
    Coat others_;
};

void add_areas(Drawing& drawing, const pcb::Board& board, const std::vector<pcb::Plane>& pieces,
               const BoardView& view) {
    Coat laminate(projection_of(drawing), "board", palette::laminate);
    laminate.add(board.area);
    laminate.paint_on(drawing);
    for (int layer = std::ssize(board.layers) - 1; layer >= 0; --layer) {
        const bool is_alone = std::has_single_bit(view.layers);
        NetCoat planes(drawing, view, "planes", palette::of_layer(layer), is_alone ? 3 * plane_opacity : plane_opacity);
        for (const pcb::Plane& plane : pieces)
            if (plane.area.layer == layer && pcb::has_layer(view.layers, layer))
                planes.add(plane.net, plane.area.figure, name_of(board, plane.net));
        planes.paint();
    }
    // A plane's outline often reaches far beyond the board, but its copper does not.
    pcb::Box all = board.area.box();
    for (const pcb::Plane& plane : pieces) all = joined(all, plane.area.figure.box());
    all = all.grown(2 * pcb::millimetre + (all.high.x - all.low.x) / 10);
    pcb::Figure beyond{board.area.rings, true, 0};
    beyond.rings.push_back({all.low, {all.high.x, all.low.y}, all.high, {all.low.x, all.high.y}});
    Coat mask(projection_of(drawing), "beyond", palette::page);
    mask.add(beyond);
    mask.paint_on(drawing);
    Coat keepouts(projection_of(drawing), "keep-outs", palette::fixed, keepout_opacity);
    for (const pcb::Keepout& keepout : board.keepouts)
        if (pcb::has_layer(view.layers, keepout.area.layer)) keepouts.add(keepout.area.figure);
    if (keepouts.paint_on(drawing)) drawing.legend.push_back({"keep-out", Shape::box, palette::fixed});
}

void add_layer(Drawing& drawing, const pcb::Board& board, const pcb::Wiring& added, int layer, const BoardView& view) {
    NetCoat tracks(drawing, view, fmt::format("layer-{}", layer), palette::of_layer(layer), track_opacity);
    for (const pcb::Wiring* wiring : {&board.wiring, &added})
        for (const pcb::Track& track : wiring->tracks)
            if (track.layer == layer)
                tracks.add(track.net, {{track.points}, false, track.width / 2}, name_of(board, track.net));
    tracks.paint();
    NetCoat pads(drawing, view, "surface-pads", palette::of_layer(layer));
    for (const pcb::Pad& pad : board.pads)
        for (const pcb::LayerFigure& each : pad.figures)
            if (pad.kind == pcb::Copper::smd && each.layer == layer) pads.add(pad.net, each.figure, pad.name);
    pads.paint();
}

/// Pins and vias are shown by their uppermost copper.
void add_columns(Drawing& drawing, const pcb::Board& board, const pcb::Wiring& added, const BoardView& view) {
    const auto add_top = [&](NetCoat& coat, NetId net, const std::vector<pcb::LayerFigure>& figures, pcb::Vec at,
                             std::string_view label) {
        int top = pcb::most_layers;
        for (const pcb::LayerFigure& each : figures)
            if (pcb::has_layer(view.layers, each.layer)) top = std::min(top, each.layer);
        for (const pcb::LayerFigure& each : figures)
            if (each.layer == top) coat.add(net, each.figure.moved(at), label);
    };
    NetCoat pins(drawing, view, "through-pins", palette::faint_text, track_opacity);
    for (const pcb::Pad& pad : board.pads)
        if (pad.kind != pcb::Copper::smd) add_top(pins, pad.net, pad.figures, {}, pad.name);
    if (pins.paint()) drawing.legend.push_back({"through pin", Shape::disc, palette::faint_text, 1.1F});
    NetCoat vias(drawing, view, "vias", palette::pin);
    for (const pcb::Wiring* wiring : {&board.wiring, &added})
        for (const pcb::Via& via : wiring->vias)
            add_top(vias, via.net, board.padstacks[via.padstack].figures, via.at, name_of(board, via.net));
    if (vias.paint()) drawing.legend.push_back({"via", Shape::disc, palette::pin, 0.7F});
}

void add_changes(Drawing& drawing, const BoardView& view) {
    for (const bool is_new : {false, true}) {
        const Colour colour = is_new ? palette::added : palette::removed;
        Coat coat(projection_of(drawing), is_new ? "added" : "removed", colour, track_opacity);
        for (const Change& change : *view.changes)
            if (change.is_new == is_new && (change.layers & view.layers) != 0) coat.add(change.figure);
        coat.paint_on(drawing);
        drawing.legend.push_back({is_new ? "added" : "removed", Shape::line, colour});
    }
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

Picture board_picture(const pcb::Board& board, const pcb::Wiring& added, const std::vector<pcb::Plane>& pours,
                      const BoardMarks& marks, const BoardView& view) {
    const pcb::Box box = view.region.value_or(board.area.box());
    Drawing drawing;
    if (view.region) drawing.cut_at.emplace();
    drawing.origin = {std::llround(std::floor(pcb::in_mm(box.low.x))), std::llround(std::ceil(pcb::in_mm(box.high.y))),
                      true, board.shows_y_negated};
    drawing.extent = projection_of(drawing)({box.high.x, box.low.y});
    drawing.title =
        fmt::format("{:.1f} × {:.1f} mm {}", pcb::in_mm(box.high.x - box.low.x), pcb::in_mm(box.high.y - box.low.y),
                    view.region        ? "region"
                    : board.is_package ? "package"
                                       : "board");
    if (std::has_single_bit(view.layers))
        drawing.title = board.layers[std::countr_zero(view.layers)].name + " · " + drawing.title;
    drawing.subtitle = fmt::format("nets: {} · pads: {} · vias: {} · open connections: {}", board.nets.size(),
                                   board.pads.size(), board.wiring.vias.size() + added.vias.size(), marks.open.size());
    for (int layer = 0; layer < std::ssize(board.layers); ++layer)
        if (pcb::has_layer(view.layers, layer) && !view.changes)
            drawing.legend.push_back({board.layers[layer].name, Shape::line, palette::of_layer(layer)});

    add_areas(drawing, board, pours, view);
    for (int layer = std::ssize(board.layers) - 1; layer >= 0; --layer)
        if (pcb::has_layer(view.layers, layer)) add_layer(drawing, board, added, layer, view);
    add_columns(drawing, board, added, view);
    if (view.changes) add_changes(drawing, view);
    add_marks(drawing, board, marks, view.width);
    return lay_out(std::move(drawing), view.width);
}

}  // namespace weft::picture
