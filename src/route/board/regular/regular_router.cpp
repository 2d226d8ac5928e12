#include "route/board/regular/regular_router.h"

#include <numbers>

#include "route/board/grid/ball_grids.h"
#include "route/board/regular/contest.h"
#include "route/board/regular/tariff.h"
#include "route/board/search/turn.h"

namespace weft::pcb::regular {
namespace {

constexpr double least_regular_share = 0.7;
/// The first grid has so many steps from pad to pad, unless wires would then lie closer than they may.
constexpr Nanometres steps_between_pads = 4;
constexpr double most_grid_bytes = 3e9;
/// Of the links. The search on the lattice mends so many, for less than a finer grid would cost.
constexpr double tolerable_trouble = 0.005;

constexpr std::array<int, 3> polish_passes{1, 2, 5};

/// The ends of the jobs, as places in `Board::pads`.
class Ends {
public:
    explicit Ends(const Board& board) {
        for (std::uint32_t k = 0; k < board.pads.size(); ++k)
            pads_.emplace(std::pair(board.pads[k].net, board.pads[k].at), k);
    }

    /// One for a way to a plane, and none if the job is of no use here.
    std::vector<std::uint32_t> of(const Job& job) const {
        const Task& task = *job.task;
        const bool drops = job.kind == Job::Kind::fan_out;
        if ((!drops && job.kind != Job::Kind::wires) || task.anchors.size() != 2 || job.has_right_of_way) return {};
        std::vector<std::uint32_t> pads;
        for (const Anchor& anchor : std::span(task.anchors).first(drops ? 1 : 2)) {
            const auto [first, last] = pads_.equal_range({task.net, anchor.at});
            if (std::distance(first, last) != 1 || !task.islands[anchor.island].pours.empty()) return {};
            pads.push_back(first->second);
        }
        return pads;
    }

private:
    std::multimap<std::pair<NetId, Vec>, std::uint32_t> pads_;
};

/// The usual distance from one of the pads to the nearest other on its layer, up to `most`.
Nanometres usual_spacing(const BoardState& state, std::span<const std::uint32_t> pads, Nanometres most) {
    std::vector<double> distances;
    for (std::size_t k = 0; k < pads.size(); k += pads.size() / 256 + 1) {
        const Pad& pad = state.board().pads[pads[k]];
        double& least = distances.emplace_back(most);
        state.obstacles().any_fixed_near(Box{pad.at, pad.at}.grown(most), [&](const Obstacle& other) {
            if (other.kind <= Copper::pin && other.item != pads[k] && other.layer == pad.figures[0].layer)
                least = std::min(least, length_of(other.box.middle() - pad.at));
            return false;
        });
    }
    std::ranges::sort(distances);
    return std::llround(distances[distances.size() / 4]);
}

struct Ladder {
    std::vector<Nanometres> pitches;  ///< falling
    Vec anchor;
};

/// The finest grid has about two steps to a wire, and meets the pins of the largest array. Without one, diagonal wires
/// fit on neighbouring lines of the next.
Ladder ladder_for(const BoardState& state, const Gauge& gauge, std::span<const std::uint32_t> pads) {
    const Board& board = state.board();
    const Nanometres wire = gauge.wire_pitch();
    const double share = board.angles == Angles::right ? 0.5 : 1 / std::numbers::sqrt2;
    Nanometres finest =
        (std::llround(share * static_cast<double>(wire) - 0.5) / board.resolution + 2) * board.resolution;
    Ladder ladder{{}, snapped(board.pads[pads[0]].at, board.resolution)};
    const std::vector<BallGrid> arrays = find_ball_grids(board);
    if (!arrays.empty()) {
        const BallGrid& array =
            *std::ranges::max_element(arrays, {}, [](const BallGrid& each) { return each.balls.size(); });
        ladder.anchor = snapped(board.pads[array.balls[0]].at, board.resolution);
        for (Nanometres steps = array.pitch / wire; steps <= 2 * array.pitch / wire; ++steps)
            if (steps > 0 && array.pitch % (steps * board.resolution) == 0) finest = array.pitch / steps;
    }
    const Nanometres coarsest = std::max(2 * wire, usual_spacing(state, pads, 64 * wire) / steps_between_pads);
    const Vec size = board.area.box().high - board.area.box().low;
    const double point_bytes = sizeof(grids::entry::Word) * grids::uses * grids::PriceGrid::lanes_for(gauge.layers());
    for (Nanometres pitch = finest; pitch <= coarsest && (pitch < wire * 3 / 2 || coarsest > 2 * wire); pitch *= 2)
        if (const Vec steps{size.x / pitch + 4, size.y / pitch + 4};
            std::max(steps.x, steps.y) < grids::most_side &&
            static_cast<double>(steps.x * steps.y) * point_bytes < most_grid_bytes)
            ladder.pitches.insert(ladder.pitches.begin(), pitch);
    return ladder;
}

}  // namespace

std::vector<JobId> suitable_jobs(const BoardState& state) {
    const Board& board = state.board();
    std::map<std::uint32_t, std::vector<JobId>> by_class;
    const Ends ends(board);
    for (JobId id = 0; id < state.job_count(); ++id) {
        const Job& job = state.job(id);
        const Net& net = board.nets[index(job.task->net)];
        if (!job.solution && net.chain.empty() && net.priority == 0 && !net.most_vias && net.most_path == 0 &&
            (job.kind != Job::Kind::wires || state.jobs_of(job.task->net).size() == 1) && !ends.of(job).empty())
            by_class[net.rules].push_back(id);
    }
    if (by_class.empty()) return {};
    std::vector<JobId> jobs =
        std::ranges::max_element(by_class, {}, [](const auto& each) { return each.second.size(); })->second;
    const std::optional<Gauge> gauge = Gauge::of(state, state.job(jobs[0]).task->net);
    if (!gauge) return {};
    std::erase_if(jobs, [&](JobId id) {
        return (gauge->wire_layers() & ~state.stackup.layers_for(state.job(id).task->net)) != 0;
    });
    return static_cast<double>(jobs.size()) >= least_regular_share * state.job_count() ? jobs : std::vector<JobId>{};
}

std::int64_t route_jobs(BoardState& state, Plan& plan, std::span<const JobId> jobs) {
    const Gauge gauge = *Gauge::of(state, state.job(jobs[0]).task->net);
    const Ends ends(state.board());
    std::vector<std::uint32_t> pads;
    for (const JobId id : jobs) std::ranges::copy(ends.of(state.job(id)), std::back_inserter(pads));
    const Ladder ladder = ladder_for(state, gauge, pads);

    std::vector<std::optional<std::vector<Stroke>>> best;
    std::size_t least_trouble = std::numeric_limits<std::size_t>::max();
    for (const Nanometres pitch : ladder.pitches) {
        const Grid grid(state, gauge, pitch, ladder.anchor);
        const std::vector<Post> posts = place_posts(grid, pads, plan.options().seed);
        std::vector<Link> links;
        for (const Post* post = posts.data(); const JobId id : jobs)
            links.push_back({id, post++, state.job(id).kind == Job::Kind::wires ? post++ : nullptr});
        const grids::SweepTariff tariff = tariff_for(grid, links);
        Contest contest(grid, posts, std::move(links), tariff, plan);
        const auto offer = [&](std::size_t trouble) {
            if (trouble <= least_trouble) std::tie(least_trouble, best) = std::pair(trouble, contest.strokes());
        };
        offer(contest.route(pitch != ladder.pitches.back()));
        const bool will_do = static_cast<double>(least_trouble) <= tolerable_trouble * static_cast<double>(jobs.size());
        for (int pass = 0; will_do && plan.has(Stage::polish) && pass < polish_passes[index(plan.options().effort)];
             ++pass)
            offer(contest.polish());
        if (will_do || plan.must_stop()) break;
    }

    std::int64_t drawn = 0;
    for (std::size_t k = 0; k < best.size(); ++k) {
        if (!best[k]) continue;
        for (Stroke& stroke : *best[k]) stroke.job = jobs[k];
        Solution solution{
            .trees = {Tree{state.job(jobs[k]).task}}, .strokes = std::move(*best[k]), .is_off_lattice = true};
        state.solve(jobs[k], pcb::drawn(state, jobs[k], std::move(solution)));
        ++drawn;
    }
    state.commit();
    return drawn;
}

}  // namespace weft::pcb::regular
