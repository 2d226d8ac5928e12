#include "engine/rework/workshop.h"

#include <map>

#include "engine/routing/screening.h"
#include "model/board/rules/widths.h"
#include "route/board/finish/teardrops.h"
#include "route/board/rework/prune.h"

namespace weft::engine::rework {
namespace {

using pcb::Nanometres;

/// A wider stretch that has this share of the longest is a trunk, not a flourish.
constexpr double least_trunk_share = 0.2;

/// By net and layer, the widest width that has at least `share` of the length of the commonest. `any_layer` stands for
/// all.
std::map<std::pair<NetId, int>, Nanometres> usual_widths(const Wiring& wiring, double share = 1) {
    std::map<std::pair<NetId, int>, std::map<Nanometres, double>> lengths;
    for (const pcb::Track& track : wiring.tracks)
        for (const int layer : {track.layer, pcb::any_layer})
            lengths[{track.net, layer}][track.width] += pcb::path_length(track.points);
    std::map<std::pair<NetId, int>, Nanometres> usual;
    for (const auto& [where, by_width] : lengths) {
        const double most =
            std::ranges::max_element(by_width, {}, [](const auto& each) { return each.second; })->second;
        for (const auto& [width, length] : by_width)
            if (length >= share * most) usual[where] = width;
    }
    return usual;
}

}  // namespace

std::vector<int> Draft::open_by_net(const pcb::Board& board) const {
    std::vector<int> open(board.nets.size());
    for (const std::vector<pcb::OpenPads>* links : {&check.open, &check.skipped})
        for (const pcb::OpenPads& link : *links) ++open[index(board.pads[link.from].net)];
    for (const pcb::Stray& stray : check.strays) ++open[index(stray.items[0].net)];
    return open;
}

bool Draft::is_no_worse_than(const Draft& other) const {
    return open_count() <= other.open_count() && check.design_faults.size() <= other.check.design_faults.size() &&
           check.unmatched.size() <= other.check.unmatched.size();
}

Workshop::Workshop(const pcb::Board& board, const Wiring& wiring, const RouteOptions& options, const RouteHooks& hooks)
    : board_(board), options_(options), hooks_(hooks) {
    std::erase_if(board_.planes, pcb::is_teardrop);
    board_.remember_fills();
    board_.wiring = in_segments(wiring);
    start_.check = check_board(board_, {});
    start_.wiring = std::exchange(board_.wiring, {});
    std::vector<pcb::LayerSet> poured(board_.nets.size());
    for (const pcb::Plane& plane : board_.planes)
        if (plane.net != pcb::no_net) poured[index(plane.net)] |= pcb::only_layer(plane.area.layer);
    for (const pcb::Track& track : wiring.tracks)
        if (track.net != pcb::no_net) signal_layers_ |= pcb::only_layer(track.layer) & ~poured[index(track.net)];
}

const pcb::Obstacles& Workshop::obstacles() { return obstacles_ ? *obstacles_ : obstacles_.emplace(board_); }

RouteOptions Workshop::options() const {
    RouteOptions options = options_;
    if (options.time_limit > 0) options.time_limit = std::max(options.time_limit - Stopwatch(whole_).lap(), 1e-3);
    return options;
}

bool Workshop::must_stop() {
    const bool is_late = options_.time_limit > 0 && Stopwatch(whole_).lap() >= options_.time_limit;
    return log_.stopped_early |= is_late || (hooks_.stop != nullptr && *hooks_.stop);
}

pcb::Board Workshop::task(Wiring wiring, const Nets& nets) const {
    pcb::Board task = board_;
    task.wiring = std::move(wiring);
    for (std::size_t k = 0; k < nets.size(); ++k) task.nets[k].is_skipped |= !nets[k];
    return task;
}

Wiring Workshop::completed(const pcb::Board& task, const pcb::Patching& patching) {
    RouteHooks hooks = hooks_;
    hooks.on_stage = {};
    if (hooks.on_tracks) hooks.on_tracks = [&](const Wiring& found) { hooks_.on_tracks(joined(task.wiring, found)); };
    if (patching.is_brief) hooks.on_warning = {};
    pcb::BoardOutcome outcome = route_board(task, options(), hooks, patching);
    log_.notes.planes = outcome.notes.planes;
    log_.stopped_early |= outcome.stopped_early;
    return joined(task.wiring, in_segments(outcome.added));
}

Wiring Workshop::pruned(Wiring wiring, const Nets& nets, Nanometres reach) const {
    std::vector<Nanometres> reaches;
    for (const bool is_chosen : nets) reaches.push_back(is_chosen ? reach : 0);
    return pcb::pruned(task(std::move(wiring), nets), reaches);
}

Draft Workshop::judged(const Wiring& wiring) const {
    pcb::Board board = board_;
    board.wiring = common(start_.wiring, wiring);
    Wiring added = without(wiring, board.wiring);
    pcb::BoardCheck check = drop_illegal_wires(board, added).check;
    return {joined(std::move(board.wiring), added), std::move(check)};
}

Nets Workshop::changed_nets(const Wiring& wiring) const {
    Nets nets = no_nets();
    mark_nets(without(wiring, start_.wiring), nets);
    mark_nets(without(start_.wiring, wiring), nets);
    return nets;
}

void Workshop::record(std::string step, const Draft& draft, std::int64_t yield, std::string unit) {
    const std::int64_t before = log_.stages.empty() ? std::ssize(start_.check.open) : log_.stages.back().open;
    const std::int64_t open = std::ssize(draft.check.open);
    const double seconds = step_.lap();
    log_.stages.push_back({std::move(step), -1, seconds, before - open, open, yield, std::move(unit), seconds, seconds,
                           seconds, seconds});
    if (hooks_.on_stage) hooks_.on_stage(log_.stages.back());
}

void follow_widths(pcb::Board& task, const Wiring& gone, Widths widths) {
    Nets nets(task.nets.size());
    for (std::size_t k = 0; k < nets.size(); ++k) nets[k] = !task.nets[k].is_skipped;
    const auto lost = usual_widths(of_nets(gone, nets), widths == Widths::no_narrower ? least_trunk_share : 1);
    const auto drawn = usual_widths(of_nets(joined(task.wiring, gone), nets));
    const auto width_in = [](const auto& usual, NetId net, int layer, Nanometres otherwise) {
        const auto own = usual.find({net, layer});
        const auto found = own != usual.end() ? own : usual.find({net, pcb::any_layer});
        return found != usual.end() ? found->second : otherwise;
    };
    for (const auto& [where, unused] : lost) {
        const NetId net = where.first;
        if (where.second != pcb::any_layer) continue;
        std::vector<Nanometres> wanted;
        bool differs = false;
        for (int layer = 0; layer <= task.bottom_layer(); ++layer) {
            const Nanometres of_class = task.width(net, layer);
            const Nanometres least =
                widths == Widths::as_drawn ? std::min(of_class, width_in(drawn, net, layer, of_class)) : of_class;
            differs |= wanted.emplace_back(std::max(least, width_in(lost, net, layer, 0))) != of_class;
        }
        if (differs) set_widths(task, net, wanted);
    }
}

}  // namespace weft::engine::rework
