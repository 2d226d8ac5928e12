#include "engine/scene/draw.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/report/bound_text.h"
#include "io/error.h"
#include "io/picture/board_picture.h"
#include "io/picture/page.h"
#include "io/text/records.h"

namespace weft::engine {
namespace {

std::optional<picture::Outline> bottleneck_outline(const Module& module) {
    const PairBound bound = pair_bound(module);
    if (!bound.bottleneck) return std::nullopt;
    return picture::Outline{bound.bottleneck->low, bound.bottleneck->high, explain(module, bound)};
}

picture::PictureOptions picture_options(const DrawOptions& options, const Module& module, const Wiring& wiring) {
    const std::int32_t pairs = std::max(1, picture::pairs_reached(wiring));
    if (options.pair < 0 || options.pair > pairs)
        throw InputError("--pair", fmt::format("there is no pair {}: the last in use is {}", options.pair, pairs));
    return {options.width, options.pair > 0 ? std::optional(options.pair - 1) : std::nullopt, options.congestion,
            options.congestion || options.bottleneck ? bottleneck_outline(module) : std::nullopt};
}

std::vector<picture::OpenLine> open_lines(const Module& module, const CheckResult& check) {
    std::vector<picture::OpenLine> lines;
    for (const auto* links : {&check.open, &check.skipped})
        for (const OpenConnection& open : *links)
            lines.push_back({open.net, module.pin(open.from).site, module.pin(open.to).site});
    return lines;
}

}  // namespace

BackEnd back_end_for(const std::filesystem::path& output) {
    const std::string extension = output.extension().string();
    if (extension.empty() || is_keyword(extension, ".svg")) return picture::to_svg;
    if (is_keyword(extension, ".png")) return picture::to_png;
    throw InputError(output.string(), "a picture is written as .svg, .png or .html, not " + in_quotes(extension));
}

std::string draw(const Design& design, const Verdict& verdict, const DrawOptions& options, BackEnd render) {
    if (options.width < picture::least_picture_width || options.width > picture::most_picture_width)
        throw InputError("--size",
                         fmt::format("expected a number from {} to {}, found {}", picture::least_picture_width,
                                     picture::most_picture_width, options.width));
    if (const StoredModule* stored = design.module())
        return render(picture::module_picture(stored->module, stored->wiring,
                                              open_lines(stored->module, verdict.of_module()),
                                              picture_options(options, stored->module, stored->wiring)));
    refuse_module_option(options.pair != 0, "--pair");
    refuse_module_option(options.congestion, "--congestion");
    refuse_module_option(options.bottleneck, "--bottleneck");
    const pcb::BoardCheck& check = verdict.of_board();
    picture::BoardMarks marks;
    for (const auto* links : {&check.open, &check.skipped})
        for (const auto [from, to] : *links) marks.open.emplace_back(from, to);
    for (const auto* faults : {&check.faults, &check.design_faults})
        for (const pcb::BoardFault& fault : *faults) marks.faults.push_back(fault.at);
    return render(picture::board_picture(design.board()->design.board, design.board()->added, marks, options.width));
}

}  // namespace weft::engine
