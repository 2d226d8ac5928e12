#include "app/batch/designs.h"

#include <algorithm>
#include <set>

#include "app/batch/output_folder.h"
#include "io/error.h"
#include "io/text/records.h"

namespace weft::batch {
namespace {

namespace fs = std::filesystem;

bool ends_in(const fs::path& path, std::initializer_list<std::string_view> extensions) {
    return std::ranges::any_of(extensions, [&](auto one) { return is_keyword(path.extension().string(), one); });
}

void add_folder(const fs::path& folder, const fs::path& prefix, std::vector<ListedDesign>& designs) {
    std::error_code error;
    const std::set<fs::directory_entry> entries(fs::directory_iterator(folder, error), fs::directory_iterator());
    if (error) throw InputError(folder.string(), "cannot read: " + error.message());
    for (const fs::directory_entry& entry : entries) {
        const fs::path name = entry.path().filename();
        if (name.string().starts_with('.') || is_made_by_batch(entry.path())) continue;
        if (!entry.is_directory(error)) {
            if (ends_in(name, {".dsn", ".kicad_pcb", ".mcm"}))
                designs.push_back({entry.path(), (prefix / name).string()});
        } else if (!entry.is_symlink(error)) {
            add_folder(entry.path(), prefix / name, designs);
        }
    }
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
    if (designs.empty()) throw InputError(input.string(), "there is no .dsn, .kicad_pcb or .mcm file in this folder");
    return designs;
}

}  // namespace

std::vector<ListedDesign> list_designs(const std::vector<std::string>& inputs) {
    std::vector<ListedDesign> designs;
    std::multimap<fs::path, std::size_t> places;
    for (const std::string& input : inputs) {
        for (ListedDesign& design : designs_in(input)) {
            const fs::path file = fs::absolute(design.path).lexically_normal();
            const auto [first, last] = places.equal_range(file);
            const auto is_repeat = [&](const auto& place) { return designs[place.second].choices == design.choices; };
            if (!design.is_named_by_user && std::any_of(first, last, is_repeat)) continue;
            places.emplace(file, designs.size());
            designs.push_back(std::move(design));
        }
    }
    return designs;
}

}  // namespace weft::batch
