#include "io/sexpr/source.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/error.h"
#include "io/sexpr/syntax.h"
#include "io/text/encoding.h"
#include "io/validity.h"

namespace weft::pcb::specctra {
namespace {

// Many times what the largest boards have, and under a gigabyte together.
constexpr std::size_t most_shapes = 4'000'000;
constexpr std::size_t most_corners = 30'000'000;
/// More would bury the first ones.
constexpr std::size_t most_warnings = 200;

bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' && !is_space(c); }

/// A CAD tool leaves such a name without quotes, but so does text that was pasted from a web page.
void warn_of_no_break_spaces(Source& source, const Node& node) {
    for (const Word& word : node.words)
        if (word.text.size() == word.spelling.size() && has_no_break_space(word.text))
            source.warn(node,
                        fmt::format("{} is taken as one word, although it has a no-break space", in_quotes(word.text)));
    for (const Node& child : node.children) warn_of_no_break_spaces(source, child);
}

}  // namespace

std::optional<std::string> narrowed(std::string_view bytes, std::string_view file_name) {
    const auto control = std::ranges::find_if(bytes, is_control);
    if (control == bytes.end()) return std::nullopt;
    // The end mark of DOS is no reason to recode the names.
    if (control + 1 == bytes.end() && *control == '\x1a') return std::string(bytes.begin(), control);
    return recode_as_plain_text(bytes, file_name);
}

const Node& Node::one(std::string_view wanted) const {
    static const Node none;
    for (const Node& child : children)
        if (child.tag == wanted) return child;
    return none;
}

std::vector<const Node*> Node::all(std::string_view wanted) const {
    std::vector<const Node*> found;
    for (const Node& child : children)
        if (child.tag == wanted) found.push_back(&child);
    return found;
}

std::string Node::setting(std::string_view wanted) const {
    const Node& child = one(wanted);
    return child.words.empty() ? "" : lower_case(child.words[0].text);
}

std::string lower_case(std::string_view word) {
    std::string lower(word);
    for (char& c : lower)
        if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    return lower;
}

Source::Source(std::string_view bytes, std::string_view name, std::string_view tag, char quote) : name_(name) {
    const std::string_view kind = tag == "pcb" ? "design" : "session";
    if (auto plain = narrowed(bytes, name)) bytes = rewritten_.emplace_back(std::move(*plain));
    if (opening_keyword(bytes) != tag)
        throw InputError(name, 1, fmt::format("not a Specctra {}: it does not start with '({}'", kind, tag));
    quote_ = declared_quote(bytes).value_or(quote);
    root_ = parse_list(bytes, name, quote_, rewritten_);
    if (has_no_break_space(bytes)) warn_of_no_break_spaces(*this, root_);
}

Source::Source(std::string_view bytes, std::string_view name)
    : name_(name), text_(bytes), quote_('"'), root_(parse_escaped_list(bytes, name, rewritten_)) {
    if (has_no_break_space(bytes)) warn_of_no_break_spaces(*this, root_);
}

const Word& Source::word(const Node& node, std::size_t position, std::string_view what) const {
    if (position >= node.words.size()) fail(node, fmt::format("{} lacks its {}", in_quotes(node.tag), what));
    return node.words[position];
}

std::string Source::name(const Node& node, std::size_t position, std::string_view what) const {
    const std::string_view text = word(node, position, what).text;
    if (text.size() > most_name_bytes)
        fail(node,
             fmt::format("the {} {} is longer than the limit of {} bytes", what, in_quotes(text), most_name_bytes));
    return std::string(text);
}

double Source::number(const Node& node, std::size_t position, std::string_view what) const {
    const std::string_view text = word(node, position, what).text;
    const char* const end = text.data() + text.size();
    double value = 0;
    const auto result = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
        fail(node, fmt::format("the {} {} is not a number", what, in_quotes(text)));
    return value;
}

void Source::fail(const Node& node, std::string_view cause) const {
    throw InputError(name_, node ? node.line : root_.line, cause);
}

void Source::warn(const Node& node, const std::string& cause) {
    if (causes_.insert(cause).second && warnings_.size() < most_warnings) warnings_.emplace_back(node.line, cause);
}

std::vector<std::string> Source::warnings() const {
    std::vector<std::string> texts;
    for (const auto& [line, cause] : std::set(warnings_.begin(), warnings_.end()))
        texts.push_back(fmt::format("{}:{}: {}", name_, line, cause));
    if (causes_.size() > warnings_.size())
        texts.push_back(fmt::format("{}: and {} more warnings", name_, causes_.size() - warnings_.size()));
    return texts;
}

void Source::count_shape(const Node& node, std::size_t corners) {
    if (++shapes_ > most_shapes) fail(node, fmt::format("more than {} shapes", most_shapes));
    if ((corners_ += corners) > most_corners) fail(node, fmt::format("more than {} corners", most_corners));
}

}  // namespace weft::pcb::specctra
