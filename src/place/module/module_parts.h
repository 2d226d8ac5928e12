#pragma once

#include <cstdint>
#include <vector>

#include "model/assembly/assembly.h"
#include "model/module/chip_layout.h"

namespace weft::placing {

/// What one step of a module's grid is to the placer.
inline constexpr Nanometres grid_step = 100'000;

/// A module as parts: its chips in order, then one locked part with all other pins and the free I/O sites.
class ModuleParts {
public:
    /// The design must outlive this.
    explicit ModuleParts(const LaidOutModule& design);

    const Assembly& assembly() const { return assembly_; }
    /// The module with the poses and pins of `placed`, which began as `assembly()`. Its nets keep their order.
    LaidOutModule design_of(const Assembly& placed) const;

private:
    void add_chips();
    void add_pins();
    void add_io_sites();
    void bar(Site site);

    const LaidOutModule& design_;
    Assembly assembly_;
    SiteBox room_;
    std::int32_t street_ = 0;
    std::vector<PinRef> pins_;                  ///< for each of the module's
    std::vector<std::uint32_t> part_of_fixed_;  ///< for each fixed site
};

}  // namespace weft::placing
