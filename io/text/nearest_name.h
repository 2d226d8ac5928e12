#pragma once

#include <span>
#include <string>
#include <string_view>

namespace weft {

/// The end of a message about a name that matches nothing, such as "; the nearest is 'Power'". Empty if there are no
/// `names`.
std::string hint_at_nearest(std::string_view wanted, std::span<const std::string> names);

}  // namespace weft
