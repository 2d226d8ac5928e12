#include <algorithm>
#include <set>
#include <unordered_map>

#include "io/error.h"
#include "io/store/board_layout.h"
#include "io/store/board_store.h"
#include "io/store/common.h"
#include "io/store/hdf5/hdf5_reading.h"
#include "io/store/layout.h"

namespace weft {
namespace {

using store::require;

/// Finds the rows of a table of names in the design. They go by name, as a later reader may list them otherwise.
class Positions {
public:
    template <class Item>
    Positions(hid_t design, const char* table, const std::vector<Item>& items)
        : table_(table), names_(h5::Table(design, table).texts()) {
        for (std::uint32_t k = 0; k < items.size(); ++k) positions_.emplace(items[k].name, k);
    }

    std::uint32_t of(std::int32_t row) const {
        const auto found = row < 0 || row >= std::ssize(names_) ? positions_.end() : positions_.find(names_[row]);
        if (found == positions_.end()) throw h5::Failure("a wire or via refers to what is not in " + in_quotes(table_));
        return found->second;
    }

private:
    std::string_view table_;
    std::vector<std::string> names_;
    std::unordered_map<std::string_view, std::uint32_t> positions_;
};

bool is_within_reach(pcb::Vec at) { return pcb::Box{}.grown(pcb::most_extent).meets({at, at}); }

bool is_added(store::Origin origin) {
    require(origin == store::Origin::router || origin == store::Origin::design, "a wire or via is of unknown origin");
    return origin == store::Origin::router;
}

/// Tells the lock of one row after another.
auto locks_in(hid_t routing, const char* table) {
    std::vector<std::int32_t> rows;
    if (H5Lexists(routing, table, H5P_DEFAULT) > 0)
        rows = h5::Table(routing, table).rows<std::int32_t>(H5T_NATIVE_INT32);
    return [locked = std::set(rows.begin(), rows.end()), row = 0]() mutable {
        return locked.contains(row++) ? pcb::Lock::protect : pcb::Lock::none;
    };
}

pcb::Wiring read_added(hid_t routing, hid_t design, const pcb::Board& board) {
    const Positions nets(design, "nets", board.nets);
    const Positions layers(design, "layers", board.layers);
    const Positions padstacks(design, "padstacks", board.padstacks);
    const auto net_of = [&](std::int32_t row) { return row == -1 ? pcb::no_net : NetId{nets.of(row)}; };

    pcb::Wiring added;
    const auto corners = h5::Table(routing, "corners").rows<pcb::Vec>(store::place_type());
    require(std::all_of(corners.begin(), corners.end(), is_within_reach), "a corner is out of range");
    auto next = corners.begin();
    auto next_wire_lock = locks_in(routing, "locked_wires");
    auto next_via_lock = locks_in(routing, "locked_vias");
    for (const store::TrackRow row : h5::Table(routing, "wires").rows<store::TrackRow>(store::track_type())) {
        require(row.first_corner == next - corners.begin() && row.corner_count > 0 &&
                    row.corner_count <= corners.end() - next,
                "a wire's corners are not where it says");
        require(row.width >= 0 && row.width <= pcb::most_extent, "a wire's width is out of range");
        if (const pcb::Lock lock = next_wire_lock(); is_added(row.origin))
            added.tracks.push_back({net_of(row.net),
                                    static_cast<int>(layers.of(row.layer)),
                                    row.width,
                                    {next, next + row.corner_count},
                                    lock});
        next += row.corner_count;
    }
    require(next == corners.end(), "some corners belong to no wire");
    for (const store::ViaRow row : h5::Table(routing, "vias").rows<store::ViaRow>(store::via_type())) {
        const pcb::Lock lock = next_via_lock();
        if (!is_added(row.origin)) continue;
        const pcb::Via via{net_of(row.net), padstacks.of(row.padstack), {row.x, row.y}, lock};
        require(is_within_reach(via.at) && !board.padstacks[via.padstack].figures.empty(),
                "a via is out of range, or has no shape");
        added.vias.push_back(via);
    }
    return added;
}

/// The pins keep the nets that they had, however a later release would choose.
package::Files read_package_files(hid_t design) {
    package::Files files;
    const h5::Handle group = h5::open_group(design, "files");
    for (std::size_t number = 0; const std::string& name : h5::Table(group, "names").texts())
        files.by_name[name] = {name, store::read_text_file(group, std::to_string(number++).c_str()).text};
    const std::vector<std::string> nets = h5::Table(design, "nets").texts();
    const std::vector<std::string> names = h5::Table(design, "pad_names").texts();
    const auto pads = h5::Table(design, "pads").rows<store::PadRow>(store::pad_type());
    require(pads.size() == names.size(), "some pads have no name");
    for (std::size_t k = 0; k < pads.size(); ++k)
        if (const std::int32_t net = pads[k].net; net >= 0 && net < std::ssize(nets))
            files.chosen[names[k]] = nets[net];
    return files;
}

}  // namespace

bool holds_board(const std::filesystem::path& path) {
    bool is_board = false;
    store::read_from(path, [&](hid_t, std::string_view kind) { is_board = kind == store::board_kind; });
    return is_board;
}

StoredBoard read_board_store(const std::filesystem::path& path) {
    StoredBoard run;
    store::read_from(path, [&](hid_t file, std::string_view kind) {
        require(kind == store::board_kind, "it holds a module, not a board");
        const h5::Handle design = h5::open_group(file, "design");
        if (const std::string source = h5::read_text(design, "source_kind"); source == store::package_source)
            run.package_files = read_package_files(design);
        else if (source != store::specctra_source && source != store::kicad_source)
            throw h5::Failure("its board comes in the unknown format " + in_quotes(source));
        run.source = store::read_users_file(design, "source", store::Names::as_bytes);
        require(!run.source.text.empty(), "the design's source is missing");
        run.project = {store::read_users_file(design, "project"), store::read_users_file(design, "custom_rules")};
        // What was stored always opens.
        run.design = run.parse_source(pcb::IfUnmodelled::note);
        // The rules may have given the classes other vias when the store was written.
        if (run.is_kicad())
            for (const std::string& name : h5::Table(design, "padstacks").texts()) kicad_via_named(run.design, name);
        run.added = read_added(h5::open_group(file, "routing"), design, run.design.board);
        run.rules = store::read_users_file(file, "rules");
        run.skipped_classes = h5::Table(design, "skipped_classes").texts();
        run.options = store::read_options(file);
        run.stages = store::read_stages(file);
    });
    return run;
}

}  // namespace weft
