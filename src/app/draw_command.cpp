#include "app/draw_command.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "app/board_files.h"
#include "app/bound_text.h"
#include "app/design_files.h"
#include "app/draw_placement.h"
#include "app/guarded_output.h"
#include "app/threads.h"
#include "app/view/snapshot.h"
#include "check/check.h"
#include "io/error.h"
#include "io/picture/board_picture.h"
#include "io/text/records.h"

namespace weft {
namespace {

constexpr const char* broken_rules_notice = "weft: these wires break the rules; `weft check` says where\n";

BackEnd back_end_for(const std::filesystem::path& output) {
    const std::string extension = output.extension().string();
    if (extension.empty() || is_keyword(extension, ".svg")) return picture::to_svg;
    if (is_keyword(extension, ".png")) return picture::to_png;
    throw InputError(output.string(), "a picture is written as .svg, .png or .html, not " + in_quotes(extension));
}

std::optional<picture::Outline> bottleneck_outline(const Module& module) {
    const PairBound bound = pair_bound(module);
    if (!bound.bottleneck) return std::nullopt;
    return picture::Outline{bound.bottleneck->low, bound.bottleneck->high, explain(module, bound)};
}

picture::PictureOptions picture_options(const DrawRequest& request, const Module& module, const Wiring& wiring) {
    const std::int32_t pairs = std::max(1, picture::pairs_reached(wiring));
    if (request.pair > pairs)
        throw InputError("--pair", fmt::format("there is no pair {}: the last in use is {}", request.pair, pairs));
    return {request.width, request.pair > 0 ? std::optional(request.pair - 1) : std::nullopt, request.congestion,
            request.congestion || request.bottleneck ? bottleneck_outline(module) : std::nullopt};
}

std::vector<picture::OpenLine> open_lines(const Module& module, const CheckResult& check) {
    std::vector<picture::OpenLine> lines;
    for (const auto* links : {&check.open, &check.skipped})
        for (const OpenConnection& open : *links)
            lines.push_back({open.net, module.pin(open.from).site, module.pin(open.to).site});
    return lines;
}

std::string draw_module(const DrawRequest& request, Input input, BackEnd render, const Console& console) {
    const StoredRun run = load_design(std::move(input), request.routes, request.rules);
    const CheckResult check = check_module(run.module, run.wiring);
    const picture::Scene scene = picture::module_scene(run.module, run.wiring, open_lines(run.module, check),
                                                       picture_options(request, run.module, run.wiring));
    if (!check.violations.empty()) console.err << broken_rules_notice;
    return render(scene);
}

std::string draw_board(const DrawRequest& request, Input input, BackEnd render, const Console& console) {
    refuse_module_option(request.pair != 0, "--pair");
    refuse_module_option(request.congestion, "--congestion");
    refuse_module_option(request.bottleneck, "--bottleneck");
    const CheckedBoard loaded = load_and_check(std::move(input), request.routes, request.rules, console);
    picture::BoardMarks marks;
    for (const auto* links : {&loaded.check.open, &loaded.check.skipped})
        for (const auto [from, to] : *links) marks.open.emplace_back(from, to);
    for (const auto* faults : {&loaded.check.faults, &loaded.check.design_faults})
        for (const pcb::BoardFault& fault : *faults) marks.faults.push_back(fault.at);
    if (!marks.faults.empty()) console.err << broken_rules_notice;
    return render(picture::board_scene(loaded.run.design.board, loaded.run.added, marks, request.width));
}

std::string draw_page(const DrawRequest& request) {
    if (request.pair != 0 || request.congestion || request.bottleneck || request.placement)
        throw InputError(
            request.output,
            "a page has its own switches, so --pair, --congestion, --bottleneck and --placement are for pictures");
    return view::snapshot_page({request.input, request.routes, request.rules});
}

std::string draw(const DrawRequest& request, const Console& console) {
    if (is_keyword(std::filesystem::path(request.output).extension().string(), ".html")) return draw_page(request);
    const BackEnd render = back_end_for(request.output);
    if (request.placement) return draw_placement(request, render, console);
    Input input = read_input(request.input);
    if (input.is_board()) return draw_board(request, std::move(input), render, console);
    return draw_module(request, std::move(input), render, console);
}

}  // namespace

ExitStatus run_draw(const DrawRequest& request, const Console& console) {
    require_free_output(request.output, {request.input, request.routes, request.rules});
    FileGuard guard = guard_output(request.output, console);
    run_on_threads(request.threads, [&] { guard.write(request.output, draw(request, console)); });
    return status_after(guard);
}

}  // namespace weft
