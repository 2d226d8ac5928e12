#include "engine/placing/place_files.h"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "engine/files/board_files.h"
#include "geom/polygons.h"
#include "io/design_kind.h"
#include "io/error.h"
#include "io/files.h"
#include "io/kicad/assembly/assembly.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "io/specctra/assembly/assembly.h"
#include "io/text/records.h"
#include "place/floor/boxes.h"

namespace weft {
namespace {

using placing::Assembly;

bool has_extension(const std::filesystem::path& path, std::string_view extension) {
    return is_keyword(path.extension().string(), extension);
}

void require_extension(const std::filesystem::path& output, std::string_view extension, std::string_view cause) {
    if (output.has_extension() && !has_extension(output, extension)) throw InputError(output.string(), cause);
}

bool holds_wires_of_its_own(const std::string& output, StoredBoard design) {
    const pcb::Wiring given = design.design.board.wiring;
    try {
        design.source = {output, read_file(output)};
        const pcb::Wiring found = has_extension(output, ".ses")
                                      ? pcb::parse_session(design.source.text, output, design.design)
                                      : design.parse_source().board.wiring;
        return found != pcb::Wiring{} && found != given;
    } catch (const InputError&) {
        return true;  // for all that can be told
    }
}

/// A placement that has been routed since is more than an old result.
void set_routed_output_aside(const std::string& output, const StoredBoard& design, FileGuard& guard) {
    if (!std::filesystem::exists(output) || is_stream(output) || !guard.may_replace(output) ||
        !holds_wires_of_its_own(output, design))
        return;
    guard.disown(output);
    guard.make_room(output);
}

MovableDesign movable_kicad_board(const PlaceRequest& request, StoredBoard board) {
    require_extension(request.output, ".kicad_pcb", "a placed KiCad board is written as .kicad_pcb");
    for (const std::string& written : {request.output, request.report, request.swaps})
        require_free_output(written, {board.project.settings.name, board.project.custom_rules.name});
    for (const std::string& written : {request.report, request.swaps})
        require_free_output(written, project_files_of(request.output));
    MovableDesign movable{
        read_kicad_assembly(board.source.text, board.source.name, board.design), board.design.warnings, {}};
    movable.save = [output = request.output, board = std::move(board), before = movable.assembly](const Assembly& after,
                                                                                                  FileGuard& guard) {
        StoredBoard placed = board;
        placed.source.text = format_kicad_assembly(board.source.text, board.source.name, board.design, before, after);
        placed.design = placed.parse_source();
        set_routed_output_aside(output, board, guard);
        return save_board(output, ResultFormat::kicad, placed, guard);
    };
    return movable;
}

MovableDesign movable_specctra_design(const PlaceRequest& request, StoredBoard board) {
    const bool is_session = has_extension(request.output, ".ses");
    if (!is_session) require_extension(request.output, ".dsn", "a placed Specctra design is written as .dsn or .ses");
    MovableDesign movable{
        read_specctra_assembly(board.source.text, board.source.name, board.design), board.design.warnings, {}};
    movable.save = [output = request.output, board = std::move(board), is_session](const Assembly& after,
                                                                                   FileGuard& guard) {
        const auto format = is_session ? pcb::format_placed_session : pcb::format_placed_design;
        set_routed_output_aside(output, board, guard);
        return guard.write(output, format(board.source.text, board.source.name, board.design, after));
    };
    return movable;
}

void warn_of_local_pours(const pcb::Board& board, MovableDesign& movable) {
    std::vector<pcb::Box> owned;
    for (const placing::Part& part : movable.assembly.parts)
        for (const placing::Shape& shape : part.shapes)
            if (shape.kind == placing::Shape::Kind::pour) owned.push_back(part.pose(shape.figure).box());
    std::set<std::string_view> nets;
    for (const pcb::Plane& plane : board.planes) {
        const pcb::Box own = plane.area.figure.box();
        // The plane's corners may be rounded.
        const auto is_it = [&](const pcb::Box& box) {
            return placing::holds(box.grown(pcb::arc_tolerance), own) &&
                   2 * placing::area_of(own) > placing::area_of(box);
        };
        if (plane.net != pcb::no_net && movable.assembly.nets[index(plane.net)].pitch > 0 &&
            std::ranges::none_of(owned, is_it))
            nets.insert(board.nets[index(plane.net)].name);
    }
    if (!nets.empty())
        movable.warnings.push_back(fmt::format(
            "small pours of these nets belong to no one part, and stay where they are: {}", fmt::join(nets, ", ")));
}

pcb::Board board_with(StoredBoard board, const Assembly& before, const Assembly& after) {
    TextFile& source = board.source;
    source.text = board.is_kicad() ? format_kicad_assembly(source.text, source.name, board.design, before, after)
                                   : format_placed_design(source.text, source.name, board.design, after);
    pcb::Board placed = board.parse_source().board;
    if (!board.rules.text.empty()) apply_rules(board.rules.text, board.rules.name, placed);
    return placed;
}

MovableDesign movable_board(const PlaceRequest& request, Input input) {
    const std::string name = input.path.string();
    if (kind_of_design(*input.text, name) == DesignKind::package)
        throw InputError(name,
                         "the dies of a package are placed by its description, where [[assign]] chooses its balls");
    if (request.unroutes)
        input.text = pcb::is_kicad_board(*input.text)
                         ? pcb::without_kicad_wiring(*input.text, name)
                         : without_loose_wiring(*input.text, name, pcb::parse_design(*input.text, name));
    StoredBoard board = load_board(std::move(input), request.rules);
    const TextFile rules = board.rules;
    MovableDesign movable =
        board.is_kicad() ? movable_kicad_board(request, board) : movable_specctra_design(request, board);
    warn_of_local_pours(board.design.board, movable);
    movable.board_with = std::bind_front(board_with, std::move(board), movable.assembly);
    if (!rules.name.empty()) apply_part_rules(rules.text, rules.name, movable.assembly);
    return movable;
}

}  // namespace

MovableDesign load_movable(const PlaceRequest& request, const Warn& warn) {
    Input input = read_input(request.input);
    if (!input.text)
        throw InputError(request.input, "a store holds wires for parts that stay; place its design instead");
    const std::vector<std::size_t> netlist_lines = make_board_of_netlist(input, request.netlist, warn);
    if (!input.is_board()) return movable_module(request, input);
    if (!request.freed.empty())
        throw InputError("--free", "it is for modules; a board frees parts and pins in --rules");
    MovableDesign movable = movable_board(request, std::move(input));
    mark_as_unplaced(movable.assembly, netlist_lines);
    return movable;
}

}  // namespace weft
