#include "engine/scene/draw.h"

#include <fmt/core.h>

#include <utility>

#include "engine/files/board_files.h"
#include "io/error.h"
#include "io/kicad/assembly/assembly.h"
#include "io/mcm/layout.h"
#include "io/picture/placement_picture.h"
#include "io/sexpr/syntax.h"
#include "io/specctra/assembly/assembly.h"
#include "place/module/find_chips.h"
#include "place/module/module_parts.h"
#include "place/roles.h"
#include "place/score/trees.h"

namespace weft::engine {
namespace {

using picture::Layout;

Layout layout_of(const std::filesystem::path& file, placing::Assembly assembly) {
    Layout layout{file.filename().string(), std::move(assembly), {}};
    std::size_t unplaced = 0;
    for (placing::Part& part : layout.assembly.parts) {
        if (part.hold != placing::Hold::unplaced) continue;
        part = {part.name};
        ++unplaced;
    }
    if (unplaced > 0) layout.name += fmt::format(" (parts without a place: {})", unplaced);
    for (const placing::Link& link : links_of(layout.assembly)) layout.links.push_back({link.from, link.to});
    return layout;
}

Layout layout_of(const std::filesystem::path& file, const StoredBoard& board) {
    if (board.is_package()) throw InputError(file.string(), "--placement is for boards and modules, not for packages");
    const auto read = board.is_kicad() ? pcb::read_kicad_assembly : pcb::read_specctra_assembly;
    return layout_of(file, read(board.source.text, board.source.name, board.design));
}

[[noreturn]] void refuse_other_kind(const DrawRequest& request) {
    throw InputError(request.routes,
                     "cannot compare it with " + request.input + ": one is a board and the other a module");
}

std::vector<Layout> board_layouts(const DrawRequest& request, Input before, const Warn& warn) {
    StoredBoard board = load_board(std::move(before), request.rules);
    std::ranges::for_each(board.design.warnings, warn);
    std::vector<Layout> layouts{layout_of(request.input, board)};
    if (request.routes.empty()) return layouts;
    Input after = read_input(request.routes);
    if (!board.is_kicad() && after.text && pcb::specctra::opening_keyword(*after.text) == "session") {
        const TextFile session{request.routes, std::move(*after.text)};
        follow_moves(session, board);
    } else if (after.is_board()) {
        board = load_board(std::move(after), {});
    } else {
        refuse_other_kind(request);
    }
    layouts.push_back(layout_of(request.routes, board));
    return layouts;
}

/// A module is drawn with y downwards.
void mirror(placing::Assembly& assembly) {
    const auto mirror_figure = [](pcb::Figure& figure) {
        for (std::vector<pcb::Vec>& ring : figure.rings)
            for (pcb::Vec& at : ring) at.y = -at.y;
    };
    mirror_figure(assembly.area);
    for (placing::Part& part : assembly.parts) {
        part.pose = {{part.pose.at.x, -part.pose.at.y}, -part.pose.degrees};
        for (placing::Terminal& pin : part.pins) pin.at.y = -pin.at.y;
        for (placing::Shape& shape : part.shapes) mirror_figure(shape.figure);
    }
}

pcb::Figure rectangle_of(const SiteBox& box) {
    const auto place = [](std::int32_t x, std::int32_t y) {
        return pcb::Vec{x * placing::grid_step, y * placing::grid_step};
    };
    const auto [low, high] = box;
    return {{{place(low.x, low.y), place(high.x, low.y), place(high.x, high.y), place(low.x, high.y)}}, true};
}

/// With its whole grid and the chips' own boxes, where the placer has the room for chips and their streets.
Layout module_layout(Input input) {
    const std::filesystem::path file = input.path;
    LaidOutModule design = input.text ? parse_laid_out_module(*input.text, file.string())
                                      : LaidOutModule{load_module(std::move(input)).module};
    if (design.layout.chips.empty()) design.layout.chips = placing::find_chips(design.module);
    placing::Assembly assembly = placing::ModuleParts(design).assembly();
    assembly.area = rectangle_of({{}, {design.module.width - 1, design.module.height - 1}});
    for (std::size_t k = 0; k < design.layout.chips.size(); ++k) {
        placing::Part& chip = assembly.parts[k];
        chip.shapes = {{.figure = rectangle_of(design.layout.chips[k].box).moved(pcb::Vec{} - chip.pose.at)}};
    }
    assembly.obstacles.clear();
    mirror(assembly);
    Layout layout = layout_of(file, std::move(assembly));
    layout.unit = placing::grid_step;
    layout.unit_name = "steps";
    return layout;
}

std::vector<Layout> module_layouts(const DrawRequest& request, Input before) {
    std::vector<Layout> layouts{module_layout(std::move(before))};
    if (request.routes.empty()) return layouts;
    Input after = read_input(request.routes);
    if (after.is_board()) refuse_other_kind(request);
    layouts.push_back(module_layout(std::move(after)));
    return layouts;
}

/// Marks as locked the parts that the placer would leave, unless they have moved all the same.
void mark_fixed_parts(std::vector<Layout>& layouts) {
    std::vector<placing::Part>& before = layouts.front().assembly.parts;
    std::vector<placing::Part>& after = layouts.back().assembly.parts;
    const std::vector<placing::Role> roles = roles_of(layouts.front().assembly, placing::Start::nothing);
    for (std::size_t k = 0; k < std::min(before.size(), after.size()); ++k) {
        if (before[k].name != after[k].name) continue;
        const bool is_fixed = roles[k] == placing::Role::stays && before[k].pose == after[k].pose;
        before[k].hold = after[k].hold = is_fixed ? placing::Hold::locked : placing::Hold::none;
    }
}

}  // namespace

std::string draw_placement(const DrawRequest& request, BackEnd render, const Warn& warn) {
    Input before = read_input(request.input);
    std::vector<Layout> layouts = before.is_board() ? board_layouts(request, std::move(before), warn)
                                                    : module_layouts(request, std::move(before));
    mark_fixed_parts(layouts);
    return render(picture::placement_picture(layouts, request.options.width));
}

}  // namespace weft::engine
