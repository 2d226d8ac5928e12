#include "app/view/snapshot.h"

#include <fmt/core.h>

#include "app/view/answers.h"
#include "app/view/page.h"
#include "app/view/scene.h"

namespace weft::view {
namespace {

/// Each takes a search.
constexpr std::size_t most_causes = 50;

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

std::string snapshot_page(const Files& files) {
    const State state = state_of({open_document(files.input, files.routes, files.rules)});
    const Sketch& sketch = *state.sketch;
    Status status;
    status.state = state;
    status.shown = state.sketch;
    status.title = std::filesystem::path(files.input).filename().string();
    status.warnings = state.document->warnings();
    Json data{{"state", status},
              {"open", sketch.open},
              {"violations", sketch.violations},
              {"load", load_of(sketch)},
              {"report", report_of(*state.document)},
              {"nets", Json::array()},
              {"causes", Json::array()}};
    for (const NetSummary& net : sketch.nets) data["nets"].push_back(net_info(net, {}));
    if (!sketch.open.empty())
        for (const Cause& cause : state.document->causes(0, std::min(sketch.open.size(), most_causes)))
            data["causes"].push_back(cause.text);
    return page_with(
        fmt::format(R"({{"shapes":{},{})", format_shapes(sketch, all_shapes(sketch), {}), to_text(data).substr(1)));
}

}  // namespace weft::view
