#pragma once

#include <deque>

#include "route/board/pours/fill.h"
#include "route/board/state/board_state.h"

namespace weft::pcb {

/// A pad, or a place on a track or via, at which a wire may end.
struct Site {
    const Pad* shape = nullptr;
    std::uint32_t item = 0;  ///< of the layout
    bool is_pad = false;
    bool is_track_end = false;

    Vec at() const { return shape->at; }
};

/// What one net has on a filled board.
struct NetCopper {
    NetId net{};
    std::vector<Site> sites{};  ///< pads first
    std::vector<const Fill::Piece*> pieces{};
    std::deque<Pad> spots{};  ///< the shapes of the sites that are no pads
};

/// By net. Of the new wiring only the vias give sites. Nets that are not wanted have nothing.
std::vector<NetCopper> list_copper(const Fill& fill, const std::vector<bool>& is_wanted);

/// A job whose islands are still lists of sites.
struct JobDraft {
    struct Part {
        std::vector<Site> sites{};
        Pours pours{};
        std::vector<Site> last_resorts{};  ///< on which a wire ends only where it must
    };

    Job job{};
    Task task{};
    std::vector<Part> islands{};
    std::vector<Site> pair_sites{};  ///< of a differential pair: both nets' at one end, and then at the other
};

/// Finds the ways off the sites, and gives the jobs to the state.
std::vector<JobId> add_jobs(BoardState& state, std::vector<JobDraft> drafts);

}  // namespace weft::pcb
