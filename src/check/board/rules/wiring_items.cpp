#include <algorithm>
#include <cmath>

#include "check/board/rules/rule_checks.h"

namespace weft::pcb::checking {
namespace {

using Kind = Item::Kind;

bool same_copper(const Padstack& a, const Padstack& b, Nanometres tolerance) {
    const auto alike = [&](const LayerFigure& p, const LayerFigure& q) {
        const auto near = [&](Vec u, Vec v) { return Box{u, u}.grown(tolerance).meets({v, v}); };
        return p.layer == q.layer && near(p.figure.box().low, q.figure.box().low) &&
               near(p.figure.box().high, q.figure.box().high);
    };
    return std::is_permutation(a.figures.begin(), a.figures.end(), b.figures.begin(), b.figures.end(), alike);
}

/// Some routers rename padstacks, so one with a name that no class knows passes if it has an allowed one's copper.
bool may_use(const Board& board, const Via& via) {
    const Padstack& used = board.padstacks[via.padstack];
    const auto has_its_name = [&](std::uint32_t padstack) { return board.padstacks[padstack].name == used.name; };
    const auto knows_it = [&](const Rules& rules) {
        return std::any_of(rules.vias.begin(), rules.vias.end(), has_its_name);
    };
    const std::vector<std::uint32_t>& allowed = board.rules_of(via.net).vias;
    return std::any_of(allowed.begin(), allowed.end(), [&](std::uint32_t padstack) {
        return padstack == via.padstack ||
               (same_copper(board.padstacks[padstack], used, board.tolerance()) &&
                (has_its_name(padstack) || std::none_of(board.rules.begin(), board.rules.end(), knows_it)));
    });
}

class ItemCheck {
public:
    ItemCheck(const Scrutiny& scrutiny, std::uint32_t number, Faults& faults)
        : scrutiny_(scrutiny),
          layout_(scrutiny.layout),
          board_(scrutiny.board),
          number_(number),
          item_(scrutiny.item(number)),
          faults_(faults) {}

    void run() {
        for (const Patch& patch : layout_.patches_of(number_)) {
            const RuleItem own = scrutiny_.rule_item(patch);
            if (item_.kind == Kind::track) check_layer(own, patch.layer);
            if (board_.book)
                check_by_book(own, patch.layer);
            else if (item_.kind == Kind::track)
                check_class_width(patch);
            if (item_.kind == Kind::track && board_.is_package) check_angle(patch);
            if (item_.kind == Kind::via && (!board_.book || board_.is_package) && !may_use(board_, layout_.via(item_)))
                report({BoardRule::via_type, item_, {}, own.at, patch.layer});
            if (item_.kind == Kind::via || own.track->is_arc) return;
        }
    }

private:
    void report(const BoardFault& fault) {
        if (std::ranges::find(faults_, fault.rule, &BoardFault::rule) == faults_.end()) faults_.push_back(fault);
    }

    void check_layer(const RuleItem& own, int layer) {
        const bool is_power = board_.layers[layer].power;
        if (item_.net == no_net ? !is_power : has_layer(board_.nets[index(item_.net)].wire_layers, layer)) return;
        if (board_.book) {
            // To KiCad "power" is a mere label, and a layer that its own rules close is reported by them.
            const std::vector<bool> nowhere(board_.book->areas.size());
            if (item_.net == no_net ||
                scrutiny_.rules.forbids(RuleItem::planned_track(item_.net, layer, nowhere)) != nullptr)
                return;
        }
        report({BoardRule::layer, item_, {}, own.at, layer});
    }

    void check_angle(const Patch& patch) {
        const Vec way = patch.body.first_edge().to - patch.body.first_edge().from;
        const auto [least, most] = std::minmax({std::abs(way.x), std::abs(way.y)});
        const Nanometres slack = 2 * (board_.resolution + board_.tolerance());
        if (board_.angles != Angles::any && least > slack && (board_.angles == Angles::right || most - least > slack))
            report({BoardRule::slant, item_, {}, patch.body.box().middle(), patch.layer});
    }

