#pragma once

#include <array>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "io/kicad/board/reading.h"

namespace weft::pcb::kicad {

std::string millimetres(Nanometres length);
/// Both coordinates, with y downwards.
std::string place_text(Vec at);
std::string quoted_text(std::string_view text);

/// Ids that depend on a text alone.
class Uuids {
public:
    explicit Uuids(std::string_view seed);

    std::string next();

private:
    std::mt19937_64 numbers_;
};

/// Changes to the text that a tree was read from. They may not overlap.
class Splices {
public:
    explicit Splices(std::string_view text) : text_(text) {}

    /// Everything from the list's first word on.
    void set_contents(const Node& list, std::string contents);
    void replace(const specctra::Word& word, std::string text);
    void replace(std::size_t from, std::size_t to, std::string text) {
        splices_.push_back({from, to, std::move(text)});
    }
    /// Adds to the end of a list.
    void append(const Node& list, const std::string& item);
    /// Drops a list with the space before it.
    void remove(const Node& list);

    /// Where a list is, with the space before it.
    std::array<std::size_t, 2> extent_of(const Node& list) const {
        return {before_space(start_of(list)), list.end + 1};
    }

    std::string result() &&;
    /// Only a list's children, of which there must be one, with the space before them.
    std::string children_of(const Node& list) &&;

private:
    struct Splice {
        std::size_t from;
        std::size_t to;
        std::string text;
    };

    std::string result(std::size_t from, std::size_t to);
    std::size_t offset_of(const specctra::Word& word) const;
    std::size_t start_of(const Node& list) const;
    std::size_t before_space(std::size_t offset) const;

    std::string_view text_;
    std::vector<Splice> splices_;
};

/// For a footprint, track or via that has the other state now.
void set_lock(const Node& item, bool locks, std::int64_t file_version, Splices& splices);

}  // namespace weft::pcb::kicad
