#include "route/board/rework/fan_out.h"

#include <set>

#include "route/board/access/escapes.h"
#include "route/board/finish/finish.h"
#include "route/board/grid/ball_grids.h"
#include "route/board/jobs/plan_jobs.h"
#include "route/board/search/negotiation.h"

namespace weft::pcb {
namespace {

/// From a pad's edge to its via.
constexpr Nanometres longest_escape = 4 * millimetre;

/// To a search, the layers that a signal may go on in are like pours below its pad.
JobDraft draft_escape(BoardState& state, const Site& site) {
    const Pad& pad = *site.shape;
    const Box box = pad.figures[0].figure.box().grown(state.board().scaled(longest_escape));
    const Figure below{{{box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}}, true, 0};
    JobDraft draft{.job = {.kind = Job::Kind::fan_out},
                   .task = {.net = pad.net, .kit = &state.kit_of(pad.net), .anchors = {{0, pad.at}, {1, pad.at}}},
                   .islands = {{{site}}, {}}};
    for_each_layer(state.stackup.layers_for(pad.net) & ~layers_of(pad.figures), [&](int layer) {
        draft.islands[1].pours.push_back(std::make_shared<const Pour>(Pour{pad.net, layer, Body(below)}));
    });
    return draft;
}

void draft_escapes(BoardState& state, const NetCopper& copper, const std::vector<bool>& pads, Groups& contacts,
                   Groups& groups, std::vector<JobDraft>& drafts) {
    std::set<std::uint32_t> islands;
    std::set<std::uint32_t> served;
    for (const Site& site : copper.sites) {
        islands.insert(groups.of(site.item));
        if (site.shape->figures.size() > 1) served.insert(contacts.of(site.item));
    }
    if (islands.size() < 2 || state.kit_of(copper.net).vias.empty()) return;
    for (const Site& site : copper.sites)
        if (site.is_pad && pads[site.item] && !site.shape->is_drawing && served.insert(contacts.of(site.item)).second)
            if (JobDraft draft = draft_escape(state, site); !draft.islands[1].pours.empty())
                drafts.push_back(std::move(draft));
}

}  // namespace

std::vector<bool> pads_to_fan_out(const Board& board) {
    std::vector<bool> pads(board.pads.size());
    std::set<NetId> supplies;
    for (const Plane& plane : board.planes)
        if (!has_layer(board.outer_layers(), plane.area.layer)) supplies.insert(plane.net);
    for (std::size_t k = 0; k < pads.size(); ++k) pads[k] = supplies.contains(board.pads[k].net);
    for (const BallGrid& grid : find_ball_grids(board))
        for (const std::uint32_t ball : grid.balls)
            if (const Pad& pad = board.pads[ball]; is_behind_rim(board, grid, pad, board.rules_of(pad.net).width))
                pads[ball] = true;
    return pads;
}

Wiring fan_out(const Board& board, const std::vector<bool>& pads, const RouteOptions& options,
               const RouteHooks& hooks) {
    Plan plan(options, hooks, [] { return std::int64_t{0}; });
    const Obstacles design(board);
    const Fill fill(board, {});
    BoardState state(design, Stackup(board, fill.poured_shares()), coarse_lattice);
    plan.count_open_with([&] { return state.open_count(); });
    std::vector<bool> nets(board.nets.size());
    for (std::size_t k = 0; k < pads.size(); ++k)
        if (const NetId net = board.pads[k].net; pads[k] && net != no_net)
            nets[index(net)] = !board.nets[index(net)].is_skipped;

    Groups contacts = fill.contacts();
    Groups groups = fill.filled().groups();
    Groups planned = groups;
    const std::vector<NetCopper> copper = list_copper(fill, nets);
    std::vector<JobDraft> drafts;
    std::vector<bool> others = pads;
    for (NetCopper net : copper) {
        std::erase_if(net.sites, [&](const Site& site) { return site.is_pad && !pads[site.item]; });
        if (!net.sites.empty()) draft_fan_outs(state, fill, net, contacts, planned, drafts);
    }
    for (const JobDraft& draft : drafts)
        for (const Site& site : draft.islands[0].sites) others[site.item] = false;
    for (const NetCopper& net : copper) draft_escapes(state, net, others, contacts, groups, drafts);
    Surroundings around{.planes = state.stackup.planes()};
    std::set<const Pour*> known;
    for (const JobDraft& draft : drafts)
        std::ranges::copy_if(draft.islands[1].pours, std::back_inserter(around.pours),
                             [&](const auto& pour) { return known.insert(pour.get()).second; });

    std::vector<JobId> jobs = add_jobs(state, std::move(drafts));
    plan.record("fan-out", {plan_escapes(state, options.seed), "escapes"});
    Negotiation negotiation(state, plan);
    negotiation.lose_patience();
    negotiation.route(std::move(jobs), false);
    for (JobId id = 0; id < state.job_count(); ++id)
        if (const Task& task = *state.job(id).task; state.job(id).open() > 0 && !state.job(id).is_optional)
            plan.warn("no room for a via beside the pad of " + board.nets[index(task.net)].name + " at " +
                      text_of_place(board.shown(task.anchors[0].at)));
    Wiring wiring = finish(design, around, state.wiring(), [&] { return plan.must_stop(); });
    drop_jogs(board, wiring);
    return wiring;
}

}  // namespace weft::pcb
