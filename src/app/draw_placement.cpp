#include "app/draw_placement.h"

#include <fmt/core.h>

#include <utility>

#include "app/board_files.h"
#include "io/error.h"
#include "io/kicad/assembly.h"
#include "io/picture/placement_picture.h"
#include "io/specctra/assembly.h"
#include "io/specctra/syntax.h"
#include "place/roles.h"
#include "place/trees.h"

namespace weft {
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
    const auto read = board.is_kicad() ? pcb::read_kicad_assembly : pcb::read_specctra_assembly;
    return layout_of(file, read(board.source.text, board.source.name, board.design));
}

std::vector<Layout> board_layouts(const DrawRequest& request, Input before, const Console& console) {
    StoredBoard board = load_board(std::move(before), request.rules);
    for (const std::string& warning : board.design.warnings) console.err << "warning: " << warning << '\n';
    std::vector<Layout> layouts{layout_of(request.input, board)};
    if (request.routes.empty()) return layouts;
    Input after = read_input(request.routes);
    if (!board.is_kicad() && after.text && pcb::specctra::opening_keyword(*after.text) == "session") {
        const TextFile session{request.routes, std::move(*after.text)};
        follow_moves(session, board);
    } else if (after.is_board()) {
        board = load_board(std::move(after), {});
    } else {
        throw InputError(request.routes,
                         "cannot compare it with " + request.input + ": one is a board and the other a module");
    }
    layouts.push_back(layout_of(request.routes, board));
    return layouts;
}

/// Marks as locked the parts that the placer would leave, unless they have moved all the same.
void mark_fixed_parts(std::vector<Layout>& layouts) {
    std::vector<placing::Part>& before = layouts.front().assembly.parts;
    std::vector<placing::Part>& after = layouts.back().assembly.parts;
    const std::vector<placing::Role> roles = roles_of(layouts.front().assembly);
    for (std::size_t k = 0; k < std::min(before.size(), after.size()); ++k) {
        if (before[k].name != after[k].name) continue;
        const bool is_fixed = roles[k] == placing::Role::stays && before[k].pose == after[k].pose;
        before[k].hold = after[k].hold = is_fixed ? placing::Hold::locked : placing::Hold::none;
    }
}

}  // namespace

void draw_placement(const DrawRequest& request, BackEnd render, const Console& console) {
    Input before = read_input(request.input);
    if (!before.is_board()) throw InputError("--placement", "this option is for printed boards");
    std::vector<Layout> layouts = board_layouts(request, std::move(before), console);
    mark_fixed_parts(layouts);
    write_file(request.output, render(picture::placement_scene(layouts, request.width)));
}

}  // namespace weft
