#include "io/artwork/artwork_folder.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <functional>
#include <list>
#include <map>
#include <set>
#include <string>

#include "io/artwork/gerber.h"
#include "io/artwork/job_file.h"
#include "io/artwork/netlist.h"
#include "io/error.h"
#include "io/files.h"

namespace weft::artwork {
namespace {

namespace fs = std::filesystem;

constexpr const char* netlist_name = "netlist.ipc";
constexpr const char* job_name = "job.gbrjob";

std::string copper_name(int layer) { return fmt::format("copper-{}.gbr", layer + 1); }

std::string drill_name(const DrillJob& job) {
    if (job.is_backdrill) return fmt::format("backdrill-{}-{}.drl", job.span.top + 1, job.span.bottom + 1);
    if (!job.is_plated) return "unplated.drl";
    return fmt::format("plated-{}-{}{}.drl", job.span.top + 1, job.span.bottom + 1, job.is_partial ? "-partial" : "");
}

/// Whether the name is one that an export gives. A copy such as "copper-1 (old).gbr" is the user's.
bool is_export_name(std::string name) {
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c >= '0' && c <= '9'; }, '0');
    name.erase(std::unique(name.begin(), name.end(), [](char a, char b) { return a == '0' && b == '0'; }), name.end());
    return name == "copper-0.gbr" || name == "plated-0-0.drl" || name == "plated-0-0-partial.drl" ||
           name == "unplated.drl" || name == "backdrill-0-0.drl" || name == "mask-top.gbr" ||
           name == "mask-bottom.gbr" || name == "paste-top.gbr" || name == "paste-bottom.gbr" ||
           name == "legend-top.gbr" || name == "legend-bottom.gbr";
}

bool names_our_generator(const fs::path& file) {
    std::string start(100, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    return start.find(generator_attribute) != std::string::npos;
}

/// Those that vary from one export to the next.
std::set<fs::path> exported_files(const fs::path& folder) {
    std::set<fs::path> files;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error))
        if (is_export_name(entry.path().filename()) && entry.is_regular_file() && names_our_generator(entry.path()))
            files.insert(entry.path());
    if (error) throw InputError(folder.string(), "cannot read the folder: " + error.message());
    return files;
}

}  // namespace

std::size_t write_folder(const fs::path& folder, const Artwork& artwork, const std::vector<DrillJob>& jobs,
                         const std::vector<fs::path>& inputs, FileGuard& guard) {
    const int layers = static_cast<int>(artwork.layers.size());
    std::map<std::string, std::function<std::string()>> makers;
    std::vector<ListedFile> listed;
    for (int layer = 0; layer < layers; ++layer) {
        makers[copper_name(layer)] = [&artwork, layer] { return format_copper(artwork, layer); };
        listed.push_back({copper_name(layer), copper_function(artwork, layer)});
    }
    for (int face = 0; face < 2 && artwork.coatings; ++face) {
        const Coating& coating = (*artwork.coatings)[face];
        for (const auto& [name, function, features] : {std::tuple{"mask", "Soldermask", &coating.mask_openings},
                                                       {"paste", "Paste", &coating.paste},
                                                       {"legend", "Legend", &coating.legend}}) {
            // A face without a mask's file would be made without a mask.
            if (features->empty() && features != &coating.mask_openings) continue;
            const ListedFile file{fmt::format("{}-{}.gbr", name, face == 0 ? "top" : "bottom"),
                                  fmt::format("{},{}", function, face == 0 ? "Top" : "Bot")};
            makers[file.name] = [own = features, file] { return format_coat(*own, file.function); };
            listed.push_back(file);
        }
    }
    listed.push_back({"outline.gbr", std::string(outline_function)});
    makers[job_name] = [&] { return format_job_file(artwork, listed); };
    for (const DrillJob& job : jobs)
        if (!job.tools.empty()) makers[drill_name(job)] = [&job, layers] { return format_excellon(job, layers); };
    makers["outline.gbr"] = [&] { return format_outline(artwork); };
    makers[netlist_name] = [&] { return format_netlist(artwork); };

    make_folder(folder);
    for (const auto& [name, make] : makers) {
        require_writable(folder / name);
        for (const fs::path& input : inputs)
            if (!input.empty() && same_file(folder / name, input))
                throw InputError(input.string(), "the export would replace this file; choose another folder");
        guard.adopt_if_marked(folder / name, name == netlist_name ? netlist_job_line
                                             : name == job_name   ? job_file_mark
                                                                  : generator_attribute);
    }
    const std::set<fs::path> earlier = exported_files(folder);
    std::list<PendingFile> pending;
    for (const auto& [name, make] : makers) {
        guard.make_room(folder / name);
        pending.emplace_back(folder / name, make());
    }
    for (PendingFile& file : pending) file.commit();
    for (const fs::path& file : earlier)
        if (!makers.contains(file.filename())) fs::remove(file);
    return makers.size();
}

std::vector<Figure> read_copper(const fs::path& folder, int layer) {
    const fs::path file = folder / copper_name(layer);
    return parse_gerber(read_file(file), file.string());
}

std::vector<Drill> read_drills(const fs::path& folder, int layers) {
    std::vector<Drill> drills;
    for (const fs::path& file : exported_files(folder))
        if (file.extension() == ".drl")
            for (const Drill& drill : parse_excellon(read_file(file), file.string(), layers)) drills.push_back(drill);
    return drills;
}

}  // namespace weft::artwork
