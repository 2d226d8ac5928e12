#include <bit>

#include "io/error.h"
#include "io/specctra/design/sections.h"

namespace weft::pcb::specctra {

bool is_track(const Shapes& shapes, const Node& wire) {
    return shapes.shape_in(wire).is("path", "polyline_path", "qarc");
}

void read_copper(const Shapes& shapes, const Node& item, NetId net, const Names& padstacks,
                 const std::vector<Padstack>& stacks, Wiring& wiring) {
    Source& source = shapes.source();
    const std::string type = item.setting("type");
    const Lock lock = type == "fix" ? Lock::fixed : type == "protect" ? Lock::protect : Lock::none;
    if (item.is("via")) {
        const std::string_view name = source.word(item, 0, "padstack").text;
        const auto found = padstacks.find(name);
        if (found == padstacks.end()) source.fail(item, "unknown padstack " + in_quotes(name));
        if (stacks[found->second].figures.empty()) source.fail(item, "padstack " + in_quotes(name) + " has no shape");
        std::size_t corners = 0;
        for (const LayerFigure& each : stacks[found->second].figures)
            for (const std::vector<Vec>& ring : each.figure.rings) corners += ring.size();
        for (const Vec at : shapes.points(item, 1)) {
            source.count_shape(item, corners);
            wiring.vias.push_back({net, found->second, at, lock});
        }
        return;
    }
    const Node& path = shapes.shape_in(item);
    const LayerSet layers = shapes.layers(path, 0);
    if (!std::has_single_bit(layers)) source.fail(path, "a wire must lie on one layer");
    wiring.tracks.push_back({net, std::countr_zero(layers), shapes.size(path, 1, "width"), shapes.ring(path), lock});
}

}  // namespace weft::pcb::specctra
