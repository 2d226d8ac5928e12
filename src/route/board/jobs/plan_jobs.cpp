#include "route/board/jobs/plan_jobs.h"

namespace weft::pcb {
namespace {

double span_between(Vec from, Vec to) {
    return length_of(dogleg_corner(from, to) - from) + length_of(to - dogleg_corner(from, to)) + 1;
}

/// What new wires may add to the net, or 0 for no limit.
Nanometres allowance_of(const Board& board, const NetCopper& copper) {
    const Net& net = board.nets[index(copper.net)];
    // Without a junction, all of a net is its main path.
    const bool is_a_line = !net.chain.empty() || std::ranges::count(copper.sites, true, &Site::is_pad) == 2;
    Nanometres most = 0;
    for (const Nanometres limit : {net.most_length, net.most_signal_length, is_a_line ? net.most_path : 0})
        if (limit > 0) most = most == 0 ? limit : std::min(most, limit);
    for (const Track& track : board.wiring.tracks)
        if (most > 0 && track.net == copper.net)
            most = std::max<Nanometres>(1, most - std::llround(std::ceil(path_length(track.points))));
    return most;
}

void draft_links(BoardState& state, const NetCopper& copper, Groups& groups, std::vector<JobDraft>& drafts) {
    const Board& board = state.board();
    const std::vector<std::uint32_t>& chain = board.nets[index(copper.net)].chain;
    std::uint16_t link = 0;
    for (std::size_t k = 1; k < chain.size(); ++k) {
        if (groups.of(chain[k - 1]) == groups.of(chain[k])) continue;
        JobDraft& draft = drafts.emplace_back(
            JobDraft{.task = {.net = copper.net, .kit = &state.kit_of(copper.net), .link = link++}});
        for (const std::uint32_t pad : {chain[k - 1], chain[k]}) {
            draft.task.anchors.push_back({static_cast<std::uint32_t>(draft.islands.size()), board.pads[pad].at});
            draft.islands.push_back({{{&board.pads[pad], pad, true}}});
            std::ranges::copy_if(chain, std::back_inserter(draft.task.chain_pads),
                                 [&](std::uint32_t other) { return board.pads[other].at == board.pads[pad].at; });
        }
    }
}

/// By the lengths of the straight lines between their anchors.
void share_allowance(Nanometres allowance, std::span<JobDraft> drafts) {
    const auto span_of = [](const JobDraft& draft) {
        if (!draft.pair_sites.empty()) return span_between(draft.pair_sites[0].at(), draft.pair_sites[2].at());
        return span_between(draft.task.anchors.front().at, draft.task.anchors.back().at);
    };
    double total = 0;
    for (const JobDraft& draft : drafts) total += span_of(draft);
    for (JobDraft& draft : drafts)
        if (allowance > 0)
            draft.task.most_length = std::max<Nanometres>(
                1, static_cast<Nanometres>(static_cast<double>(allowance) * span_of(draft) / total));
}

/// Tells the drafts that lead from one end of a measured way to the other how long it may be.
void limit_ways(const Board& board, const NetCopper& copper, std::span<JobDraft> drafts) {
    const Net& net = board.nets[index(copper.net)];
    std::vector<MeasuredWay> ways = net.measured_ways;
    if (copper.sites.size() == 2 && copper.sites[0].is_pad && copper.sites[1].is_pad)
        ways.push_back({{copper.sites[0].item, copper.sites[1].item}, 0, net.most_signal_length});
    for (JobDraft& draft : drafts)
        for (const MeasuredWay& way : ways) {
            const auto island_of = [&](std::uint32_t pad) -> std::optional<std::uint32_t> {
                for (std::uint32_t k = 0; k < draft.pair_sites.size(); ++k)
                    if (draft.pair_sites[k].item == pad) return k / 2;
                for (std::uint32_t k = 0; k < draft.islands.size(); ++k)
                    if (std::ranges::count(draft.islands[k].sites, pad, &Site::item) > 0) return k;
                return std::nullopt;
            };
            if (const auto from = island_of(way.pads[0]), to = island_of(way.pads[1]); from && to && way.most > 0)
                draft.task.way_limits.push_back({{*from, *to}, way.most});
        }
}

/// A stitch whose end has lost the copper that it led to.
bool is_stale(const Job& job, const Fill& fill) {
    if (job.kind != Job::Kind::stitch || job.is_settled || !job.solution || job.solution->trees.empty()) return false;
    return std::ranges::any_of(job.solution->trees[0].taps, [&](const Tap& tap) {
        const Stroke spot = Stroke::wire(tap.way.start, tap.way.start, 1, tap.way.node.layer, job.task->net);
        bool is_held = std::ranges::any_of(fill.pieces(), [&](const Fill::Piece& piece) {
            return piece.pour->net == spot.net && piece.pour->touches(spot);
        });
        fill.layout().for_each_patch(spot.layer(), spot.box().grown(millimetre / 10), [&](const Patch& patch) {
            const Item& item = fill.layout().items()[patch.item];
            is_held |= item.net == spot.net && (!item.added || item.kind == Item::Kind::via);
        });
        return !is_held;
    });
}

}  // namespace

std::vector<UncoupledPair> plan_jobs(BoardState& state, const Fill& fill, std::span<const double> detours,
                                     JobWishes wishes) {
    const Board& board = state.board();
    std::vector<bool> is_wanted;
    for (const Net& net : board.nets) is_wanted.push_back(!net.is_skipped);
    const std::vector<NetCopper> nets = list_copper(fill, is_wanted);
    Groups groups = fill.filled().groups();
    Groups contacts = fill.contacts();

    std::vector<JobDraft> drafts;
    std::vector<UncoupledPair> uncoupled;
    for (std::uint32_t pair = 0; pair < board.pairs.size() && wishes.couples; ++pair) {
        const auto [first, second] = board.pairs[pair].nets;
        const std::size_t known = drafts.size();
        if (std::optional<std::string> reason =
                draft_pair(state, pair, {&nets[index(first)], &nets[index(second)]}, groups, drafts))
            uncoupled.push_back({pair, std::move(*reason)});
        share_allowance(allowance_of(board, nets[index(first)]), std::span(drafts).subspan(known));
        limit_ways(board, nets[index(first)], std::span(drafts).subspan(known));
    }
    for (const NetCopper& copper : nets) {
        if (copper.sites.empty()) continue;
        if (wishes.fans_out) draft_fan_outs(state, fill, copper, contacts, groups, drafts);
        const std::size_t known = drafts.size();
        if (board.nets[index(copper.net)].chain.empty())
            draft_trees(state, copper, Job::Kind::wires, groups, drafts);
        else
            draft_links(state, copper, groups, drafts);
        share_allowance(allowance_of(board, copper), std::span(drafts).subspan(known));
        limit_ways(board, copper, std::span(drafts).subspan(known));
    }
    if (wishes.is_sparing) std::erase_if(drafts, [](const JobDraft& draft) { return draft.job.is_optional; });
    for (JobDraft& draft : drafts)
        draft.job.has_right_of_way =
            draft.job.kind != Job::Kind::fan_out &&
            (draft.task.most_length > 0 || !draft.task.way_limits.empty() || detours[index(draft.task.net)] > 0);
    add_jobs(state, std::move(drafts));
    return uncoupled;
}

std::vector<JobId> plan_stitches(BoardState& state, const Fill& fill, Stitches kind) {
    const Board& board = state.board();
    std::vector<bool> is_wanted(board.nets.size());
    const auto want = [&](NetId id) {
        const Net& net = board.nets[index(id)];
        is_wanted[index(id)] = !net.is_skipped && net.chain.empty();
    };
    for (const Plane& plane : board.planes)
        if (plane.net != no_net) want(plane.net);
    for (JobId id = 0; id < state.job_count() && kind == Stitches::of_all_nets; ++id)
        if (const Task& task = *state.job(id).task; state.job(id).open() > 0 && task.most_length == 0)
            for (const NetId net : {task.net, task.partner})
                if (net != no_net && !board.nets[index(net)].most_vias && board.nets[index(net)].most_path == 0)
                    want(net);
    // What the jobs of these nets have left open is asked for anew.
    for (JobId id = 0; id < state.job_count(); ++id) {
        const Job& job = state.job(id);
        if (!is_wanted[index(job.task->net)]) continue;
        if (!job.solution || is_stale(job, fill)) {
            state.cancel(id);
        } else if (job.open() > 0) {
            Solution done = *job.solution;
            done.open = 0;
            state.solve(id, std::make_shared<const Solution>(std::move(done)));
        }
    }
    Groups groups = fill.filled().groups();
    std::vector<JobDraft> drafts;
    std::vector<NetCopper> nets = list_copper(fill, is_wanted);
    for (NetCopper& copper : nets) {
        if (kind == Stitches::firm)
            std::erase_if(copper.pieces, [&](const Fill::Piece* piece) {
                return !has_layer(state.stackup.planes() & ~state.stackup.opened(), piece->pour->layer);
            });
        if (!copper.sites.empty()) draft_trees(state, copper, Job::Kind::stitch, groups, drafts);
    }
    return add_jobs(state, std::move(drafts));
}

}  // namespace weft::pcb
