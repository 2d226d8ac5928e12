#include "place/module/find_chips.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

namespace weft::placing {
namespace {

struct Band {
    std::int32_t first;
    std::int32_t last;
};

std::vector<Band> cut(const std::set<std::int32_t>& places, std::int32_t street) {
    std::vector<Band> bands;
    for (const std::int32_t place : places) {
        if (bands.empty() || place - bands.back().last >= street) bands.push_back({place, place});
        bands.back().last = place;
    }
    return bands;
}

/// The fewest bands of one width that gaps wider than the pins' pitch leave. One if there is no such gap.
std::vector<Band> like_bands(const std::set<std::int32_t>& places) {
    std::set<std::int32_t, std::greater<>> gaps;
    for (auto place = places.begin(); place != places.end() && std::next(place) != places.end(); ++place)
        gaps.insert(*std::next(place) - *place);
    if (gaps.size() <= 1) return cut(places, most_grid_points);
    gaps.erase(std::prev(gaps.end()));
    const auto width = [](Band band) { return band.last - band.first; };
    for (const std::int32_t street : gaps)
        if (auto bands = cut(places, street);
            std::ranges::all_of(bands, [&](Band band) { return width(band) == width(bands[0]); }))
            return bands;
    return {};
}

}  // namespace

std::vector<Chip> find_chips(const Module& module) {
    std::vector<Site> sites = module.fixed;
    for (const Pin& pin : module.pins)
        if (pin.kind == PinKind::top) sites.push_back(pin.site);
    std::set<std::int32_t> xs;
    std::set<std::int32_t> ys;
    for (const Site site : sites) {
        xs.insert(site.x);
        ys.insert(site.y);
    }
    const std::vector<Band> columns = like_bands(xs);
    const std::vector<Band> rows = like_bands(ys);
    if (columns.empty() || rows.empty()) return {};

    std::set<std::pair<const Band*, const Band*>> cells;
    for (const Site site : sites)
        cells.emplace(&*std::ranges::lower_bound(rows, site.y, {}, &Band::last),
                      &*std::ranges::lower_bound(columns, site.x, {}, &Band::last));
    // One even field of pins may be many chips whose streets are no wider than their pitch.
    if (cells.size() < 2) return {};
    std::vector<Chip> chips;
    chips.reserve(cells.size());
    for (const auto& [row, column] : cells)
        chips.push_back(
            {fmt::format("U{}", chips.size() + 1), {{column->first, row->first}, {column->last, row->last}}});
    return chips;
}

std::vector<IoField> find_io_sites(const Module& module) {
    std::vector<IoField> fields;
    for (const Pin& pin : module.pins)
        if (pin.kind == PinKind::through) fields.push_back({{pin.site, pin.site}});
    return fields;
}

}  // namespace weft::placing
