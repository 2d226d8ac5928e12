#include "engine/factory/export_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "check/module/check.h"
#include "engine/files/board_files.h"
#include "io/artwork/decimal.h"
#include "io/artwork/make_artwork.h"
#include "io/error.h"
#include "io/kicad/plot/plot.h"
#include "io/text/counted.h"
#include "model/board/pours/pour.h"

namespace weft {
namespace {

using namespace artwork;

[[noreturn]] void refuse_illegal(const ExportRequest& request, const std::string& first_fault) {
    throw InputError(request.routes.empty() ? request.input : request.routes,
                     fmt::format("illegal wires are not exported: {}; `weft check` lists all faults", first_fault));
}

ModuleSizes module_sizes(const ExportRequest& request) {
    const auto given_or = [](double given, Nanometres usual) -> Nanometres {
        return given > 0 ? std::llround(given * millimetre) : usual;
    };
    ModuleSizes sizes;
    sizes.pitch = given_or(request.pitch, std::llround(default_module_pitch * millimetre));
    sizes.width = given_or(request.width, sizes.pitch / 2);
    sizes.land = given_or(request.via_size, sizes.pitch);
    sizes.drill = given_or(request.via_drill, sizes.land / 2);
    const auto require_below = [](Nanometres size, Nanometres limit, std::string_view option, std::string_view cause) {
        if (size >= limit)
            throw InputError(option, fmt::format("{} mm is not below {} mm, {}", decimal(size), decimal(limit), cause));
    };
    require_below(sizes.width, sizes.pitch, "--width", "the pitch, so neighbouring wires would touch");
    require_below(sizes.land, 2 * sizes.pitch - sizes.width, "--via-size",
                  "twice the pitch less the width, so a via would touch the wire beside it");
    require_below(sizes.drill, sizes.land, "--via-drill", "the via size, so no copper would be left round the hole");
    return sizes;
}

ExportSource export_module(const ExportRequest& request, Input input) {
    if (request.omits_unknown_holes)
        throw InputError("--omit-unknown-holes", "this option is for printed boards, not for modules");
    const ModuleSizes sizes = module_sizes(request);
    const StoredModule run = load_module(std::move(input), request.routes, request.rules);
    const CheckResult check = check_module(run.module, run.wiring);
    if (!check.violations.empty()) refuse_illegal(request, describe(run.module, check.violations.front()));
    return {module_artwork(run.module, run.wiring, check.pairs, sizes), sizes};
}

/// The wiring that a design came with may break Weft's rules and keep its own tool's, but no tool allows a short,
/// unless it is with a pad that has no other in its net: designers run tracks over those on purpose.
void require_legal(const ExportRequest& request, const pcb::Board& board, const pcb::BoardCheck& check,
                   const Warn& warn) {
    if (board.unmodelled) throw InputError(board.unmodelled->file, board.unmodelled->line, board.unmodelled->cause);
    for (const pcb::BoardFault& fault : check.faults)
        if (fault.rule != pcb::BoardRule::stale_fill) refuse_illegal(request, describe(board, fault));
    const auto is_lone_pad = [&](const std::optional<pcb::Item>& item) {
        return item && item->kind == pcb::Item::Kind::pad && item->net != no_net &&
               std::ranges::count(board.pads, item->net, &pcb::Pad::net) == 1;
    };
    for (const pcb::BoardFault& fault : check.design_faults)
        if (fault.rule == pcb::BoardRule::short_circuit && !is_lone_pad(fault.other))
            refuse_illegal(request, describe(board, fault));
    std::vector<pcb::BoardFault> faults = check.design_faults;
    std::erase_if(faults, [](const pcb::BoardFault& fault) { return fault.rule == pcb::BoardRule::stale_fill; });
    if (!faults.empty())
        warn(fmt::format("the design's own wiring is exported with {}, such as {}; `weft check` lists them",
                         counted(std::ssize(faults), "violation"), describe(board, faults.front())));
}

/// A format that has holes at all has them for its vias.
bool tells_holes(const pcb::Board& board) {
    return std::any_of(board.padstacks.begin(), board.padstacks.end(), [](const auto& via) { return via.drill > 0; }) ||
           std::any_of(board.pads.begin(), board.pads.end(), [](const auto& pad) { return pad.hole.has_value(); });
}

/// Such as "3 pads (J1-1, J1-2, J1-3) and the via 'round'"; empty if all are known.
std::string unknown_holes(const pcb::Board& board, const pcb::Wiring& added) {
    constexpr std::size_t most_named = 5;
    std::vector<std::string> pads;
    if (!tells_holes(board))
        for (const pcb::Pad& pad : board.pads)
            if (pad.kind == pcb::Copper::pin) pads.push_back(pad.name);
    std::set<std::string> kinds;
    if (const std::size_t count = pads.size(); count > 0) {
        pads.resize(std::min(count, most_named));
        kinds.insert(
            fmt::format("{} ({}{})", counted(count, "pad"), fmt::join(pads, ", "), count > most_named ? ", ..." : ""));
    }
    for (const pcb::Wiring* wiring : {&board.wiring, &added})
        for (const pcb::Via& via : wiring->vias)
            if (const pcb::Padstack& stack = board.padstacks[via.padstack];
                drill_of(stack) == 0 && stack.figures.front().layer != stack.figures.back().layer)
                kinds.insert("the via " + in_quotes(stack.name));
    return fmt::format("{}", fmt::join(kinds, " and "));
}

void require_holes(const ExportRequest& request, const StoredBoard& run, const Warn& warn) {
    const std::string unknown = unknown_holes(run.design.board, run.added);
    if (!unknown.empty() && !request.omits_unknown_holes)
        throw InputError(request.input,
                         fmt::format("the design does not tell the holes of {}. Export from a .kicad_pcb, or give "
                                     "--omit-unknown-holes and take those holes from the CAD tool's drill files",
                                     unknown));
    if (!unknown.empty()) warn(fmt::format("no drill file has the holes of {}", unknown));
    if (!tells_holes(run.design.board))
        warn(
            "a Specctra design has no unplated holes or copper text, and may give cut-outs as keep-outs; "
            "if the board has any, the files lack them");
}

/// KiCad plots the fills that its file has. They serve here too, unless they are missing or out of date.
bool has_sound_fills(const StoredBoard& run, const pcb::BoardCheck& check) {
    const std::vector<pcb::Plane>& fills = run.design.saved_fills;
    if (fills.empty()) return false;
    const auto is_stale = [](const pcb::BoardFault& fault) { return fault.rule == pcb::BoardRule::stale_fill; };
    for (const std::vector<pcb::BoardFault>* faults : {&check.faults, &check.design_faults, &check.warnings})
        if (std::ranges::any_of(*faults, is_stale)) return false;
    pcb::Board board = run.design.board;
    std::set<std::pair<std::uint32_t, int>> saved;
    for (const pcb::Plane& fill : fills) saved.emplace(fill.origin.entry, fill.area.layer);
    const pcb::FilledBoard fresh(board, run.added);
    if (std::ranges::any_of(fresh.pieces, [&](const pcb::PourPiece& piece) {
            const pcb::Plane& plane = board.planes[piece.plane];
            return !piece.is_island && !piece.items.empty() && !saved.contains({plane.origin.entry, plane.area.layer});
        }))
        return false;
    board.planes = fills;
    Groups joined = pcb::FilledBoard(board, run.added).groups();
    Groups wanted = fresh.groups();
    for (std::uint32_t pad = 0; pad < board.pads.size(); ++pad)
        if (joined.of(pad) != joined.of(wanted.of(pad))) return false;
    return true;
}

void warn_of_what_is_assumed(const pcb::Board& board, const Warn& warn) {
    if (!board.book && !board.planes.empty())
        warn(
            fmt::format("the design does not tell how to fill {}; the width and clearance of the net's class "
                        "are used, with thermal spokes",
                        counted(std::ssize(board.planes), "plane")));
    const auto is_bored = [](const auto& each) {
        return std::ranges::any_of(each.lands.backdrills, &pcb::Backdrill::is_counterbore);
    };
    if (std::ranges::any_of(board.pads, is_bored) || std::ranges::any_of(board.padstacks, is_bored))
        warn("no drill file can tell the depths of counterbores and countersinks; give the maker a drawing");
    if (!board.book)
        warn("a Specctra design has no mask, paste or legend; the mask and paste take the pads' own shapes");
}

std::pair<StoredBoard, pcb::BoardCheck> load_legal_board(const ExportRequest& request, Input input, const Warn& warn) {
    for (const auto& [option, size] : {std::pair{"--pitch", request.pitch},
                                       {"--width", request.width},
                                       {"--via-size", request.via_size},
                                       {"--via-drill", request.via_drill},
                                       {"--spacing", request.spacing}})
        refuse_module_option(size > 0, option);
    StoredBoard run = load_board(std::move(input), request.rules);
    pcb::Board& board = run.design.board;
    board.remember_fills();
    pcb::BoardCheck check = request.routes.empty() ? check_board(board, run.added, run.design.saved_fills)
                                                   : load_board_routes(request.routes, run);
    std::ranges::for_each(run.design.warnings, warn);
    require_legal(request, board, check, warn);
    if (run.is_package() && !check.open.empty())
        warn(fmt::format("the package has {}; `weft check` lists them",
                         counted(std::ssize(check.open), "open connection")));
    return {std::move(run), std::move(check)};
}

Artwork load_printed_board(const ExportRequest& request, Input input, const Warn& warn) {
    const auto [run, check] = load_legal_board(request, std::move(input), warn);
    const pcb::Board& board = run.design.board;
    require_holes(request, run, warn);
    warn_of_what_is_assumed(board, warn);
    const bool takes_fills = has_sound_fills(run, check);
    if (!takes_fills && !run.design.saved_fills.empty())
        warn("the fills of the zones are out of date, so they are made anew");
    Artwork artwork = board_artwork(board, run.added, tells_holes(board),
                                    takes_fills ? run.design.saved_fills : std::vector<pcb::Plane>{});
    if (run.is_kicad()) std::ranges::for_each(add_kicad_plot(run.source, run.project, run.design, artwork), warn);
    return artwork;
}

}  // namespace

std::filesystem::path export_package(const ExportRequest& request, FileGuard& guard, const Warn& warn) {
    require_free_output(request.output, {request.input, request.routes, request.rules});
    guard.adopt(request.output);
    Input input = read_input(request.input);
    const StoredBoard run = input.is_board() ? load_legal_board(request, std::move(input), warn).first : StoredBoard{};
    if (!run.is_package())
        throw InputError("--output", "this option is for packages; others are exported with --gerber");
    const ResultFormat format = board_format_of(request.output, run);
    if (format == ResultFormat::store) throw InputError(request.output, "a store is written by weft route");
    return save_board(request.output, format, run, guard);
}

ExportSource load_artwork(const ExportRequest& request, const Warn& warn) {
    Input input = read_input(request.input);
    ExportSource source = input.is_board() ? ExportSource{load_printed_board(request, std::move(input), warn)}
                                           : export_module(request, std::move(input));
    source.artwork.order.name = std::filesystem::path(request.input).stem().string();
    return source;
}

}  // namespace weft
