#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace weft::view {

using Json = nlohmann::json;

/// Bytes that are not UTF-8, which a design's names may have, are replaced.
inline std::string to_text(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace weft::view
