#pragma once

#include <string>
#include <string_view>

#include "io/package/package.h"

namespace weft::gds {

/// A GDSII stream with one cell, in nanometres, and without a date so that it repeats.
class Stream {
public:
    static constexpr std::size_t most_corners = 4000;

    explicit Stream(std::string_view cell);

    void add_boundary(package::GdsLayer layer, const std::vector<pcb::Vec>& ring);
    void add_label(package::GdsLayer layer, pcb::Vec at, std::string_view text);
    std::string close() &&;

private:
    void add_record(std::uint16_t kind, std::string_view data = {});
    void add_numbers(std::uint16_t kind, int bytes_each, const std::vector<std::int64_t>& numbers);

    std::string bytes_;
};

}  // namespace weft::gds
