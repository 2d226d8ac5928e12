#include "route/board/jobs/net_copper.h"

#include "kernels/threads/parallel.h"
#include "route/board/access/access.h"

namespace weft::pcb {
namespace {

/// In wire pitches, between the places at which the design's own tracks may be joined.
constexpr Nanometres site_spacing = 4;
constexpr Nanometres most_sites_on_a_line = 60;
/// In percent of a via. A supply pad shares its neighbour's only where its own would be dear.
constexpr int last_resort_surcharge = 100;
/// A pair leaves from between its pads, if it can.
constexpr int one_sided_surcharge = 40;

void add_spot(NetCopper& copper, Vec at, LayerSet layers, Nanometres radius, std::uint32_t item, bool is_end) {
    copper.sites.push_back({&copper.spots.emplace_back(spot_on(copper.net, at, layers, radius)), item, false, is_end});
}

void add_track(NetCopper& copper, const Track& track, std::uint32_t item, Nanometres spacing, Nanometres resolution) {
    const auto add = [&](Vec at) {
        add_spot(copper, snapped(at, resolution), only_layer(track.layer), track.width / 2, item,
                 at == track.points.front() || at == track.points.back());
    };
    add(track.points.front());
    for (const Segment& line : segments_through(track.points)) {
        if (track.is_arc && line.to != track.points.back()) continue;
        const Nanometres parts =
            std::min(std::llround(line.length()) / spacing, static_cast<long long>(most_sites_on_a_line)) + 1;
        const Vec way = line.to - line.from;
        for (Nanometres k = 1; k <= parts; ++k) add(line.from + Vec{way.x * k / parts, way.y * k / parts});
    }
}

Island between_pads(const BoardState& state, const PairEnd& end, LayerSet layers) {
    Island island;
    const Vec middle = Box{end.places[0], end.places[1]}.middle();
    for_each_layer(layers, [&](int layer) {
        const Node node = state.lattice().node_near(middle, layer);
        const Vec at = state.tiles().place(node);
        island.accesses.push_back({node, at, at, at});
    });
    for (const Island& own : end.islands)
        for (const Access& way : own.accesses)
            if (std::ranges::count(island.accesses, way.node, &Access::node) == 0)
                island.accesses.push_back({way.node, way.start, way.corner, way.end, 0, one_sided_surcharge});
    return island;
}

}  // namespace

std::vector<NetCopper> list_copper(const Fill& fill, const std::vector<bool>& is_wanted) {
    const Layout& layout = fill.layout();
    const Board& board = layout.board();
    const Nanometres spacing = site_spacing * std::max<Nanometres>(1, common_wire_pitch(board));
    std::vector<NetCopper> nets(board.nets.size());
    for (std::uint32_t k = 0; k < nets.size(); ++k) nets[k].net = NetId{k};
    for (std::uint32_t number = 0; number < layout.size(); ++number) {
        const Item& item = layout.items()[number];
        if (item.net == no_net || !is_wanted[index(item.net)]) continue;
        NetCopper& copper = nets[index(item.net)];
        if (item.kind == Item::Kind::pad) copper.sites.push_back({&board.pads[item.index], number, true});
        if (item.kind == Item::Kind::track && !item.added)
            add_track(copper, layout.track(item), number, spacing, board.resolution);
        if (item.kind != Item::Kind::via) continue;
        const Stroke via = stroke_of(board, layout.via(item));
        add_spot(copper, via.a, via.layers, via.radius, number, false);
        copper.spots.back().lands = board.padstacks[via.padstack].lands;
    }
    for (const Fill::Piece& piece : fill.pieces())
        if (is_wanted[index(piece.pour->net)]) nets[index(piece.pour->net)].pieces.push_back(&piece);
    return nets;
}

std::vector<JobId> add_jobs(BoardState& state, std::vector<JobDraft> drafts) {
    std::vector<const Pad*> shapes;
    const auto note = [&](const std::vector<Site>& sites) {
        for (const Site& site : sites) shapes.push_back(site.shape);
    };
    for (const JobDraft& draft : drafts) {
        note(draft.pair_sites);
        for (const JobDraft::Part& part : draft.islands) {
            note(part.sites);
            note(part.last_resorts);
        }
    }
    std::ranges::sort(shapes);
    shapes.erase(std::unique(shapes.begin(), shapes.end()), shapes.end());
    std::vector<std::vector<Access>> accesses(shapes.size());
    for_each_index(shapes.size(), 8, [&](std::size_t k) { accesses[k] = list_accesses(state, *shapes[k]); });
    const auto ways_off = [&](const Site& site) -> const std::vector<Access>& {
        return accesses[std::ranges::lower_bound(shapes, site.shape) - shapes.begin()];
    };

    std::vector<JobId> added;
    for (JobDraft& draft : drafts) {
        for (JobDraft::Part& part : draft.islands) {
            Island& island = draft.task.islands.emplace_back(Island{{}, std::move(part.pours)});
            for (const Site& site : part.sites) std::ranges::copy(ways_off(site), std::back_inserter(island.accesses));
            for (const Site& site : part.last_resorts)
                for (const Access& way : ways_off(site))
                    island.accesses.emplace_back(way).surcharge =
                        last_resort_surcharge / (draft.job.is_optional ? 2 : 1);
        }
        if (!draft.pair_sites.empty()) {
            std::array<PairEnd, 2> ends;
            for (const std::size_t side : {0, 1}) {
                const Site& first = draft.pair_sites[2 * side];
                const Site& second = draft.pair_sites[2 * side + 1];
                ends[side] = {{Island{ways_off(first)}, Island{ways_off(second)}}, {first.at(), second.at()}};
                draft.task.islands.push_back(between_pads(
                    state, ends[side], layers_of(first.shape->figures) & layers_of(second.shape->figures)));
                draft.task.anchors.push_back({static_cast<std::uint32_t>(side), Box{first.at(), second.at()}.middle()});
            }
            draft.job.ends = std::make_shared<const std::array<PairEnd, 2>>(std::move(ends));
        }
        draft.job.task = std::make_shared<const Task>(std::move(draft.task));
        added.push_back(state.add(std::move(draft.job)));
    }
    return added;
}

}  // namespace weft::pcb
