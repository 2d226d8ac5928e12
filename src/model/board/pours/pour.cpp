#include "model/board/pours/pour.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "geom/polygons.h"
#include "model/board/pours/pour_fill.h"

namespace weft::pcb {
namespace {

/// Pieces that were cut apart along a slanting line miss each other by a rounding.
constexpr Nanometres seam = 2;
/// A pour that takes an island's place may itself lose islands to a third.
constexpr int most_refills = 3;

auto standing(const Plane& plane) {
    return std::tuple(plane.filling->is_teardrop, plane.filling->priority, plane.filling->rank);
}

bool lies_within(const Plane& inner, const Plane& outer) {
    return without(polygons_of(inner.area.figure), polygons_of(outer.area.figure)).empty();
}

class Pourer {
public:
    Pourer(FilledBoard& filled, Nanometres safety)
        : filled_(filled),
          layout_(filled.layout),
          planes_(layout_.board().planes),
          safety_(safety),
          by_layer_(layout_.board().layers.size()),
          pieces_(planes_.size()),
          has_changed_(planes_.size()) {
        std::vector<BoxTree::Entry> entries;
        for (std::uint32_t k = 0; k < planes_.size(); ++k) {
            if (!planes_[k].filling) continue;
            by_layer_[planes_[k].area.layer].push_back(k);
            entries.push_back({planes_[k].area.figure.box(), k});
        }
        outlines_ = BoxTree(std::move(entries));
        for (std::vector<std::uint32_t>& planes : by_layer_)
            std::ranges::stable_sort(planes, std::greater{}, [&](std::uint32_t k) { return standing(planes_[k]); });
    }

    void run() {
        for (int round = 0;; ++round) {
            tbb::parallel_for(std::size_t{0}, by_layer_.size(), [&](std::size_t layer) {
                for (const std::uint32_t plane : by_layer_[layer]) fill(plane, round == 0);
            });
            gather();
            if (!mark_islands() || round == most_refills) return;
            for (PourPiece& piece : std::exchange(filled_.pieces, {})) pieces_[piece.plane].push_back(std::move(piece));
        }
    }

private:
    std::vector<std::uint32_t> neighbours_of(std::uint32_t plane) const {
        std::vector<std::uint32_t> found;
        const Plane& own = planes_[plane];
        outlines_.for_each(own.area.figure.box().grown(filled_.rules.reach() + own.filling->least_width),
                           [&](std::uint32_t k) {
                               if (k != plane && planes_[k].area.layer == own.area.layer) found.push_back(k);
                           });
        std::ranges::sort(found);
        return found;
    }

    bool gives_way(std::uint32_t plane, std::uint32_t other) const {
        return planes_[plane].net != planes_[other].net && !planes_[plane].filling->is_assumed &&
               std::pair(standing(planes_[other]), plane) > std::pair(standing(planes_[plane]), other);
    }

    void fill(std::uint32_t number, bool is_first) {
        const Plane& plane = planes_[number];
        FillJob job{.plane = &plane, .safety = safety_};
        bool is_due = is_first;
        for (const std::uint32_t k : neighbours_of(number)) {
            const Plane& other = planes_[k];
            if (other.net == plane.net) {
                job.kin.push_back(&other);
                if (other.filling->priority <= plane.filling->priority || other.filling->is_teardrop) continue;
                if (other.filling->hatching) job.ceded.push_back(&other.area.figure);
                for (const PourPiece& piece : pieces_[k]) job.ceded.push_back(&piece.figure);
            } else if (plane.filling->is_assumed) {
                if (!lies_within(plane, other) || lies_within(other, plane))
                    job.rivals.push_back({&other, &other.area.figure});
            } else if (gives_way(number, k)) {
                for (const PourPiece& piece : pieces_[k])
                    job.rivals.push_back({&other, &piece.figure, piece.is_removed});
                is_due |= has_changed_[k] != 0;
            }
        }
        if (!is_due) return;
        has_changed_[number] = 1;
        pieces_[number].clear();
        for (Figure& figure : fill_plane(layout_, filled_.rules, job)) {
            Body body(figure);
            find_items(pieces_[number].emplace_back(PourPiece{number, std::move(figure), std::move(body)}));
        }
    }

    void find_items(PourPiece& piece) const {
        const Plane& plane = planes_[piece.plane];
        if (plane.net == no_net) return;
        layout_.for_each_patch(plane.area.layer, piece.body.box(), [&](const Patch& patch) {
            if (layout_.items()[patch.item].net == plane.net && layout_.is_open_to_pours(patch.item, patch.layer) &&
                patch.body.is_nearer_than(piece.body, 0))
                piece.items.push_back(patch.item);
        });
        std::ranges::sort(piece.items);
        piece.items.erase(std::unique(piece.items.begin(), piece.items.end()), piece.items.end());
    }

