#include "io/rules/allowance.h"

#include <fmt/core.h>

namespace weft::rules {
namespace {

constexpr std::size_t most_compared = 100'000'000;
constexpr std::size_t most_selected = 4'000'000;

}  // namespace

void Allowance::compare(std::size_t names, const Records& records) {
    if ((compared_ += names) > most_compared)
        records.fail(fmt::format("the patterns so far are tried on more than {} names; use fewer", most_compared));
}

void Allowance::select(std::size_t items, const Records& records) {
    if ((selected_ += items) > most_selected)
        records.fail(fmt::format("the rules so far apply to more than {} nets, parts and pins", most_selected));
}

}  // namespace weft::rules