    void check_size(BoardRule rule, const Demand& demand, Nanometres size, const RuleItem& own, int layer) {
        if (const std::optional<Nanometres> limit = broken_limit(demand, size))
            report({rule, item_, {}, own.at, layer, size, *limit, demand.rule});
    }

    void check_by_book(const RuleItem& own, int layer) {
        const RuleLookup& rules = scrutiny_.rules;
        const auto ask = [&](Constraint kind, int on) { return rules.ask(kind, own, nullptr, on); };
        if (const CustomRule* rule = rules.forbids(own))
            report({BoardRule::disallowed, item_, {}, own.at, layer, 0, 0, rule});
        check_assertions(own, layer);
        if (item_.kind == Kind::track) {
            const Demand width = ask(Constraint::track_width, layer);
            check_size(width.rule == nullptr && width.limits.most ? BoardRule::tuned_width : BoardRule::width, width,
                       own.track->width, own, layer);
            double length = 0;
            for (std::size_t k = 1; k < own.line.size(); ++k) length += Segment{own.line[k - 1], own.line[k]}.length();
            return check_size(BoardRule::segment_length, ask(Constraint::track_segment_length, layer),
                              std::llround(length), own, layer);
        }
        check_size(BoardRule::hole_size, ask(Constraint::hole_size, any_layer), own.stack->drill, own, layer);
        for (const LayerFigure& land : own.stack->figures) {
            check_size(BoardRule::via_diameter, ask(Constraint::via_diameter, layer), 2 * land.figure.radius, own,
                       land.layer);
            check_size(BoardRule::annular_width, ask(Constraint::annular_width, layer),
                       land.figure.radius - own.stack->drill / 2, own, land.layer);
        }
    }

    void check_assertions(const RuleItem& own, int layer) {
        if (!scrutiny_.rules.has_rules_on(Constraint::assertion)) return;
        const Conditions& conditions = scrutiny_.rules.conditions();
        for (const CustomRule& rule : board_.book->rules)
            for (const Clause& clause : rule.clauses)
                if (clause.kind == Constraint::assertion && (rule.layers & own.layers) != 0 &&
                    rule.severity != Severity::ignore &&
                    conditions.hold(rule.condition, own, nullptr, layer) == Truth::yes &&
                    conditions.hold(clause.assertion, own, nullptr, layer) == Truth::no)
                    report({BoardRule::assertion, item_, {}, own.at, layer, 0, 0, &rule});
    }

    void check_class_width(const Patch& patch) {
        const Nanometres width = layout_.track(item_).width;
        const Nanometres need = board_.width(item_.net, patch.layer);
        if (width >= need - board_.tolerance()) return;
        if (const std::optional<Vec> at = point_beyond_necks(patch.body.first_edge(), width))
            report({BoardRule::width, item_, {}, *at, patch.layer, width, need});
    }

    /// A point of the line that is not near any pad that allows this width.
    std::optional<Vec> point_beyond_necks(const Segment& line, Nanometres width) const {
        std::vector<const Body*> pads;
        for (int layer = 0; layer < std::ssize(board_.layers); ++layer)
            layout_.for_each_patch(layer, line.box().grown(neck_reach + board_.tolerance()), [&](const Patch& piece) {
                const Item& other = layout_.items()[piece.item];
                if (other.kind == Kind::pad && other.net == item_.net &&
                    width >= board_.neck_width(board_.pads[other.index]) - board_.tolerance())
                    pads.push_back(&piece.body);
            });
        std::vector<Stretch> necks;
        for (const Body* pad : pads) {
            const Nanometres reach = pad->radius() + neck_reach + board_.tolerance();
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

    const Scrutiny& scrutiny_;
    const Layout& layout_;
    const Board& board_;
    std::uint32_t number_;
    const Item& item_;
    Faults& faults_;
};

}  // namespace

Faults check_wiring_items(const Scrutiny& scrutiny) {
    return scrutiny.for_all_items([&](std::uint32_t number, Faults& faults) {
        if (scrutiny.item(number).is_wiring()) ItemCheck(scrutiny, number, faults).run();
    });
}

}  // namespace weft::pcb::checking
