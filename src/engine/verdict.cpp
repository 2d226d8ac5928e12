#include "engine/verdict.h"

namespace weft::engine {
namespace {

void add_lines(std::vector<std::string>& lines, const auto& design, const auto&... lists) {
    const auto add = [&](const auto& items) {
        for (const auto& item : items) lines.push_back(describe(design, item));
    };
    (add(lists), ...);
}

}  // namespace

Verdict check(const Design& design) {
    if (const StoredModule* stored = design.module()) return {check_module(stored->module, stored->wiring)};
    const StoredBoard& stored = *design.board();
    return {check_board(stored.design.board, stored.added, stored.design.saved_fills)};
}

Verdict read_routes(const std::filesystem::path& routes, Design& design) {
    if (StoredModule* stored = design.module()) {
        load_routes(routes, *stored);
        return check(design);
    }
    const pcb::Board& board = design.board()->design.board;
    const pcb::Wiring own = board.wiring;
    const std::size_t padstacks = board.padstacks.size();
    Verdict verdict{load_board_routes(routes, *design.board())};
    design.fits_source = board.wiring == own && board.padstacks.size() == padstacks;
    return verdict;
}

CheckedDesign read_and_check(const std::filesystem::path& input, const std::filesystem::path& routes,
                             const std::filesystem::path& rules) {
    Design design = read_design(input, rules);
    StoredBoard* const stored = design.board();
    if (stored != nullptr) skip_classes(*stored);
    Verdict verdict = routes.empty() ? check(design) : read_routes(routes, design);
    if (stored != nullptr && stored->is_kicad() && stored->added == pcb::Wiring{} &&
        !stored->design.board.planes.empty() && stored->design.saved_fills.empty() && !is_store(input))
        stored->design.warnings.push_back(stored->source.name +
                                          ": its zones are not filled, and are judged as they will be");
    return {std::move(design), std::move(verdict)};
}

Findings findings_of(const Design& design, const Verdict& verdict) {
    Findings findings;
    with_check(design, verdict, [&](const auto& subject, const auto& found) {
        add_lines(findings.open, subject, found.open);
        add_lines(findings.skipped, subject, found.skipped);
    });
    if (const StoredModule* stored = design.module()) {
        add_lines(findings.violations, stored->module, verdict.of_module().violations);
        return findings;
    }
    const pcb::Board& board = design.board()->design.board;
    const pcb::BoardCheck& found = verdict.of_board();
    add_lines(findings.open, board, found.strays);
    add_lines(findings.violations, board, found.faults, found.design_faults, found.unmatched);
    if (board.unmodelled) findings.violations.push_back(board.unmodelled->cause);
    return findings;
}

}  // namespace weft::engine
