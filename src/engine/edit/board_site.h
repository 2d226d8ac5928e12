#pragma once

#include "engine/edit/document.h"
#include "engine/edit/lazy.h"
#include "route/board/state/obstacles.h"

namespace weft::view {

/// A board without its wiring, made ready for questions about a small window.
class BoardSite {
public:
    explicit BoardSite(pcb::Board design);

    const pcb::Board& board() const { return board_; }
    const pcb::Obstacles& obstacles() const {
        return obstacles_.get([&] { return pcb::Obstacles(board_); });
    }
    Neck neck() const;

    /// What can bear on copper in the window.
    pcb::Wiring wiring_near(const pcb::Box& window, const pcb::Wiring& wiring) const;
    /// The same of the board, with that wiring as its own, and without pours or rules for whole nets.
    pcb::Board surroundings(const pcb::Box& window, const pcb::Wiring& wiring) const;
    /// The first rule that `drawn` breaks beside the wiring.
    std::optional<Refusal> judge(const pcb::Wiring& wiring, const pcb::Wiring& drawn) const;

private:
    pcb::Board board_;
    pcb::Board shell_;  ///< without anything that has a place
    pcb::Nanometres reach_;
    std::vector<pcb::Box> pad_boxes_;
    Lazy<pcb::Obstacles> obstacles_;
    Lazy<Neck> neck_;
};

pcb::Box box_of(const pcb::Wiring& wiring, pcb::Vec start);

}  // namespace weft::view
