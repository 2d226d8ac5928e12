#pragma once

#include <oneapi/tbb/parallel_for.h>

#include <functional>
#include <map>
#include <vector>

#include "check/board/check_board.h"
#include "model/board/pours/pour.h"

namespace weft::pcb::checking {

using Faults = std::vector<BoardFault>;

/// What all checks of one board share.
class Scrutiny {
public:
    explicit Scrutiny(const FilledBoard& copper);
    Scrutiny(const Scrutiny&) = delete;
    Scrutiny& operator=(const Scrutiny&) = delete;

    const Item& item(std::uint32_t number) const { return layout.items()[number]; }
    RuleItem rule_item(std::uint32_t number, std::uint32_t place = 0) const;
    RuleItem rule_item(const Patch& patch) const { return rule_item(patch.item, patch.place); }
    RuleItem rule_item(const PourPiece& piece) const;
    Item item_of(const PourPiece& piece) const {
        return {Item::Kind::plane, piece.plane, false, board.planes[piece.plane].net};
    }

    /// Whether the project makes an error of a check, or a custom rule may.
    bool counts(std::string_view kicad_check, std::optional<Constraint> kind = std::nullopt) const;

    /// Calls `visit(piece)` for each piece of a pour that is made on the layer and meets the window.
    void for_each_piece(int layer, const Box& window, const auto& visit) const {
        pieces_.for_each(window, [&](std::uint32_t k) {
            if (board.planes[filled.pieces[k].plane].area.layer == layer) visit(filled.pieces[k]);
        });
    }

    /// Gathers what `check(number, faults)` finds for each item, in their order.
    Faults for_all_items(const auto& check) const {
        std::vector<Faults> found(layout.size());
        tbb::parallel_for(std::uint32_t{0}, layout.size(), [&](std::uint32_t number) { check(number, found[number]); });
        Faults all;
        for (Faults& some : found) std::ranges::move(some, std::back_inserter(all));
        return all;
    }

    const FilledBoard& filled;
    const Layout& layout;
    const RuleLookup& rules;
    const Board& board;
    const Nanometres tolerance;  ///< of a gap
    Contacts neighbours;         ///< for each item, all that it joins

private:
    std::vector<bool> items_between(const Term& ends) const;

    BoxTree pieces_;
    std::map<const Term*, std::vector<bool>> ways_;
    std::function<bool(const Term&, std::uint32_t)> is_between_;
};

/// A fault with the gap between two bodies, and where that is least.
BoardFault gap_fault(BoardRule rule, const Item& culprit, std::optional<Item> other, const Body& mine,
                     const Body& theirs, int layer, const Demand& demand);

/// The limit that a value breaks, if any.
std::optional<std::int64_t> broken_limit(const Demand& demand, std::int64_t value, std::int64_t tolerance = 0);

}  // namespace weft::pcb::checking
