#include "io/kicad/rules/buses.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "io/text/prefix.h"

namespace weft::pcb::kicad {
namespace {

std::optional<unsigned> take_number(std::string_view& text) {
    unsigned number = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc{}) return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(stop - text.data()));
    return number;
}

bool is_in_vector(std::string_view net, std::string_view bus) {
    const std::size_t open = bus.find('[');
    if (open == std::string_view::npos || !take_prefix(net, bus.substr(0, open))) return false;
    bus.remove_prefix(open + 1);
    const auto first = take_number(bus);
    const auto last = take_prefix(bus, "..") ? take_number(bus) : std::nullopt;
    const auto own = take_number(net);
    return first && last && own && take_prefix(bus, "]") && net == bus && std::min(*first, *last) <= *own &&
           *own <= std::max(*first, *last);
}

/// A brace after one of these marks an overbar, a subscript or a superscript instead.
std::size_t start_of_group(std::string_view bus) {
    std::size_t open = bus.find('{');
    while (open != std::string_view::npos && open > 0 &&
           std::string_view("~_^").find(bus[open - 1]) != std::string_view::npos)
        open = bus.find('{', open + 1);
    return open;
}

bool is_in_group(std::string_view net, std::string_view bus) {
    const std::size_t open = start_of_group(bus);
    if (open == std::string_view::npos || !bus.ends_with('}') || !take_prefix(net, bus.substr(0, open))) return false;
    const bool is_named = open > 0 && bus[open - 1] != '/';
    if (is_named && !take_prefix(net, ".")) return false;
    for (std::string_view members = bus.substr(open + 1, bus.size() - open - 2); !members.empty();) {
        const std::string_view member = members.substr(0, members.find_first_of(" ,"));
        if (net == member || is_in_vector(net, member)) return true;
        members.remove_prefix(std::min(members.size(), member.size() + 1));
    }
    return false;
}

}  // namespace

bool may_be_bus(std::string_view name) {
    return name.find("..") != std::string_view::npos || start_of_group(name) != std::string_view::npos;
}

bool is_in_bus(std::string_view net, std::string_view bus) { return is_in_vector(net, bus) || is_in_group(net, bus); }

}  // namespace weft::pcb::kicad
