#include "program/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <new>

#include "batch/commands.h"
#include "cli/commands.h"
#include "io/error.h"
#include "server/commands.h"

namespace weft {
namespace {

struct Command {
    const char* name;
    const char* summary;
    Action (*declare)(CLI::App&);
};

constexpr std::array commands{
    Command{"place", "Place a design's parts, and assign its gates and pins", declare_place},
    Command{"route", "Route a design", declare_route},
    Command{"check", "Check that wires are legal and complete", declare_check},
    Command{"draw", "Draw a design and its wires as SVG, PNG or HTML", declare_draw},
    Command{"view", "Look at a design in the browser, and finish it by hand", declare_view},
    Command{"export", "Write Gerber, drill and netlist files, and check them", declare_export},
    Command{"batch", "Route many designs, or one in many ways, and keep the best", declare_batch},
    Command{"compare", "Compare the summaries of batches", declare_compare},
    Command{"generate", "Make a module, a board or a package to try the router on", declare_generate},
};

ExitStatus parse_and_run(std::vector<std::string> arguments, const Console& console) {
    if (is_freerouting_call(arguments)) return run_freerouting_call(arguments, console);
    CLI::App app("Weft, a parallel router for multi-chip modules and printed boards.", "weft");
    app.footer("Freerouting's call works too: weft -de BOARD.dsn -do BOARD.ses");
    app.set_version_flag("--version", "weft " WEFT_VERSION);
    app.require_subcommand(0, 1);
    Action chosen;
    for (const Command& command : commands) {
        CLI::App& parser = *app.add_subcommand(command.name, command.summary);
        // Declaring all would take a millisecond of a run that may last twenty.
        if (arguments.empty() || arguments[0] == command.name || arguments[0].starts_with('-'))
            parser.callback([&chosen, action = command.declare(parser)] { chosen = action; });
    }
    try {
        std::reverse(arguments.begin(), arguments.end());  // CLI11 takes them from the back
        app.parse(arguments);
    } catch (const CLI::ParseError& stop) {
        return app.exit(stop, console.out, console.err) == 0 ? ExitStatus::success : ExitStatus::bad_input;
    }
    if (chosen) return chosen(console);
    console.err << app.help();
    return ExitStatus::bad_input;
}

}  // namespace

ExitStatus run_command_line(std::vector<std::string> arguments, const Console& console) {
    const auto fail = [&](ExitStatus status, const char* message) {
        console.err << "weft: " << message << '\n';
        return status;
    };
    try {
        const ExitStatus status = parse_and_run(std::move(arguments), console);
        return console.out.flush() ? status : fail(ExitStatus::machine_failure, "cannot write to standard output");
    } catch (const InputError& error) {
        return fail(ExitStatus::bad_input, error.what());
    } catch (const std::bad_alloc&) {
        return fail(ExitStatus::machine_failure, "out of memory");
    } catch (const std::exception& error) {
        return fail(ExitStatus::machine_failure, error.what());
    }
}

}  // namespace weft
