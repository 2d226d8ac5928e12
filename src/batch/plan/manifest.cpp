#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "batch/plan/designs.h"
#include "io/error.h"
#include "io/files.h"
#include "io/text/csv.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

void require_known_columns(const CsvTable& table) {
    const std::set<std::string_view> own{"", "design", "name", "sweep", "note"};
    for (const std::string& column : table.header().cells) {
        if (own.contains(column) || setting_named(column) != nullptr) continue;
        std::string known = "design, name, sweep, note";
        for (const Setting& setting : known_settings) known += fmt::format(", {}", setting.name);
        table.fail(table.header(), fmt::format("unknown column {}: expected {}", in_quotes(column), known));
    }
}

/// Windows parts folders with backslashes, but here a name may hold one.
fs::path path_from(const fs::path& folder, std::string written) {
    std::error_code error;
    if (!fs::exists(folder / written, error)) std::ranges::replace(written, '\\', '/');
    return folder / written;
}

void require_plain_name(const std::string& name) {
    for (const fs::path& part : fs::path(name))
        if (part.empty() || part == "/" || part.string().starts_with('.'))
            throw InputError("name", in_quotes(name) + " must be a relative path of which no part starts with a dot");
}

std::string value_in(const CsvTable& table, const CsvTable::Row& row, std::size_t column, ValueKind kind) {
    const bool is_whole =
        kind == ValueKind::seed || kind == ValueKind::pairs || kind == ValueKind::steps || kind == ValueKind::mebibytes;
    return is_whole || kind == ValueKind::seconds ? table.numeral(row, column, is_whole) : row.cells[column];
}

ListedDesign design_in(const CsvTable& table, const CsvTable::Row& row, const fs::path& folder) {
    const auto cell = [&](std::string_view name) { return table.column(name) ? row.cells[*table.column(name)] : ""; };
    if (cell("design").empty()) table.fail(row, "this row names no design");
    ListedDesign design{path_from(folder, cell("design")), cell("name"), {}, !cell("name").empty()};
    if (!design.is_named_by_user) design.name = design.path.filename().string();
    if (design.name.empty() || design.name == "." || design.name == "..")
        table.fail(row, "expected a design's file, found the folder " + in_quotes(cell("design")));
    try {
        if (design.is_named_by_user) require_plain_name(design.name);
        for (const Setting& setting : known_settings) {
            if (cell(setting.name).empty()) continue;
            const std::string value = value_in(table, row, *table.column(setting.name), setting.kind);
            design.choices.set(setting, setting.kind == ValueKind::file ? path_from(folder, value).string() : value);
        }
        std::istringstream sweeps(cell("sweep"));
        for (std::string sweep; sweeps >> sweep;) design.choices.sweep(sweep, folder);
    } catch (const InputError& error) {
        if (error.line() != 0) throw;
        table.fail(row, error.what());
    }
    return design;
}

}  // namespace

std::vector<ListedDesign> read_manifest(const fs::path& path) {
    const CsvTable table(read_file(path), path.string(), "design");
    require_known_columns(table);
    if (table.rows().empty()) table.fail(table.header(), "no design follows the header");
    std::vector<ListedDesign> designs;
    std::set<std::string> names;
    std::size_t jobs = 0;
    for (const CsvTable::Row& row : table.rows()) {
        const ListedDesign& design = designs.emplace_back(design_in(table, row, path.parent_path()));
        require_few_jobs(jobs += design.choices.count(), path.string());
        if (design.is_named_by_user && !names.insert(design.name).second)
            table.fail(row, fmt::format("the name {} is taken", in_quotes(design.name)));
    }
    return designs;
}

}  // namespace weft::batch
