#include "app/generate_command.h"

#include <fmt/core.h>

#include "app/guarded_output.h"
#include "io/error.h"
#include "io/files.h"
#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/text/records.h"

namespace weft {
namespace {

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

}  // namespace

ExitStatus run_generate(const GenerateRequest& request, const Console& console) {
    const std::string extension = std::filesystem::path(request.output).extension().string();
    if (!extension.empty() && !is_keyword(extension, ".mcm"))
        throw InputError(request.output, "a module is written as .mcm, not " + in_quotes(extension));
    require_writable(request.output);
    FileGuard guard = guard_output({}, console);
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

}  // namespace weft