    void gather() {
        std::vector<PourPiece>& all = filled_.pieces;
        std::vector<BoxTree::Entry> entries;
        for (std::vector<PourPiece>& own : pieces_)
            for (PourPiece& piece : std::exchange(own, {})) {
                entries.push_back({piece.body.box(), static_cast<std::uint32_t>(all.size())});
                all.push_back(std::move(piece));
            }
        const BoxTree tree(std::move(entries));
        tbb::parallel_for(std::size_t{0}, all.size(), [&](std::size_t k) {
            PourPiece& piece = all[k];
            const Plane& plane = planes_[piece.plane];
            piece.pieces.clear();
            tree.for_each(piece.body.box().grown(seam), [&](std::uint32_t other) {
                const Plane& theirs = planes_[all[other].plane];
                if (other < k && &theirs != &plane && theirs.net == plane.net && plane.net != no_net &&
                    theirs.area.layer == plane.area.layer && piece.body.cores_within(all[other].body, seam))
                    piece.pieces.push_back(other);
            });
        });
    }

    /// Returns whether an island has gone whose place another pour may take.
    bool mark_islands() {
        std::vector<PourPiece>& pieces = filled_.pieces;
        std::vector<bool> was_removed;
        was_removed.reserve(pieces.size());
        for (PourPiece& piece : pieces) was_removed.push_back(std::exchange(piece.is_removed, false));
        Groups groups = filled_.groups();
        std::vector<bool> has_pad(layout_.size() + pieces.size());
        for (std::uint32_t k = 0; k < layout_.board().pads.size(); ++k)
            if (!layout_.board().pads[k].is_drawing) has_pad[groups.of(k)] = true;
        // KiCad leaves a pour whole if all of it is islands.
        std::vector<bool> leads_to_pad(planes_.size());
        for (std::uint32_t k = 0; k < pieces.size(); ++k) {
            pieces[k].is_island = !has_pad[groups.of(layout_.size() + k)];
            if (!pieces[k].is_island) leads_to_pad[pieces[k].plane] = true;
        }
        std::ranges::fill(has_changed_, 0);
        bool frees_room = false;
        for (std::uint32_t k = 0; k < pieces.size(); ++k) {
            PourPiece& piece = pieces[k];
            const std::optional<double>& least = planes_[piece.plane].filling->least_island;
            piece.is_removed =
                piece.is_island && leads_to_pad[piece.plane] && (!least || copper_area(piece.figure) < *least);
            if (!piece.is_removed || was_removed[k] || std::exchange(has_changed_[piece.plane], 1) != 0) continue;
            frees_room |= std::ranges::any_of(neighbours_of(piece.plane),
                                              [&](std::uint32_t other) { return gives_way(other, piece.plane); });
        }
        return frees_room;
    }

    static double copper_area(const Figure& piece) {
        double area = 2 * area_of(piece.rings[0]);
        for (const std::vector<Vec>& ring : piece.rings) area -= area_of(ring);
        return area;
    }

    FilledBoard& filled_;
    const Layout& layout_;
    const std::vector<Plane>& planes_;
    Nanometres safety_;
    BoxTree outlines_;
    std::vector<std::vector<std::uint32_t>> by_layer_;  ///< those that others give way to first
    std::vector<std::vector<PourPiece>> pieces_;        ///< by plane, while they are filled
    std::vector<std::uint8_t> has_changed_;             ///< by plane
};

}  // namespace

FilledBoard::FilledBoard(const Board& board, const Wiring& added, Nanometres safety)
    : layout(board, added), rules(board), contacts(find_contacts(layout)) {
    if (!has_pours(board)) return;
    Pourer(*this, safety).run();
    std::vector<LayerSet> reached(layout.size());
    for (const PourPiece& piece : pieces)
        for (const std::uint32_t item : piece.items)
            if (!piece.is_removed) reached[item] |= only_layer(board.planes[piece.plane].area.layer);
    layout.keep_poured_lands(reached);
}

Groups FilledBoard::groups() const {
    Groups all(layout.size() + pieces.size());
    for (std::uint32_t item = 0; item < layout.size(); ++item)
        for (const std::uint32_t other : contacts[item]) all.join(item, other);
    for (std::uint32_t k = 0; k < pieces.size(); ++k) {
        if (pieces[k].is_removed) continue;
        for (const std::uint32_t item : pieces[k].items) all.join(layout.size() + k, item);
        for (const std::uint32_t other : pieces[k].pieces)
            if (!pieces[other].is_removed) all.join(layout.size() + k, layout.size() + other);
    }
    return all;
}

bool has_pours(const Board& board) {
    return std::any_of(board.planes.begin(), board.planes.end(),
                       [](const Plane& plane) { return plane.filling.has_value(); });
}

std::vector<Plane> poured(const Board& board, const Wiring& added) {
    std::vector<Plane> planes;
    for (const Plane& plane : board.planes)
        if (!plane.filling) planes.push_back(plane);
    if (!has_pours(board)) return planes;
    FilledBoard filled(board, added);
    for (PourPiece& piece : filled.pieces)
        if (const Plane& whole = board.planes[piece.plane]; !piece.is_removed)
            planes.push_back({whole.net, {whole.area.layer, std::move(piece.figure)}});
    return planes;
}

}  // namespace weft::pcb
