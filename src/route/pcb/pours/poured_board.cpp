#include "route/pcb/pours/poured_board.h"

#include <map>
#include <optional>
#include <utility>

#include "model/pcb/pours/pour.h"

namespace weft::pcb {
namespace {

/// The new place of each entry of a list, if it stays.
using Renumbering = std::vector<std::optional<std::uint32_t>>;

/// Of the largest piece of its net on its layer. A smaller island is no help to wires.
constexpr double least_useful_share = 0.1;

template <class Part>
Renumbering keep(std::vector<Part>& parts, const auto& stays) {
    Renumbering places(parts.size());
    std::vector<Part> kept;
    for (std::size_t k = 0; k < parts.size(); ++k) {
        if (!stays(k)) continue;
        places[k] = kept.size();
        kept.push_back(std::move(parts[k]));
    }
    parts = std::move(kept);
    return places;
}

void renumber(std::vector<Plane>& planes, std::vector<std::uint32_t> PourContacts::*list, const Renumbering& places) {
    for (Plane& plane : planes) {
        if (!plane.contacts) continue;
        std::vector<std::uint32_t>& numbers = *plane.contacts.*list;
        for (const std::uint32_t number : std::exchange(numbers, {}))
            if (const std::optional<std::uint32_t> place = places[number]) numbers.push_back(*place);
    }
}

double size_of(const Plane& piece) {
    const Box box = piece.area.figure.box();
    return static_cast<double>(box.high.x - box.low.x) * static_cast<double>(box.high.y - box.low.y);
}

/// An island counts if it is large, since the first via into it makes it stay.
void drop_useless(std::vector<Plane>& pieces) {
    std::map<std::pair<NetId, int>, double> largest;
    std::vector<bool> is_useful(pieces.size());
    for (std::size_t k = 0; k < pieces.size(); ++k) {
        double& size = largest[{pieces[k].net, pieces[k].area.layer}];
        size = std::max(size, size_of(pieces[k]));
        const PourContacts contacts = pieces[k].contacts.value_or(PourContacts{});
        is_useful[k] = contacts != PourContacts{};
        for (const std::uint32_t other : contacts.pieces) is_useful[other] = true;
    }
    const Renumbering places = keep(pieces, [&](std::size_t k) {
        const Plane& piece = pieces[k];
        return piece.net != no_net &&
               (is_useful[k] || size_of(piece) >= least_useful_share * largest[{piece.net, piece.area.layer}]);
    });
    renumber(pieces, &PourContacts::pieces, places);
}

}  // namespace

bool is_poured(const Board& board, NetId net) {
    return std::any_of(board.planes.begin(), board.planes.end(),
                       [&](const Plane& plane) { return plane.filling && plane.net == net; });
}

PouredBoard::PouredBoard(const Board& design, Wiring added) : added_(std::move(added)), board_(design) {
    board_.wiring.append(added_);
    board_.planes = pour_pieces(design, added_);
    drop_useless(board_.planes);
    for (const Plane& plane : design.planes)
        if (!plane.filling) board_.planes.push_back(plane);
    open_nets_ = find_islands(board_, Obstacles(board_));
}

std::int64_t PouredBoard::open_count() const {
    std::int64_t count = 0;
    for (const NetIslands& net : open_nets_) count += net.connections();
    return count;
}

Board PouredBoard::without(const std::vector<bool>& nets) const {
    Board board = board_;
    const auto thin_out = [&](auto& parts, std::size_t added, auto list) {
        const std::size_t own = parts.size() - added;
        renumber(board.planes, list, keep(parts, [&](std::size_t k) { return k < own || !nets[index(parts[k].net)]; }));
    };
    thin_out(board.wiring.tracks, added_.tracks.size(), &PourContacts::tracks);
    thin_out(board.wiring.vias, added_.vias.size(), &PourContacts::vias);
    return board;
}

}  // namespace weft::pcb
