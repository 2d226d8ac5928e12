#include "route/board/pours/fill.h"

#include "geom/polygons.h"

namespace weft::pcb {
namespace {

double area_inside(const Figure& figure) {
    double largest = 0;
    double all = 0;
    for (const std::vector<Vec>& ring : figure.rings) {
        largest = std::max(largest, area_of(ring));
        all += area_of(ring);
    }
    return 2 * largest - all;
}

}  // namespace

Fill::Fill(const Board& board, Wiring added)
    : added_(std::move(added)), filled_(board, added_, board.scaled(pour_safety)) {
    const auto add = [&](std::uint32_t plane, const Figure& figure, std::size_t item, bool is_island) {
        if (const Plane& own = board.planes[plane]; own.net != no_net)
            pieces_.push_back({std::make_shared<const Pour>(Pour{own.net, own.area.layer, Body(figure)}),
                               static_cast<std::uint32_t>(item), plane, area_inside(figure), is_island});
    };
    for (std::uint32_t k = 0; k < board.planes.size(); ++k)
        if (!board.planes[k].filling) add(k, board.planes[k].area.figure, board.pads.size() + k, false);
    for (std::size_t k = 0; k < filled_.pieces.size(); ++k)
        if (const PourPiece& piece = filled_.pieces[k]; !piece.is_removed)
            add(piece.plane, piece.figure, layout().size() + k, piece.is_island);
}

Pours Fill::pours() const {
    Pours pours;
    for (const Piece& piece : pieces_) pours.push_back(piece.pour);
    return pours;
}

Groups Fill::contacts() const {
    Groups groups(layout().size());
    for (std::uint32_t item = 0; item < layout().size(); ++item)
        for (const std::uint32_t other : filled_.contacts[item]) groups.join(item, other);
    return groups;
}

std::vector<double> Fill::poured_shares() const {
    const Board& board = layout().board();
    std::vector<double> shares(board.layers.size());
    const double whole = std::max(1.0, area_inside(board.area));
    for (const Piece& piece : pieces_) shares[piece.pour->layer] += piece.area / whole;
    return shares;
}

}  // namespace weft::pcb
