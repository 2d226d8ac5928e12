#include "io/store/common.h"
#include "io/store/hdf5/hdf5_writing.h"
#include "io/store/layout.h"
#include "io/store/occupancy.h"
#include "io/store/store.h"

namespace weft {
namespace {

void write_design(hid_t design, const Module& module) {
    h5::write_number(design, "width", module.width);
    h5::write_number(design, "height", module.height);
    h5::write_number(design, "most_pairs", module.most_pairs);
    h5::write_table(design, "fixed", store::site_type(), module.fixed);

    std::vector<std::string_view> names;
    std::vector<store::PinRow> pins;
    names.reserve(module.nets.size());
    pins.reserve(module.pins.size());
    for (const Net& net : module.nets) names.emplace_back(net.name);
    for (const Pin& pin : module.pins)
        pins.push_back({pin.site.x, pin.site.y, pin.kind, static_cast<std::int32_t>(pin.net)});
    h5::write_texts(design, "nets", names);
    h5::write_table(design, "pins", store::pin_type(), pins);
}

void write_wiring(hid_t routing, const Wiring& wiring) {
    std::vector<store::WireRow> wires;
    std::vector<Point> corners;
    wires.reserve(wiring.size());
    for (const Wire& wire : wiring) {
        wires.push_back({static_cast<std::int32_t>(wire.net), static_cast<std::int32_t>(corners.size()),
                         static_cast<std::int32_t>(wire.corners.size())});
        corners.insert(corners.end(), wire.corners.begin(), wire.corners.end());
    }
    h5::write_table(routing, "wires", store::wire_type(), wires);
    h5::write_table(routing, "corners", store::point_type(), corners);
}

}  // namespace

void write_store(const std::filesystem::path& path, const Module& module, const Wiring& wiring,
                 const RouteOptions& options, const std::vector<StageFigures>& stages, const TextFile& rules,
                 const TextFile& checkpoint, const Totals& totals) {
    store::write_to(path, store::module_kind, [&](hid_t file) {
        write_design(h5::create_group(file, "design"), module);
        write_wiring(h5::create_group(file, "routing"), wiring);
        store::write_text_file(file, "rules", rules);
        store::write_text_file(file, "checkpoint", checkpoint);
        store::write_options(file, options);
        store::write_totals(file, totals);
        store::write_stages(file, stages);
        store::write_occupancy(file, module, wiring);
    });
}

}  // namespace weft
