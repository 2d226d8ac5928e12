#include "engine/report/report.h"

#include <nlohmann/json.hpp>

#include "engine/report/memory_use.h"

namespace weft::engine {
namespace {

using Json = nlohmann::ordered_json;

Json figures_of(const CheckResult& check, double seconds) {
    return {{"connections", check.connections},
            {"unrouted", check.open.size()},
            {"violations", check.violations.size()},
            {"pairs", check.pairs},
            {"length", check.length},
            {"spanning_length", check.spanning_length},
            {"vias", check.vias},
            {"bends", check.bends},
            {"pins_with_via_below", check.pins_with_via_below},
            {"seconds", seconds}};
}

Json name_or_null(const Module& module, std::optional<NetId> net) {
    return net && index(*net) < module.nets.size() ? Json(module.net(*net).name) : Json();
}

Json links_of(const Module& module, const std::vector<OpenConnection>& links) {
    Json list = Json::array();
    const auto site_of = [&](PinId pin) { return Json::array({module.pin(pin).site.x, module.pin(pin).site.y}); };
    for (const OpenConnection& open : links)
        list.push_back({{"net", module.net(open.net).name}, {"from", site_of(open.from)}, {"to", site_of(open.to)}});
    return list;
}

Json faults(const Module& module, const CheckResult& check) {
    Json list = Json::array();
    for (const Violation& violation : check.violations)
        list.push_back({{"rule", name_of(violation.rule)},
                        {"net", name_or_null(module, violation.net)},
                        {"wire", violation.wire + 1},
                        {"at", {violation.place.x, violation.place.y, violation.place.z}},
                        {"other_net", name_or_null(module, violation.other_net)}});
    return list;
}

Json bottleneck_of(const Module& module, const PairBound& bound) {
    if (!bound.bottleneck) return {};
    const Bottleneck& neck = *bound.bottleneck;
    const auto side = [](std::int32_t at, std::int32_t points) { return at >= 0 && at < points ? Json(at) : Json(); };
    return {{"left", side(neck.low.x, module.width)},
            {"top", side(neck.low.y, module.height)},
            {"right", side(neck.high.x, module.width)},
            {"bottom", side(neck.high.y, module.height)},
            {"nets", neck.nets},
            {"room_per_pair", neck.room_per_pair},
            {"top_pins", neck.top_pins}};
}

Json options_of(const RouteOptions& options) {
    return {{"effort", name_of(options.effort)},
            {"threads", options.threads},
            {"seed", options.seed},
            {"time_limit", options.time_limit},
            {"pairs", options.most_pairs},
            {"via_cost", options.via_cost},
            {"only", options.only},
            {"with", options.with},
            {"skip", options.skip}};
}

Json speed_ups(const StageFigures& stage) {
    const auto over = [&](double seconds) { return seconds > 0 ? stage.work / seconds : 1.0; };
    return {{"16_cores", over(stage.predicted_on_16_cores)}, {"64_cores", over(stage.predicted_on_64_cores)}};
}

/// The whole run as one stage. Reading, checking and writing are not timed task by task, and count as serial.
StageFigures whole_run(const RunFigures& run) {
    StageFigures whole;
    for (const auto time : {&StageFigures::work, &StageFigures::critical_path, &StageFigures::predicted_on_16_cores,
                            &StageFigures::predicted_on_64_cores}) {
        whole.*time = run.seconds() - run.route_seconds;
        for (const StageFigures& stage : run.stages) whole.*time += stage.*time;
    }
    return whole;
}

Json stages_of(const RunFigures& run) {
    Json list = Json::array();
    for (const StageFigures& stage : run.stages)
        list.push_back({{"stage", stage.stage},
                        {"pair", stage.pair < 0 ? Json() : Json(stage.pair)},
                        {"seconds", stage.seconds},
                        {"routed", stage.routed},
                        {"open", stage.open},
                        {"yield", stage.yield},
                        {"unit", stage.unit},
                        {"work", stage.work},
                        {"critical_path", stage.critical_path},
                        {"predicted_speed_up", speed_ups(stage)}});
    return list;
}

void add_run(Json& report, const RunFigures& run) {
    report["seconds_by_step"] = {{"read", run.read_seconds},
                                 {"route", run.route_seconds},
                                 {"check", run.check_seconds},
                                 {"write", run.write_seconds}};
    const StageFigures whole = whole_run(run);
    report["work"] = whole.work;
    report["critical_path"] = whole.critical_path;
    report["predicted_speed_up"] = speed_ups(whole);
    report["stopped_early"] = run.stopped_early;
    report["interrupted"] = run.interrupted;
    report["memory"] = own_peak_mebibytes();
    report["rejected_wires"] = run.rejected_wires;
    if (run.changed_nets) report["changed_nets"] = *run.changed_nets;
    report["options"] = options_of(run.options);
    report["stages"] = stages_of(run);
}

Json place_of(pcb::Vec at) { return Json::array({pcb::in_mm(at.x), pcb::in_mm(at.y)}); }

Json faults(const pcb::Board& board, const std::vector<pcb::BoardFault>& found) {
    const auto name_or_null = [&](NetId net) {
        return net == pcb::no_net ? Json() : Json(board.nets[index(net)].name);
    };
    Json list = Json::array();
    for (const pcb::BoardFault& fault : found)
        list.push_back({{"rule", name_of(fault.rule)},
                        {"net", name_or_null(fault.culprit.net)},
                        {"at", place_of(fault.at)},
                        {"layer", board.layers[fault.layer].name},
                        {"other_net", name_or_null(fault.other ? fault.other->net : pcb::no_net)},
                        {"text", describe(board, fault)},
                        {"ids", fault.ids},
                        {"among_pads", fault.is_among_pads}});
    return list;
}

Json links_of(const pcb::Board& board, const std::vector<pcb::OpenPads>& links) {
    Json list = Json::array();
    for (const auto [from, to] : links)
        list.push_back({{"net", board.nets[index(board.pads[from].net)].name},
                        {"from_pad", board.pads[from].name},
                        {"from", place_of(board.pads[from].at)},
                        {"to_pad", board.pads[to].name},
                        {"to", place_of(board.pads[to].at)}});
    return list;
}

Json strays_of(const pcb::Board& board, const std::vector<pcb::Stray>& strays) {
    Json list = Json::array();
    for (const pcb::Stray& stray : strays)
        list.push_back({{"net", board.nets[index(stray.items[0].net)].name},
                        {"at", place_of(stray.at)},
                        {"text", describe(board, stray)}});
    return list;
}

Json names_of(const pcb::Board& board, std::span<const NetId> nets) {
    Json names = Json::array();
    for (const NetId net : nets) names.push_back(board.nets[index(net)].name);
    return names;
}

Json nets_of(const pcb::Board& board, const pcb::BoardCheck& check) {
    Json list = Json::array();
    for (std::size_t k = 0; k < board.nets.size(); ++k)
        list.push_back({{"net", board.nets[k].name},
                        {"length", pcb::in_mm(check.net_lengths[k])},
                        {"vias", check.net_vias[k]},
                        {"layers", layer_names(board, check.net_layers[k])}});
    return list;
}

Json pairs_of(const pcb::Board& board, const pcb::BoardCheck& check) {
    Json list = Json::array();
    for (std::size_t k = 0; k < board.pairs.size(); ++k)
        list.push_back({{"nets", names_of(board, board.pairs[k].nets)},
                        {"gap", pcb::in_mm(board.pairs[k].gap)},
                        {"coupled", check.pairs[k].coupled},
                        {"skew", pcb::in_mm(check.pairs[k].skew)}});
    return list;
}

Json groups_of(const pcb::Board& board, const pcb::BoardCheck& check) {
    Json list = Json::array();
    for (std::size_t k = 0; k < board.groups.size(); ++k)
        list.push_back({{"nets", names_of(board, board.groups[k].nets)},
                        {"tolerance", pcb::in_mm(board.groups[k].tolerance)},
                        {"skew", pcb::in_mm(check.group_skews[k])}});
    return list;
}

Json board_report(const pcb::Board& board, const pcb::BoardCheck& check, double seconds) {
    return {{"connections", check.connections},
            {"unrouted", check.open.size() + check.strays.size()},
            {"violations", check.faults.size()},
            {"length", pcb::in_mm(check.length)},
            {"vias", check.vias},
            {"seconds", seconds},
            {"open", links_of(board, check.open)},
            {"skipped", links_of(board, check.skipped)},
            {"design_faults", faults(board, check.design_faults)},
            {"strays", strays_of(board, check.strays)},
            {"warnings", faults(board, check.warnings)},
            {"nets", nets_of(board, check)},
            {"differential_pairs", pairs_of(board, check)},
            {"groups", groups_of(board, check)},
            {"unmatched", check.unmatched.size()}};
}

/// A board's names are kept byte for byte, and need not be UTF-8.
std::string with_any_names(const Json& report, int indent) {
    return report.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string route_report(const Module& module, const CheckResult& check, const RunFigures& run) {
    Json report = figures_of(check, run.seconds());
    report["pairs_lower_bound"] = run.bound.pairs;
    report["bottleneck"] = bottleneck_of(module, run.bound);
    add_run(report, run);
    report["open"] = links_of(module, check.open);
    report["skipped"] = links_of(module, check.skipped);
    return report.dump(2) + '\n';
}

std::string route_report(const pcb::Board& board, const pcb::BoardCheck& check, const RunFigures& run) {
    Json report = board_report(board, check, run.seconds());
    for (std::size_t k = 0; k < run.causes.size(); ++k)
        report["open"][k]["cause"] = {
            {"kind", run.causes[k].kind}, {"at", place_of(run.causes[k].at)}, {"text", run.causes[k].text}};
    for (const auto& [pair, reason] : run.notes.uncoupled) report["differential_pairs"][pair]["not_coupled"] = reason;
    report["planes"] = layer_names(board, run.notes.planes);
    report["opened_planes"] = layer_names(board, run.notes.opened_planes);
    const auto size = [](std::optional<pcb::Nanometres> least) { return least ? Json(pcb::in_mm(*least)) : Json(); };
    report["least_sizes"] = {
        {"track", size(run.sizes.width)}, {"via", size(run.sizes.via_diameter)}, {"drill", size(run.sizes.via_drill)}};
    report["blind_vias"] = run.sizes.blind_vias;
    report["micro_vias"] = run.sizes.micro_vias;
    if (run.layers)
        report["signal_layers"] = {{"lower_bound", run.layers->lower_bound},
                                   {"used", std::popcount(run.layers->used)},
                                   {"names", layer_names(board, run.layers->used)}};
    if (run.single_layer) {
        report["single_layer"] = board.layers[*run.single_layer].name;
        report["jumpers"] = links_of(board, check.open);
    }
    add_run(report, run);
    return with_any_names(report, 2);
}

}  // namespace

std::string format_check_report(const Module& module, const CheckResult& check, double seconds) {
    Json report = figures_of(check, seconds);
    report["open"] = links_of(module, check.open);
    report["skipped"] = links_of(module, check.skipped);
    report["faults"] = faults(module, check);
    return report.dump() + '\n';
}

std::string format_check_report(const pcb::Board& board, const pcb::BoardCheck& check, double seconds) {
    Json report = board_report(board, check, seconds);
    report["faults"] = faults(board, check.faults);
    return with_any_names(report, -1);
}

std::string format_check_report(const Design& design, const Verdict& verdict, double seconds) {
    return with_check(design, verdict, [&](const auto& subject, const auto& check) {
        return format_check_report(subject, check, seconds);
    });
}

std::string format_route_report(const Run& run) {
    return with_check(run.design, run.verdict, [&](const auto& subject, const auto& check) {
        return route_report(subject, check, run.figures);
    });
}

void adopt_old_report(const std::string& path, FileGuard& guard) { guard.adopt_if_marked(path, R"("violations":)"); }

void write_report(const std::string& path, std::string_view report, FileGuard& guard) {
    guard.make_room(path);
    guard.write(path, report);
}

}  // namespace weft::engine
