#include "engine/scene/draw.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "engine/report/bound_text.h"
#include "io/error.h"
#include "io/picture/board_picture.h"
#include "io/picture/page.h"
#include "io/rules/rules.h"
#include "io/text/records.h"
#include "model/board/pours/pour.h"

namespace weft::engine {
namespace {

std::optional<picture::Outline> bottleneck_outline(const Module& module) {
    const PairBound bound = pair_bound(module);
    if (!bound.bottleneck) return std::nullopt;
    return picture::Outline{bound.bottleneck->low, bound.bottleneck->high, explain(module, bound)};
}

picture::PictureOptions picture_options(const DrawOptions& options, const Module& module, const Wiring& wiring) {
    const std::int32_t pairs = std::max(1, picture::pairs_reached(wiring));
    if (options.pair < 0 || options.pair > pairs)
        throw InputError("--pair", fmt::format("there is no pair {}: the last in use is {}", options.pair, pairs));
    return {options.width, options.pair > 0 ? std::optional(options.pair - 1) : std::nullopt, options.congestion,
            options.congestion || options.bottleneck ? bottleneck_outline(module) : std::nullopt};
}

std::vector<picture::OpenLine> open_lines(const Module& module, const CheckResult& check) {
    std::vector<picture::OpenLine> lines;
    for (const auto* links : {&check.open, &check.skipped})
        for (const OpenConnection& open : *links)
            lines.push_back({open.net, module.pin(open.from).site, module.pin(open.to).site});
    return lines;
}

/// The chosen nets, or none if all are.
std::vector<bool> chosen_nets(const CopperSelection& selection) {
    return std::ranges::count(selection.nets, false) == 0 ? std::vector<bool>{} : selection.nets;
}

/// Round all that are chosen, and within the design.
std::optional<pcb::Box> chosen_region(const CopperSelection& selection, const pcb::Box& design,
                                      pcb::Nanometres least_side) {
    if (selection.bounds.regions.empty()) return std::nullopt;
    pcb::Box box = selection.bounds.regions[0];
    for (const pcb::Box& each : selection.bounds.regions) box = joined(box, each);
    box = {{std::max(box.low.x, design.low.x), std::max(box.low.y, design.low.y)},
           {std::min(box.high.x, design.high.x), std::min(box.high.y, design.high.y)}};
    return box.including(box.low + pcb::Vec{least_side, least_side});
}

std::vector<int> chosen_layers(const CopperSelection& selection, int first, int end) {
    std::vector<int> layers;
    for (int layer = first; layer < end; ++layer)
        if (selection.bounds.meet_layers(layer, layer)) layers.push_back(layer);
    if (layers.empty()) throw InputError("--select", fmt::format("expected a layer from {} to {}", first, end - 1));
    return layers;
}

picture::Picture picture_of(const StoredModule& stored, const CheckResult& check, const DrawOptions& wishes) {
    const Module& module = stored.module;
    const CopperSelection selection =
        wishes.selection.empty() ? CopperSelection{} : select(wishes.selection, "--select", module);
    picture::PictureOptions options = picture_options(wishes, module, stored.wiring);
    options.nets = chosen_nets(selection);
    if (const auto box = chosen_region(selection, {{}, {module.width - 1, module.height - 1}}, 2)) {
        const auto site_at = [](pcb::Vec at) {
            return Site{static_cast<std::int32_t>(at.x), static_cast<std::int32_t>(at.y)};
        };
        options.region = {site_at(box->low), site_at(box->high)};
    }
    if (wishes.earlier != nullptr) options.earlier = &wishes.earlier->module()->wiring;
    const int end = 2 * (options.pair ? *options.pair + 1 : std::max(1, picture::pairs_reached(stored.wiring)));
    const std::vector<int> layers = chosen_layers(selection, 2 * options.pair.value_or(0), end);
    if (!selection.bounds.layers.empty()) options.layers = layers;
    std::vector<picture::OpenLine> open = open_lines(module, check);
    std::erase_if(
        open, [&](const picture::OpenLine& line) { return !options.nets.empty() && !options.nets[index(line.net)]; });
    if (options.congestion &&
        (wishes.panels || options.earlier != nullptr || !options.nets.empty() || !options.layers.empty()))
        throw InputError("--congestion",
                         "it goes with --pair and a region, but not with nets, layers, --panels or --diff");
    if (!wishes.panels) return picture::module_picture(module, stored.wiring, open, options);
    return picture::in_panels(static_cast<int>(layers.size()), wishes.width, [&](int panel, std::int32_t width) {
        options.layers = {layers[panel]};
        options.width = width;
        return picture::module_picture(module, stored.wiring, open, options);
    });
}

/// The ends, the radius, the layers and the net's name of each straight piece of track, and of each via.
using Pieces = std::set<std::tuple<pcb::Vec, pcb::Vec, pcb::Nanometres, pcb::LayerSet, std::string_view>>;

Pieces pieces_of(const StoredBoard& stored) {
    const pcb::Board& board = stored.design.board;
    const auto name_of = [&](NetId net) {
        return net == pcb::no_net ? std::string_view() : board.nets[index(net)].name;
    };
    Pieces pieces;
    for (const pcb::Wiring* wiring : {&board.wiring, &stored.added}) {
        for (const pcb::Track& track : wiring->tracks)
            for (const auto [from, to] : pcb::segments_through(track.points))
                pieces.emplace(std::min(from, to), std::max(from, to), track.width / 2, pcb::only_layer(track.layer),
                               name_of(track.net));
        for (const pcb::Via& via : wiring->vias) {
            const std::vector<pcb::LayerFigure>& lands = board.padstacks[via.padstack].figures;
            pieces.emplace(via.at, via.at, lands[0].figure.box().high.x, layers_of(lands), name_of(via.net));
        }
    }
    return pieces;
}

/// A track that was only cut short has not changed all along.
std::vector<pcb::Figure> parts_off(const pcb::Segment& line, const std::vector<pcb::Segment>& others,
                                   pcb::Nanometres radius) {
    if (line.from == line.to) return {pcb::Figure::disc(line.from, radius)};
    std::vector<pcb::Stretch> shared;
    for (const pcb::Segment& other : others)
        if (const auto stretch = stretch_near(line, other, radius / 100)) shared.push_back(*stretch);
    std::vector<pcb::Figure> parts;
    for (const auto [from, to] : uncovered(std::move(shared)))
        parts.push_back(pcb::Figure::line(line.at(from), line.at(to), radius));
    return parts;
}

std::vector<picture::Change> changes_between(const StoredBoard& earlier, const StoredBoard& now,
                                             const std::vector<bool>& nets) {
    std::set<std::string_view> names;
    for (std::size_t net = 0; net < nets.size(); ++net)
        if (nets[net]) names.insert(now.design.board.nets[net].name);
    const std::array both{pieces_of(earlier), pieces_of(now)};
    // What the two have otherwise, by width, layers and net.
    std::map<std::tuple<pcb::Nanometres, pcb::LayerSet, std::string_view>, std::array<std::vector<pcb::Segment>, 2>>
        unlike;
    for (const int own : {0, 1})
        for (const auto& piece : both[own])
            if (const auto& [from, to, radius, layers, name] = piece;
                !both[1 - own].contains(piece) && (nets.empty() || names.contains(name)))
                unlike[{radius, layers, name}][own].push_back({from, to});
    std::vector<picture::Change> changes;
    for (const auto& [kind, lines] : unlike)
        for (const int own : {0, 1})
            for (const pcb::Segment& line : lines[own])
                for (pcb::Figure& figure : parts_off(line, lines[1 - own], std::get<0>(kind)))
                    changes.push_back({std::move(figure), std::get<1>(kind), own == 1});
    return changes;
}

picture::Picture picture_of(const StoredBoard& stored, const pcb::BoardCheck& check, const DrawOptions& wishes) {
    refuse_module_option(wishes.pair != 0, "--pair");
    refuse_module_option(wishes.congestion, "--congestion");
    refuse_module_option(wishes.bottleneck, "--bottleneck");
    const pcb::Board& board = stored.design.board;
    const CopperSelection selection =
        wishes.selection.empty() ? CopperSelection{} : select(wishes.selection, "--select", board);
    const std::vector<int> layers = chosen_layers(selection, 0, board.bottom_layer() + 1);
    picture::BoardView view{wishes.width, 0, chosen_nets(selection),
                            chosen_region(selection, board.area.box(), pcb::millimetre / 100)};
    for (const int layer : layers) view.layers |= pcb::only_layer(layer);
    if (wishes.earlier != nullptr) view.changes = changes_between(*wishes.earlier->board(), stored, view.nets);
    picture::BoardMarks marks;
    for (const auto* links : {&check.open, &check.skipped})
        for (const auto [from, to] : *links)
            if (view.nets.empty() || view.nets[index(board.pads[from].net)]) marks.open.emplace_back(from, to);
    for (const auto* faults : {&check.faults, &check.design_faults})
        for (const pcb::BoardFault& fault : *faults) marks.faults.push_back(fault.at);
    const std::vector<pcb::Plane> pours = poured(board, stored.added);
    if (!wishes.panels) return picture::board_picture(board, stored.added, pours, marks, view);
    return picture::in_panels(static_cast<int>(layers.size()), wishes.width, [&](int panel, std::int32_t width) {
        view.layers = pcb::only_layer(layers[panel]);
        view.width = width;
        return picture::board_picture(board, stored.added, pours, marks, view);
    });
}

}  // namespace

BackEnd back_end_for(const std::filesystem::path& output) {
    const std::string extension = output.extension().string();
    if (extension.empty() || is_keyword(extension, ".svg")) return picture::to_svg;
    if (is_keyword(extension, ".png")) return picture::to_png;
    throw InputError(output.string(), "a picture is written as .svg, .png or .html, not " + in_quotes(extension));
}

std::string draw(const Design& design, const Verdict& verdict, const DrawOptions& options, BackEnd render) {
    if (options.width < picture::least_picture_width || options.width > picture::most_picture_width)
        throw InputError("--size",
                         fmt::format("expected a number from {} to {}, found {}", picture::least_picture_width,
                                     picture::most_picture_width, options.width));
    if (options.earlier != nullptr && options.earlier->content.index() != design.content.index())
        throw InputError("--diff", "a module and a board cannot be compared");
    return render(design.module() != nullptr ? picture_of(*design.module(), verdict.of_module(), options)
                                             : picture_of(*design.board(), verdict.of_board(), options));
}

}  // namespace weft::engine
