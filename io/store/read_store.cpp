#include "io/store/common.h"
#include "io/store/hdf5/hdf5_reading.h"
#include "io/store/layout.h"
#include "io/store/store.h"
#include "io/validity.h"

namespace weft {
namespace {

using store::require;

Module read_design(hid_t design) {
    Module module;
    module.width = h5::read_number<std::int32_t>(design, "width");
    module.height = h5::read_number<std::int32_t>(design, "height");
    module.most_pairs = h5::read_number<std::int32_t>(design, "most_pairs");
    module.fixed = h5::Table(design, "fixed").rows<Site>(store::site_type());
    const auto pins = h5::Table(design, "pins").rows<store::PinRow>(store::pin_type());

    module.pins.reserve(pins.size());
    std::size_t next = 0;
    for (std::string& name : h5::Table(design, "nets").texts()) {
        const auto id = static_cast<NetId>(module.nets.size());
        const std::size_t first = next;
        for (; next < pins.size() && static_cast<NetId>(pins[next].net) == id; ++next) {
            const store::PinRow pin = pins[next];
            require(pin.kind == PinKind::top || pin.kind == PinKind::through, "a pin is of an unknown kind");
            module.pins.push_back({{pin.x, pin.y}, pin.kind, id});
        }
        module.nets.push_back({std::move(name), static_cast<PinId>(first), static_cast<std::uint32_t>(next - first)});
    }
    require(next == pins.size(), "a pin is out of order, or belongs to a net that is not there");
    if (const auto flaw = find_flaw(module)) throw h5::Failure(flaw->cause);
    return module;
}

Wiring read_wiring(hid_t routing, const Module& module) {
    const auto corners = h5::Table(routing, "corners").rows<Point>(store::point_type());
    Wiring wiring;
    auto next = corners.begin();
    for (const store::WireRow wire : h5::Table(routing, "wires").rows<store::WireRow>(store::wire_type())) {
        const auto net = static_cast<NetId>(wire.net);
        require(index(net) < module.nets.size(), "a wire belongs to a net that is not there");
        require(wire.first_corner == next - corners.begin() && wire.corner_count > 0 &&
                    wire.corner_count <= corners.end() - next,
                "a wire's corners are not where it says");
        wiring.push_back({net, {next, next + wire.corner_count}});
        next += wire.corner_count;
    }
    require(next == corners.end(), "some corners belong to no wire");
    return wiring;
}

}  // namespace

TextFile read_checkpoint(const std::filesystem::path& path) {
    TextFile checkpoint;
    store::read_from(
        path, [&](hid_t file, std::string_view /*kind*/) { checkpoint = store::read_text_file(file, "checkpoint"); });
    return checkpoint;
}

StoredModule read_store(const std::filesystem::path& path) {
    StoredModule run;
    store::read_from(path, [&](hid_t file, std::string_view kind) {
        require(kind == store::module_kind, "it holds a board, not a module");
        run.module = read_design(h5::open_group(file, "design"));
        run.wiring = read_wiring(h5::open_group(file, "routing"), run.module);
        run.options = store::read_options(file);
        run.stages = store::read_stages(file);
        run.rules = store::read_users_file(file, "rules");
    });
    return run;
}

}  // namespace weft
