#include "io/kicad/rules/expressions.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <span>

#include "geom/figure.h"
#include "io/error.h"

namespace weft::pcb::kicad {
namespace {

using Kind = Term::Kind;

/// Evaluation recurses over the terms.
constexpr std::size_t most_terms = 4096;
constexpr int most_nesting = 64;

struct Operator {
    std::string_view sign;
    Kind kind;
    int level;
};

/// From loose to tight. Unlike in C, `||` binds tighter than `&&`.
constexpr std::array<Operator, 12> operators{{{"&&", Kind::both, 0},
                                              {"||", Kind::either, 1},
                                              {"==", Kind::equal, 2},
                                              {"!=", Kind::unequal, 2},
                                              {"<=", Kind::less_or_equal, 2},
                                              {">=", Kind::greater_or_equal, 2},
                                              {"<", Kind::less, 2},
                                              {">", Kind::greater, 2},
                                              {"+", Kind::sum, 4},
                                              {"-", Kind::difference, 4},
                                              {"*", Kind::product, 5},
                                              {"/", Kind::quotient, 5}}};
constexpr int negation_level = 3;
constexpr int operand_level = 6;

class Parser {
public:
    explicit Parser(std::string_view text) : text_(text) {}

    Expression parse(Units units) && {
        if (at_end()) return {};
        operation(0, 0);
        if (!at_end()) fail("an operator");
        // KiCad takes a sign for a subtraction from a second number.
        if (units == Units::needed && numbers_ == 1 && has_bare_number_)
            throw ExpressionError(fmt::format("the number in {} needs a unit: mm, mil or in", in_quotes(text_)));
        if (units == Units::none && has_unit_)
            throw ExpressionError(fmt::format("the number in {} must have no unit", in_quotes(text_)));
        return std::move(terms_);
    }

private:
    [[noreturn]] void fail(std::string_view wanted) const {
        throw ExpressionError(at_ == text_.size()
                                  ? fmt::format("expected {} at the end of {}", wanted, in_quotes(text_))
                                  : fmt::format("expected {} at {}", wanted, in_quotes(text_.substr(at_))));
    }

    bool at_end() {
        at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size());
        return at_ == text_.size();
    }

    bool take(std::string_view sign) {
        if (at_end() || !text_.substr(at_).starts_with(sign)) return false;
        at_ += sign.size();
        return true;
    }

    std::uint32_t add(Term term) {
        if (terms_.size() == most_terms)
            throw ExpressionError(fmt::format("an expression has more than {} terms", most_terms));
        terms_.push_back(std::move(term));
        return static_cast<std::uint32_t>(terms_.size() - 1);
    }

    std::uint32_t operation(int level, int depth) {
        if (depth > most_nesting)
            throw ExpressionError(fmt::format("an expression is nested more than {} deep", most_nesting));
        if (level == operand_level) return operand(depth);
        if (level == negation_level && take("!")) return add({Kind::negation, operation(level, depth + 1)});
        std::uint32_t left = operation(level + 1, depth);
        for (;;) {
            const auto* const next = std::ranges::find_if(
                operators, [&](const Operator& each) { return each.level == level && take(each.sign); });
            if (next == operators.end()) return left;
            const std::uint32_t right = operation(level + 1, depth);
            left = add({next->kind, left, right});
        }
    }

    std::uint32_t operand(int depth) {
        if (take("(")) {
            const std::uint32_t inner = operation(0, depth + 1);
            if (!take(")")) fail("')'");
            return inner;
        }
        if (take("-")) {
            ++numbers_;
            const std::uint32_t zero = add({});
            return add({Kind::difference, zero, operation(operand_level, depth + 1)});
        }
        if (take("+")) return operation(operand_level, depth + 1);
        if (take("'")) return add({.kind = Kind::text, .text = rest_of_string()});
        if (!at_end() && (is_digit(text_[at_]) || text_[at_] == '.')) return add({.number = number()});
        return reference();
    }

    static bool is_digit(char c) { return c >= '0' && c <= '9'; }

    std::string_view name() {
        at_end();
        const std::size_t start = at_;
        while (at_ < text_.size() && (std::isalnum(static_cast<unsigned char>(text_[at_])) != 0 || text_[at_] == '_'))
            ++at_;
        return text_.substr(start, at_ - start);
    }

    std::string rest_of_string() {
        std::string text;
        for (; at_ < text_.size() && text_[at_] != '\''; ++at_)
            text += text_[text_.substr(at_).starts_with("\\'") ? ++at_ : at_];
        if (at_ == text_.size()) fail("a closing quote");
        ++at_;
        return text;
    }

    double number() {
        std::string digits(text_.substr(at_, text_.find_first_not_of("0123456789.,", at_) - at_));
        std::ranges::replace(digits, ',', '.');
        double value = 0;
        const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
        if (error != std::errc{} || end != digits.data() + digits.size()) fail("a number");
        at_ += digits.size();
        ++numbers_;
        const std::string_view unit = name();
        has_bare_number_ |= unit.empty();
        has_unit_ |= !unit.empty();
        if (unit.empty() || unit == "deg") return value;
        if (unit == "ps" || unit == "fs") throw ExpressionError("Weft cannot measure a length as a time");
        if (unit != "mm" && unit != "mil" && unit != "in")
            throw ExpressionError(fmt::format("{} is no unit of KiCad's rules: use mm, mil or in", in_quotes(unit)));
        return std::round(value * (unit == "mm" ? millimetre : unit == "mil" ? 25'400 : 25'400'000));
    }

    std::uint32_t reference() {
        const std::size_t start = at_;
        const std::string_view who = name();
        if (who == "null") return add({Kind::null});
        if (who == "L") return add({Kind::tested_layer});
        if ((who != "A" && who != "B" && who != "AB") || !take(".")) {
            at_ = start;
            fail("a number, a text in single quotes, or A, B or AB with a property");
        }
        Term term{.kind = Kind::property, .second_text = std::string(name()), .is_of_b = who == "B"};
        if (!take("(")) return add(std::move(term));
        term.kind = Kind::predicate;
        for (bool is_first = true; !take(")"); is_first = false) {
            if (!is_first && !take(",")) fail("')'");
            if (!take("'")) fail("a text in single quotes");
            if (!is_first) term.text += '\n';
            term.text += rest_of_string();
        }
        return add(std::move(term));
    }

    std::string_view text_;
    std::size_t at_ = 0;
    Expression terms_;
    int numbers_ = 0;
    bool has_bare_number_ = false;
    bool has_unit_ = false;
};

}  // namespace

Expression parse_expression(std::string_view text, Units units) { return Parser(text).parse(units); }

double constant_value(std::string_view text, Units units) {
    std::vector<double> values;
    for (const Term& term : parse_expression(text, units)) {
        if (term.kind != Kind::number && term.kind < Kind::sum)
            throw ExpressionError(fmt::format("{} is no number", in_quotes(text)));
        const double left = term.kind == Kind::number ? 0 : values[term.left];
        const double right = term.kind == Kind::number ? term.number : values[term.right];
        values.push_back(term.kind == Kind::difference ? left - right
                         : term.kind == Kind::product  ? left * right
                         : term.kind == Kind::quotient ? left / right
                                                       : left + right);
    }
    if (values.empty() || !std::isfinite(values.back()))
        throw ExpressionError(fmt::format("{} is no number", in_quotes(text)));
    return values.back();
}

}  // namespace weft::pcb::kicad
