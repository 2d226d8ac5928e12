#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "io/error.h"
#include "io/rules/part_keywords.h"
#include "io/rules/subject.h"

namespace weft::rules {
namespace {

/// Room for all of Specctra's. Each priority in use costs the module router a pass over each pair.
constexpr int highest_priority = 255;
/// On a board, each is a keep-out on every layer.
constexpr std::size_t most_regions = 10'000;

/// In the order of `BoardKeyword`.
constexpr std::array<std::string_view, 11> board_keywords{"max_path",  "max_stub", "match",      "pair",
                                                          "unpair",    "layer",    "allow_vias", "width",
                                                          "teardrops", "stitch",   "return_vias"};

int read_priority(Records& records) {
    const int priority = records.number("the priority");
    if (priority < -highest_priority || priority > highest_priority)
        records.fail(fmt::format("expected a priority from -{0} to {0}, found {1}", highest_priority, priority));
    return priority;
}

}  // namespace

void read_rules(const RecordFile& file, const Selector& names, Subject& subject) {
    std::vector<bool> wanted;
    std::size_t regions = 0;
    Records records = file.records();
    while (const auto keyword = records.next_keyword()) {
        const auto* const for_boards = std::find_if(board_keywords.begin(), board_keywords.end(),
                                                    [&](std::string_view each) { return is_keyword(*keyword, each); });
        if (for_boards != board_keywords.end()) {
            subject.read_board_rule(static_cast<BoardKeyword>(for_boards - board_keywords.begin()), names, records);
        } else if (is_keyword(*keyword, "priority")) {
            const int priority = read_priority(records);
            for (const NetId net : names.read_list(records)) subject.set_priority(net, priority, records);
        } else if (is_keyword(*keyword, "only")) {
            wanted.resize(names.size());
            for (const NetId net : names.read_list(records)) wanted[index(net)] = true;
        } else if (is_keyword(*keyword, "skip")) {
            for (const NetId net : names.read_list(records)) subject.skip(net);
        } else if (is_keyword(*keyword, "chain")) {
            subject.read_chain(names.read_one(records), records);
        } else if (is_keyword(*keyword, "max_length")) {
            const std::int64_t length = subject.read_length(records);
            for (const NetId net : names.read_list(records)) subject.set_most_length(net, length, records);
        } else if (is_keyword(*keyword, "no_vias")) {
            if (++regions > most_regions) records.fail(fmt::format("more than {} regions without vias", most_regions));
            subject.read_region_without_vias(records);
        } else if (is_keyword(*keyword, "via_spacing")) {
            subject.set_via_spacing(subject.read_length(records), records);
        } else if (part_keyword(*keyword)) {
            pass_over(records);
        } else {
            records.fail("unknown keyword " + in_quotes(*keyword) +
                         ": expected priority, only, skip, chain, max_length, no_vias, via_spacing, max_path, "
                         "max_stub, match, pair, unpair, layer, allow_vias, width, teardrops, stitch, return_vias, "
                         "lock, free, parts, gate, inner_gate, swap, "
                         "pool or terminator");
        }
    }
    for (std::uint32_t k = 0; k < wanted.size(); ++k)
        if (!wanted[k]) subject.skip(NetId{k});
}

}  // namespace weft::rules
