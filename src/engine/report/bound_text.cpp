#include "engine/report/bound_text.h"

#include <fmt/core.h>

#include "io/text/counted.h"

namespace weft {
namespace {

/// The extent of a rectangle along one axis.
struct Range {
    char axis;
    std::int32_t low;
    std::int32_t high;
    std::int32_t points;

    int sides() const { return (low >= 0 ? 1 : 0) + (high < points ? 1 : 0); }
    std::string text() const {
        if (sides() == 2) return fmt::format("{} ≤ {} ≤ {}", low, axis, high);
        return low >= 0 ? fmt::format("{} ≥ {}", axis, low) : fmt::format("{} ≤ {}", axis, high);
    }
};

}  // namespace

std::string name_outline(const Module& module, const Bottleneck& bottleneck) {
    const Range x{'x', bottleneck.low.x, bottleneck.high.x, module.width};
    const Range y{'y', bottleneck.low.y, bottleneck.high.y, module.height};
    if (x.sides() > 0 && y.sides() > 0) return fmt::format("the outline of {}, {}", x.text(), y.text());
    const Range& range = x.sides() > 0 ? x : y;
    if (range.sides() == 2) return fmt::format("the lines {0} = {1} and {0} = {2}", range.axis, range.low, range.high);
    return fmt::format("the line {} = {}", range.axis, range.low >= 0 ? range.low : range.high);
}

std::string explain(const Module& module, const PairBound& bound) {
    if (!bound.bottleneck) return "at least 1 pair";
    const Bottleneck& neck = *bound.bottleneck;
    std::string verdict = "at least " + counted(bound.pairs, "pair");
    std::string room = fmt::format("room for {} a pair", neck.room_per_pair);
    if (neck.top_pins > 0) room += fmt::format(", less {} in all for top pins", neck.top_pins);
    if (bound.hopeless()) verdict = fmt::format("more than the {} pairs that a module may have", most_plane_pairs);
    if (neck.room_per_pair == 0) {
        verdict = "no number of pairs is enough";
        room = "no room";
    }
    return fmt::format("{}: {} must cross {}, with {}", verdict, counted(neck.nets, "net"), name_outline(module, neck),
                       room);
}

std::string warn_of_too_few_pairs(const Module& module, const PairBound& bound, std::int32_t most_pairs) {
    const auto too_few = [&](std::int32_t limit) { return limit != 0 && limit < bound.pairs; };
    if (bound.hopeless()) return fmt::format("weft: not all can be routed; {}\n", explain(module, bound));
    if (too_few(module.most_pairs))
        return fmt::format("weft: the module's `pairs {}` is too few; it needs {}\n", module.most_pairs,
                           explain(module, bound));
    if (too_few(most_pairs))
        return fmt::format("weft: --pairs {} is too few; the module needs {}\n", most_pairs, explain(module, bound));
    return {};
}

}  // namespace weft
