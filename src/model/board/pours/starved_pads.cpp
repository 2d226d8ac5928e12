#include "model/board/pours/starved_pads.h"

#include <map>

#include "model/board/pours/spokes.h"

namespace weft::pcb {
namespace {

/// KiCad draws the line on which it counts spokes this coarsely.
constexpr Nanometres counting_error = 20'000;

int crossings(const Body& line, const Body& piece) {
    int count = 0;
    line.for_each_edge(line.box(), [&](const Segment& own) {
        piece.for_each_edge(own.box(), [&](const Segment& edge) {
            // A corner on the other's edge counts for one side only.
            count += (side_of(own, edge.from) > 0) != (side_of(own, edge.to) > 0) &&
                     (side_of(edge, own.from) > 0) != (side_of(edge, own.to) > 0);
        });
    });
    return count;
}

class SpokeCounter {
public:
    explicit SpokeCounter(const FilledBoard& filled)
        : filled_(filled), layout_(filled.layout), board_(layout_.board()), joined_(filled.pieces.size()) {
        for (std::uint32_t k = 0; k < filled.pieces.size(); ++k) {
            const PourPiece& piece = filled.pieces[k];
            if (piece.is_removed) continue;
            joined_[k] += piece.items.size() + piece.pieces.size();
            for (const std::uint32_t other : piece.pieces) ++joined_[other];
            pieces_of_[piece.plane].push_back(k);
        }
        for (std::uint32_t item = 0; item < layout_.size(); ++item)
            for (const std::uint32_t other : filled.contacts[item])
                if (layout_.items()[item].is_wiring() && other < board_.pads.size()) wiring_of_[other].push_back(item);
    }

    std::vector<StarvedPad> run() const {
        std::vector<StarvedPad> starved;
        for (const auto& [plane, pieces] : pieces_of_) {
            const Plane& pour = board_.planes[plane];
            if (pour.net == no_net || pour.filling->is_teardrop) continue;
            std::vector<std::uint32_t> pads;
            layout_.for_each_patch(pour.area.layer, pour.area.figure.box(), [&](const Patch& patch) {
                if (patch.item < board_.pads.size() && board_.pads[patch.item].net == pour.net && !patch.is_hole &&
                    !board_.pads[patch.item].is_drawing)
                    pads.push_back(patch.item);
            });
            std::ranges::sort(pads);
            pads.erase(std::unique(pads.begin(), pads.end()), pads.end());
            for (const std::uint32_t pad : pads)
                if (const StarvedPad found = count(pad, plane, pieces); found.spokes < found.needed)
                    starved.push_back(found);
        }
        return starved;
    }

private:
    StarvedPad count(std::uint32_t pad, std::uint32_t plane, const std::vector<std::uint32_t>& pieces) const {
        const Plane& pour = board_.planes[plane];
        const RuleItem item = RuleItem::of(board_.pads[pad]);
        const RuleItem zone = RuleItem::of(pour);
        if (filled_.rules.contact(item, pour) != PourContact::thermal) return {};
        const Demand demand = filled_.rules.ask(Constraint::min_resolved_spokes, item, &zone, pour.area.layer);
        if (demand.is_off() || demand.least() <= 0) return {};

        const Polygons rim =
            round_land(item.figures(pour.area.layer), filled_.rules.thermal_gap(item, pour) / 2, counting_error);
        if (rim.empty()) return {};
        const Body line(figure_of({rim[0]}));
        int spokes = 0;
        int into_nothing = 0;
        for (const std::uint32_t k : pieces)
            if (filled_.pieces[k].body.box().meets(line.box()))
                (joined_[k] == 1 ? into_nothing : spokes) += crossings(line, filled_.pieces[k].body) / 2;
        if (spokes + into_nothing == 0) return {};
        if (item.pad->spokes && !item.pad->spokes->templates.empty())
            return {pad, plane, spokes, static_cast<int>(item.pad->spokes->templates.size()), demand.rule};
        if (spokes < demand.least()) spokes += tracks_into(pad, line, pieces);
        return {pad, plane, spokes == 0 ? into_nothing : spokes, static_cast<int>(demand.least()), demand.rule};
    }

    /// Those of the pad, on any layer, with one end within the line and the other in the pour.
    int tracks_into(std::uint32_t pad, const Body& line, const std::vector<std::uint32_t>& pieces) const {
        const auto wiring = wiring_of_.find(pad);
        if (wiring == wiring_of_.end()) return 0;
        const auto is_poured = [&](Vec at) {
            return std::ranges::any_of(pieces, [&](std::uint32_t k) { return filled_.pieces[k].body.encloses(at); });
        };
        const auto leads_in = [&](Vec a, Vec b) {
            return line.encloses(a) ? is_poured(b) : line.encloses(b) && is_poured(a);
        };
        int count = 0;
        for (const std::uint32_t number : wiring->second) {
            const Item& item = layout_.items()[number];
            if (item.kind == Item::Kind::via) {
                count += leads_in(layout_.via(item).at, layout_.via(item).at);
            } else if (const Track& track = layout_.track(item); track.is_arc) {
                count += leads_in(track.points.front(), track.points.back());
            } else {
                for (const Patch& patch : layout_.patches_of(number))
                    count += leads_in(patch.body.first_edge().from, patch.body.first_edge().to) &&
                             std::ranges::any_of(layout_.patches_of(pad), [&](const Patch& land) {
                                 return land.layer == patch.layer && layout_.joins(land, patch);
                             });
            }
        }
        return count;
    }

    const FilledBoard& filled_;
    const Layout& layout_;
    const Board& board_;
    std::vector<std::size_t> joined_;  ///< by piece: how many things it touches
    std::map<std::uint32_t, std::vector<std::uint32_t>> pieces_of_;
    std::map<std::uint32_t, std::vector<std::uint32_t>> wiring_of_;
};

}  // namespace

std::vector<StarvedPad> find_starved_pads(const FilledBoard& filled) {
    return filled.layout.board().book ? SpokeCounter(filled).run() : std::vector<StarvedPad>{};
}

}  // namespace weft::pcb
