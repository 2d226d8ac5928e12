#include "engine/edit/board_site.h"

#include "engine/scene/board_scene.h"
#include "io/text/counted.h"
#include "model/board/rules/rule_lookup.h"
#include "model/board/wirings.h"
#include "route/board/board_router.h"

namespace weft::view {
namespace {

pcb::Box box_of(const pcb::Track& track) {
    pcb::Box box{track.points[0], track.points[0]};
    for (const pcb::Vec at : track.points) box = box.including(at);
    return box.grown(track.width);
}

pcb::Box box_of(const pcb::Via& via) { return {via.at, via.at}; }

}  // namespace

pcb::Box box_of(const pcb::Wiring& wiring, pcb::Vec start) {
    pcb::Box box{start, start};
    for (const pcb::Track& track : wiring.tracks) box = joined(box, box_of(track));
    for (const pcb::Via& via : wiring.vias) box = box.including(via.at);
    return box;
}

BoardSite::BoardSite(pcb::Board design) : board_(std::move(design)) {
    board_.wiring = {};
    reach_ = pcb::RuleLookup(board_).reach() + board_.hole_clearance + board_.scaled(pcb::neck_reach);
    for (const pcb::Pad& pad : board_.pads) {
        pcb::Box& box = pad_boxes_.emplace_back(pad.figures[0].figure.box());
        for (const pcb::LayerFigure& each : pad.figures) box = joined(box, each.figure.box());
    }
    shell_ = board_;
    shell_.pads = {};
    shell_.planes = {};
    shell_.keepouts = {};
    shell_.graphics = {};
    shell_.pour_obstacles = {};
    shell_.mask_openings = {};
    shell_.pairs = {};
    shell_.groups = shell_.skew_groups = {};
    for (pcb::Net& net : shell_.nets) {
        net.chain.clear();
        net.measured_ways.clear();
        net.most_length = net.most_path = net.most_stub = net.least_signal_length = 0;
    }
}

Neck BoardSite::neck() const {
    return neck_.get([&] {
        const pcb::LayerNeed need = find_layer_need(board_);
        return Neck{"at least " + counted(need.least, "signal layer") + (need.bottleneck.empty() ? "" : ": ") +
                    need.bottleneck};
    });
}

pcb::Wiring BoardSite::wiring_near(const pcb::Box& window, const pcb::Wiring& wiring) const {
    const pcb::Box reach = window.grown(reach_);
    return those_of(wiring, [&](const auto& item) { return box_of(item).meets(reach); });
}

pcb::Board BoardSite::surroundings(const pcb::Box& window, const pcb::Wiring& wiring) const {
    const pcb::Box reach = window.grown(reach_);
    const auto is_near = [&](const pcb::Figure& figure) { return figure.box().meets(reach); };
    pcb::Board near = shell_;
    near.wiring = wiring_near(window, wiring);
    for (std::size_t k = 0; k < pad_boxes_.size(); ++k)
        if (pad_boxes_[k].meets(reach)) near.pads.push_back(board_.pads[k]);
    for (const pcb::Keepout& keepout : board_.keepouts)
        if (is_near(keepout.area.figure)) near.keepouts.push_back(keepout);
    for (const pcb::Graphic& graphic : board_.graphics)
        if (is_near(graphic.copper.figure)) near.graphics.push_back(graphic);
    for (const pcb::MaskOpening& opening : board_.mask_openings)
        if (std::ranges::any_of(opening.figures, is_near)) near.mask_openings.push_back(opening);
    return near;
}

std::optional<Refusal> BoardSite::judge(const pcb::Wiring& wiring, const pcb::Wiring& drawn) const {
    if (drawn == pcb::Wiring{}) return std::nullopt;
    const pcb::Board near =
        surroundings(box_of(drawn, drawn.tracks.empty() ? drawn.vias[0].at : drawn.tracks[0].points[0]), wiring);
    // A wire that is still being drawn has a loose end, and not yet its length.
    for (const pcb::BoardFault& fault : check_board(near, drawn).faults)
        if (!is_of_whole_net(fault.rule) && fault.rule != pcb::BoardRule::dangling)
            return Refusal(describe(near, fault), place_of(fault.at));
    return std::nullopt;
}

}  // namespace weft::view
