#include "io/mcm/layout_lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "io/error.h"
#include "io/mcm/layout.h"

namespace weft {
namespace {

SiteBox read_box(Records& records, bool may_be_site) {
    const Site a{records.number("a corner's x"), records.number("a corner's y")};
    if (may_be_site && !records.has_word()) return {a, a};
    const Site b{records.number("the other corner's x"), records.number("the other corner's y")};
    return {{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
}

std::int32_t read_spacing(Records& records, std::string_view what) {
    const std::int32_t steps = records.number(what);
    if (steps < 2 || steps > most_grid_points || steps % 2 != 0)
        records.fail(fmt::format("{} must be even and from 2 to {}, not {}", what, most_grid_points, steps));
    return steps;
}

void check_box(const RecordFile& file, const char* place, const SiteBox& box, const Module& module) {
    for (const Site corner : {box.low, box.high}) {
        if (corner.x < 0 || corner.y < 0 || corner.x >= module.width || corner.y >= module.height)
            file.fail(place, fmt::format("the corner ({}, {}) is off the grid", corner.x, corner.y));
        if (corner.x % 2 != 0 || corner.y % 2 != 0)
            file.fail(place, fmt::format("the corner ({}, {}) is no site: x and y must be even", corner.x, corner.y));
    }
}

std::string format_box(const SiteBox& box) {
    return fmt::format("{} {} {} {}", box.low.x, box.low.y, box.high.x, box.high.y);
}

}  // namespace

void refuse_repeat(const RecordFile& file, const std::vector<const char*>& places, std::string_view keyword) {
    if (places.size() > 1)
        file.fail(places[1], fmt::format("a second '{}' line (see line {})", keyword, file.line_of(places[0])));
}

bool LayoutLines::read(std::string_view keyword, Records& records) {
    if (is_keyword(keyword, "chip")) {
        chip_places_.push_back(records.place());
        Chip chip{std::string(records.word("a chip's name")), read_box(records, false), records.has_word()};
        if (chip.is_locked)
            if (const std::string_view word = records.word("'locked'"); !is_keyword(word, "locked"))
                records.fail(fmt::format("expected 'locked' or the line's end, found {}", in_quotes(word)));
        layout_.chips.push_back(std::move(chip));
    } else if (is_keyword(keyword, "io")) {
        io_places_.push_back(records.place());
        layout_.io.push_back({read_box(records, true)});
        if (records.has_word()) layout_.io.back().pitch = read_spacing(records, "the pitch");
    } else if (is_keyword(keyword, "room")) {
        room_places_.push_back(records.place());
        layout_.room = read_box(records, false);
    } else if (is_keyword(keyword, "street")) {
        street_places_.push_back(records.place());
        layout_.street = read_spacing(records, "the street's width");
    } else {
        return false;
    }
    return true;
}

void LayoutLines::append(const LayoutLines& later) {
    const auto extend = [](auto& all, const auto& more) { all.insert(all.end(), more.begin(), more.end()); };
    extend(layout_.chips, later.layout_.chips);
    extend(layout_.io, later.layout_.io);
    if (later.layout_.room) layout_.room = later.layout_.room;
    if (later.layout_.street != 0) layout_.street = later.layout_.street;
    for (const auto places : {&LayoutLines::chip_places_, &LayoutLines::io_places_, &LayoutLines::room_places_,
                              &LayoutLines::street_places_})
        extend(this->*places, later.*places);
}

void LayoutLines::check_chips(const RecordFile& file) const {
    const std::vector<Chip>& chips = layout_.chips;
    if (chips.size() > most_chips) file.fail(chip_places_[most_chips], fmt::format("more than {} chips", most_chips));
    const auto refuse = [&](std::size_t a, std::size_t b, std::string_view clash) {
        const auto [earlier, later] = std::minmax(a, b);
        file.fail(chip_places_[later],
                  fmt::format("chip {} {} chip {} (see line {})", in_quotes(chips[later].name), clash,
                              in_quotes(chips[earlier].name), file.line_of(chip_places_[earlier])));
    };
    std::map<std::string_view, std::size_t> names;
    for (std::size_t k = 0; k < chips.size(); ++k)
        if (const auto [entry, is_new] = names.emplace(chips[k].name, k); !is_new)
            refuse(entry->second, k, "has the name of");
    std::vector<std::size_t> order(chips.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t k) { return chips[k].box.low.x; });
    for (auto a = order.begin(); a != order.end(); ++a)
        for (auto b = a + 1; b != order.end() && chips[*b].box.low.x <= chips[*a].box.high.x; ++b)
            if (gap_between(chips[*a].box, chips[*b].box) <= 0) refuse(*a, *b, "overlaps");
}

ChipLayout LayoutLines::checked(const RecordFile& file, const Module& module) const {
    refuse_repeat(file, room_places_, "room");
    refuse_repeat(file, street_places_, "street");
    if (layout_.room) check_box(file, room_places_[0], *layout_.room, module);
    for (std::size_t k = 0; k < layout_.chips.size(); ++k)
        check_box(file, chip_places_[k], layout_.chips[k].box, module);
    check_chips(file);
    std::int64_t sites = 0;
    for (std::size_t k = 0; k < layout_.io.size(); ++k) {
        const auto& [box, pitch] = layout_.io[k];
        check_box(file, io_places_[k], box, module);
        sites += std::int64_t{(box.high.x - box.low.x) / pitch + 1} * ((box.high.y - box.low.y) / pitch + 1);
        if (sites > most_io_sites) file.fail(io_places_[k], fmt::format("more than {} I/O sites", most_io_sites));
    }
    return layout_;
}

std::string format_layout(const ChipLayout& layout) {
    std::string text;
    if (layout.room) text += fmt::format("room {}\n", format_box(*layout.room));
    if (layout.street != 0) text += fmt::format("street {}\n", layout.street);
    for (const Chip& chip : layout.chips)
        text += fmt::format("chip {} {}{}\n", chip.name, format_box(chip.box), chip.is_locked ? " locked" : "");
    for (const auto& [box, pitch] : layout.io)
        text += box.low == box.high ? fmt::format("io {} {}\n", box.low.x, box.low.y)
                                    : fmt::format("io {} {}\n", format_box(box), pitch);
    return text;
}

}  // namespace weft
