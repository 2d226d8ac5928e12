#include <map>
#include <set>

#include "route/board/jobs/plan_jobs.h"

namespace weft::pcb {
namespace {

/// A pad this near to a plane is over it.
constexpr Nanometres plane_reach = millimetre / 2;
/// Within which, and to how many, a pad may share the via of a neighbour.
constexpr Nanometres sharing_reach = 2 * millimetre;
constexpr std::size_t most_neighbours = 4;

}  // namespace

void draft_fan_outs(BoardState& state, const Fill& fill, const NetCopper& copper, Groups& contacts, Groups& groups,
                    std::vector<JobDraft>& drafts) {
    const Board& board = state.board();
    std::vector<BoxTree::Entry> entries;
    for (std::uint32_t k = 0; k < copper.pieces.size(); ++k)
        if (!has_layer(board.outer_layers() & ~state.stackup.planes(), copper.pieces[k]->pour->layer))
            entries.push_back({copper.pieces[k]->pour->body.box(), k});
    if (entries.empty() || state.kit_of(copper.net).vias.empty()) return;
    const BoxTree planes(std::exchange(entries, {}));

    // Pads that touch share a via, and those that the design has wired need none.
    std::map<std::uint32_t, std::vector<Site>> clusters;
    std::set<std::uint32_t> served;
    for (std::uint32_t k = 0; k < copper.sites.size(); ++k) {
        const Site& site = copper.sites[k];
        clusters[contacts.of(site.item)].push_back(site);
        if (site.shape->figures.size() > 1 || !site.is_pad) served.insert(contacts.of(site.item));
        if (site.is_pad) entries.push_back({{site.at(), site.at()}, k});
    }
    const BoxTree pads(std::move(entries));
    Groups before = fill.filled().groups();
    std::set<std::uint32_t> dropped;
    for (const auto& entry : clusters) {
        const std::uint32_t cluster = entry.first;
        const std::vector<Site>& sites = entry.second;
        if (served.contains(cluster)) continue;
        const Vec at = sites[0].at();
        const Box near = Box{at, at}.grown(board.scaled(plane_reach));
        const LayerSet layers = layers_of(sites[0].shape->figures);
        std::vector<const Fill::Piece*> below;
        planes.for_each(near, [&](std::uint32_t k) {
            if (const Pour& pour = *copper.pieces[k]->pour;
                !has_layer(layers, pour.layer) && Body({at, at}, 0).cores_within(pour.body, board.scaled(plane_reach)))
                below.push_back(copper.pieces[k]);
        });
        if (below.empty()) continue;
        std::ranges::sort(below, std::greater{},
                          [](const Fill::Piece* piece) { return std::pair(piece->area, piece->item); });

        JobDraft draft{
            .job = {.kind = Job::Kind::fan_out, .is_optional = before.of(sites[0].item) == before.of(below[0]->item)},
            .task = {.net = copper.net, .kit = &state.kit_of(copper.net), .anchors = {{0, at}, {1, at}}},
            .islands = {{sites}, {}}};
        for (const Fill::Piece* piece : below) {
            // Slivers between other nets' holes lead nowhere.
            if (piece != below[0] && piece->area < below[0]->area / 10) continue;
            draft.islands[1].pours.push_back(piece->pour);
            if (piece == below[0] || piece->pour->layer != below[0]->pour->layer)
                groups.join(sites[0].item, piece->item);
        }
        std::vector<Site>& neighbours = draft.islands[1].last_resorts;
        pads.for_each(Box{at, at}.grown(board.scaled(sharing_reach)), [&](std::uint32_t k) {
            const Site& other = copper.sites[k];
            const bool leads_down = dropped.contains(contacts.of(other.item)) || other.shape->hole;
            if (leads_down && groups.of(other.item) == groups.of(sites[0].item) &&
                (layers_of(other.shape->figures) & layers) != 0)
                neighbours.push_back(other);
        });
        std::ranges::sort(neighbours, {},
                          [&](const Site& site) { return std::pair(length_of(site.at() - at), site.item); });
        neighbours.resize(std::min(neighbours.size(), most_neighbours));
        dropped.insert(cluster);
        drafts.push_back(std::move(draft));
    }
}

}  // namespace weft::pcb
