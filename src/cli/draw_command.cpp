#include <fmt/core.h>

#include "cli/commands.h"
#include "engine/scene/draw.h"
#include "engine/scene/page.h"
#include "engine/threads.h"
#include "io/picture/page.h"
#include "io/text/records.h"
#include "shell/options.h"

namespace weft {
namespace {

struct DrawCall : engine::DrawRequest {
    std::string output;
    std::string earlier;
    bool placement = false;  ///< then `routes` is the design after placing
    std::int32_t threads = 0;
};

std::string drawing_for(const DrawCall& request, const Console& console) {
    engine::DrawOptions options = request.options;
    if (is_keyword(std::filesystem::path(request.output).extension().string(), ".html")) {
        if (options.pair != 0 || options.congestion || options.bottleneck || request.placement || options.panels ||
            !options.selection.empty() || !request.earlier.empty())
            throw InputError(request.output,
                             "a page has its own switches, so the options that choose what is shown are for pictures");
        return view::snapshot_page(request.input, request.routes, request.rules);
    }
    const engine::BackEnd render = engine::back_end_for(request.output);
    if (request.placement) return draw_placement(request, render, console.warner());
    const auto [design, verdict] = engine::read_and_check(request.input, request.routes, request.rules);
    print_warnings(design.warnings(), console);
    engine::Design earlier;
    if (!request.earlier.empty()) {
        const std::string extension = std::filesystem::path(request.earlier).extension().string();
        earlier = is_keyword(extension, ".ses") || is_keyword(extension, ".wires")
                      ? engine::read_and_check(request.input, request.earlier, request.rules).design
                      : engine::read_design(request.earlier);
        options.earlier = &earlier;
    }
    std::string drawing = draw(design, verdict, options, render);
    if (!findings_of(design, verdict).violations.empty())
        console.err << "weft: these wires break the rules; `weft check` says where\n";
    return drawing;
}

ExitStatus run_draw(const DrawCall& request, const Console& console) {
    require_free_output(request.output, {request.input, request.routes, request.rules, request.earlier});
    FileGuard guard(console.warner());
    guard.adopt(request.output);
    run_on_threads(request.threads, [&] { guard.write(request.output, drawing_for(request, console)); });
    return status_after(guard);
}

}  // namespace

Action declare_draw(CLI::App& command) {
    const auto request = std::make_shared<DrawCall>();
    add_design_and_routes(command, request->input, request->routes);
    add_path(command, "-o,--output", request->output, "The picture: .svg, .png, or .html with the viewer")->required();
    add_number(command, "--pair", request->options.pair, 1, most_plane_pairs,
               "Show only this plane pair; the top one is 1");
    command.add_flag("--congestion", request->options.congestion,
                     "Show how full the channels are instead of the wires");
    command.add_flag("--bottleneck", request->options.bottleneck,
                     "Outline the place that sets the lower bound on pairs");
    add_selection(command, request->options.selection);
    command.add_flag("--panels", request->options.panels, "Show each layer in a panel of its own");
    add_path(command, "--diff", request->earlier, "Show what differs from this earlier routing");
    command.add_flag("--placement", request->placement, "Show the parts of INPUT, and of ROUTES as placed anew")
        ->excludes("--pair", "--congestion", "--bottleneck", "--select", "--panels", "--diff");
    add_number(command, "--size", request->options.width, picture::least_picture_width, picture::most_picture_width,
               fmt::format("Width of the picture (default: {})", request->options.width))
        ->type_name("PIXELS");
    add_rules(command, request->rules);
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_draw(*request, console); };
}

}  // namespace weft
