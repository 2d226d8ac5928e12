#include "check/pcb/inspection.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

/// Past this many, a track or via is reported only for rules that it has not broken yet.
constexpr std::size_t most_faults_of_item = 100;

bool gap_at_most(const Body& a, const Body& b, Nanometres gap) {
    return a.cores_within(b, std::max<Nanometres>(a.radius() + b.radius() + gap, 0));
}

bool same_copper(const Padstack& a, const Padstack& b) {
    const auto alike = [](const LayerFigure& p, const LayerFigure& q) {
        const auto near = [](Vec u, Vec v) { return Box{u, u}.grown(check_tolerance).meets({v, v}); };
        return p.layer == q.layer && near(p.figure.box().low, q.figure.box().low) &&
               near(p.figure.box().high, q.figure.box().high);
    };
    return std::is_permutation(a.figures.begin(), a.figures.end(), b.figures.begin(), b.figures.end(), alike);
}

bool meets(const Minimums& least, const Padstack& via) {
    const Nanometres diameter = std::max(least.via_diameter, via.drill + 2 * least.via_ring) - check_tolerance;
    return via.drill >= least.via_drill - check_tolerance &&
           std::all_of(via.figures.begin(), via.figures.end(),
                       [&](const LayerFigure& disc) { return 2 * disc.figure.radius >= diameter; });
}

/// Some routers rename padstacks, so one with a name that no class knows passes if it has an allowed one's copper.
bool may_use(const Board& board, const Via& via) {
    const Padstack& used = board.padstacks[via.padstack];
    if (board.minimums) return meets(*board.minimums, used);
    const auto has_its_name = [&](std::uint32_t padstack) { return board.padstacks[padstack].name == used.name; };
    const auto knows_it = [&](const Rules& rules) {
        return std::any_of(rules.vias.begin(), rules.vias.end(), has_its_name);
    };
    const std::vector<std::uint32_t>& allowed = board.rules_of(via.net).vias;
    return std::any_of(allowed.begin(), allowed.end(), [&](std::uint32_t padstack) {
        return padstack == via.padstack ||
               (same_copper(board.padstacks[padstack], used) &&
                (has_its_name(padstack) || std::none_of(board.rules.begin(), board.rules.end(), knows_it)));
    });
}

class Inspection {
public:
    Inspection(const Layout& layout, std::uint32_t number)
        : layout_(layout), board_(layout.board()), number_(number), item_(layout.items()[number]) {}

    Findings run(Nanometres clearance) && {
        const bool is_wiring = item_.kind == Kind::track || item_.kind == Kind::via;
        for (const Piece& mine : layout_.pieces_of(number_)) {
            const Box window = mine.body.box().grown(check_tolerance + (is_wiring ? clearance : 0));
            layout_.for_each_piece(mine.layer, window, [&](const Piece& theirs) {
                if (theirs.item >= number_) return;
                note_contact(mine, theirs);
                if (is_wiring) check_neighbour(mine, theirs);
            });
            if (is_wiring) check_outline(mine);
            if (is_wiring) check_holes_near(mine, window);
            if (item_.kind == Kind::track) check_track(mine);
            if (item_.kind == Kind::via && !may_use(board_, layout_.via(item_)))
                report({BoardRule::via_type, item_, {}, layout_.via(item_).at, mine.layer});
        }
        if (item_.kind == Kind::via)
            if (const Bore* bore = layout_.bore_of(number_)) check_own_hole(*bore);
        return std::move(findings_);
    }

private:
    Copper copper_of(const Item& item) const {
        if (item.kind == Kind::pad) return board_.pads[item.index].kind;
        return item.kind == Kind::via ? Copper::via : Copper::wire;
    }

    /// Tracks and vias without a net may meet each other, as they may be parts of one conductor.
    bool is_foreign(const Item& other) const {
        return other.net != item_.net || (item_.net == no_net && other.kind != Kind::track && other.kind != Kind::via);
    }

    /// The design's own wiring was drawn round the real text, and may well enter what stands in for that.
    bool is_guess(const Item& other) const {
        return !item_.added && other.kind == Kind::graphic && board_.graphics[other.index].is_stand_in;
    }

