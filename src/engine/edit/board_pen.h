#pragma once

#include "check/board/check_board.h"
#include "engine/edit/board_site.h"
#include "route/board/pairs/by_hand.h"
#include "route/board/rework/skein.h"

namespace weft::view {

/// Turns a user's strokes and drags into tracks and vias. It judges them by their surroundings alone, which is quick.
class BoardPen {
public:
    struct Result {
        Probe probe;
        pcb::WiringChange change{};
        pcb::Wiring rest{};  ///< the router's offer
        std::vector<NetId> nets{};
    };
    using OpenLinks = std::function<const std::vector<pcb::OpenPads>&()>;

    /// Both must outlive the pen.
    BoardPen(const BoardSite& site, const pcb::Wiring& wiring, OpenLinks open)
        : site_(site), board_(site.board()), wiring_(wiring), open_(std::move(open)) {}

    // These throw `Refusal` only for a call that makes no sense.
    Result draw(const Stroke& stroke) const;
    Result drag(const Drag& drag) const;
    Result via(Place at, double reach, std::int32_t net) const;

private:
    /// A place on copper at which a wire may start or end.
    struct Anchor {
        NetId net{};
        pcb::Vec at;
        int layer = 0;
        const pcb::Pad* pad = nullptr;
    };

    /// On that layer and net, where these are given.
    std::optional<Anchor> anchor_near(pcb::Vec at, double reach, std::optional<int> layer,
                                      std::optional<NetId> net) const;
    /// The pad, via or loose end of `partner` that goes with an anchor of the pair's other net.
    std::optional<Anchor> twin_of(const Anchor& anchor, NetId partner) const;
    /// Null if the net is in none.
    const pcb::DifferentialPair* pair_of(NetId net) const;
    bool needs_via(pcb::Vec at, NetId net, int from, int to) const;
    std::uint32_t via_between(NetId net, int from, int to, pcb::Vec at) const;
    pcb::Nanometres width_of(const Stroke& stroke, NetId net, int layer) const;

    pcb::Wiring single_wire(const Stroke& stroke, NetId net) const;
    pcb::Wiring pair_of_wires(const Stroke& stroke, const std::vector<Anchor>& starts,
                              const std::vector<Anchor>& ends) const;
    /// Makes room for what has moved in the skein, if `shoves`, and judges the outcome.
    void finish(Result& result, pcb::Skein skein, bool shoves) const;
    pcb::Wiring offer(const Stroke& stroke, const std::vector<Anchor>& starts, const pcb::WiringChange& change) const;

    const BoardSite& site_;
    const pcb::Board& board_;
    const pcb::Wiring& wiring_;
    OpenLinks open_;
};

}  // namespace weft::view
