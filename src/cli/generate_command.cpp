#include "cli/commands.h"

#include <fmt/core.h>

#include "engine/generate/generate.h"
#include "io/error.h"
#include "io/files.h"
#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/text/records.h"
#include "io/validity.h"
#include "shell/options.h"

namespace weft {
namespace {

struct GenerateRequest {
    std::string output;
    GeneratorOptions options;
    bool with_layout = false;
};

/// Names every option, so that the command still makes the same module if a default changes.
std::string command_for(const GeneratorOptions& options) {
    return fmt::format(
        "weft generate --size {} --rim {} --chips {} --street {} --pitch {} --nets {} --power {} --io {} --buses {} "
        "--branched {} --reach {} --seed {}",
        options.size, options.rim, options.chips, options.street, options.pitch, options.nets, options.power,
        options.io, options.buses, options.branched, options.reach, options.seed);
}

Module generate_or_refuse(const GeneratorOptions& options) {
    try {
        return generate_module(options);
    } catch (const std::invalid_argument& objection) {
        throw InputError("generate", objection.what());
    }
}

ExitStatus run_generate(const GenerateRequest& request, const Console& console) {
    const std::string extension = std::filesystem::path(request.output).extension().string();
    if (!extension.empty() && !is_keyword(extension, ".mcm"))
        throw InputError(request.output, "a module is written as .mcm, not " + in_quotes(extension));
    require_writable(request.output);
    FileGuard guard(console.warner());
    guard.adopt_if_marked(request.output, "# weft generate ");
    const Module module = generate_or_refuse(request.options);
    std::string text =
        "# " + command_for(request.options) + (request.with_layout ? " --movable\n" : "\n") + format_module(module);
    if (request.with_layout) text += format_layout(generate_layout(request.options));
    guard.make_room(request.output);
    guard.write(request.output, text);
    console.err << fmt::format("{} x {} grid, {} nets, {} pins, {} fixed sites\n", module.width, module.height,
                               module.nets.size(), module.pins.size(), module.fixed.size());
    return status_after(guard);
}

}  // namespace

Action declare_generate(CLI::App& command) {
    const auto request = std::make_shared<GenerateRequest>();
    GeneratorOptions& options = request->options;
    const auto add = [&](const char* name, auto& target, auto least, auto most, const char* help) {
        add_number(command, name, target, least, most, fmt::format("{} (default: {})", help, target));
    };
    add_path(command, "-o,--output", request->output, "The module: .mcm")->required();
    add("--size", options.size, 2, most_grid_points, "Grid points a side");
    add("--rim", options.rim, 0, most_grid_points, "Width of the border that holds the I/O pins");
    add("--chips", options.chips, 1, most_grid_points, "Chips a side");
    add("--street", options.street, 2, most_grid_points, "Least distance between neighbouring chips' pins; even");
    add("--pitch", options.pitch, 2, most_grid_points, "Distance between the pins of a chip; even");
    add("--nets", options.nets, 0, most_pins / 2, "Number of nets");
    add("--power", options.power, 0, 1, "Share of each chip's sites that are power columns");
    add("--io", options.io, 0, 1, "Share of the nets that lead to the rim");
    add("--buses", options.buses, 0, 1, "Share of the other nets that run in buses");
    add("--branched", options.branched, 0, 1, "Share of the nets still left that have three to six pins");
    add("--reach", options.reach, 0, most_grid_points, "Mean span of a net, in chips");
    add("--seed", options.seed, 0, std::numeric_limits<std::uint64_t>::max(), "Seed of the random choices");
    command.add_flag("--movable", request->with_layout,
                     "Name the chips and I/O sites, so that `weft place` may move them");
    return [request](const Console& console) { return run_generate(*request, console); };
}

}  // namespace weft