    /// Keeps one fault for each rule and other item. A short takes the place of a want of clearance.
    void report(const BoardFault& fault) {
        const auto family = [](BoardRule rule) {
            return rule == BoardRule::short_circuit ? BoardRule::clearance : rule;
        };
        for (BoardFault& known : findings_.faults) {
            if (family(known.rule) != family(fault.rule) || known.other != fault.other) continue;
            if (known.rule != fault.rule && fault.rule == BoardRule::short_circuit) known = fault;
            return;
        }
        if (findings_.faults.size() < most_faults_of_item ||
            std::ranges::find(findings_.faults, fault.rule, &BoardFault::rule) == findings_.faults.end())
            findings_.faults.push_back(fault);
    }

    void report_gap(BoardRule rule, const Piece& mine, const Body& theirs, std::optional<Item> other, Nanometres need) {
        report_gap(rule, mine.body, mine.layer, theirs, other, need);
    }

    void report_gap(BoardRule rule, const Body& mine, int layer, const Body& theirs, std::optional<Item> other,
                    Nanometres need) {
        const Nanometres radii = mine.radius() + theirs.radius();
        const Approach approach = mine.approach(theirs, radii + need);
        const Nanometres gap = std::max<Nanometres>(std::llround(approach.distance) - radii, 0);
        report({rule, item_, other, approach.middle, layer, gap, need});
    }

    void require_gap(BoardRule rule, const Body& mine, int layer, const Body& theirs, std::uint32_t other,
                     Nanometres need) {
        if (gap_at_most(mine, theirs, need - check_tolerance - 1))
            report_gap(rule, mine, layer, theirs, layout_.items()[other], need);
    }

    void check_holes_near(const Piece& mine, const Box& window) {
        layout_.for_each_bore(window, [&](const Bore& theirs) {
            if (theirs.item < number_ && theirs.passes(mine.layer) && is_foreign(layout_.items()[theirs.item]))
                require_gap(BoardRule::hole_clearance, mine.body, mine.layer, theirs.body, theirs.item,
                            theirs.clearance);
        });
    }

    void check_own_hole(const Bore& mine) {
        for (int layer = mine.top; layer <= mine.bottom; ++layer)
            layout_.for_each_piece(layer, mine.body.box().grown(mine.clearance), [&](const Piece& theirs) {
                const Item& other = layout_.items()[theirs.item];
                if (theirs.item < number_ && other.kind != Kind::plane && other.kind != Kind::keepout &&
                    is_foreign(other) && !is_guess(other))
                    require_gap(BoardRule::hole_clearance, mine.body, layer, theirs.body, theirs.item, mine.clearance);
            });
        layout_.for_each_bore(mine.body.box().grown(board_.hole_spacing), [&](const Bore& theirs) {
            if (theirs.item < number_ && theirs.top <= mine.bottom && mine.top <= theirs.bottom)
                require_gap(BoardRule::hole_spacing, mine.body, mine.top, theirs.body, theirs.item,
                            board_.hole_spacing);
        });
    }

    void note_contact(const Piece& mine, const Piece& theirs) {
        std::vector<std::uint32_t>& touched = findings_.touched;
        if (item_.net == no_net || layout_.items()[theirs.item].net != item_.net) return;
        if (!touched.empty() && touched.back() == theirs.item) return;
        if (gap_at_most(mine.body, theirs.body, board_.needs_overlap ? -1 : check_tolerance))
            touched.push_back(theirs.item);
    }

    void check_neighbour(const Piece& mine, const Piece& theirs) {
        const Item& other = layout_.items()[theirs.item];
        if (other.kind == Kind::plane || is_guess(other)) return;
        if (item_.kind == Kind::via && other.kind == Kind::via && board_.via_spacing > 0 &&
            gap_at_most(mine.body, theirs.body, board_.via_spacing - check_tolerance - 1))
            report_gap(BoardRule::via_spacing, mine, theirs.body, other, board_.via_spacing);
        if (other.kind == Kind::keepout) {
            const Keepout& keepout = board_.keepouts[other.index];
            const Nanometres need = board_.to_keepout(item_.net, copper_of(item_), mine.layer);
            if ((item_.kind == Kind::via ? keepout.bars_vias : keepout.bars_wires) &&
                gap_at_most(mine.body, theirs.body, need - check_tolerance))
                report_gap(BoardRule::keepout, mine, theirs.body, other, need);
        } else if (is_foreign(other)) {
            const std::optional<Nanometres> local =
                other.kind == Kind::pad ? board_.pads[other.index].clearance : std::nullopt;
            const Nanometres need =
                local.value_or(board_.clearance(item_.net, copper_of(item_), other.net, copper_of(other), mine.layer));
            if (!gap_at_most(mine.body, theirs.body, std::max<Nanometres>(need - check_tolerance - 1, 0))) return;
            const bool meet = gap_at_most(mine.body, theirs.body, 0);
            report_gap(meet ? BoardRule::short_circuit : BoardRule::clearance, mine, theirs.body, other, need);
        } else if (item_.kind == Kind::via && copper_of(other) == Copper::smd) {
            const Via& via = layout_.via(item_);
            if (board_.via_at_smd && board_.padstacks[via.padstack].attach && board_.pads[other.index].attach) return;
            if (gap_at_most(mine.body, theirs.body, -check_tolerance))
                report({BoardRule::via_on_pad, item_, other, via.at, mine.layer});
        }
    }

