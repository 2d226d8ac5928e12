#include "engine/scene/board_scene.h"

#include <array>

#include "model/board/pours/pour.h"

namespace weft::view {
namespace {

using pcb::Board;

/// `pcb::no_net` becomes -1.
std::int32_t number_of(NetId net) { return static_cast<std::int32_t>(net); }

std::string_view name_of(const Board& board, NetId net) {
    return net == pcb::no_net ? std::string_view() : board.nets[index(net)].name;
}

std::vector<std::vector<Place>> rings_of(const pcb::Figure& figure, pcb::Vec offset = {}) {
    std::vector<std::vector<Place>> rings;
    for (const std::vector<pcb::Vec>& ring : figure.rings) {
        rings.emplace_back();
        for (const pcb::Vec at : ring) rings.back().push_back(place_of(at + offset));
    }
    return rings;
}

/// One shape stands for like figures on layers that follow each other.
void add_figures(Scene& scene, Shape shape, std::span<const pcb::LayerFigure> figures, pcb::Vec offset = {},
                 std::string_view name = {}) {
    for (std::size_t first = 0, last = 0; first < figures.size(); first = ++last) {
        const pcb::Figure& figure = figures[first].figure;
        while (last + 1 < figures.size() && figures[last + 1].layer > figures[last].layer &&
               figures[last + 1].figure == figure)
            ++last;
        shape.first_layer = static_cast<std::int16_t>(figures[first].layer);
        shape.last_layer = static_cast<std::int16_t>(figures[last].layer);
        shape.radius = static_cast<float>(pcb::in_mm(figure.radius));
        shape.is_filled = figure.filled;
        scene.add(shape, rings_of(figure, offset), name);
    }
}

}  // namespace

Key key_of(const Board& board, const pcb::Track& track) {
    std::vector<std::int64_t> numbers{track.layer, track.width};
    for (const pcb::Vec at : track.points) numbers.insert(numbers.end(), {at.x, at.y});
    return key_of(name_of(board, track.net), numbers);
}

Key key_of(const Board& board, const pcb::Via& via) {
    const std::vector<pcb::LayerFigure>& figures = board.padstacks[via.padstack].figures;
    return key_of(name_of(board, via.net),
                  std::array<std::int64_t, 3>{via.at.x, via.at.y, figures.empty() ? 0 : figures[0].layer});
}

Scene scene_of_design(const Board& board, const pcb::Wiring& added) {
    Scene scene;
    scene.shows_y_negated = board.shows_y_negated;
    scene.area.include(place_of(board.area.box().low));
    scene.area.include(place_of(board.area.box().high));
    scene.outline = rings_of(board.area);
    for (const pcb::Layer& layer : board.layers) scene.layers.push_back(layer.name);
    const pcb::Nanometres pitch = board.width(pcb::no_net, pcb::any_layer) +
                                  board.clearance(pcb::no_net, pcb::Copper::wire, pcb::no_net, pcb::Copper::wire);
    scene.pitch = std::max(pcb::in_mm(pitch), 1e-4);
    for (const pcb::Layer& layer : board.layers) scene.takes_wires.push_back(!layer.power);
    if (board.is_package) scene.why_parts_stay = "The dies of a package are moved in its description.";
    for (const pcb::Net& net : board.nets) scene.nets.push_back({net.name});

    for (const pcb::Plane& plane : pcb::poured(board, added))
        add_figures(scene, {.kind = Kind::plane, .net = number_of(plane.net)}, {&plane.area, 1});
    for (const pcb::Keepout& keepout : board.keepouts) add_figures(scene, {Kind::keepout}, {&keepout.area, 1});
    for (const pcb::Figure& margin : board.margins)
        add_figures(scene, {Kind::keepout}, std::array{pcb::LayerFigure{0, margin}});
    for (const std::vector<pcb::Vec>& line : board.loose_edges)
        add_figures(scene, {Kind::keepout}, std::array{pcb::LayerFigure{0, {{line}, false, board.edge_margin}}});
    for (const pcb::Graphic& graphic : board.graphics) add_figures(scene, {Kind::fixed}, {&graphic.copper, 1});
    for (const pcb::Hole& hole : board.bare_holes)
        scene.add({Kind::fixed, 0, deepest_layer, -1, 0, static_cast<float>(pcb::in_mm(hole.diameter / 2))},
                  {place_of(hole.from), place_of(hole.to)});
    for (const pcb::Pad& pad : board.pads) {
        add_figures(scene, {.kind = Kind::pad, .net = number_of(pad.net)}, pad.figures, {}, pad.name);
        if (pad.net != pcb::no_net) ++scene.nets[index(pad.net)].pins;
    }
    return scene;
}

void add_wiring(Scene& scene, const Board& board, const pcb::Wiring& wiring) {
    for (const pcb::Track& track : wiring.tracks) {
        const pcb::LayerFigure copper{track.layer, {{track.points}, false, track.width / 2}};
        add_figures(scene,
                    {.kind = Kind::wire,
                     .net = number_of(track.net),
                     .id = key_of(board, track),
                     .is_locked = track.lock != pcb::Lock::none},
                    {&copper, 1});
    }
    for (const pcb::Via& via : wiring.vias)
        add_figures(scene,
                    {.kind = Kind::via,
                     .net = number_of(via.net),
                     .id = key_of(board, via),
                     .is_locked = via.lock != pcb::Lock::none},
                    board.padstacks[via.padstack].figures, via.at);
}

Scene scene_of_wiring(const Board& board, const pcb::Wiring& wiring) {
    Scene scene;
    add_wiring(scene, board, wiring);
    return scene;
}

void add_findings(Scene& scene, const Board& board, const pcb::Wiring& added, const pcb::BoardCheck& check) {
    scene.figures = {check.connections, pcb::in_mm(check.length), check.vias};
    for (const pcb::OpenPads& open : check.open) {
        const pcb::Pad& from = board.pads[open.from];
        scene.add_open({number_of(from.net), describe(board, open), place_of(from.at), place_of(board.pads[open.to].at),
                        from.figures[0].layer});
    }
    for (const pcb::Stray& stray : check.strays)
        scene.add_violation(
            {number_of(stray.items[0].net), describe(board, stray), place_of(stray.at), place_of(stray.at), 0, 0});
    for (const auto* faults : {&check.faults, &check.design_faults}) {
        for (const pcb::BoardFault& fault : *faults) {
            const pcb::Item& item = fault.culprit;
            const pcb::Wiring& wiring = item.added ? added : board.wiring;
            const Key culprit = item.kind == pcb::Item::Kind::via     ? key_of(board, wiring.vias[item.index])
                                : item.kind == pcb::Item::Kind::track ? key_of(board, wiring.tracks[item.index])
                                                                      : 0;
            scene.add_violation({number_of(item.net), describe(board, fault), place_of(fault.at), place_of(fault.at),
                                 fault.layer, culprit,
                                 is_of_whole_net(fault.rule) ? std::string(name_of(fault.rule)) : ""});
        }
    }
    for (std::size_t k = 0; k < board.pairs.size(); ++k)
        scene.matches.push_back({{number_of(board.pairs[k].nets[0]), number_of(board.pairs[k].nets[1])},
                                 pcb::in_mm(check.pairs[k].skew),
                                 {},
                                 check.pairs[k].coupled});
    for (std::size_t k = 0; k < board.groups.size(); ++k) {
        scene.matches.push_back({{}, pcb::in_mm(check.group_skews[k]), pcb::in_mm(board.groups[k].tolerance)});
        for (const NetId net : board.groups[k].nets) scene.matches.back().nets.push_back(number_of(net));
    }
}

}  // namespace weft::view
