#include "app/check_command.h"

#include <utility>

#include "app/board_files.h"
#include "app/design_files.h"
#include "app/report.h"
#include "app/stopwatch.h"
#include "app/summary.h"
#include "app/threads.h"
#include "check/check.h"

namespace weft {
namespace {

ExitStatus run_board_check(const CheckRequest& request, Input input, const Console& console) {
    Stopwatch stopwatch;
    CheckedBoard loaded;
    run_on_threads(request.threads,
                   [&] { loaded = load_and_check(std::move(input), request.routes, request.rules, console); });
    const pcb::Board& board = loaded.run.design.board;
    const pcb::BoardCheck& check = loaded.check;
    if (request.json)
        console.out << format_check_report(board, check, stopwatch.lap());
    else
        console.out << list_warnings(board, check.warnings) << list_faults(board, "in the design", check.design_faults)
                    << list_faults(board, "violation", check.faults) << list_open(board, check.open)
                    << list_strays(board, check.strays) << list_skipped(board, check.skipped)
                    << list_unmatched(board, check.unmatched) << list_pairs(board, check) << summarise(check);
    return check.complete_and_legal() ? ExitStatus::success : ExitStatus::incomplete;
}

ExitStatus run_module_check(const CheckRequest& request, Input input, Stopwatch stopwatch, const Console& console) {
    StoredRun run;
    CheckResult check;
    run_on_threads(request.threads, [&] {
        run = load_design(std::move(input), request.routes, request.rules);
        check = check_module(run.module, run.wiring);
    });
    if (request.json)
        console.out << format_check_report(run.module, check, stopwatch.lap());
    else
        console.out << list_violations(run.module, check.violations) << list_open(run.module, check.open)
                    << list_skipped(run.module, check.skipped) << summarise(check);
    return check.complete_and_legal() ? ExitStatus::success : ExitStatus::incomplete;
}

}  // namespace

ExitStatus run_check(const CheckRequest& request, const Console& console) {
    const Stopwatch stopwatch;
    Input input = read_input(request.input);
    if (input.is_board()) return run_board_check(request, std::move(input), console);
    return run_module_check(request, std::move(input), stopwatch, console);
}

}  // namespace weft
