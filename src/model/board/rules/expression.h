#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace weft::pcb {

/// What a condition can ask of an item. Those from `stated` on are facts of its `Entry`.
enum class Property : std::uint8_t {
    type,
    net,
    net_name,
    net_class,
    layer,
    layer_top,
    layer_bottom,
    width,
    diameter,
    hole,
    via_type,
    position_x,
    position_y,
    start_x,
    start_y,
    end_x,
    end_y,
    locked,
    stated,
};

/// The functions of a condition. All that select parts or groups are `member_of`, and all that name areas or
/// courtyards `intersects` or `enclosed_by`.
enum class Predicate : std::uint8_t {
    has_class,
    has_exact_class,
    in_pair,
    is_coupled_pair,
    exists_on_layer,
    is_plated,
    is_micro_via,
    is_blind_via,
    is_buried_via,
    is_blind_or_buried_via,
    member_of_part,
    member_of_group,
    intersects,
    enclosed_by,
    from_to,
    field,
};

/// Layers without copper that a condition can name, numbered after the copper layers.
enum class OtherLayer : std::uint8_t { edge_cuts = 32, margin, front_mask, back_mask };

/// One step of an expression. Its operands come before it in the list.
struct Term {
    enum class Kind : std::uint8_t {
        number,
        text,
        null,
        tested_layer,
        property,
        predicate,
        negation,
        both,
        either,
        equal,
        unequal,
        less,
        less_or_equal,
        greater,
        greater_or_equal,
        sum,
        difference,
        product,
        quotient,
    };

    Kind kind = Kind::number;
    std::uint32_t left = 0;
    std::uint32_t right = 0;
    double number = 0;   ///< a length is in nanometres
    std::string text{};  ///< or the first argument, or the name of a stated property
    std::string second_text{};
    bool is_of_b = false;  ///< it asks about the second item
    Property property{};
    Predicate predicate{};
    /// What the arguments name, in rising order: parts, groups, areas or layers.
    std::vector<std::uint32_t> selection{};

    friend bool operator==(const Term&, const Term&) = default;
};

/// Its value is that of its last term. Without any it is true.
using Expression = std::vector<Term>;

}  // namespace weft::pcb
