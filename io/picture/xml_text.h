#pragma once

#include <string>
#include <string_view>

namespace weft::picture {

/// Makes any bytes safe as XML text or as an attribute's value.
std::string as_xml_text(std::string_view text);

}  // namespace weft::picture
