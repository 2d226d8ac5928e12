#include "io/artwork/job_file.h"

#include <nlohmann/json.hpp>

#include "io/artwork/gerber.h"
#include "io/text/encoding.h"

namespace weft::artwork {
namespace {

using JobJson = nlohmann::ordered_json;

void put(JobJson& object, const char* key, const std::string& text) {
    if (!text.empty()) object[key] = in_utf8(text);
}
void put(JobJson& object, const char* key, Nanometres length) {
    if (length > 0) object[key] = pcb::in_mm(length);
}

/// The job format spells these otherwise than the files that it lists.
std::string job_function(const std::string& function) {
    if (function == outline_function) return "Profile";
    if (function.starts_with("Soldermask")) return "SolderMask" + function.substr(function.find(','));
    return function.starts_with("Paste") ? "Solder" + function : function;
}

}  // namespace

std::string format_job_file(const Artwork& artwork, const std::vector<ListedFile>& files) {
    const Order& order = artwork.order;
    const Box box = artwork.outline.box();
    JobJson job;
    job["Header"]["GenerationSoftware"] = {{"Vendor", "Weft"}, {"Application", "weft"}, {"Version", WEFT_VERSION}};
    JobJson& general = job["GeneralSpecs"];
    general["ProjectId"] = {{"Name", in_utf8(order.name)}};
    put(general["ProjectId"], "Revision", order.revision);
    general["Size"] = {{"X", pcb::in_mm(box.high.x - box.low.x)}, {"Y", pcb::in_mm(box.high.y - box.low.y)}};
    general["LayerNumber"] = artwork.layers.size();
    put(general, "BoardThickness", order.thickness);
    put(general, "Finish", order.finish);
    for (const char* layers : {"Outer", "Inner"}) {
        if (order.least_width == 0 || (layers[0] == 'I' && artwork.layers.size() <= 2)) continue;
        JobJson rules{{"Layers", layers}};
        put(rules, "TrackToTrack", order.least_gap);
        put(rules, "MinLineWidth", order.least_width);
        job["DesignRules"].push_back(std::move(rules));
    }
    for (const auto& [name, function] : files)
        job["FilesAttributes"].push_back(
            {{"Path", name}, {"FileFunction", job_function(function)}, {"FilePolarity", polarity_of(function)}});
    constexpr std::array types{"Legend", "SolderPaste", "SolderMask", "Copper", "Dielectric"};
    for (const Ply& ply : order.plies) {
        JobJson entry{{"Type", types[index(ply.kind)]}};
        put(entry, "Thickness", ply.thickness);
        put(entry, "Material", ply.material);
        put(entry, "Color", ply.colour);
        put(entry, "Name", ply.name);
        job["MaterialStackup"].push_back(std::move(entry));
    }
    return job.dump(2) + '\n';
}

}  // namespace weft::artwork
