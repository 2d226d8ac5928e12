#include "app/view_command.h"

#include <algorithm>
#include <chrono>

#include "app/stop_signals.h"
#include "app/view/server.h"
#include "io/error.h"

namespace weft {

ExitStatus run_view(const ViewRequest& request, const Console& console) {
    view::Workbench bench({request.input, request.routes, request.rules, request.output});
    const std::vector<std::string> first_warnings = bench.status().warnings;
    print_warnings(first_warnings, console);
    const StopSignals signals;
    {
        const view::Server server(request.port, [&](std::string_view name, std::string_view body) {
            return answer(bench, name, body, request.threads);
        });
        console.err << "Open this address in a browser. Save writes " << bench.status().output
                    << ", and Ctrl-C ends.\n";
        console.out << server.url() << std::endl;
        while (!signals.flag()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    std::vector<std::string> warnings = bench.status().warnings;
    std::erase_if(warnings,
                  [&](const std::string& warning) { return std::ranges::count(first_warnings, warning) > 0; });
    print_warnings(warnings, console);
    try {
        if (const std::string message = bench.leave(); !message.empty()) console.err << message << '\n';
    } catch (const std::runtime_error& error) {
        throw MachineError(std::string("the unsaved edits are lost: ") + error.what());
    }
    return ExitStatus::success;
}

}  // namespace weft
