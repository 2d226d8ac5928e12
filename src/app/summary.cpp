#include "app/summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "io/text/counted.h"

namespace weft {
namespace {

/// About a screenful. The JSON forms list everything.
constexpr std::size_t most_listed = 20;

std::string more_line(std::string_view label, std::size_t count) {
    return fmt::format("{}: {} more; route --report and check --json list all\n", label, count - most_listed);
}

template <class Design, class Item>
std::string list(const Design& design, std::string_view label, std::span<const Item> items,
                 std::span<const pcb::OpenCause> causes = {}) {
    std::string text;
    for (std::size_t k = 0; k < std::min(items.size(), most_listed); ++k) {
        text += fmt::format("{}: {}\n", label, describe(design, items[k]));
        if (k < causes.size()) text += fmt::format("      {}\n", causes[k].text);
    }
    if (items.size() > most_listed) text += more_line(label, items.size());
    return text;
}

std::string verdict(const auto& check, std::int64_t violations, const char* shortfall = nullptr) {
    const std::int64_t skipped = std::ssize(check.skipped);
    const char* const at_best = skipped == 0 ? "complete and legal" : "legal, and complete but for skipped nets";
    return fmt::format("{}: {} of {} routed, {}{}",
                       violations > 0       ? "illegal"
                       : check.open.empty() ? (shortfall != nullptr ? shortfall : at_best)
                                            : "incomplete",
                       check.connections - std::ssize(check.open) - skipped, counted(check.connections, "connection"),
                       skipped == 0 ? "" : fmt::format("{} skipped, ", skipped), counted(violations, "violation"));
}

}  // namespace

std::string list_violations(const Module& module, std::span<const Violation> violations) {
    return list(module, "violation", violations);
}

std::string list_open(const Module& module, std::span<const OpenConnection> open) { return list(module, "open", open); }

std::string list_skipped(const Module& module, std::span<const OpenConnection> skipped) {
    return list(module, "skipped", skipped);
}

std::string summarise(const CheckResult& check) {
    return fmt::format("{}\n{}, length {} (spanning trees {}), {}, {}\n", verdict(check, std::ssize(check.violations)),
                       counted(check.pairs, "pair"), check.length, check.spanning_length, counted(check.vias, "via"),
                       counted(check.bends, "bend"));
}

std::string list_faults(const pcb::Board& board, std::string_view label, std::span<const pcb::BoardFault> faults) {
    return list(board, label, faults);
}

std::string list_open(const pcb::Board& board, std::span<const pcb::OpenPads> open,
                      std::span<const pcb::OpenCause> causes) {
    return list(board, "open", open, causes);
}

std::string list_strays(const pcb::Board& board, std::span<const pcb::Stray> strays) {
    return list(board, "open", strays);
}

std::string list_warnings(const pcb::Board& board, std::span<const pcb::BoardFault> warnings) {
    if (warnings.empty()) return {};
    const std::string more =
        warnings.size() == 1
            ? ""
            : fmt::format("; and {} more, which route --report and check --json list", warnings.size() - 1);
    return fmt::format("warning: {}{}\n", describe(board, warnings[0]), more);
}

std::string list_jumpers(const pcb::Board& board, std::span<const pcb::OpenPads> open) {
    std::string text;
    for (const pcb::OpenPads& pads : open) text += fmt::format("jumper: {}\n", describe(board, pads));
    return text;
}

std::string list_skipped(const pcb::Board& board, std::span<const pcb::OpenPads> skipped) {
    return list(board, "skipped", skipped);
}

std::string list_unmatched(const pcb::Board& board, std::span<const pcb::UnmatchedGroup> groups) {
    return list(board, "unmatched", groups);
}

std::string list_pairs(const pcb::Board& board, const pcb::BoardCheck& check) {
    std::string text;
    for (std::size_t k = 0; k < std::min(board.pairs.size(), most_listed); ++k)
        text +=
            fmt::format("pair: {} and {}, {:.0f}% coupled, skew {:.3f} mm\n",
                        board.nets[index(board.pairs[k].nets[0])].name, board.nets[index(board.pairs[k].nets[1])].name,
                        std::floor(100 * check.pairs[k].coupled), pcb::in_mm(check.pairs[k].skew));
    if (board.pairs.size() > most_listed) text += more_line("pair", board.pairs.size());
    return text;
}

std::string summarise(const pcb::BoardCheck& check) {
    std::string text = verdict(check, std::ssize(check.faults) + std::ssize(check.design_faults),
                               !check.strays.empty() ? "incomplete"
                               : check.is_certain    ? nullptr
                                                     : "not known to be legal");
    if (!check.design_faults.empty())
        text += fmt::format(" ({} in the design's own wiring)", check.design_faults.size());
    if (!check.strays.empty()) text += ", but " + counted(std::ssize(check.strays), "stray piece");
    if (!check.unmatched.empty()) text += ", but " + counted(std::ssize(check.unmatched), "unmatched group");
    return text + fmt::format("\nlength {:.3f} mm, {}\n", pcb::in_mm(check.length), counted(check.vias, "via"));
}

}  // namespace weft
