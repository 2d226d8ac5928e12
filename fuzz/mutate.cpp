#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer has it
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

namespace {

using Pieces = std::vector<std::string_view>;

/// At the edges of the types, and of the limits in each unit.
constexpr auto edge_words =
    std::to_array<std::string_view>({"0",          "-1",          "1",    "2",     "0.000001", "0.5",      "90",
                                     "180",        "360",         "9999", "-9999", "65534",    "99999999", "-99999999",
                                     "2147483647", "-2147483648", "1e18", "1e308", "-1e308",   "1e-308",   "\"\""});

Pieces words_of(std::string_view text) {
    constexpr std::string_view between = " \r\n(),";
    Pieces words;
    for (std::size_t at = text.find_first_not_of(between); at != std::string_view::npos;
         at = text.find_first_not_of(between, at + words.back().size()))
        words.push_back(text.substr(at, text.find_first_of(between, at) - at));
    return words;
}

Pieces lists_of(std::string_view text) {
    Pieces lists;
    std::vector<std::size_t> open;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '(') open.push_back(at);
        if (text[at] != ')' || open.empty()) continue;
        lists.push_back(text.substr(open.back(), at + 1 - open.back()));
        open.pop_back();
    }
    return lists;
}

}  // namespace

/// Changing bytes at random mostly breaks the syntax, so half of the changes are to whole words and lists.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most, unsigned seed) {
    std::mt19937 random(seed);
    const auto one_of = [&](const auto& all) { return all[random() % all.size()]; };
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    const bool takes_list = random() % 3 == 0;
    const Pieces pieces = random() % 2 == 0 ? Pieces{} : takes_list ? lists_of(text) : words_of(text);
    if (pieces.empty()) return LLVMFuzzerMutate(data, size, most);

    const std::string_view old = one_of(pieces);
    std::string changed(text);
    const std::array<std::string, 4> choices{"", std::string(one_of(pieces)),
                                             std::string(old) + ' ' + std::string(one_of(pieces)),
                                             std::string(takes_list ? one_of(pieces) : one_of(edge_words))};
    changed.replace(static_cast<std::size_t>(old.data() - text.data()), old.size(),
                    random() % 2 == 0 ? choices.back() : one_of(choices));
    return changed.copy(reinterpret_cast<char*>(data), most);
}
