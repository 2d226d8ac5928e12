#pragma once

#include "check/board/check_board.h"
#include "engine/edit/document.h"

namespace weft::view {

/// Turns a user's strokes into tracks and vias. It judges them by their surroundings alone, which is quick.
class BoardPen {
public:
    struct Result {
        Probe probe;
        pcb::Wiring drawn{};
        pcb::Wiring offer{};
    };

    /// All three must outlive the pen.
    BoardPen(const pcb::Board& board, const pcb::Wiring& added, const std::vector<pcb::OpenPads>& open)
        : board_(board), added_(added), open_(open) {}

    Result draw(const Stroke& stroke) const;
    /// Throws `Refusal`.
    pcb::Via via(Place at, double reach, std::int32_t net) const;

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
    /// What lies in the window, with all wiring as the design's own, and without pours or rules for whole nets.
    pcb::Board surroundings(const pcb::Box& window) const;
    pcb::Wiring offer(const Anchor& start, const pcb::Wiring& drawn) const;

    const pcb::Board& board_;
    const pcb::Wiring& added_;
    const std::vector<pcb::OpenPads>& open_;
};

}  // namespace weft::view
