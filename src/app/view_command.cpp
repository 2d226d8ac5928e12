#include "app/view_command.h"

#include <chrono>

#include "app/stop_signals.h"
#include "app/view/server.h"

namespace weft {

ExitStatus run_view(const ViewRequest& request, const Console& console) {
    view::Workbench bench({request.input, request.routes, request.rules, request.output});
    print_warnings(bench.status().warnings, console);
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
    if (!bench.status().is_saved) console.err << "the edits are not saved; the same command goes on with them\n";
    return ExitStatus::success;
}

}  // namespace weft
