#include "io/text/nearest_name.h"

#include <edlib.h>

#include <algorithm>
#include <cctype>

#include "io/error.h"

namespace weft {
namespace {

/// Enough to tell names apart, and it bounds the time for any input.
constexpr std::size_t most_compared_bytes = 128;

std::string comparable(std::string_view name) {
    std::string text(name.substr(0, most_compared_bytes));
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

int edit_distance(const std::string& a, const std::string& b) {
    const EdlibAlignResult result = edlibAlign(a.data(), static_cast<int>(a.size()), b.data(),
                                               static_cast<int>(b.size()), edlibDefaultAlignConfig());
    const int distance = result.editDistance;
    edlibFreeAlignResult(result);
    return distance;
}

}  // namespace

std::string hint_at_nearest(std::string_view wanted, std::span<const std::string> names) {
    if (names.empty()) return {};
    const std::string word = comparable(wanted);
    const auto distance = [&](const std::string& name) { return edit_distance(word, comparable(name)); };
    return "; the nearest is " + in_quotes(*std::ranges::min_element(names, {}, distance));
}

}  // namespace weft
