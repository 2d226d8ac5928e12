#pragma once

#include <string>
#include <string_view>

namespace weft::view {

/// The viewer as one HTML file. With `data`, which is JSON, it needs no server.
std::string page_with(std::string_view data = {});

}  // namespace weft::view
