#include "engine/scene/answers.h"

#include <fmt/core.h>

#include <cctype>
#include <utility>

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

void to_json(Json& json, const Neck& neck) {
    json = {{"text", neck.text}, {"box", neck.outline ? Json(*neck.outline) : Json()}};
}

void to_json(Json& json, const Status& status) {
    const Scene& scene = *status.state.scene;
    const Afterword& word = status.afterword;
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
            {"stages", scene.is_module ? module_stage_names() : board_stage_names()},
            {"pitch", scene.pitch},
            {"whyPartsStay", scene.why_parts_stay},
            {"checking", status.is_checking},
            {"afterword",
             {{"number", word.number},
              {"text", word.text},
              {"refuses", word.is_refusal},
              {"at", word.at ? Json(*word.at) : Json()}}},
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

Json matches_of(const Scene& scene) {
    Json list = Json::array();
    for (const Match& match : scene.matches) {
        Json nets = Json::array();
        for (const std::int32_t net : match.nets) {
            const NetSummary& own = scene.nets[net];
            nets.push_back(
                {{"net", net}, {"name", own.name}, {"length", own.length}, {"open", own.open}, {"box", own.area}});
        }
        list.push_back({{"nets", nets},
                        {"skew", match.skew},
                        {"tolerance", match.tolerance ? Json(*match.tolerance) : Json()},
                        {"coupled", match.coupled ? Json(*match.coupled) : Json()}});
    }
    return list;
}

Json search(const Scene& scene, std::string_view text) {
    struct Hit {
        bool starts_inside;
        const char* kind;
        std::int64_t id;
        const std::string* name;
        Area area;
    };
    const auto is_like = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
    std::vector<Hit> hits;
    const auto consider = [&](const char* kind, std::int64_t id, const std::string& name, const Area& area) {
        const auto found = std::search(name.begin(), name.end(), text.begin(), text.end(), is_like);
        if (!text.empty() && found != name.end() && !area.is_empty())
            hits.push_back({found != name.begin(), kind, id, &name, area});
    };
    for (std::int64_t k = 0; k < std::ssize(scene.nets); ++k)
        consider("net", k, scene.nets[k].name, scene.nets[k].area);
    for (std::int64_t k = 0; k < std::ssize(scene.parts); ++k)
        consider("part", k, scene.parts[k].name, scene.parts[k].area);
    // A pad that differs from layer to layer has several shapes.
    std::vector<bool> is_seen(scene.names.size());
    for (const Shape& shape : scene.shapes)
        if (shape.kind == Kind::pad && !is_seen[shape.name]) {
            is_seen[shape.name] = true;
            consider("pad", shape.net, scene.names[shape.name], shape.area);
        }
    std::stable_sort(hits.begin(), hits.end(), [](const Hit& a, const Hit& b) {
        return std::pair(a.starts_inside, a.name->size()) < std::pair(b.starts_inside, b.name->size());
    });
    Json list = Json::array();
    for (const Hit& hit : std::span(hits).first(std::min(hits.size(), most_found)))
        list.push_back({{"kind", hit.kind}, {"id", hit.id}, {"name", *hit.name}, {"box", hit.area}});
    return list;
}

std::string format_probe(const Probe& probe) {
    Json points = Json::array();
    for (const auto& [at, layer] : probe.points) points.push_back({at.x, at.y, layer});
    const Json rest{{"net", probe.net},
                    {"points", points},
                    {"arrives", probe.arrives},
                    {"clearance", probe.clearance},
                    {"note", probe.note},
                    {"refusal", probe.refusal ? probe.refusal->what() : ""},
                    {"at", probe.refusal && probe.refusal->at ? Json(*probe.refusal->at) : Json()}};
    const auto shapes_of = [](const Scene& scene) { return format_shapes(scene, all_shapes(scene), {}); };
    return fmt::format(R"({{"shapes":{},"offer":{},"pushed":{},"gone":{},{})", shapes_of(probe.drawn),
                       shapes_of(probe.offer), shapes_of(probe.pushed), shapes_of(probe.gone), to_text(rest).substr(1));
}

}  // namespace weft::view
