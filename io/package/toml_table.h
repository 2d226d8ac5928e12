#pragma once

#include <toml++/toml.h>

#include <span>

#include "io/package/lengths.h"

namespace weft::package {

/// A table of a description. Keys and words are read in any case, and all faults are thrown as an InputError.
class TomlTable {
public:
    /// Refuses any key but these.
    TomlTable(const toml::table& table, std::string file, double unit, std::span<const std::string_view> keys);

    Source source() const { return source_of(*table_); }
    /// The table's own if it lacks the key.
    Source source(std::string_view key) const { return has(key) ? source_of(*find(key)) : source(); }
    bool has(std::string_view key) const { return find(key) != nullptr; }
    /// Null if it is missing.
    const toml::node* find(std::string_view key) const;
    const toml::node& at(std::string_view key) const;
    /// Those of [key] or [[key]].
    std::vector<TomlTable> tables(std::string_view key, std::span<const std::string_view> keys) const;

    std::string text(std::string_view key) const { return text_of(at(key), key); }
    /// One, or a list of them. None if the key is missing.
    std::vector<std::string> texts(std::string_view key) const;
    /// Its place among the words.
    std::size_t choice(std::string_view key, std::initializer_list<std::string_view> words) const;
    bool flag(std::string_view key, bool usual) const;
    double number(std::string_view key) const { return number_of(at(key), key); }
    /// A list of them, in which lists may stand. A single one is a list too.
    std::vector<double> numbers(const toml::node& node, std::string_view key) const;
    std::vector<Nanometres> lengths(const toml::node& node, std::string_view key) const;
    /// Above 0.
    std::optional<Nanometres> size(std::string_view key) const;
    /// Two sizes, or one for both.
    Vec extent(const toml::node& node, std::string_view key) const;

    double unit;

private:
    Source source_of(const toml::node& node) const { return {file_, node.source().begin.line}; }
    std::string text_of(const toml::node& node, std::string_view key) const;
    double number_of(const toml::node& node, std::string_view key) const;

    const toml::table* table_;
    std::string file_;
};

/// Throws InputError.
toml::table parse_toml(std::string_view text, const std::string& file);

}  // namespace weft::package
