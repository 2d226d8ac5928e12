
#include <fmt/core.h>

#include "engine/scene/answers.h"
#include "engine/scene/page.h"
#include "engine/scene/window.h"

namespace weft::view {
namespace {

/// Each takes a search.
constexpr std::size_t most_causes = 200;

Json report_of(const Document& document) {
    Json report = Json::parse(document.report());
    report.erase("seconds");
    for (const StageFigures& stage : document.stages())
        report["stages"].push_back({{"stage", stage.stage},
                                    {"pair", stage.pair < 0 ? Json() : Json(stage.pair)},
                                    {"seconds", stage.seconds},
                                    {"routed", stage.routed},
                                    {"open", stage.open},
                                    {"yield", stage.yield},
                                    {"unit", stage.unit}});
    return report;
}

}  // namespace

std::string snapshot_page(const std::string& input, const std::string& routes, const std::string& rules) {
    const State state = state_of({open_document(input, routes, rules)});
    const Scene& scene = *state.scene;
    Status status;
    status.state = state;
    status.shown = state.scene;
    status.title = std::filesystem::path(input).filename().string();
    status.warnings = state.document->warnings();
    Json data{{"state", status},
              {"open", scene.open},
              {"violations", scene.violations},
              {"loads", Json::array({load_of(scene)})},
              {"neck", state.document->neck()},
              {"matches", matches_of(scene)},
              {"report", report_of(*state.document)},
              {"nets", Json::array()},
              {"causes", Json::array()}};
    for (int layer = 0; layer < std::ssize(scene.layers); ++layer) data["loads"].push_back(load_of(scene, layer));
    for (const NetSummary& net : scene.nets) data["nets"].push_back(net_info(net, {}));
    if (!scene.open.empty())
        for (const Cause& cause : state.document->causes(0, std::min(scene.open.size(), most_causes)))
            data["causes"].push_back(cause.text);
    return page_with(
        fmt::format(R"({{"shapes":{},{})", format_shapes(scene, all_shapes(scene), {}), to_text(data).substr(1)));
}

}  // namespace weft::view
