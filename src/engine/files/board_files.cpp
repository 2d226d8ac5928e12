#include "engine/files/board_files.h"

#include <algorithm>
#include <utility>

#include "engine/files/edited_source.h"
#include "engine/files/package_files.h"
#include "engine/report/totals.h"
#include "engine/routing/extras.h"
#include "io/design_kind.h"
#include "io/error.h"
#include "io/files.h"
#include "io/rules/rules.h"
#include "io/sexpr/syntax.h"
#include "io/specctra/assembly/assembly.h"
#include "io/specctra/session/moves.h"
#include "io/text/nearest_name.h"
#include "model/board/wirings.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

constexpr const char* settings_extension = ".kicad_pro";
constexpr const char* custom_rules_extension = ".kicad_dru";

TextFile read_beside(fs::path board, const char* extension) {
    std::error_code error;
    if (!fs::exists(board.replace_extension(extension), error)) return {};
    return {board.string(), read_file(board)};
}

fs::path save_kicad_board(const fs::path& output, const StoredBoard& run, FileGuard& guard) {
    // This may replace the user's only copy.
    const Sync sync = same_file(output, run.source.name) ? Sync::yes : Sync::no;
    std::vector<Companion> project;
    if (output.has_extension())
        project = {{Companion::Kind::rules, settings_extension, run.project.settings.text},
                   {Companion::Kind::rules, custom_rules_extension, run.project.custom_rules.text}};
    return guard.write(output, format_kicad_board(run.source.text, run.design, run.added), sync, project);
}

/// The design does not answer for what its wiring does to a pad that a session has moved or swapped.
void blame_moves(const std::vector<pcb::Pad>& given, const pcb::Board& board, pcb::BoardCheck& check) {
    const auto is_of_design = [&](const pcb::BoardFault& fault) {
        return !fault.other || fault.other->kind != pcb::Item::Kind::pad ||
               std::ranges::find(given, board.pads[fault.other->index]) != given.end();
    };
    const auto moved = std::stable_partition(check.design_faults.begin(), check.design_faults.end(), is_of_design);
    check.faults.insert(check.faults.end(), moved, check.design_faults.end());
    check.design_faults.erase(moved, check.design_faults.end());
}

/// A store keeps only the wires, and the rules that ask for teardrops.
void renew_teardrops(StoredBoard& run) {
    pcb::Board& board = run.design.board;
    if (std::ranges::none_of(board.nets, &pcb::Net::has_teardrops)) return;
    engine::drop_new_teardrops(board);
    pcb::BoardCheck check = check_board(board, run.added);
    engine::add_teardrops(board, run.added, check);
}

}  // namespace

StoredBoard load_board(Input input, const std::filesystem::path& rules) {
    StoredBoard run;
    if (input.text) {
        run.source = {input.path.string(), std::move(*input.text)};
        if (pcb::is_kicad_board(run.source.text))
            run.project = {read_beside(input.path, settings_extension),
                           read_beside(input.path, custom_rules_extension)};
        if (kind_of_design(run.source.text, run.source.name) == DesignKind::package)
            load_package(run);
        else
            run.design = run.parse_source();
    } else {
        run = read_board_store(input.path);
        // A store stands for the board that it would write, which has fresh fills.
        run.design.saved_fills.clear();
    }
    if (choose_rules(rules, run.rules))
        for (std::string& warning : apply_rules(run.rules.text, run.rules.name, run.design.board))
            run.design.warnings.push_back(std::move(warning));
    if (!input.text) renew_teardrops(run);
    return run;
}

std::vector<fs::path> project_files_of(const fs::path& board) {
    return {fs::path(board).replace_extension(settings_extension),
            fs::path(board).replace_extension(custom_rules_extension)};
}

void adopt_project_of(const fs::path& design, FileGuard& guard) {
    if (is_store(design)) return;
    for (const fs::path& file : project_files_of(design)) guard.adopt(file);
}

void require_classes(const pcb::Board& board, const std::vector<std::string>& names, std::string_view option) {
    std::vector<std::string> classes;
    for (const pcb::Net& net : board.nets) classes.push_back(net.class_name);
    for (const std::string& name : names)
        if (std::ranges::find(classes, name) == classes.end())
            throw InputError(option, "no net is in class " + in_quotes(name) + hint_at_nearest(name, classes));
}

