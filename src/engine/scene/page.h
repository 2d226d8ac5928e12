#pragma once

#include <string>
#include <string_view>

namespace weft::view {

/// The viewer as one HTML file. With `data`, which is JSON, it needs no server.
std::string page_with(std::string_view data = {});

/// A page that shows the design and its report, and needs nothing else. Throws InputError.
std::string snapshot_page(const std::string& input, const std::string& routes, const std::string& rules);

}  // namespace weft::view
