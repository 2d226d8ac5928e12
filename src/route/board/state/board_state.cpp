#include "route/board/state/board_state.h"

#include <utility>

namespace weft::pcb {
namespace {

/// The room beside a wire for meanders that double its length.
constexpr double pitches_per_detour = 1.5;

/// In wire pitches, on either side of a wire.
constexpr double most_room_for_meanders = 8;

std::vector<NetId> families_of(const Board& board) {
    std::vector<NetId> families;
    for (std::uint32_t k = 0; k < board.nets.size(); ++k) families.push_back(NetId{k});
    for (const DifferentialPair& pair : board.pairs) families[index(pair.nets[1])] = pair.nets[0];
    return families;
}

const std::vector<Stroke>& drawn_by(const Job& job) {
    static const std::vector<Stroke> nothing;
    return job.solution && !job.is_settled ? job.solution->strokes : nothing;
}

}  // namespace

BoardState::BoardState(const Obstacles& design, Stackup layers, int steps_per_wire)
    : stackup(std::move(layers)),
      obstacles_(design.without_wires()),
      lattice_(obstacles_, steps_per_wire),
      families_(families_of(board())),
      tiles_(lattice_, obstacles_, families_),
      jobs_of_(board().nets.size()),
      settled_(board().nets.size()) {
    // Where the usual via is a blind one, standing in a pad costs it nothing more.
    const std::vector<std::uint32_t>& vias = board().rules[0].vias;
    if (board().is_package ||
        (!vias.empty() && stroke_of(board(), {no_net, vias[0], {}}).layers != board().all_layers()))
        take_dear_vias();
}

const Kit& BoardState::kit_of(NetId net) {
    const auto [known, is_new] = kits_.try_emplace({board().nets[index(net)].rules, nobody, {}});
    if (is_new) known->second = pcb::kit_of(obstacles_, tiles_, net);
    return known->second;
}

const Kit& BoardState::kit_of(const DifferentialPair& pair) {
    std::vector<Nanometres> gaps = pair.gaps;
    gaps.push_back(pair.gap);
    const auto [known, is_new] =
        kits_.try_emplace({board().nets[index(pair.nets[0])].rules, board().nets[index(pair.nets[1])].rules, gaps});
    if (is_new) known->second = pcb::kit_of(obstacles_, tiles_, pair);
    return known->second;
}

const Kit& BoardState::roomy_kit_of(const Task& task, double detour, int cramped_percent) {
    const NetId net = task.net;
    const Kit& plain = task.partner == no_net ? kit_of(net) : *task.kit;
    const Nanometres pitch = board().rules_of(net).width + board().clearance(net, Copper::wire, net, Copper::wire);
    // In whole pitches, so that few sizes come of it.
    const double pitches = std::ceil((task.partner == no_net ? 1 : 2) * pitches_per_detour * detour + 0.5);
    const Nanometres room = pitch * std::llround(std::min(pitches, most_room_for_meanders));
    const auto [known, is_new] = roomy_kits_.try_emplace({&plain, room, cramped_percent});
    if (!is_new) return known->second;
    std::vector<Nanometres> radii;
    for (int layer = 0; layer <= board().bottom_layer(); ++layer) radii.push_back(plain.wires[0].radii[layer] + room);
    return known->second = widened(plain, tiles_, net, radii, cramped_percent);
}

JobId BoardState::add(Job job) {
    jobs_of_[index(family_of(job.task->net))].push_back(job_count());
    open_ += job.open();
    jobs_.push_back(std::move(job));
    return job_count() - 1;
}

void BoardState::redraw(const std::vector<Stroke>& old, const std::vector<Stroke>& now) {
    for (const Stroke& stroke : without(old, now)) {
        obstacles_.remove(stroke);
        tiles_.note(stroke, false);
    }
    for (const Stroke& stroke : without(now, old)) {
        obstacles_.add(stroke);
        tiles_.note(stroke, true);
    }
}

void BoardState::solve(JobId id, std::shared_ptr<const Solution> solution) {
    reserve(id, {});
    Job& job = jobs_[id];
    const std::vector<Stroke>& old = drawn_by(job);
    open_ -= job.open();
    journal_.emplace_back(id, std::exchange(job.solution, std::move(solution)));
    open_ += job.open();
    redraw(old, drawn_by(job));
}

void BoardState::reserve(JobId id, std::vector<Stroke> strokes) {
    std::ranges::sort(strokes);
    redraw(jobs_[id].reserved, strokes);
    jobs_[id].reserved = std::move(strokes);
}

void BoardState::roll_back() {
    std::map<JobId, std::shared_ptr<const Solution>> earliest;
    for (auto& [id, solution] : journal_) earliest.try_emplace(id, std::move(solution));
    for (auto& [id, solution] : earliest) solve(id, std::move(solution));
    commit();
}

BoardState::Snapshot BoardState::snapshot() const {
    Snapshot now{{}, settled_};
    for (const Job& job : jobs_) now.jobs.emplace_back(job.solution, job.is_settled);
    return now;
}

void BoardState::restore(Snapshot snapshot) {
    for (JobId id = 0; id < job_count(); ++id) {
        Job& job = jobs_[id];
        auto& [solution, is_settled] = snapshot.jobs[id];
        if (solution == job.solution && is_settled == job.is_settled) continue;
        solve(id, nullptr);
        job.is_settled = is_settled;
        solve(id, std::move(solution));
    }
    redraw_settled(std::move(snapshot.settled));
    commit();
}

void BoardState::settle(const Wiring& wiring) {
    for (Job& job : jobs_) {
        redraw(drawn_by(job), {});
        job.is_settled = job.solution && !job.solution->strokes.empty();
    }
    std::vector<Wiring> by_net(settled_.size());
    for (const Track& track : wiring.tracks) by_net[index(track.net)].tracks.push_back(track);
    for (const Via& via : wiring.vias) by_net[index(via.net)].vias.push_back(via);
    redraw_settled(std::move(by_net));
}

void BoardState::redraw_settled(std::vector<Wiring> by_net) {
    for (std::size_t net = 0; net < by_net.size(); ++net)
        if (by_net[net] != settled_[net]) redraw(strokes_of(board(), settled_[net]), strokes_of(board(), by_net[net]));
    settled_ = std::move(by_net);
}

void BoardState::hold(NetId net, Wiring wiring) {
    redraw(strokes_of(board(), settled_[index(net)]), strokes_of(board(), wiring));
    settled_[index(net)] = std::move(wiring);
}

std::vector<JobId> BoardState::unsettle(NetId net) {
    std::vector<NetId> nets{net};
    for (const DifferentialPair& pair : board().pairs)
        if (pair.nets[0] == family_of(net)) nets.assign(pair.nets.begin(), pair.nets.end());
    for (const NetId each : nets) redraw(strokes_of(board(), std::exchange(settled_[index(each)], {})), {});
    std::vector<JobId> woken;
    for (const JobId id : jobs_of(net))
        if (std::exchange(jobs_[id].is_settled, false)) {
            redraw({}, drawn_by(jobs_[id]));
            woken.push_back(id);
        }
    return woken;
}

bool BoardState::has_loose_wires(NetId net) const {
    return std::ranges::any_of(jobs_of(net), [&](JobId id) { return !drawn_by(jobs_[id]).empty(); });
}

Wiring BoardState::wiring_of(NetId net) const {
    std::vector<Stroke> strokes;
    for (const JobId id : jobs_of(net))
        for (Stroke stroke : drawn_by(jobs_[id])) {
            // Room for meanders is not copper.
            if (!stroke.is_via())
                stroke.radius = std::min(stroke.radius, (board().width(stroke.net, stroke.layer()) + 1) / 2);
            if (stroke.net == net) strokes.push_back(stroke);
        }
    Wiring wiring = settled_[index(net)];
    wiring.append(pcb::wiring_of(strokes));
    return wiring;
}

Wiring BoardState::wiring() const {
    Wiring all;
    for (std::uint32_t net = 0; net < board().nets.size(); ++net) all.append(wiring_of(NetId{net}));
    return all;
}

}  // namespace weft::pcb