    void check_outline(const Piece& mine) {
        const Body& area = layout_.area();
        const Nanometres need = board_.to_edge(item_.net, copper_of(item_), mine.layer);
        const Nanometres reach = mine.body.radius() + need - check_tolerance - 1;
        const auto strays = [&](Vec end) { return !area.encloses(end) && !Body({end, end}, 0).edges_within(area, 0); };
        const Segment& edge = mine.body.first_edge();
        if (strays(edge.from) || strays(edge.to) || mine.body.edges_cross(area))
            report({BoardRule::outside, item_, {}, mine.body.approach(area, 0).middle, mine.layer});
        else if (reach >= 0 && mine.body.edges_within(area, reach))
            report_gap(BoardRule::edge, mine, area, {}, need);
    }

    void check_track(const Piece& mine) {
        const Segment& line = mine.body.first_edge();
        const bool layer_is_open = item_.net == no_net
                                       ? !board_.layers[mine.layer].power
                                       : (board_.nets[index(item_.net)].wire_layers >> mine.layer & 1U) != 0;
        if (!layer_is_open) report({BoardRule::layer, item_, {}, line.from, mine.layer});

        const Nanometres width = layout_.track(item_).width;
        const Nanometres need = board_.minimums ? board_.minimums->width : board_.width(item_.net, mine.layer);
        if (width >= need - check_tolerance) return;
        if (const std::optional<Vec> at = board_.minimums ? line.from : point_beyond_necks(line, width))
            report({BoardRule::width, item_, {}, *at, mine.layer, width, need});
    }

    /// A point of the line that is not near any pad that allows this width.
    std::optional<Vec> point_beyond_necks(const Segment& line, Nanometres width) const {
        std::vector<const Body*> pads;
        for (int layer = 0; layer < std::ssize(board_.layers); ++layer)
            layout_.for_each_piece(layer, line.box().grown(neck_reach + check_tolerance), [&](const Piece& piece) {
                const Item& other = layout_.items()[piece.item];
                if (other.kind == Kind::pad && other.net == item_.net &&
                    width >= board_.neck_width(board_.pads[other.index]) - check_tolerance)
                    pads.push_back(&piece.body);
            });
        std::vector<Stretch> necks;
        for (const Body* pad : pads) {
            const Nanometres reach = pad->radius() + neck_reach + check_tolerance;
            pad->for_each_edge(line.box().grown(reach), [&](const Segment& edge) {
                if (const std::optional<Stretch> neck = stretch_near(line, edge, reach)) necks.push_back(*neck);
            });
        }
        for (const Stretch rest : uncovered(std::move(necks))) {
            const Vec at = line.at((rest.from + rest.to) / 2);
            // The middle of a large pad is far from all its edges.
            if (std::none_of(pads.begin(), pads.end(), [&](const Body* pad) { return pad->encloses(at); })) return at;
        }
        return std::nullopt;
    }

    const Layout& layout_;
    const Board& board_;
    std::uint32_t number_;
    const Item& item_;
    Findings findings_;
};

}  // namespace

std::vector<Findings> inspect_items(const Layout& layout) {
    const Nanometres clearance = layout.board().most_clearance();
    std::vector<Findings> findings(layout.items().size());
    tbb::parallel_for(std::uint32_t{0}, static_cast<std::uint32_t>(findings.size()),
                      [&](std::uint32_t item) { findings[item] = Inspection(layout, item).run(clearance); });
    return findings;
}

}  // namespace weft::pcb::checking
