#pragma once

#include <string>
#include <vector>

#include "io/mcm/mcm.h"
#include "kernels/random.h"
#include "model/module/module.h"

namespace weft {

inline Module module_from(const std::string& lines) { return parse_module("mcm 1\n" + lines, "test.mcm"); }

/// Pins and fixed columns strewn over a grid; the shares are percentages of its sites.
inline Module strewn_module(std::uint64_t seed, int width, int height, int pin_share, int fixed_share) {
    Random random(seed);
    Module module;
    module.width = width;
    module.height = height;
    std::vector<Site> sites;
    for (int x = 0; x < width; x += 2)
        for (int y = 0; y < height; y += 2) sites.push_back({x, y});
    random.shuffle(sites);
    const std::size_t pins = sites.size() * pin_share / 100;
    module.fixed.assign(sites.end() - sites.size() * fixed_share / 100, sites.end());
    for (std::size_t next = 0; next < pins;) {
        std::vector<Pin> members;
        for (int size = random.below(4) == 0 ? 1 + random.below(9) : 2; size > 0 && next < pins; --size)
            members.push_back({sites[next++], random.below(5) == 0 ? PinKind::through : PinKind::top});
        module.add_net("n" + std::to_string(next), members);
    }
    return module;
}

/// Makes every site a fixed column that has no pin and is not in `spared`.
inline Module walled_up(Module module, const std::vector<Site>& spared = {}) {
    for (int x = 0; x < module.width; x += 2) {
        for (int y = 0; y < module.height; y += 2) {
            bool kept = false;
            for (const Pin& pin : module.pins) kept |= pin.site == Site{x, y};
            for (const Site site : spared) kept |= site == Site{x, y};
            if (!kept) module.fixed.push_back({x, y});
        }
    }
    return module;
}

}  // namespace weft
