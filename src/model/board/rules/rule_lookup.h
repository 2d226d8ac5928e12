#pragma once

#include <array>

#include "model/board/rules/conditions.h"

namespace weft::pcb {

/// What the rules ask in one case.
struct Demand {
    Limits limits{};
    const CustomRule* rule = nullptr;  ///< the last that matched
    const Clause* clause = nullptr;

    Nanometres least() const { return limits.least.value_or(0); }
    /// Whether nothing is asked, or the rule says to ignore it.
    bool is_off() const {
        return (rule != nullptr && rule->severity == Severity::ignore) ||
               (!limits.least && !limits.most && clause == nullptr);
    }
};

/// Finds the rule that holds for one item or between two, in the order that KiCad does. A board without a rule book
/// is answered from its classes. Where an answer depends on copper that is still to be drawn, it is the strictest.
class RuleLookup {
public:
    explicit RuleLookup(const Board& board);

    const Board& board() const { return *board_; }
    const Conditions& conditions() const { return conditions_; }
    /// Whether any custom rule has such a constraint.
    bool has_rules_on(Constraint kind) const { return !clauses_[index(kind)].empty(); }

    Demand ask(Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const;
    /// The last rule that forbids the item or its hole, if any.
    const CustomRule* forbids(const RuleItem& item) const;

    /// No gap that is asked between two items is larger.
    Nanometres reach() const { return reach_; }

    Nanometres mask_expansion(const RuleItem& item, const std::optional<Nanometres>& own_margin, int layer) const;

    /// How a pour joins a pad or via: `none`, `thermal` or `solid`.
    PourContact contact(const RuleItem& item, const Plane& pour) const;
    Nanometres thermal_gap(const RuleItem& item, const Plane& pour) const;
    Nanometres spoke_width(const RuleItem& item, const Plane& pour) const;

private:
    struct Ranked {
        const CustomRule* rule;
        const Clause* clause;
    };

    Limits by_classes(Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const;
    Limits by_setup(Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const;
    Nanometres class_clearance(const RuleItem& a, const RuleItem& b, int layer) const;
    std::optional<Nanometres> overridden(Constraint kind, const RuleItem& a, const RuleItem& b) const;
    Demand by_rules(Demand demand, Constraint kind, const RuleItem& a, const RuleItem* b, int layer) const;
    /// For the item, or else for its footprint.
    Demand inherited(Constraint kind, const RuleItem& item, const RuleItem* pour, int layer) const;
    const Classing& classing_of(NetId net) const;

    const Board* board_;
    const RuleBook* book_;
    Conditions conditions_;
    std::array<std::vector<Ranked>, constraint_count> clauses_;
    Nanometres reach_;
};

}  // namespace weft::pcb
