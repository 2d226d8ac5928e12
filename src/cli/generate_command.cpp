#include "cli/commands.h"

#include <fmt/core.h>

#include "engine/generate/boards.h"
#include "engine/generate/suites.h"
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
    std::string kind = "module";
    std::string suite;
    BoardRecipe recipe;  ///< 0 for what is not given
};

struct BoardKind {
    std::string_view name;
    std::string_view extension;
    std::string_view comment;  ///< starts one
    BoardRecipe usual;
    std::string (*generate)(const BoardRecipe&);
    std::array<std::string_view, 2> own_options;
};

constexpr std::array board_kinds{
    BoardKind{"ball-grid", ".dsn", "#", {2, 16, 16, 6}, generate_ball_grids, {"--layers", "--power"}},
    BoardKind{"backplane", ".dsn", "#", {8, 32, 2, 2}, generate_backplane, {"--layers", "--buses"}},
    BoardKind{"package", ".aif", ";", {3, 20, 20, 0}, generate_package, {"--power"}},
};
constexpr std::array<std::string_view, 3> array_options{"--parts", "--rows", "--columns"};
constexpr std::int64_t most_board_pins = 400'000;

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

void write_generated(const std::string& output, std::string_view extension, const std::string& mark,
                     const std::function<std::string()>& make, FileGuard& guard) {
    const std::string given = std::filesystem::path(output).extension().string();
    if (!given.empty() && !is_keyword(given, extension))
        throw InputError(output, fmt::format("this design is written as {}, not {}", extension, in_quotes(given)));
    require_writable(output);
    guard.adopt_if_marked(output, mark + " weft generate ");
    const std::string text = mark + ' ' + make();
    guard.make_room(output);
    guard.write(output, text);
}

void write_module(const GenerateRequest& request, FileGuard& guard, std::ostream& err) {
    const auto make = [&] {
        const Module module = generate_or_refuse(request.options);
        err << fmt::format("{} x {} grid, {} nets, {} pins, {} fixed sites\n", module.width, module.height,
                           module.nets.size(), module.pins.size(), module.fixed.size());
        const std::string text =
            command_for(request.options) + (request.with_layout ? " --movable\n" : "\n") + format_module(module);
        return request.with_layout ? text + format_layout(generate_layout(request.options)) : text;
    };
    write_generated(request.output, ".mcm", "#", make, guard);
}

void write_suite(const GenerateRequest& request, FileGuard& guard, std::ostream& err) {
    make_folder(request.output);
    for (const SuiteModule& module : suite_modules()) {
        if (module.suite != request.suite) continue;
        GenerateRequest one = request;
        one.output = (std::filesystem::path(request.output) / module.name).string() + ".mcm";
        one.options = module.options;
        one.options.seed = request.options.seed;
        write_module(one, guard, err);
    }
}

void write_board(const GenerateRequest& request, const BoardKind& kind, FileGuard& guard) {
    BoardRecipe recipe = request.recipe;
    for (const auto size : {&BoardRecipe::parts, &BoardRecipe::rows, &BoardRecipe::columns, &BoardRecipe::layers})
        if (recipe.*size == 0) recipe.*size = kind.usual.*size;
    recipe.power = request.options.power;
    recipe.buses = request.options.buses;
    recipe.seed = request.options.seed;
    if (std::int64_t{recipe.parts} * recipe.rows * recipe.columns > most_board_pins)
        throw InputError("generate", fmt::format("more than the limit of {} pins", most_board_pins));
    std::string command = fmt::format("weft generate --kind {} --parts {} --rows {} --columns {} --seed {}", kind.name,
                                      recipe.parts, recipe.rows, recipe.columns, recipe.seed);
    for (const auto& [option, value] : {std::pair<std::string_view, double>("--layers", recipe.layers),
                                        {"--power", recipe.power},
                                        {"--buses", recipe.buses}})
        if (std::ranges::count(kind.own_options, option) > 0) command += fmt::format(" {} {}", option, value);
    write_generated(
        request.output, kind.extension, std::string(kind.comment),
        [&] { return command + '\n' + kind.generate(recipe); }, guard);
}

ExitStatus run_generate(const GenerateRequest& request, const CLI::App& command, const Console& console) {
    const auto* const kind = std::ranges::find(board_kinds, request.kind, &BoardKind::name);
    const auto applies = [&](std::string_view option) {
        const bool sizes_array = std::ranges::count(array_options, option) > 0;
        if (option == "--output" || option == "--seed") return true;
        if (!request.suite.empty()) return option == "--suite" || option == "--movable";
        if (kind == board_kinds.end()) return !sizes_array && option != "--layers";
        return option == "--kind" || sizes_array || std::ranges::count(kind->own_options, option) > 0;
    };
    for (const CLI::Option* option : command.parse_order())
        if (!applies(option->get_name()))
            throw InputError(option->get_name(),
                             "this option does not apply to a " + (request.suite.empty() ? request.kind : "suite"));
    FileGuard guard(console.warner());
    if (!request.suite.empty())
        write_suite(request, guard, console.err);
    else if (kind != board_kinds.end())
        write_board(request, *kind, guard);
    else
        write_module(request, guard, console.err);
    return status_after(guard);
}

}  // namespace

Action declare_generate(CLI::App& command) {
    const auto request = std::make_shared<GenerateRequest>();
    GeneratorOptions& options = request->options;
    const auto add = [&](const char* name, auto& target, auto least, auto most, const char* help) {
        add_number(command, name, target, least, most, fmt::format("{} (default: {})", help, target));
    };
    add_path(command, "-o,--output", request->output,
             "A module's .mcm, a board's .dsn, a package's .aif, or a suite's folder")
        ->required();
    command.add_option("--kind", request->kind, "What to make (default: module)")
        ->check(CLI::IsMember({"module", "ball-grid", "backplane", "package"}));
    std::vector<std::string> suites;
    for (const SuiteModule& module : suite_modules())
        if (suites.empty() || suites.back() != module.suite) suites.emplace_back(module.suite);
    command.add_option("--suite", request->suite, "The modules of the manual's figures")->check(CLI::IsMember(suites));
    BoardRecipe& recipe = request->recipe;
    add_number(command, "--parts", recipe.parts, 2, 1000, "Ball grids, slots or dies (default: 2, 8 or 3)");
    add_number(command, "--rows", recipe.rows, 4, 1000, "Of pins in each (default: 16, 32 or 20)");
    add_number(command, "--columns", recipe.columns, 1, 1000, "Likewise (default: 16, 2 or 20)");
    add_number(command, "--layers", recipe.layers, 2, 32,
               "Of a board with ball grids or a backplane (default: 6 or 2)");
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
    return [request, &command](const Console& console) { return run_generate(*request, command, console); };
}

}  // namespace weft
