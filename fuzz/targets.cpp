#include "targets.h"

#include <unistd.h>

#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>

#include "io/artwork/excellon.h"
#include "io/artwork/gerber.h"
#include "io/error.h"
#include "io/kicad/assembly/assembly.h"
#include "io/kicad/kicad.h"
#include "io/kicad/netlist/libraries.h"
#include "io/kicad/netlist/netlist.h"
#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "io/specctra/assembly/assembly.h"
#include "io/specctra/session/moves.h"
#include "io/summary/summary.h"
#include "io/wires/wires.h"

namespace weft::fuzz {
namespace {

namespace fs = std::filesystem;
using namespace pcb;
using placing::Assembly;

constexpr std::string_view name = "input";

/// A refusal of a sample would otherwise pass for one of the fuzzer's input, and hide the parser.
auto must_be_accepted(const auto& read) {
    try {
        return read();
    } catch (const InputError& error) {
        throw std::logic_error(error.what());
    }
}

/// The designs that routes, rules and projects refer to.
struct Samples {
    static std::string seed(const char* file) { return read_file(fs::path(WEFT_SOURCE_DIR) / "fuzz/seeds" / file); }

    Module module = parse_module(seed("sample.mcm"), name);
    std::string kicad = seed("sample.kicad_pcb");
    std::string dsn = seed("sample.dsn");
    Design design = parse_design(dsn, name);
    Assembly assembly = read_specctra_assembly(dsn, name, design);
};

const Samples& samples() {
    static const Samples all = must_be_accepted([] { return Samples{}; });
    return all;
}

/// For the parsers that open their files themselves.
struct ScratchLibrary {
    ScratchLibrary() { fs::create_directories(folder); }
    ScratchLibrary(const ScratchLibrary&) = delete;
    ScratchLibrary& operator=(const ScratchLibrary&) = delete;
    ~ScratchLibrary() {
        std::error_code ignored;
        fs::remove_all(folder, ignored);
    }

    fs::path folder = fs::temp_directory_path() / ("weft-fuzz-" + std::to_string(::getpid()) + ".pretty");
};

const fs::path& scratch() {
    static const ScratchLibrary library;
    return library.folder;
}

Assembly shifted(Assembly assembly) {
    for (placing::Part& part : assembly.parts) part.pose.at = part.pose.at + Vec{millimetre, -millimetre};
    return assembly;
}

void mcm(std::string_view bytes) {
    const LaidOutModule read = parse_laid_out_module(bytes, name);
    const std::string written = format_module(read.module) + format_layout(read.layout);
    must_be_accepted([&] { return parse_module(written, name); });
}

void wires(std::string_view bytes) { parse_wiring(bytes, name, samples().module); }

void module_rules(std::string_view bytes) {
    Module module = samples().module;
    apply_rules(bytes, name, module);
}

void board_rules(std::string_view bytes) {
    Board board = samples().design.board;
    apply_rules(bytes, name, board);
    Assembly assembly = samples().assembly;
    apply_part_rules(bytes, name, assembly);
}

void dsn(std::string_view bytes) {
    const Design design = parse_design(bytes, name);
    format_session_with_moves(bytes, name, design, {});
    without_loose_wiring(bytes, name, design);
    const Assembly moved = shifted(read_specctra_assembly(bytes, name, design));
    format_placed_design(bytes, name, design, moved);
    format_placed_session(bytes, name, design, moved);
}

void ses(std::string_view bytes) {
    std::vector<std::string> warnings;
    const auto moved = follow_session(samples().dsn, name, samples().design, bytes, name, warnings);
    Design design = moved ? parse_design(*moved, name) : samples().design;
    parse_session(bytes, name, design);
}

void kicad_board(std::string_view bytes) {
    const Design design = parse_kicad_board(bytes, name);
    format_kicad_board(bytes, design, design.board.wiring);
    without_kicad_wiring(bytes, name);
    const Assembly before = read_kicad_assembly(bytes, name, design);
    format_kicad_assembly(bytes, name, design, before, shifted(before));
}

void kicad_project(std::string_view bytes) {
    const TextFile file{std::string(name), std::string(bytes)};
    // What is no JSON object serves as the custom rules.
    parse_kicad_board(samples().kicad, name,
                      bytes.starts_with('(') ? KicadProject{.custom_rules = file} : KicadProject{.settings = file});
}

void netlist(std::string_view bytes) {
    board_from_netlist({WEFT_SOURCE_DIR "/datasets/blinker/input.net", std::string(bytes)}, {});
}

void footprint(std::string_view bytes) {
    write_file(scratch() / "F.kicad_mod", bytes);
    board_from_netlist({(scratch() / "input.net").string(),
                        "(export (components (comp (ref U1) (footprint F))) (nets (net (name A) (node (ref U1) (pin "
                        "1)))))"},
                       {});
}

void library_table(std::string_view bytes) {
    write_file(scratch() / "fp-lib-table", bytes);
    kicad::Libraries(scratch(), {}).find("parts:F");
}

void gerber(std::string_view bytes) { artwork::parse_gerber(bytes, name); }

void excellon(std::string_view bytes) { artwork::parse_excellon(bytes, name, 4); }

void csv(std::string_view bytes) { batch::format_summary_csv(batch::parse_summary_csv(bytes, name)); }

}  // namespace

Target target_named(std::string_view wanted) {
    const std::map<std::string_view, Target> targets{
        {"mcm", mcm},
        {"wires", wires},
        {"module_rules", module_rules},
        {"board_rules", board_rules},
        {"dsn", dsn},
        {"ses", ses},
        {"kicad_board", kicad_board},
        {"kicad_project", kicad_project},
        {"netlist", netlist},
        {"footprint", footprint},
        {"library_table", library_table},
        {"gerber", gerber},
        {"excellon", excellon},
        {"csv", csv},
    };
    const auto found = targets.find(wanted);
    return found == targets.end() ? nullptr : found->second;
}

}  // namespace weft::fuzz
