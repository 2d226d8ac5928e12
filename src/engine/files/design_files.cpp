#include "engine/files/design_files.h"

#include <fmt/core.h>

#include <fstream>
#include <string>
#include <string_view>
#include <utility>

#include "engine/report/totals.h"
#include "io/design_kind.h"
#include "io/error.h"
#include "io/files.h"
#include "io/mcm/mcm.h"
#include "io/rules/rules.h"
#include "io/store/board_store.h"
#include "io/text/records.h"
#include "io/wires/wires.h"

namespace weft {

namespace fs = std::filesystem;

bool is_store(const fs::path& path) {
    constexpr std::string_view hdf5_signature = "\x89HDF\r\n\x1A\n";
    std::error_code error;
    if (!fs::is_regular_file(path, error)) return false;  // a look would use up the start of a pipe
    std::string start(hdf5_signature.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return start == hdf5_signature;
}

bool Input::is_board() const {
    return text ? kind_of_design(*text, path.string()) != DesignKind::module : holds_board(path);
}

Input read_input(const fs::path& path) {
    if (is_store(path)) return {path, std::nullopt};
    return {path, read_file(path)};
}

bool choose_rules(const fs::path& path, TextFile& rules) {
    if (!path.empty()) rules = {path.string(), read_file(path)};
    return !rules.name.empty();
}

StoredModule load_module(Input input, const fs::path& routes, const fs::path& rules) {
    StoredModule run;
    if (input.text)
        run.module = parse_module(*input.text, input.path.string());
    else
        run = read_store(input.path);
    input.text.reset();
    if (choose_rules(rules, run.rules)) apply_rules(run.rules.text, run.rules.name, run.module);
    if (!routes.empty()) load_routes(routes, run);
    return run;
}

void load_routes(const fs::path& routes, StoredModule& run) {
    StoredModule found;
    if (is_store(routes)) {
        found = read_store(routes);
        found.module.rules = run.module.rules;
        if (found.module != run.module) throw InputError(routes.string(), "this store belongs to another design");
    } else {
        found.wiring = parse_wiring(read_file(routes), routes.string(), run.module);
    }
    run.wiring = std::move(found.wiring);
    run.options = std::move(found.options);
    run.stages = std::move(found.stages);
}

ResultFormat result_format_of(const fs::path& output, ResultFormat usual) {
    const std::string extension = output.extension().string();
    if (extension.empty()) return usual;
    if (is_keyword(extension, ".h5") || is_keyword(extension, ".hdf5")) return ResultFormat::store;
    if (usual == ResultFormat::store) throw InputError(output.string(), "a store is written as .h5");
    const auto [owner, wanted] = usual == ResultFormat::wires     ? std::pair("module", ".wires")
                                 : usual == ResultFormat::session ? std::pair("board", ".ses")
                                                                  : std::pair("KiCad board", ".kicad_pcb");
    if (is_keyword(extension, wanted)) return usual;
    if (usual == ResultFormat::session && is_keyword(extension, ".dsn")) return ResultFormat::specctra_design;
    throw InputError(output.string(),
                     fmt::format("a {}'s result is written as {}{} or .h5, not {}", owner, wanted,
                                 usual == ResultFormat::session ? ", .dsn" : "", in_quotes(extension)));
}

fs::path save_result(const fs::path& output, ResultFormat format, const StoredModule& run, FileGuard& guard,
                     std::span<const Companion> beside_wires) {
    if (format != ResultFormat::store)
        return guard.write(output, format_wiring(run.module, run.wiring), Sync::no, beside_wires);
    return guard.write_with(output, [&](const fs::path& name) {
        write_store(name, run.module, run.wiring, run.options, run.stages, run.rules, {},
                    engine::totals_of(run.module, check_module(run.module, run.wiring)));
    });
}

void require_free_output(const fs::path& output, const std::vector<fs::path>& other_files) {
    if (output.empty()) return;
    require_writable(output);
    for (const fs::path& other : other_files)
        if (!other.empty() && same_file(output, other))
            throw InputError(output.string(), "writing here would replace " + other.string() + "; choose another name");
}

}  // namespace weft
