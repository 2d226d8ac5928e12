#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/board/rules/rule_item.h"

namespace weft::pcb {

/// Evaluates the expressions of a board's rule book.
class Conditions {
public:
    explicit Conditions(const Board& board);

    /// Tries the items both ways round. There may be no second one, and the layer may be `any_layer`.
    Truth hold(const Expression& condition, const RuleItem& a, const RuleItem* b, int layer) const;

    /// The same for two items that no condition can tell apart on the layer.
    std::string signature(const RuleItem& item, int layer) const;

private:
    class Evaluation;

    const Board* board_;
    std::vector<Body> areas_;
    std::vector<std::pair<const Expression*, const Term*>> questions_;  ///< all that conditions ask of one item
};

}  // namespace weft::pcb
