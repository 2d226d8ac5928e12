#include "io/kicad/netlist/libraries.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "io/error.h"
#include "io/kicad/board/reading.h"
#include "io/kicad/netlist/netlist_parts.h"

namespace weft::pcb::kicad {
namespace {

namespace fs = std::filesystem;

constexpr int newest_kicad = 10;
constexpr int oldest_numbered_kicad = 6;

std::string variable(const std::string& name) {
    const char* const value = std::getenv(name.c_str());  // NOLINT(concurrency-mt-unsafe): nothing sets any
    return value == nullptr ? "" : value;
}

bool is_file(const fs::path& path) {
    std::error_code error;
    return fs::is_regular_file(path, error);
}

fs::path standard_folder() {
    for (int version = newest_kicad; version >= oldest_numbered_kicad; --version)
        if (const std::string folder = variable(fmt::format("KICAD{}_FOOTPRINT_DIR", version)); !folder.empty())
            return folder;
    if (const std::string folder = variable("KISYSMOD"); !folder.empty()) return folder;
    std::error_code error;
    for (const char* folder :
         {"/usr/share/kicad/footprints", "/usr/local/share/kicad/footprints", "/usr/share/kicad/modules"})
        if (fs::is_directory(folder, error)) return folder;
    return "/usr/share/kicad/footprints";
}

/// That of the newest KiCad which has been run.
fs::path users_table() {
    fs::path settings = variable("KICAD_CONFIG_HOME");
    if (const fs::path all = variable("XDG_CONFIG_HOME"); settings.empty())
        settings = (all.empty() ? fs::path(variable("HOME")) / ".config" : all) / "kicad";
    for (int version = newest_kicad; version >= oldest_numbered_kicad; --version)
        if (fs::path table = settings / fmt::format("{}.0", version) / "fp-lib-table"; is_file(table)) return table;
    return settings / "fp-lib-table";
}

/// KiCad spells a slash in a file's name as in a URL.
fs::path file_in(const fs::path& library, std::string_view name) {
    std::string file;
    for (const char c : name) file += c == '/' ? std::string("%2f") : std::string{c};
    return library / (file + ".kicad_mod");
}

}  // namespace

Libraries::Libraries(const fs::path& project, const std::vector<fs::path>& folders)
    : project_(fs::absolute(project.empty() ? "." : project).lexically_normal()) {
    for (const fs::path& folder : folders) {
        if (std::error_code error; !fs::is_directory(folder, error))
            throw InputError(folder.string(), "there is no such folder of footprints");
        add_folder(folder);
    }
    add_table(project_ / "fp-lib-table");
    add_folder(project_);
    add_table(users_table());
    add_folder(standard_folder());
}

fs::path Libraries::find(std::string_view footprint) const {
    const std::size_t colon = footprint.find(':');
    const Library* const named = colon == std::string_view::npos ? nullptr : library(footprint.substr(0, colon));
    for (const Library& each : libraries_)
        if (colon == std::string_view::npos || &each == named)
            if (fs::path file = file_in(each.folder, footprint.substr(colon + 1)); is_file(file)) return file;
    return {};
}

std::string Libraries::explain_absence(std::string_view footprint) const {
    const std::size_t colon = footprint.find(':');
    if (colon == std::string_view::npos) return "no library has it; give its folder with --footprints";
    if (const Library* const named = library(footprint.substr(0, colon)))
        return "there is no file " + file_in(named->folder, footprint.substr(colon + 1)).string();
    return fmt::format(
        "no library is called {}; list it in an fp-lib-table beside the netlist, or give its folder with --footprints",
        in_quotes(footprint.substr(0, colon)));
}

void Libraries::add_folder(const fs::path& folder) {
    std::vector<fs::path> found{(fs::absolute(folder) / "").lexically_normal().parent_path()};
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error))
        found.push_back(entry->path());
    std::sort(found.begin() + 1, found.end());
    for (const fs::path& each : found)
        if (each.extension() == ".pretty") libraries_.push_back({each.stem().string(), each});
}

void Libraries::add_table(const fs::path& table) {
    if (!is_file(table)) return;
    const std::string name = table.string();
    const std::string text = plain_list({name, read_file(table)}, {"fp_lib_table"}, "table of footprint libraries");
    const Source source(text, name);
    for (const Node* entry : source.root().all("lib"))
        if (!entry->one("disabled") && entry->setting("type") == "kicad")
            libraries_.push_back({std::string(first_word(entry->one("name"))),
                                  project_ / expanded(std::string(first_word(entry->one("uri"))))});
}

/// A variable that is not set stays, so that the message shows it.
std::string Libraries::expanded(std::string uri) const {
    std::replace(uri.begin(), uri.end(), '\\', '/');
    for (std::size_t at = uri.find('$'); at != std::string_view::npos; at = uri.find('$', at + 1)) {
        const std::size_t end = uri.find_first_of("})", at);
        if (end == std::string_view::npos || (uri[at + 1] != '{' && uri[at + 1] != '(')) continue;
        const std::string name = uri.substr(at + 2, end - at - 2);
        std::string value = name == "KIPRJMOD" ? project_.string() : variable(name);
        if (value.empty() && (name == "KISYSMOD" || (name.starts_with("KICAD") && name.ends_with("_FOOTPRINT_DIR"))))
            value = standard_folder().string();
        if (value.empty()) continue;
        uri.replace(at, end + 1 - at, value);
        at += value.size() - 1;
    }
    return uri;
}

const Libraries::Library* Libraries::library(std::string_view name) const {
    const auto found =
        std::find_if(libraries_.begin(), libraries_.end(), [&](const Library& each) { return each.name == name; });
    return found == libraries_.end() ? nullptr : &*found;
}

}  // namespace weft::pcb::kicad