void skip_classes(StoredBoard& run) {
    for (const std::string& name : run.skipped_classes)
        for (pcb::Net& net : run.design.board.nets)
            if (net.class_name == name) net.is_skipped = true;
}

void follow_moves(const TextFile& session, StoredBoard& run) {
    std::vector<std::string> warnings = run.design.warnings;
    auto moved =
        pcb::follow_session(run.source.text, run.source.name, run.design, session.text, session.name, warnings);
    if (!moved) return;
    run.source.text = std::move(*moved);
    run.design = run.parse_source();
    if (!run.rules.text.empty()) apply_rules(run.rules.text, run.rules.name, run.design.board);
    skip_classes(run);
    run.design.warnings = std::move(warnings);
}

pcb::BoardCheck load_board_routes(const std::filesystem::path& routes, StoredBoard& run) {
    if (is_store(routes)) {
        take_wires(read_store_of(run, routes), run);
        renew_teardrops(run);
        return check_board(run.design.board, run.added);
    }
    const TextFile file{routes.string(), read_file(routes)};
    const std::vector<pcb::Pad> given_pads = run.design.board.pads;
    if (run.is_package() && pcb::specctra::opening_keyword(file.text) != "session")
        throw InputError(file.name, "a package's wires are read from .ses or .h5; GDSII and DEF are only written");
    if (!run.is_kicad() && !run.is_package()) follow_moves(file, run);
    const auto parse = run.is_kicad() ? pcb::parse_kicad_wiring : pcb::parse_session;
    const pcb::Wiring session = parse(file.text, file.name, run.design);
    pcb::BoardCheck check = check_session(run.design.board, session, run.added, run.design.saved_fills);
    blame_moves(given_pads, run.design.board, check);
    return check;
}

StoredBoard read_store_of(const StoredBoard& run, const std::filesystem::path& path) {
    StoredBoard stored = read_board_store(path);
    const bool has_same_texts = stored.source.text == run.source.text && stored.is_package() == run.is_package() &&
                                (!run.is_package() || stored.package_files->has_same_texts(*run.package_files));
    if (!has_same_texts && stored.design.board != run.parse_source(pcb::IfUnmodelled::note).board)
        throw InputError(path.string(), "this store belongs to another design");
    return stored;
}

void take_wires(StoredBoard stored, StoredBoard& run) {
    // Other rules may have given the classes other vias.
    std::vector<pcb::Padstack>& stacks = run.design.board.padstacks;
    for (pcb::Via& via : stored.added.vias) {
        const pcb::Padstack& used = stored.design.board.padstacks[via.padstack];
        via.padstack = std::ranges::find(stacks, used) - stacks.begin();
        if (via.padstack == stacks.size()) stacks.push_back(used);
    }
    run.added = std::move(stored.added);
    run.options = std::move(stored.options);
    run.stages = std::move(stored.stages);
}

void refuse_module_option(bool given, std::string_view option) {
    if (given) throw InputError(option, "this option is for modules, not for printed boards");
}

ResultFormat board_format_of(const std::filesystem::path& output, const StoredBoard& run) {
    if (run.is_package()) return package_format_of(output, run);
    return result_format_of(output, run.is_kicad() ? ResultFormat::kicad : ResultFormat::session);
}

fs::path save_board(const fs::path& output, ResultFormat format, const StoredBoard& run, FileGuard& guard) {
    if (format == ResultFormat::store)
        return guard.write_with(output, [&](const fs::path& name) {
            write_board_store(name, with_source_up_to_date(run), {},
                              engine::totals_of(run.design.board, check_board(run.design.board, run.added)));
        });
    if (run.is_package()) return save_package(output, format, run, guard);
    if (format == ResultFormat::kicad) return save_kicad_board(output, run, guard);
    if (format == ResultFormat::specctra_design) {
        const std::size_t known = run.parse_source().board.padstacks.size();
        if (std::ranges::any_of(joined(run.design.board.wiring, run.added).vias,
                                [&](const pcb::Via& via) { return via.padstack >= known; }))
            throw InputError(output.string(), "the design lacks a kind of via that the session has; write a .ses");
        return guard.write(output, format_wired_design(run.source.text, run.source.name, run.design, run.added));
    }
    return guard.write(output, format_session_with_moves(run.source.text, run.source.name, run.design, run.added));
}

}  // namespace weft
