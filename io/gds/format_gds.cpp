#include <fmt/core.h>
#include <oneapi/tbb/parallel_for.h>

#include "io/gds/gds.h"
#include "io/gds/outlines.h"
#include "io/gds/stream.h"
#include "io/text/encoding.h"
#include "model/board/pours/pour.h"

namespace weft::gds {
namespace {

/// One net's copper on one layer.
struct Sheet {
    int layer = 0;
    pcb::Polygons shapes{};
    std::vector<std::vector<pcb::Vec>> rings{};
};

/// The least that any rule asks on the layer.
pcb::Nanometres least_space_on(const pcb::Board& board, int layer) {
    pcb::Nanometres least = pcb::most_extent;
    for (const pcb::CustomRule& rule : board.book->rules)
        if (pcb::has_layer(rule.layers, layer) && rule.clauses[0].kind == pcb::Constraint::clearance)
            least = std::min(least, *rule.clauses[0].limits.least);
    return least;
}

void add_copper(const pcb::Board& board, const pcb::Wiring& added, const package::Package& package, Stream& stream) {
    std::vector<Sheet> sheets;
    std::map<std::pair<NetId, int>, std::size_t> places;
    const auto add = [&](NetId net, int layer, const pcb::Figure& figure) {
        const auto [place, is_new] = places.try_emplace({net, layer}, sheets.size());
        if (is_new || net == pcb::no_net) sheets.push_back({layer});
        pcb::append((net == pcb::no_net ? sheets.back() : sheets[place->second]).shapes, outline_of(figure));
    };
    for (const pcb::Pad& pad : board.pads)
        for (const auto& [layer, figure] : pad.figures) add(pad.net, layer, figure);
    for (const pcb::Track& track : added.tracks)
        add(track.net, track.layer, {{track.points}, false, (track.width + 1) / 2});
    for (const pcb::Via& via : added.vias)
        for (const auto& [layer, figure] : board.padstacks[via.padstack].figures)
            add(via.net, layer, figure.moved(via.at));
    for (const pcb::Plane& plane : poured(board, added)) add(plane.net, plane.area.layer, plane.area.figure);

    tbb::parallel_for(std::size_t{0}, sheets.size(), [&](std::size_t k) {
        Sheet& sheet = sheets[k];
        sheet.rings = rings_of(without_notches(std::exchange(sheet.shapes, {}), least_space_on(board, sheet.layer)),
                               Stream::most_corners);
    });
    for (const Sheet& sheet : sheets)
        for (const std::vector<pcb::Vec>& ring : sheet.rings) stream.add_boundary(package.metals[sheet.layer], ring);
}

void add_cuts(const pcb::Board& board, const pcb::Wiring& added, const package::Package& package, Stream& stream) {
    for (const pcb::Via& via : added.vias) {
        const pcb::Padstack& stack = board.padstacks[via.padstack];
        const bool is_square = std::ranges::all_of(stack.figures, [](const auto& land) { return land.figure.filled; });
        const pcb::Polygons cut = is_square ? pcb::rectangle_of(pcb::Box{via.at, via.at}.grown(stack.drill / 2))
                                            : outline_of(pcb::Figure::disc(via.at, stack.drill / 2));
        for (int layer = stack.figures.front().layer; layer < stack.figures.back().layer; ++layer)
            stream.add_boundary(package.cuts[layer].gds, pcb::figure_of(cut).rings[0]);
    }
}

}  // namespace

std::string format_gds(const pcb::Design& design, const pcb::Wiring& added) {
    const pcb::Board& board = design.board;
    const package::Package& package = *design.package;
    Stream stream(package.name);
    for (const std::vector<pcb::Vec>& ring : rings_of(polygons_of(board.area), Stream::most_corners))
        stream.add_boundary(package::outline_layer, ring);
    add_copper(board, added, package, stream);
    add_cuts(board, added, package, stream);
    for (const pcb::Pad& pad : board.pads) {
        if (pad.is_drawing) continue;
        if (pad.net != pcb::no_net)
            stream.add_label(package.metals[pad.figures[0].layer], pad.at, board.nets[index(pad.net)].name);
        stream.add_label(package::pin_name_layer, pad.at, pad.name);
    }
    return std::move(stream).close();
}

std::string format_layer_map(const pcb::Design& design) {
    std::string text;
    const auto add = [&](package::GdsLayer layer, std::string_view name) {
        text += fmt::format("{0}/{1} : '{2}' ({0}/{1})\n", layer[0], layer[1], escaped_to_ascii(name, "'"));
    };
    for (std::size_t k = 0; k < design.board.layers.size(); ++k) {
        if (k > 0) add(design.package->cuts[k - 1].gds, design.package->cuts[k - 1].name);
        add(design.package->metals[k], design.board.layers[k].name);
    }
    add(package::outline_layer, "outline");
    add(package::pin_name_layer, "pin_names");
    return text;
}

}  // namespace weft::gds
