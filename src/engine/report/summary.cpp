#include "engine/report/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "engine/report/bound_text.h"
#include "io/text/counted.h"

namespace weft::engine {
namespace {

/// About a screenful. The JSON forms list everything.
constexpr std::size_t most_listed = 20;

std::string listed(std::string_view label, std::size_t count, const auto& text_of) {
    std::string text;
    for (std::size_t k = 0; k < std::min(count, most_listed); ++k) text += fmt::format("{}: {}\n", label, text_of(k));
    if (count > most_listed)
        text += fmt::format("{}: {} more; route --report and check --json list all\n", label, count - most_listed);
    return text;
}

std::string list(const auto& subject, std::string_view label, const auto& items) {
    return listed(label, items.size(), [&](std::size_t k) { return describe(subject, items[k]); });
}

std::string verdict_line(const auto& check, std::int64_t violations, const char* shortfall = nullptr) {
    const std::int64_t skipped = std::ssize(check.skipped);
    const char* const at_best = skipped == 0 ? "complete and legal" : "legal, and complete but for skipped nets";
    return fmt::format("{}: {} of {} routed, {}{}",
                       violations > 0       ? "illegal"
                       : check.open.empty() ? (shortfall != nullptr ? shortfall : at_best)
                                            : "incomplete",
                       check.connections - std::ssize(check.open) - skipped, counted(check.connections, "connection"),
                       skipped == 0 ? "" : fmt::format("{} skipped, ", skipped), counted(violations, "violation"));
}

std::string verdict_and_figures(const CheckResult& check) {
    return fmt::format("{}\n{}, length {} (spanning trees {}), {}, {}\n",
                       verdict_line(check, std::ssize(check.violations)), counted(check.pairs, "pair"), check.length,
                       check.spanning_length, counted(check.vias, "via"), counted(check.bends, "bend"));
}

std::string verdict_and_figures(const pcb::BoardCheck& check) {
    std::string text = verdict_line(check, std::ssize(check.faults) + std::ssize(check.design_faults),
                                    !check.strays.empty() ? "incomplete"
                                    : check.is_certain    ? nullptr
                                                          : "not known to be legal");
    if (!check.design_faults.empty())
        text += fmt::format(" ({} in the design's own wiring)", check.design_faults.size());
    if (!check.strays.empty()) text += ", but " + counted(std::ssize(check.strays), "stray piece");
    if (!check.unmatched.empty()) text += ", but " + counted(std::ssize(check.unmatched), "unmatched group");
    return text + fmt::format("\nlength {:.3f} mm, {}\n", pcb::in_mm(check.length), counted(check.vias, "via"));
}

/// One line, as they need no action and a board may have hundreds.
std::string warnings_line(const pcb::Board& board, const std::vector<pcb::BoardFault>& warnings) {
    if (warnings.empty()) return {};
    return fmt::format("warning: {}{}\n", describe(board, warnings[0]),
                       warnings.size() == 1 ? ""
                                            : fmt::format("; and {} more, which route --report and check --json list",
                                                          warnings.size() - 1));
}

std::string names_of_pair(const pcb::Board& board, std::size_t pair) {
    const auto [first, second] = board.pairs[pair].nets;
    return board.nets[index(first)].name + " and " + board.nets[index(second)].name;
}

std::string pairs_lines(const pcb::Board& board, const pcb::BoardCheck& check, const pcb::BoardNotes& notes) {
    if (check.pairs.empty()) return {};
    double coupled = 0;
    for (const pcb::PairFigures& pair : check.pairs) coupled += pair.coupled / static_cast<double>(check.pairs.size());
    return fmt::format("{}: {:.0f}% coupled on average, skew at most {:.3f} mm\n",
                       counted(check.pairs.size(), "differential pair"), std::floor(100 * coupled),
                       pcb::in_mm(std::ranges::max(check.pairs, {}, &pcb::PairFigures::skew).skew)) +
           listed("not coupled", notes.uncoupled.size(), [&](std::size_t k) {
               return names_of_pair(board, notes.uncoupled[k].pair) + ": " + notes.uncoupled[k].reason;
           });
}

std::string board_problems(const pcb::Board& board, const pcb::BoardCheck& check, const RunFigures& figures) {
    std::string text = list(board, "in the design", check.design_faults);
    if (figures.single_layer) {
        // Never cut short, as each must be soldered.
        for (const pcb::OpenPads& pads : check.open) text += fmt::format("jumper: {}\n", describe(board, pads));
    } else {
        text += listed("open", check.open.size(), [&](std::size_t k) {
            return describe(board, check.open[k]) + "\n      " + figures.causes[k].text;
        });
    }
    return text + list(board, "open", check.strays) + list(board, "unmatched", check.unmatched);
}

}  // namespace

std::string tell_of_check(const Design& design, const Verdict& verdict) {
    if (const StoredModule* stored = design.module()) {
        const CheckResult& check = verdict.of_module();
        return list(stored->module, "violation", check.violations) + list(stored->module, "open", check.open) +
               list(stored->module, "skipped", check.skipped) + verdict_and_figures(check);
    }
    const pcb::Board& board = design.board()->design.board;
    const pcb::BoardCheck& check = verdict.of_board();
    const auto pair_line = [&](std::size_t k) {
        return fmt::format("{}, {:.0f}% coupled, skew {:.3f} mm", names_of_pair(board, k),
                           std::floor(100 * check.pairs[k].coupled), pcb::in_mm(check.pairs[k].skew));
    };
    return warnings_line(board, check.warnings) + list(board, "in the design", check.design_faults) +
           list(board, "violation", check.faults) + list(board, "open", check.open) +
           list(board, "open", check.strays) + list(board, "skipped", check.skipped) +
           list(board, "unmatched", check.unmatched) + listed("differential pair", board.pairs.size(), pair_line) +
           verdict_and_figures(check);
}

std::string tell_of_problems(const Run& run) {
    const RunFigures& figures = run.figures;
    std::string text;
    if (!figures.router_faults.empty())
        text =
            "weft: INTERNAL ERROR: the router made illegal wires. They are left out of the result.\n" +
            listed("violation", figures.router_faults.size(), [&](std::size_t k) { return figures.router_faults[k]; });
    if (const StoredBoard* stored = run.design.board())
        return text + board_problems(stored->design.board, run.verdict.of_board(), figures);
    const Module& module = run.design.module()->module;
    return text + list(module, "open", run.verdict.of_module().open) +
           warn_of_too_few_pairs(module, figures.bound, figures.options.most_pairs);
}

std::string summarise(const Run& run) {
    const RunFigures& figures = run.figures;
    std::string text = figures.stopped_early ? "stopped early with the best legal result so far\n" : "";
    // Of a part of the work, all the rest is skipped.
    const auto skipped_or_changed = [&](const auto& subject, const auto& skipped) {
        if (!figures.changed_nets) return list(subject, "skipped", skipped);
        const std::span<const std::string> nets = *figures.changed_nets;
        if (nets.empty()) return std::string("no net has changed\n");
        return fmt::format("{} changed: {}{}\n", counted(nets.size(), "net"),
                           fmt::join(nets.first(std::min(nets.size(), most_listed)), ", "),
                           nets.size() > most_listed ? ", and more that --report lists" : "");
    };
    if (const StoredModule* stored = run.design.module())
        return text + skipped_or_changed(stored->module, run.verdict.of_module().skipped) +
               verdict_and_figures(run.verdict.of_module()) + "lower bound: " + explain(stored->module, figures.bound) +
               '\n';
    const pcb::Board& board = run.design.board()->design.board;
    const pcb::BoardCheck& check = run.verdict.of_board();
    text += warnings_line(board, check.warnings) + skipped_or_changed(board, check.skipped) +
            verdict_and_figures(check) + list_usage(board, figures.notes, figures.sizes) +
            pairs_lines(board, check, figures.notes);
    if (figures.layers)
        text += fmt::format("{}: {}; lower bound {}\n", counted(std::popcount(figures.layers->used), "signal layer"),
                            fmt::join(layer_names(board, figures.layers->used), ", "), figures.layers->lower_bound);
    if (figures.single_layer)
        text += fmt::format("one layer, {}: {}\n", board.layers[*figures.single_layer].name,
                            counted(std::ssize(check.open), "jumper"));
    return text;
}

}  // namespace weft::engine
