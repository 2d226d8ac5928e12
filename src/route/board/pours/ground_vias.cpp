#include "route/board/pours/ground_vias.h"

#include "model/board/wirings.h"
#include "route/board/pours/fill.h"
#include "route/board/state/obstacles.h"

namespace weft::pcb {
namespace {

/// On each ring round a place.
constexpr int directions_for_a_via = 16;

class GroundViaFinder {
public:
    GroundViaFinder(const Board& board, const Wiring& added)
        : board_(board), obstacles_(board), pours_(board.nets.size()) {
        for (const Stroke& stroke : strokes_of(board, added)) obstacles_.add(stroke);
    }

    bool lacks_return(const Via& via) const {
        if (via.net == no_net || board_.nets[index(via.net)].is_skipped) return false;
        const auto [ground, reach] = board_.nets[index(via.net)].return_path;
        return ground != no_net && !has_hole_within(ground, via.at, reach);
    }

    std::vector<Via> run(const Wiring& added) && {
        for (const Fill fill(board_, added); const Fill::Piece& piece : fill.pieces())
            if (!piece.is_island) pours_[index(piece.pour->net)].push_back(piece.pour);
        for (const Via& via : joined(board_.wiring, added).vias)
            if (lacks_return(via)) {
                const auto [ground, reach] = board_.nets[index(via.net)].return_path;
                place_near(ground, via.at, reach);
            }
        for (std::uint32_t net = 0; net < board_.nets.size(); ++net)
            if (board_.nets[net].stitch_pitch > 0 && !board_.nets[net].is_skipped) stitch(NetId{net});
        return std::move(found_);
    }

private:
    /// On a grid through the origin, so that a second run finds its own vias again.
    void stitch(NetId net) {
        const Nanometres pitch = board_.nets[index(net)].stitch_pitch;
        const Box box = board_.area.box();
        for (Nanometres y = box.low.y / pitch * pitch; y <= box.high.y; y += pitch)
            for (Nanometres x = box.low.x / pitch * pitch; x <= box.high.x; x += pitch)
                if (!has_hole_within(net, {x, y}, pitch / 2)) place_near(net, {x, y}, pitch / 4);
    }

    bool has_hole_within(NetId net, Vec at, Nanometres reach) const {
        const Box box = Box{at, at}.grown(reach);
        const auto is_near = [&](Vec centre) { return length_of(centre - at) <= static_cast<double>(reach); };
        return std::ranges::any_of(
                   obstacles_.drawn_near(box, board_.all_layers()),
                   [&](const Stroke& each) { return each.net == net && each.is_via() && is_near(each.a); }) ||
               obstacles_.any_fixed_near(box, [&](const Obstacle& each) {
                   return each.net == net && (each.kind == Copper::via || each.kind == Copper::pin) &&
                          is_near(each.box.middle());
               });
    }

    void place_near(NetId net, Vec centre, Nanometres reach) {
        if (board_.rules_of(net).vias.empty()) return;
        Via via{net, board_.rules_of(net).vias[0], centre};
        const Nanometres step = std::max(stroke_of(board_, via).radius / 2, reach / 16);
        for (Nanometres radius = 0; radius < reach; radius += step)
            for (int way = 0; way < (radius == 0 ? 1 : directions_for_a_via); ++way) {
                via.at = snapped(centre + rotated({radius, 0}, 360.0 * way / directions_for_a_via), board_.resolution);
                if (!fits(stroke_of(board_, via))) continue;
                obstacles_.add(stroke_of(board_, via));
                found_.push_back(via);
                return;
            }
    }

    bool fits(const Stroke& via) const {
        LayerSet poured = 0;
        for (const std::shared_ptr<const Pour>& pour : pours_[index(via.net)])
            if (pour->body.box().meets(via.box()) && via.meets_layer(pour->layer) && pour->holds(via.a, via.radius / 2))
                poured |= only_layer(pour->layer);
        // Solder would run down a via that touches a pad.
        const Nanometres room = via.radius + board_.clearance(via.net, Copper::via, via.net, Copper::smd);
        const auto is_too_near = [&](const Obstacle& own) {
            return own.net == via.net && own.kind != Copper::wire &&
                   gap_to(own.figure, via.a, via.a) < static_cast<double>(room);
        };
        return std::popcount(poured) >= 2 && obstacles_.allows(via) && obstacles_.allows_size(via) &&
               !obstacles_.clashes(via) && !obstacles_.any_fixed_near(Box{via.a, via.a}.grown(room), is_too_near);
    }

    const Board& board_;
    Obstacles obstacles_;
    std::vector<Pours> pours_;  ///< by net
    std::vector<Via> found_;
};

}  // namespace

bool wants_ground_vias(const Board& board) {
    return std::ranges::any_of(board.nets,
                               [](const Net& net) { return net.stitch_pitch > 0 || net.return_path.net != no_net; });
}

std::vector<Via> find_ground_vias(const Board& board, const Wiring& added) {
    return GroundViaFinder(board, added).run(added);
}

std::vector<Via> vias_without_return(const Board& board, const Wiring& added) {
    const GroundViaFinder finder(board, added);
    std::vector<Via> vias = joined(board.wiring, added).vias;
    std::erase_if(vias, [&](const Via& via) { return !finder.lacks_return(via); });
    return vias;
}

}  // namespace weft::pcb
