#include "engine/scene/answers.h"

#include <fmt/core.h>

#include <cctype>
#include <tuple>

#include "engine/scene/window.h"
#include "io/picture/palette.h"

namespace weft::view {
namespace {

constexpr std::size_t most_found = 50;

Json css_colours(std::span<const picture::Colour> colours) {
    Json list = Json::array();
    for (const picture::Colour colour : colours) list.push_back(fmt::format("#{:06x}", colour));
    return list;
}

Json figures_of(const Scene& scene) {
    const Figures& figures = scene.figures;
    return {{"connections", figures.connections}, {"open", scene.open.size()}, {"violations", scene.violations.size()},
            {"length", figures.length},           {"vias", figures.vias},      {"pairs", figures.pairs}};
}

Json run_of(const RunStatus& run) {
    Json rounds = Json::array();
    for (const auto [open, contested] : run.rounds) rounds.push_back({{"open", open}, {"contested", contested}});
    return {{"active", run.is_active}, {"stopped", run.was_stopped}, {"message", run.message}, {"rounds", rounds}};
}

}  // namespace

void to_json(Json& json, const Place& at) { json = {at.x, at.y}; }

void to_json(Json& json, const Area& area) {
    json = area.is_empty() ? Json{0, 0, 0, 0} : Json{area.x_low, area.y_low, area.x_high, area.y_high};
}

void to_json(Json& json, const Finding& finding) {
    json = {{"net", finding.net},
            {"text", finding.text},
            {"from", finding.from},
            {"to", finding.to},
            {"layer", finding.layer}};
}

void to_json(Json& json, const Load& load) {
    json = {{"side", load.side},
            {"columns", load.columns},
            {"shares", load.shares},
            {"upright", load.upright},
            {"level", load.level}};
}

void to_json(Json& json, const Status& status) {
    const Scene& scene = *status.state.scene;
    Json outline = Json::array();
    for (const std::vector<Place>& ring : scene.outline) {
        Json& numbers = outline.emplace_back(Json::array());
        for (const Place at : ring) numbers.insert(numbers.end(), {at.x, at.y});
    }
    json = {{"revision", status.revision},
            {"kind", scene.is_module ? "module" : "board"},
            {"title", status.title},
            {"unit", scene.is_module ? "steps" : "mm"},
            {"yUp", !scene.is_module},
            {"showsYNegated", scene.shows_y_negated},
            {"box", scene.area},
            {"outline", outline},
            {"layers", status.shown->layers},
            {"colours", css_colours(picture::palette::layers)},
            {"heat", css_colours(picture::palette::heat)},
            {"figures", figures_of(scene)},
            {"warnings", status.warnings},
            {"stages", stage_names()},
            {"undo", status.undo},
            {"redo", status.redo},
            {"unsaved", !status.is_saved},
            {"keeping", status.is_keeping},
            {"output", status.output},
            {"run", run_of(status.run)},
            {"view", Json::parse(status.view)}};
}

Json net_info(const NetSummary& net, const Keys& locks) {
    return {{"name", net.name},
            {"length", net.length},
            {"vias", net.vias},
            {"pins", net.pins},
            {"open", net.open},
            {"box", net.area},
            {"locked", locks.contains(net.key())}};
}

Json search(const Scene& scene, std::string_view text) {
    const auto is_like = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
    // By where the text starts in the name, and then the shortest name.
    std::vector<std::tuple<bool, std::size_t, bool, std::size_t>> ranked;
    const auto rank = [&](const auto& items, bool is_part) {
        for (std::size_t k = 0; k < items.size(); ++k) {
            const std::string& name = items[k].name;
            const auto found = std::search(name.begin(), name.end(), text.begin(), text.end(), is_like);
            if (!text.empty() && found != name.end() && !items[k].area.is_empty())
                ranked.emplace_back(found != name.begin(), name.size(), is_part, k);
        }
    };
    rank(scene.nets, false);
    rank(scene.parts, true);
    std::ranges::sort(ranked);
    ranked.resize(std::min(ranked.size(), most_found));
    Json list = Json::array();
    for (const auto& [is_inside, size, is_part, k] : ranked)
        list.push_back({{"kind", is_part ? "part" : "net"},
                        {"id", k},
                        {"name", is_part ? scene.parts[k].name : scene.nets[k].name},
                        {"box", is_part ? scene.parts[k].area : scene.nets[k].area}});
    return list;
}

std::string format_probe(const Probe& probe) {
    Json points = Json::array();
    for (const auto& [at, layer] : probe.points) points.push_back({at.x, at.y, layer});
    const Json rest{{"net", probe.net},
                    {"points", points},
                    {"arrives", probe.arrives},
                    {"refusal", probe.refusal ? probe.refusal->what() : ""},
                    {"at", probe.refusal && probe.refusal->at ? Json(*probe.refusal->at) : Json()}};
    return fmt::format(R"({{"shapes":{},"offer":{},{})", format_shapes(probe.drawn, all_shapes(probe.drawn), {}),
                       format_shapes(probe.offer, all_shapes(probe.offer), {}), to_text(rest).substr(1));
}

}  // namespace weft::view
