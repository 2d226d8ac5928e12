#include "cli/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "check/artwork/check_artwork.h"
#include "check/artwork/least_gap.h"
#include "engine/factory/drill_plan.h"
#include "engine/factory/export_source.h"
#include "engine/threads.h"
#include "io/artwork/artwork_folder.h"
#include "io/artwork/decimal.h"
#include "io/artwork/netlist.h"
#include "io/error.h"
#include "io/text/counted.h"
#include "shell/options.h"

namespace weft {
namespace {

using namespace artwork;

void require_within_reach(const Artwork& artwork, const std::string& input) {
    Box box = artwork.outline.box();
    for (const std::vector<Feature>& layer : artwork.layers)
        for (const Feature& feature : layer) box = joined(box, feature.figure.box());
    for (const Drill& drill : artwork.drills) box = box.including(drill.hole.from).including(drill.hole.to);
    const Nanometres reach = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
    if (reach > most_coordinate)
        throw InputError(input,
                         fmt::format("the design reaches {:.1f} mm from its origin, and the files hold only {} mm",
                                     pcb::in_mm(reach), most_coordinate / millimetre));
}

void write_artwork(const ExportRequest& request, const Artwork& artwork, const Console& console) {
    const std::vector<DrillJob> jobs = plan_drilling(artwork.drills);
    FileGuard guard(console.warner());
    const std::size_t files =
        write_folder(request.folder, artwork, jobs, {request.input, request.routes, request.rules}, guard);
    std::int64_t holes = 0;
    for (const DrillJob& job : jobs)
        for (const Tool& tool : job.tools) holes += std::ssize(tool.holes);
    console.out << fmt::format("wrote {} files to {}: {}, {} along {:.1f} mm\n", files, request.folder,
                               counted(std::ssize(artwork.layers), "copper layer"), counted(holes, "hole"),
                               pcb::in_mm(path_length(jobs)));
}

/// A module's rules only keep its wires apart on the grid. How far that is depends on the sizes.
bool keeps_spacing(const ExportRequest& request, const Artwork& artwork, Nanometres pitch, const Console& console) {
    constexpr int pitches_looked_at = 2;
    const Nanometres spacing =
        std::llround((request.spacing > 0 ? request.spacing : default_module_spacing) * millimetre);
    const Nanometres reach = std::max(spacing, pitches_looked_at * pitch);
    const std::optional<Gap> gap = least_gap(artwork, reach);
    if (!gap) {
        console.out << fmt::format("least gap above {} mm\n", decimal(reach));
        return true;
    }
    const auto name_of = [&](NetId net) { return net == no_net ? "a fixed site" : "net " + artwork.nets[index(net)]; };
    console.out << fmt::format("least gap {} mm, between {} and {} on layer {} at ({:.3f}, {:.3f})\n",
                               decimal(gap->size), name_of(gap->first), name_of(gap->second), gap->layer,
                               pcb::in_mm(gap->at.x), pcb::in_mm(gap->at.y));
    if (gap->size < spacing)
        console.out << fmt::format("too close: that is below the least spacing of {} mm (--spacing)\n",
                                   decimal(spacing));
    return gap->size >= spacing;
}

ExitStatus check_folder(const std::string& folder, const Artwork& artwork, const Console& console) {
    const int layers = static_cast<int>(artwork.layers.size());
    std::vector<Drill> drills = read_drills(folder, layers);
    const std::size_t drilled = drills.size();
    for (const Drill& drill : artwork.drills)
        if (drill.hole.diameter == 0) drills.push_back(drill);
    const std::vector<Mismatch> mismatches = check_artwork(
        artwork.terminals, layers, [&](int layer) { return read_copper(folder, layer); }, drills);

    for (const Mismatch& mismatch : mismatches) console.out << describe(artwork, mismatch) << '\n';
    console.out << (mismatches.empty()
                        ? "the artwork matches the netlist"
                        : "the artwork differs from the netlist in " + counted(std::ssize(mismatches), "place"))
                << (drills.size() > drilled ? ", once the omitted holes are drilled and plated\n" : "\n");
    return mismatches.empty() ? ExitStatus::success : ExitStatus::incomplete;
}

ExitStatus run_export(const ExportRequest& request, const Console& console) {
    ExitStatus status = ExitStatus::success;
    if (request.folder.empty() && request.output.empty())
        throw InputError("export", "--gerber is required, or -o for a package");
    FileGuard guard(console.warner());
    run_on_threads(request.threads, [&] {
        if (!request.output.empty()) {
            const std::filesystem::path written = export_package(request, guard, console.warner());
            console.out << "wrote " << written.string() << '\n';
        }
        if (request.folder.empty()) return;
        auto [artwork, sizes] = load_artwork(request, console.warner());
        if (sizes)
            console.out << fmt::format("pitch {} mm, width {} mm, via size {} mm, via drill {} mm\n",
                                       decimal(sizes->pitch), decimal(sizes->width), decimal(sizes->land),
                                       decimal(sizes->drill));
        require_within_reach(artwork, request.input);
        const bool is_spaced = !sizes || keeps_spacing(request, artwork, sizes->pitch, console);
        if (!request.checks_only) write_artwork(request, artwork, console);
        // From here on the copper is that of the files.
        for (std::vector<Feature>& layer : artwork.layers) layer = std::vector<Feature>();
        status = check_folder(request.folder, artwork, console);
        if (!is_spaced) status = ExitStatus::incomplete;
    });
    return guard.has_diverted() ? ExitStatus::incomplete : status;
}

}  // namespace

Action declare_export(CLI::App& command) {
    const auto request = std::make_shared<ExportRequest>();
    const auto add_size = [&](const char* name, double& size, const std::string& help) {
        add_number(command, name, size, 0.005, 100, help)->type_name("MM");
    };
    add_design_and_routes(command, request->input, request->routes);
    add_path(command, "--gerber", request->folder, "Where the Gerber, drill and netlist files go")->type_name("FOLDER");
    CLI::Option* const output = add_path(command, "-o,--output", request->output, "A package as .gds or .def");
    add_size("--pitch", request->pitch, fmt::format("A module's grid step (default: {})", default_module_pitch));
    add_size("--width", request->width, "A module's wire width (default: half the pitch)");
    add_size("--via-size", request->via_size, "Diameter of a module's vias and pins (default: the pitch)");
    add_size("--via-drill", request->via_drill, "Diameter of their holes (default: half the via size)");
    add_number(command, "--spacing", request->spacing, 0.0001, 100,
               fmt::format("The least gap that two nets of a module may have (default: {})", default_module_spacing))
        ->type_name("MM");
    command.add_flag("--omit-unknown-holes", request->omits_unknown_holes,
                     "Export a .dsn board without the holes whose size it does not tell");
    command.add_flag("--check-only", request->checks_only, "Write nothing; check the files that are in FOLDER")
        ->excludes(output);
    add_rules(command, request->rules);
    add_threads(command, request->threads);
    return [request](const Console& console) { return run_export(*request, console); };
}

}  // namespace weft
