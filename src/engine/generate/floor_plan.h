#pragma once

#include <cstdint>
#include <vector>

#include "engine/generate/generate.h"

namespace weft {

/// Where a generated module has room for pins. All chips are alike; they are numbered row by row.
class FloorPlan {
public:
    /// Throws std::invalid_argument if the chips do not fit.
    explicit FloorPlan(const GeneratorOptions& options);

    std::int32_t chip_count() const { return chips_ * chips_; }
    std::int32_t signals_per_chip() const { return static_cast<std::int32_t>(signals_.size()); }
    /// Signal sites with neighbouring numbers lie side by side.
    Site signal_site(std::int32_t chip, std::int32_t signal) const { return on_chip(chip, signals_[signal]); }
    std::int32_t chip_nearest(Site site) const;

    SiteBox box_of(std::int32_t chip) const { return {on_chip(chip, {}), on_chip(chip, {span_, span_})}; }

    std::vector<Site> power_columns() const;
    /// At least `count` sites, in whole rings from the edge inwards. Throws std::invalid_argument if there are fewer.
    std::vector<Site> rim_sites(std::size_t count) const;

private:
    Site on_chip(std::int32_t chip, Site offset) const;

    std::int32_t size_;
    std::int32_t rim_;
    std::int32_t chips_;
    std::int32_t chip_pitch_ = 0;
    std::int32_t span_ = 0;       ///< from a chip's first site to its last, along x or y
    std::int32_t first_pin_ = 0;  ///< x and y of the first chip's first site
    std::vector<Site> signals_;   ///< from a chip's first site
    std::vector<Site> power_;
};

}  // namespace weft
