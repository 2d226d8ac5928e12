#pragma once

#include <stdexcept>
#include <string_view>

#include "model/board/rules/expression.h"

namespace weft::pcb::kicad {

struct ExpressionError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Whether a number that stands alone in its expression must have a unit.
enum class Units : std::uint8_t { optional, needed, none };

/// Properties and functions are left by their names in `Term::second_text`, and a function's arguments in `Term::text`
/// with a line break between them. Throws ExpressionError.
Expression parse_expression(std::string_view text, Units units);

/// The value of arithmetic on numbers. Throws ExpressionError.
double constant_value(std::string_view text, Units units);

}  // namespace weft::pcb::kicad
