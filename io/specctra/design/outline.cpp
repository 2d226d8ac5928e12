#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "io/specctra/design/geometry.h"
#include "io/specctra/design/sections.h"

namespace weft::pcb::specctra {
namespace {

using Line = std::vector<Vec>;

/// Joins lines that meet end to end, as an outline may come in pieces.
std::vector<Line> chained(std::vector<Line> pieces) {
    std::multimap<Vec, std::size_t> by_end;
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        by_end.emplace(pieces[k].front(), k);
        by_end.emplace(pieces[k].back(), k);
    }
    const auto extend = [&](Line& chain) {
        while (chain.front() != chain.back()) {
            const auto found = by_end.find(chain.back());
            if (found == by_end.end()) return;
            Line next = std::exchange(pieces[found->second], {});
            by_end.erase(found);
            if (next.empty()) continue;
            if (next.front() != chain.back()) std::reverse(next.begin(), next.end());
            chain.insert(chain.end(), next.begin() + 1, next.end());
        }
    };
    std::vector<Line> chains;
    for (Line& piece : pieces) {
        if (piece.empty()) continue;
        Line& chain = chains.emplace_back(std::exchange(piece, {}));
        extend(chain);
        if (chain.front() == chain.back()) continue;
        std::reverse(chain.begin(), chain.end());
        extend(chain);
        std::reverse(chain.begin(), chain.end());
    }
    return chains;
}

}  // namespace

Figure read_outline(const Shapes& shapes, const Node& structure) {
    std::vector<const Node*> of_board, of_signals;
    for (const Node* boundary : structure.all("boundary"))
        for (const Node& shape : boundary->children)
            if (is_shape(shape))
                (lower_case(shapes.source().word(shape, 0, "layer").text) == "pcb" ? of_board : of_signals)
                    .push_back(&shape);

    std::vector<Line> rings, pieces;
    for (const Node* shape : of_signals.empty() ? of_board : of_signals) {
        Line line = shapes.ring(*shape);
        const bool is_open = shape->is("path", "polyline_path", "qarc") && line.front() != line.back();
        (is_open ? pieces : rings).push_back(std::move(line));
    }
    for (Line& chain : chained(std::move(pieces))) rings.push_back(std::move(chain));

    Figure area{{}, true, 0};
    // A ring that is given twice would cancel itself.
    std::set<std::set<Vec>> seen;
    for (Line& ring : rings) {
        Figure part = polygon(std::move(ring), 0);
        if (part.filled && seen.emplace(part.rings[0].begin(), part.rings[0].end()).second)
            area.rings.push_back(std::move(part.rings[0]));
    }
    if (area.rings.empty()) {
        const Node& boundary = structure.one("boundary");
        if (boundary) shapes.source().fail(boundary, "the board's outline encloses no area");
        shapes.source().fail(structure, "the board has no outline: 'structure' lacks a 'boundary'");
    }
    return area;
}

}  // namespace weft::pcb::specctra
