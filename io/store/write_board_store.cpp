#include "io/store/board_layout.h"
#include "io/store/board_store.h"
#include "io/store/common.h"
#include "io/store/hdf5/hdf5_reading.h"
#include "io/store/hdf5/hdf5_writing.h"
#include "io/store/layout.h"

namespace weft {
namespace {

/// `pcb::no_net` becomes -1.
std::int32_t row_of(NetId net) { return static_cast<std::int32_t>(net); }

template <class Item>
void write_names(hid_t design, const char* table, const std::vector<Item>& items,
                 std::string Item::*name = &Item::name) {
    std::vector<std::string_view> names;
    names.reserve(items.size());
    for (const Item& item : items) names.emplace_back(item.*name);
    h5::write_texts(design, table, names);
}

void write_package_files(hid_t group, const package::Files& files) {
    std::vector<std::string_view> names;
    for (const auto& [name, file] : files.by_name) {
        store::write_text_file(group, std::to_string(names.size()).c_str(), file);
        names.push_back(name);
    }
    h5::write_texts(group, "names", names);
}

void write_design(hid_t design, const StoredBoard& run) {
    const pcb::Board& board = run.design.board;
    h5::write_text(design, "source_kind",
                   run.is_package() ? store::package_source
                   : run.is_kicad() ? store::kicad_source
                                    : store::specctra_source);
    store::write_text_file(design, "source", run.source);
    store::write_text_file(design, "project", run.project.settings);
    store::write_text_file(design, "custom_rules", run.project.custom_rules);
    if (run.is_package()) write_package_files(h5::create_group(design, "files"), *run.package_files);
    write_names(design, "layers", board.layers);
    write_names(design, "nets", board.nets);
    write_names(design, "net_classes", board.nets, &pcb::Net::class_name);
    write_names(design, "padstacks", board.padstacks);
    write_names(design, "pad_names", board.pads);
    h5::write_texts(design, "skipped_classes", {run.skipped_classes.begin(), run.skipped_classes.end()});

    std::vector<store::NetRulesRow> nets;
    nets.reserve(board.nets.size());
    for (const pcb::Net& net : board.nets) {
        const pcb::Rules& rules = board.rules[net.rules];
        nets.push_back({rules.width, rules.clearance[index(pcb::Copper::wire)][index(pcb::Copper::wire)],
                        net.most_length, net.priority, net.is_skipped ? 1 : 0});
    }
    h5::write_table(design, "net_rules", store::net_rules_type(), nets);
    std::vector<store::PadRow> pads;
    pads.reserve(board.pads.size());
    for (const pcb::Pad& pad : board.pads) pads.push_back({row_of(pad.net), pad.at.x, pad.at.y});
    h5::write_table(design, "pads", store::pad_type(), pads);
}

void write_wiring(hid_t routing, const StoredBoard& run) {
    std::vector<store::TrackRow> tracks;
    std::vector<pcb::Vec> corners;
    std::vector<store::ViaRow> vias;
    const auto add = [&](const pcb::Wiring& wiring, store::Origin origin) {
        for (const pcb::Track& track : wiring.tracks) {
            tracks.push_back({row_of(track.net), track.layer, track.width, static_cast<std::int32_t>(corners.size()),
                              static_cast<std::int32_t>(track.points.size()), origin});
            corners.insert(corners.end(), track.points.begin(), track.points.end());
        }
        for (const pcb::Via& via : wiring.vias)
            vias.push_back({row_of(via.net), static_cast<std::int32_t>(via.padstack), via.at.x, via.at.y, origin});
    };
    add(run.design.board.wiring, store::Origin::design);
    add(run.added, store::Origin::router);
    h5::write_table(routing, "wires", store::track_type(), tracks);
    h5::write_table(routing, "corners", store::place_type(), corners);
    h5::write_table(routing, "vias", store::via_type(), vias);
    const auto write_locks = [&](const char* name, const auto& items, std::size_t first_row) {
        std::vector<std::int32_t> rows;
        for (std::size_t k = 0; k < items.size(); ++k)
            if (items[k].lock != pcb::Lock::none) rows.push_back(static_cast<std::int32_t>(first_row + k));
        if (!rows.empty()) h5::write_table(routing, name, H5T_NATIVE_INT32, rows);
    };
    write_locks("locked_wires", run.added.tracks, run.design.board.wiring.tracks.size());
    write_locks("locked_vias", run.added.vias, run.design.board.wiring.vias.size());
}

}  // namespace

void write_board_store(const std::filesystem::path& path, const StoredBoard& run, const TextFile& checkpoint,
                       const Totals& totals) {
    store::write_to(path, store::board_kind, [&](hid_t file) {
        write_design(h5::create_group(file, "design"), run);
        write_wiring(h5::create_group(file, "routing"), run);
        store::write_text_file(file, "rules", run.rules);
        store::write_text_file(file, "checkpoint", checkpoint);
        store::write_options(file, run.options);
        for (const auto& [name, value] : run.board_options)
            if (!value.empty()) h5::write_text(h5::open_group(file, "options"), name.c_str(), value);
        store::write_totals(file, totals);
        store::write_stages(file, run.stages);
    });
}

}  // namespace weft
