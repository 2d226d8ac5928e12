#include <algorithm>
#include <cstdlib>
#include <utility>

#include "check/board/check_board.h"
#include "model/board/layout/layout.h"

namespace weft::pcb {
namespace {

/// Tells whether one wiring holds given copper, however its tracks are cut into pieces.
class Stock {
public:
    Stock(const Board& board, const Wiring& wiring, bool added) : layout_(board, wiring), added_(added) {}

    bool holds(const Track& track, const Segment& line) const {
        std::vector<Stretch> found;
        for_each_like(Item::Kind::track, track.net, track.layer, line.box(), [&](const Patch& piece) {
            if (std::abs(piece.body.radius() - track.width / 2) > layout_.board().tolerance()) return;
            if (const auto part = stretch_near(line, piece.body.first_edge(), layout_.board().tolerance()))
                found.push_back(*part);
        });
        return uncovered(std::move(found)).empty();
    }

    bool holds(const Track& track) const {
        const std::vector<Segment> lines = segments_through(track.points);
        return std::all_of(lines.begin(), lines.end(), [&](const Segment& line) { return holds(track, line); });
    }

    bool holds(const Via& via) const {
        const std::vector<Padstack>& stacks = layout_.board().padstacks;
        const Padstack& stack = stacks[via.padstack];
        const auto near = [&](Vec a, Vec b) { return Segment{a, b}.length() <= 2 * layout_.board().tolerance(); };
        return std::all_of(stack.figures.begin(), stack.figures.end(), [&](const LayerFigure& each) {
            const Box box = each.figure.moved(via.at).box();
            bool found = false;
            for_each_like(Item::Kind::via, via.net, each.layer, box, [&](const Patch& piece) {
                const Via& other = layout_.via(layout_.items()[piece.item]);
                found = found || (Segment{via.at, other.at}.length() <= layout_.board().tolerance() &&
                                  near(piece.body.box().low, box.low) && near(piece.body.box().high, box.high) &&
                                  std::abs(stacks[other.padstack].drill - stack.drill) <= layout_.board().tolerance());
            });
            return found;
        });
    }

private:
    void for_each_like(Item::Kind kind, NetId net, int layer, const Box& box, const auto& visit) const {
        layout_.for_each_patch(layer, box.grown(layout_.board().tolerance()), [&](const Patch& piece) {
            const Item& item = layout_.items()[piece.item];
            if (item.kind == kind && item.net == net && item.added == added_) visit(piece);
        });
    }

    Layout layout_;
    bool added_;
};

/// The parts of a session that repeat the board's wiring, or else those that do not.
Wiring parts_of(const Wiring& session, const Board& board, bool repeated) {
    const Wiring nothing;
    const Stock known(board, nothing, false);
    Wiring parts;
    for (const Track& track : session.tracks) {
        bool goes_on = false;
        for (const Segment& line : segments_through(track.points)) {
            const bool wanted = known.holds(track, line) == repeated;
            if (wanted && !goes_on) parts.tracks.push_back({track.net, track.layer, track.width, {line.from}});
            if (wanted) parts.tracks.back().points.push_back(line.to);
            goes_on = wanted;
        }
    }
    for (const Via& via : session.vias)
        if (known.holds(via) == repeated) parts.vias.push_back(via);
    return parts;
}

/// What stays of the board's wiring. A session cannot name copper that has no net, so that is never missed.
Wiring surviving_wiring(const Board& board, const Wiring& session, std::vector<BoardFault>& faults) {
    const Stock offered(board, session, true);
    // A loose track that the session has lengthened is replaced, or its length would count twice.
    const Wiring repeats = parts_of(session, board, true);
    const Stock unchanged(board, repeats, true);
    const auto keep = [&](const auto& part, auto& kept, Item::Kind kind, Vec at, int layer) {
        if (part.lock != Lock::fixed && !(part.lock == Lock::none ? unchanged : offered).holds(part)) {
            if (part.lock == Lock::none) return;
            const Item item{kind, static_cast<std::uint32_t>(kept.size()), false, part.net};
            if (part.net != no_net) faults.push_back({BoardRule::protected_wiring, item, {}, at, layer});
        }
        kept.push_back(part);
    };
    Wiring kept;
    for (const Track& track : board.wiring.tracks)
        keep(track, kept.tracks, Item::Kind::track, track.points.front(), track.layer);
    for (const Via& via : board.wiring.vias) {
        const std::vector<LayerFigure>& figures = board.padstacks[via.padstack].figures;
        keep(via, kept.vias, Item::Kind::via, via.at, figures.empty() ? 0 : figures.front().layer);
    }
    return kept;
}

}  // namespace

BoardCheck check_session(Board& board, const Wiring& session, Wiring& added, const std::vector<Plane>& saved_fills) {
    std::vector<BoardFault> missing;
    if (board.wiring != Wiring{}) board.wiring = surviving_wiring(board, session, missing);
    added = board.wiring == Wiring{} ? session : parts_of(session, board, false);
    BoardCheck check = check_board(board, added, saved_fills);
    check.faults.insert(check.faults.begin(), missing.begin(), missing.end());
    return check;
}

}  // namespace weft::pcb
