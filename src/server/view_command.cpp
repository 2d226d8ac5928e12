#include "server/commands.h"

#include <algorithm>
#include <chrono>

#include "io/error.h"
#include "server/server.h"
#include "shell/options.h"
#include "shell/stop_signals.h"

namespace weft {
namespace {

struct ViewRequest : view::Files {
    int port = 0;  ///< 0 for any that is free
    std::int32_t threads = 0;
};

ExitStatus run_view(const ViewRequest& request, const Console& console) {
    view::Workbench bench(request);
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

}  // namespace

Action declare_view(CLI::App& command) {
    const auto request = std::make_shared<ViewRequest>();
    add_design_and_routes(command, request->input, request->routes);
    add_path(command, "-o,--output", request->output, "What Save writes (default: the file that holds the wires)");
    add_number(command, "--port", request->port, 0, 65535, "The port on 127.0.0.1 (default: 0, any that is free)");
    add_path(command, "--rules", request->rules, "Rules for nets, and equivalent gates and pins");
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_view(*request, console); };
}

}  // namespace weft
