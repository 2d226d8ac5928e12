#include "batch/plan/designs.h"

#include <algorithm>
#include <set>
#include <utility>

#include "batch/folder/output_folder.h"
#include "io/error.h"
#include "io/package/package.h"
#include "io/text/records.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

bool ends_in(const fs::path& path, std::initializer_list<std::string_view> extensions) {
    return std::ranges::any_of(extensions, [&](auto one) { return is_keyword(path.extension().string(), one); });
}

/// Other programs have such files too. An AIF or DEF file may be the list of a description, so it must be named.
bool describes_package(const fs::path& path) {
    try {
        return ends_in(path, {".toml"}) && package::names_pins(read_file(path), path.string());
    } catch (const InputError&) {
        return false;
    }
}

void add_folder(const fs::path& folder, const fs::path& prefix, std::vector<ListedDesign>& designs) {
    std::error_code error;
    const std::set<fs::directory_entry> entries(fs::directory_iterator(folder, error), fs::directory_iterator());
    if (error) throw InputError(folder.string(), "cannot read: " + error.message());
    for (const fs::directory_entry& entry : entries) {
        const fs::path name = entry.path().filename();
        if (name.string().starts_with('.') || is_made_by_batch(entry.path())) continue;
        if (!entry.is_directory(error)) {
            if (ends_in(name, {".dsn", ".kicad_pcb", ".mcm"}) || describes_package(entry.path()))
                designs.push_back({entry.path(), (prefix / name).string()});
        } else if (!entry.is_symlink(error)) {
            add_folder(entry.path(), prefix / name, designs);
        }
    }
}

[[noreturn]] void refuse_empty_folder(const fs::path& folder) {
    throw InputError(folder.string(),
                     "there is no .dsn, .kicad_pcb or .mcm file and no package description in this folder");
}

std::vector<ListedDesign> designs_in(const fs::path& input) {
    std::error_code error;
    const fs::file_status status = fs::status(input, error);
    if (error) throw InputError(input.string(), "cannot read: " + error.message());
    if (!fs::is_directory(status)) {
        if (ends_in(input, {".csv", ".tsv"})) return read_manifest(input);
        return {{input, input.filename().string()}};
    }
    std::vector<ListedDesign> designs;
    add_folder(input, {}, designs);
    if (designs.empty() && !is_output_of_batch(input)) refuse_empty_folder(input);
    return designs;
}

}  // namespace

std::vector<ListedDesign> list_designs(const std::vector<std::string>& inputs) {
    std::vector<ListedDesign> designs;
    std::set<std::pair<std::string, Choices>> listed;
    std::size_t jobs = 0;
    for (const std::string& input : inputs) {
        for (ListedDesign& design : designs_in(input)) {
            const bool is_new = listed.emplace(fs::absolute(design.path).lexically_normal(), design.choices).second;
            if (!is_new && !design.is_named_by_user) continue;
            require_few_jobs(jobs += design.choices.count(), "batch");
            designs.push_back(std::move(design));
        }
    }
    if (designs.empty()) refuse_empty_folder(inputs.at(0));
    return designs;
}

}  // namespace weft::batch
