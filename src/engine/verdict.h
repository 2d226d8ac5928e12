#pragma once

#include <variant>

#include "check/module/check.h"
#include "engine/design.h"

namespace weft::engine {

/// What the checker finds in a design's wires.
struct Verdict {
    std::variant<CheckResult, pcb::BoardCheck> check;

    const CheckResult& of_module() const { return std::get<CheckResult>(check); }
    const pcb::BoardCheck& of_board() const { return std::get<pcb::BoardCheck>(check); }
    bool complete_and_legal() const {
        return std::visit([](const auto& each) { return each.complete_and_legal(); }, check);
    }
};

/// Calls `work` with the module or the board, and its check.
decltype(auto) with_check(const Design& design, const Verdict& verdict, const auto& work) {
    return design.board() != nullptr ? work(design.board()->design.board, verdict.of_board())
                                     : work(design.module()->module, verdict.of_module());
}

Verdict check(const Design& design);

/// Replaces the design's wires with those of a file, legal or not, and checks them. Throws InputError.
Verdict read_routes(const std::filesystem::path& routes, Design& design);

struct CheckedDesign {
    Design design;
    Verdict verdict;
};

/// Without `routes`, the wires are those of `input`. Throws InputError.
CheckedDesign read_and_check(const std::filesystem::path& input, const std::filesystem::path& routes,
                             const std::filesystem::path& rules);

/// A line for each.
struct Findings {
    std::vector<std::string> open;
    std::vector<std::string> skipped;
    std::vector<std::string> violations;  ///< whoever drew the wire
};

Findings findings_of(const Design& design, const Verdict& verdict);

}  // namespace weft::engine
