#include "route/board/search/clashes.h"

#include <bit>

#include "kernels/threads/parallel.h"

namespace weft::pcb {
namespace {

/// A tile in which many jobs clash in one round grows dearer for all, and that fades from round to round.
constexpr int jobs_in_no_crowd = 4;
constexpr int most_jobs_in_a_crowd = 12;
constexpr double crowding_per_job = 0.4;
constexpr double crowding_kept = 0.95;

constexpr int most_history = 4000;

void sort_out(auto& items) {
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// A wire must not dodge the price by a single step.
void add_nodes(const BoardState& state, const Stroke& stroke, Stretch stretch, Clash& clash) {
    const Lattice& lattice = state.lattice();
    const Segment line{stroke.a, stroke.b};
    const auto pitch = static_cast<double>(lattice.pitch());
    const int count = static_cast<int>(line.length() * (stretch.to - stretch.from) / pitch) + 1;
    const Nanometres reach = lattice.pitch();
    for (int k = 0; k <= count; ++k) {
        const Vec at = line.at(stretch.from + (stretch.to - stretch.from) * k / count);
        clash.box = clash.nodes.empty() ? Box{at, at} : clash.box.including(at);
        const Box near = lattice.steps_of(Box{at, at}.grown(reach));
        for (auto y = static_cast<int>(near.low.y); y <= near.high.y; ++y)
            for (auto x = static_cast<int>(near.low.x); x <= near.high.x; ++x)
                clash.nodes.push_back({x, y, stroke.layer()});
    }
}

Clash clash_of(const BoardState& state, JobId id, std::vector<NetId>& settled) {
    Clash clash{id};
    const Job& job = state.job(id);
    if (!job.solution || job.is_settled) return clash;
    const Obstacles& obstacles = state.obstacles();
    for (const Stroke& stroke : job.solution->strokes)
        obstacles.any_rival(stroke, [&](const Stroke& rival) {
            if (rival.job == no_job)
                settled.push_back(rival.net);
            else
                clash.rivals.push_back(rival.job);
            const Nanometres reach = stroke.radius + rival.radius + obstacles.rules().between(stroke, rival) + 1;
            const std::optional<Stretch> near =
                stroke.is_via() ? std::nullopt : stretch_near({stroke.a, stroke.b}, {rival.a, rival.b}, reach);
            add_nodes(state, stroke, near.value_or(Stretch{0, 1}), clash);
            return false;
        });
    for (const Stroke& flaw : job.solution->flaws) {
        const Segment line{flaw.a, flaw.b};
        const int parts = static_cast<int>(line.length() / static_cast<double>(state.lattice().pitch())) + 1;
        const std::size_t known = clash.nodes.size();
        for (int k = 0; k < parts; ++k) {
            Stroke piece = flaw;
            piece.a = line.at(1.0 * k / parts);
            piece.b = line.at((k + 1.0) / parts);
            if (!obstacles.allows(piece)) add_nodes(state, piece, {0, 1}, clash);
        }
        if (clash.nodes.size() == known) add_nodes(state, flaw, {0, 1}, clash);
    }
    sort_out(clash.rivals);
    sort_out(clash.nodes);
    return clash;
}

}  // namespace

std::vector<Clash> find_clashes(BoardState& state, std::vector<JobId> suspects) {
    std::map<JobId, Clash> found;
    for (sort_out(suspects); !suspects.empty(); sort_out(suspects)) {
        std::vector<Clash> clashes(suspects.size());
        std::vector<std::vector<NetId>> settled(suspects.size());
        for_each_index(suspects.size(), 4,
                       [&](std::size_t k) { clashes[k] = clash_of(state, suspects[k], settled[k]); });
        for (const Clash& clash : clashes) found[clash.job] = clash;
        suspects.clear();
        for (std::size_t k = 0; k < clashes.size(); ++k) {
            std::ranges::copy_if(clashes[k].rivals, std::back_inserter(suspects),
                                 [&](JobId rival) { return !found.contains(rival); });
            if (!settled[k].empty()) suspects.push_back(clashes[k].job);
            for (const NetId net : settled[k]) std::ranges::copy(state.unsettle(net), std::back_inserter(suspects));
        }
    }
    std::vector<Clash> clashes;
    for (auto& [job, clash] : found)
        if (!clash.nodes.empty()) clashes.push_back(std::move(clash));
    return clashes;
}

void add_history(BoardState& state, const std::vector<Clash>& clashes, int price) {
    const Tiles& tiles = state.tiles();
    for (const Clash& clash : clashes)
        for (const Node& node : clash.nodes) {
            std::uint16_t& history =
                tiles.ground(tiles.tile_at(node.x, node.y), node.layer).history[offset_in_tile(node.x, node.y)];
            history = static_cast<std::uint16_t>(std::min(history + price, most_history));
        }

    std::map<Tiles::Tile*, int> contests;
    for (const Clash& clash : clashes) {
        std::vector<Tiles::Tile*> own;
        for (const Node& node : clash.nodes)
            if (Tiles::Tile* tile = &tiles.tile_at(node.x, node.y); own.empty() || own.back() != tile)
                own.push_back(tile);
        sort_out(own);
        for (Tiles::Tile* tile : own) ++contests[tile];
    }
    // In a deep stack, a free layer is nearer than a way round.
    const int layers = std::popcount(state.board().all_layers() & ~state.stackup.planes());
    const int no_crowd = std::max(jobs_in_no_crowd, layers * layers / 8);
    tiles.scale_crowding(crowding_kept);
    for (const auto& [tile, jobs] : contests)
        tile->crowding += crowding_per_job * std::clamp(jobs - no_crowd, 0, most_jobs_in_a_crowd);
}

}  // namespace weft::pcb
