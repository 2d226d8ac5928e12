#include "io/package/toml_table.h"

#include <fmt/format.h>

#include "io/error.h"
#include "io/text/nearest_name.h"
#include "io/text/records.h"

namespace weft::package {

toml::table parse_toml(std::string_view text, const std::string& file) {
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        throw InputError(file, error.source().begin.line, error.description());
    }
}

TomlTable::TomlTable(const toml::table& table, std::string file, double length_unit,
                     std::span<const std::string_view> keys)
    : unit(length_unit), table_(&table), file_(std::move(file)) {
    for (const auto& [key, value] : table) {
        const std::string name = in_lower_case(key.str());
        if (std::ranges::find(keys, name) == keys.end())
            source_of(value).fail("unknown key " + in_quotes(key.str()) +
                                  hint_at_nearest(name, std::vector<std::string>(keys.begin(), keys.end())));
        if (find(name) != &value) source_of(value).fail(fmt::format("the key {} stands twice", in_quotes(name)));
    }
}

const toml::node* TomlTable::find(std::string_view key) const {
    for (const auto& [name, value] : *table_)
        if (is_keyword(name.str(), key)) return &value;
    return nullptr;
}

const toml::node& TomlTable::at(std::string_view key) const {
    if (!has(key)) source().fail(fmt::format("'{}' is missing", key));
    return *find(key);
}

std::vector<TomlTable> TomlTable::tables(std::string_view key, std::span<const std::string_view> keys) const {
    std::vector<TomlTable> found;
    const auto add = [&](const toml::node& node) {
        if (!node.is_table()) source_of(node).fail(fmt::format("expected a table [[{}]]", key));
        found.emplace_back(*node.as_table(), file_, unit, keys);
    };
    if (!has(key)) return found;
    if (const toml::array* list = at(key).as_array())
        std::for_each(list->begin(), list->end(), add);
    else
        add(at(key));
    return found;
}

std::string TomlTable::text_of(const toml::node& node, std::string_view key) const {
    if (node.is_integer()) return std::to_string(node.as_integer()->get());
    if (!node.is_string() || node.as_string()->get().empty())
        source_of(node).fail(fmt::format("expected a text in quotes for '{}'", key));
    return node.as_string()->get();
}

std::vector<std::string> TomlTable::texts(std::string_view key) const {
    if (!has(key)) return {};
    if (!at(key).is_array()) return {text(key)};
    std::vector<std::string> all;
    for (const toml::node& node : *at(key).as_array()) all.push_back(text_of(node, key));
    return all;
}

std::size_t TomlTable::choice(std::string_view key, std::initializer_list<std::string_view> words) const {
    const auto* const found = std::ranges::find(words, in_lower_case(text(key)));
    if (found == words.end())
        source(key).fail(
            fmt::format("expected one of {} for '{}', found {}", fmt::join(words, ", "), key, in_quotes(text(key))));
    return found - words.begin();
}

bool TomlTable::flag(std::string_view key, bool usual) const {
    if (has(key) && !at(key).is_boolean()) source(key).fail(fmt::format("expected true or false for '{}'", key));
    return has(key) ? at(key).as_boolean()->get() : usual;
}

double TomlTable::number_of(const toml::node& node, std::string_view key) const {
    const std::optional<double> found = node.value<double>();
    if (!found || !std::isfinite(*found)) source_of(node).fail(fmt::format("expected a number for '{}'", key));
    return *found;
}

std::vector<double> TomlTable::numbers(const toml::node& node, std::string_view key) const {
    if (!node.is_array()) return {number_of(node, key)};
    std::vector<double> all;
    for (const toml::node& each : *node.as_array()) std::ranges::copy(numbers(each, key), std::back_inserter(all));
    return all;
}

std::vector<Nanometres> TomlTable::lengths(const toml::node& node, std::string_view key) const {
    std::vector<Nanometres> all;
    for (const double each : numbers(node, key)) all.push_back(source_of(node).length(each, unit));
    return all;
}

std::optional<Nanometres> TomlTable::size(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    const Nanometres found = source(key).length(number(key), unit);
    if (found <= 0) source(key).fail(fmt::format("expected a size above 0 for '{}'", key));
    return found;
}

Vec TomlTable::extent(const toml::node& node, std::string_view key) const {
    const std::vector<Nanometres> sizes = lengths(node, key);
    if (sizes.empty() || sizes.size() > 2 || std::ranges::min(sizes) <= 0)
        source_of(node).fail(fmt::format("expected one or two sizes above 0 for '{}'", key));
    return {sizes.front(), sizes.back()};
}

}  // namespace weft::package
