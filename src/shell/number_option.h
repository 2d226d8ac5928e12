#pragma once

#include <fmt/core.h>

#include <charconv>
#include <string_view>
#include <type_traits>

#include "io/error.h"

namespace weft {

/// The value of an option, in decimal. Throws InputError, with the option's name for the file.
template <class Number>
Number number_option(std::string_view name, std::string_view word, Number least, Number most) {
    Number number{};
    const char* const end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, number);
    if (error != std::errc{} || stop != end || !(number >= least && number <= most))
        throw InputError(name, fmt::format("expected a {}number from {} to {}, found {}",
                                           std::is_integral_v<Number> ? "whole " : "", least, most, in_quotes(word)));
    return number;
}

}  // namespace weft
