#include "engine/generate/floor_plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "io/validity.h"

namespace weft {
namespace {

/// Distance between I/O pins, and between their rings. It leaves three channels between two pins.
constexpr std::int32_t rim_pitch = 6;
/// The same where that is not room enough: every site.
constexpr std::int32_t dense_rim_pitch = 2;

std::int32_t even_below(std::int32_t length) { return length / 2 * 2; }

/// Marks `count` of a chip's sites, spread evenly by the plastic number's two-dimensional lattice.
std::vector<bool> spread_evenly(std::int32_t side, std::size_t count) {
    std::vector<std::uint32_t> sites(static_cast<std::size_t>(side) * side);
    std::iota(sites.begin(), sites.end(), 0);
    const auto rank = [side](std::uint32_t site) {
        return std::pair(site % side * 0xc13fa9a9U + site / side * 0x91e10da5U, site);
    };
    std::nth_element(sites.begin(), sites.begin() + static_cast<std::ptrdiff_t>(count), sites.end(),
                     [&](std::uint32_t a, std::uint32_t b) { return rank(a) < rank(b); });
    std::vector<bool> marked(sites.size());
    for (std::size_t k = 0; k < count; ++k) marked[sites[k]] = true;
    return marked;
}

}  // namespace

FloorPlan::FloorPlan(const GeneratorOptions& options) : size_(options.size), rim_(options.rim), chips_(options.chips) {
    chip_pitch_ = even_below((size_ - 2 * rim_) / chips_);
    if (chip_pitch_ < options.street)
        throw std::invalid_argument(
            fmt::format("{} chips a side do not fit: raise --size, or lower --chips, --rim or --street", chips_));
    const std::int32_t side = (chip_pitch_ - options.street) / options.pitch + 1;
    const auto sites_a_side = static_cast<std::size_t>(side) * chips_;
    if (sites_a_side * sites_a_side > most_pins)
        throw std::invalid_argument(
            fmt::format("the chips would have {} sites, past the limit of {}: raise --pitch or lower --size",
                        sites_a_side * sites_a_side, most_pins));
    span_ = (side - 1) * options.pitch;
    first_pin_ = even_below((size_ - (chips_ - 1) * chip_pitch_ - span_) / 2);

    const std::vector<bool> is_power = spread_evenly(side, std::llround(options.power * (side * side)));
    for (std::int32_t row = 0; row < side; ++row)
        for (std::int32_t step = 0; step < side; ++step) {
            const std::int32_t column = row % 2 == 0 ? step : side - 1 - step;
            (is_power[row * side + column] ? power_ : signals_)
                .push_back({column * options.pitch, row * options.pitch});
        }
}

Site FloorPlan::on_chip(std::int32_t chip, Site offset) const {
    return {first_pin_ + chip % chips_ * chip_pitch_ + offset.x, first_pin_ + chip / chips_ * chip_pitch_ + offset.y};
}

std::int32_t FloorPlan::chip_nearest(Site site) const {
    const auto line = [&](std::int32_t place) { return std::clamp((place - first_pin_) / chip_pitch_, 0, chips_ - 1); };
    return line(site.y) * chips_ + line(site.x);
}

std::vector<Site> FloorPlan::power_columns() const {
    std::vector<Site> columns;
    for (std::int32_t chip = 0; chip < chip_count(); ++chip)
        for (const Site offset : power_) columns.push_back(on_chip(chip, offset));
    return columns;
}

std::vector<Site> FloorPlan::rim_sites(std::size_t count) const {
    std::vector<Site> sites;
    for (const std::int32_t pitch : {rim_pitch, dense_rim_pitch}) {
        sites.clear();
        // The outermost ring keeps a channel between itself and the edge.
        for (std::int32_t low = 2; low + 2 <= rim_ && sites.size() < count; low += pitch) {
            const std::int32_t high = even_below(size_ - 1 - low);
            for (std::int32_t step = 0; low + step < high; step += pitch)
                sites.insert(sites.end(),
                             {{low + step, low}, {high, low + step}, {high - step, high}, {low, high - step}});
        }
        if (sites.size() >= count) return sites;
    }
    throw std::invalid_argument(
        fmt::format("the rim has room for {} I/O pins, not {}: raise --rim, or lower --io", sites.size(), count));
}

}  // namespace weft
