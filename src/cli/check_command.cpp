#include "cli/commands.h"
#include "engine/report/report.h"
#include "engine/report/summary.h"
#include "engine/stopwatch.h"
#include "engine/threads.h"
#include "shell/options.h"

namespace weft {
namespace {

struct CheckRequest {
    std::string input;
    std::string routes;
    std::string rules;
    bool json = false;
    std::int32_t threads = 0;
};

ExitStatus run_check(const CheckRequest& request, const Console& console) {
    Stopwatch stopwatch;
    engine::CheckedDesign checked;
    run_on_threads(request.threads,
                   [&] { checked = engine::read_and_check(request.input, request.routes, request.rules); });
    const auto& [design, verdict] = checked;
    print_warnings(design.warnings(), console);
    console.out << (request.json ? format_check_report(design, verdict, stopwatch.lap())
                                 : tell_of_check(design, verdict));
    return verdict.complete_and_legal() ? ExitStatus::success : ExitStatus::incomplete;
}

}  // namespace

Action declare_check(CLI::App& command) {
    const auto request = std::make_shared<CheckRequest>();
    add_design_and_routes(command, request->input, request->routes);
    command.add_flag("--json", request->json, "Print the figures and every fault as JSON");
    add_rules(command, request->rules);
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_check(*request, console); };
}

}  // namespace weft
