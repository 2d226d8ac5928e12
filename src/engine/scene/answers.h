#pragma once

#include "engine/scene/json.h"
#include "engine/scene/load.h"
#include "engine/scene/status.h"

/// The engine's values as viewer/api.d.ts has them.
namespace weft::view {

void to_json(Json& json, const Place& at);
void to_json(Json& json, const Area& area);
void to_json(Json& json, const Finding& finding);
void to_json(Json& json, const Load& load);
void to_json(Json& json, const Neck& neck);
void to_json(Json& json, const Status& status);

Json net_info(const NetSummary& net, const Keys& locks);
Json matches_of(const Scene& scene);
/// Nets, parts and pads whose names hold the text in any case, the best first.
Json search(const Scene& scene, std::string_view text);
std::string format_probe(const Probe& probe);

}  // namespace weft::view
