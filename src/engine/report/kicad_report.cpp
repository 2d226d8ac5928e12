#include "engine/report/kicad_report.h"

#include <fmt/chrono.h>

#include <nlohmann/json.hpp>

namespace weft::engine {

std::string format_kicad_report(const pcb::Board& board, const pcb::BoardCheck& check, const std::string& source) {
    using Entry = nlohmann::ordered_json;
    const auto item_of = [&](const pcb::Item& item, pcb::Vec at) {
        return Entry{{"description", describe(board, item)},
                     {"pos", {{"x", pcb::in_mm(board.shown(at).x)}, {"y", pcb::in_mm(board.shown(at).y)}}},
                     {"uuid", fmt::format("00000000-0000-0000-{:04x}-{:012x}",
                                          2 * index(item.kind) + (item.added ? 1 : 0), item.index)}};
    };
    const auto finding = [](std::string_view type, const std::string& text, const char* severity, const Entry& items) {
        return Entry{{"description", text}, {"items", items}, {"severity", severity}, {"type", type}};
    };
    Entry open = Entry::array();
    for (const std::vector<pcb::OpenPads>* links : {&check.open, &check.skipped})
        for (const pcb::OpenPads& link : *links) {
            Entry pads;
            for (const std::uint32_t pad : {link.from, link.to})
                pads.push_back(item_of({pcb::Item::Kind::pad, pad, false, board.pads[pad].net}, board.pads[pad].at));
            open.push_back(finding("unconnected_items", describe(board, link), "error", pads));
        }
    Entry violations = Entry::array();
    for (const std::vector<pcb::BoardFault>* faults : {&check.faults, &check.design_faults, &check.warnings})
        for (const pcb::BoardFault& fault : *faults) {
            Entry items = Entry::array({item_of(fault.culprit, fault.at)});
            if (fault.other) items.push_back(item_of(*fault.other, fault.at));
            const std::string_view type = kicad_check_of(fault);
            violations.push_back(finding(type.empty() ? name_of(fault.rule) : type, describe(board, fault),
                                         faults == &check.warnings ? "warning" : "error", items));
        }
    const Entry report{{"$schema", "https://schemas.kicad.org/drc.v1.json"},
                       {"coordinate_units", "mm"},
                       {"date", fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)))},
                       {"kicad_version", "N/A"},
                       {"source", source},
                       {"unconnected_items", open},
                       {"violations", violations},
                       {"schematic_parity", Entry::array()}};
    return report.dump(2, ' ', false, Entry::error_handler_t::replace) + '\n';
}

}  // namespace weft::engine
