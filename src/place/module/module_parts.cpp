#include "place/module/module_parts.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "place/floor/boxes.h"

namespace weft::placing {
namespace {

/// Courtyards are this much short of half a street, so that chips exactly a street apart do not touch.
constexpr Nanometres slack = grid_step / 4;

Vec place_of(Site site) { return {site.x * grid_step, site.y * grid_step}; }
Site site_of(Vec at) {
    return {static_cast<std::int32_t>(at.x / grid_step), static_cast<std::int32_t>(at.y / grid_step)};
}

Figure rectangle(const SiteBox& box, Nanometres margin) {
    return filled_figure(Box{place_of(box.low), place_of(box.high)}.grown(margin));
}

SiteBox including(const SiteBox& box, Site site) {
    return {{std::min(box.low.x, site.x), std::min(box.low.y, site.y)},
            {std::max(box.high.x, site.x), std::max(box.high.y, site.y)}};
}

std::int32_t narrowest_street(const std::vector<Chip>& chips) {
    std::int32_t least = chips.size() > 1 ? most_grid_points : 2;
    for (std::size_t a = 0; a < chips.size(); ++a)
        for (std::size_t b = 0; b < a; ++b) least = std::min(least, gap_between(chips[a].box, chips[b].box));
    return least;
}

/// For each site, the chip that holds it, or else the number of chips.
std::vector<std::uint32_t> holders_of(const std::vector<Site>& sites, const std::vector<Chip>& chips) {
    std::vector<std::uint32_t> order(sites.size());
    std::iota(order.begin(), order.end(), 0);
    const auto x_of = [&](std::uint32_t k) { return sites[k].x; };
    std::ranges::sort(order, {}, x_of);
    std::vector<std::uint32_t> holders(sites.size(), chips.size());
    for (std::uint32_t chip = 0; chip < chips.size(); ++chip) {
        const SiteBox& box = chips[chip].box;
        for (auto k = std::ranges::lower_bound(order, box.low.x, {}, x_of); k != order.end() && x_of(*k) <= box.high.x;
             ++k)
            if (box.holds(sites[*k])) holders[*k] = chip;
    }
    return holders;
}

std::string name_of(Site site) { return std::to_string(site.x) + "," + std::to_string(site.y); }

}  // namespace

ModuleParts::ModuleParts(const LaidOutModule& design) : design_(design) {
    assembly_.grid = 2 * grid_step;
    assembly_.wire_layers = 0;
    const Module& module = design.module;
    for (std::uint32_t net = 0; net < module.nets.size(); ++net) {
        const NetRules& rules = module.rules.of(NetId{net});
        assembly_.nets.push_back(
            {module.nets[net].name, rules.most_length * grid_step, 2 * grid_step, !rules.chain.empty()});
    }
    add_chips();
    assembly_.parts.push_back({.name = "substrate", .hold = Hold::locked});
    add_pins();
    add_io_sites();
}

void ModuleParts::add_chips() {
    const ChipLayout& layout = design_.layout;
    street_ = layout.street != 0 ? layout.street : narrowest_street(layout.chips);
    room_ =
        layout.chips.empty() ? SiteBox{{}, {design_.module.width - 1, design_.module.height - 1}} : layout.chips[0].box;
    for (const Chip& chip : layout.chips) {
        room_ = including(including(room_, chip.box.low), chip.box.high);
        // On a site, so that a quarter turn keeps the pins on sites.
        const Site origin{(chip.box.low.x + chip.box.high.x) / 4 * 2, (chip.box.low.y + chip.box.high.y) / 4 * 2};
        Part part{.name = chip.name,
                  .pose = {place_of(origin)},
                  .hold = chip.is_locked ? Hold::locked : Hold::none,
                  .is_freed = true};
        const Figure outline = rectangle(chip.box, street_ * grid_step / 2 - slack).moved(Vec{} - part.pose.at);
        // A courtyard may overhang the area where room is short, but copper never does.
        part.shapes = {{Shape::Kind::courtyard, front, outline}, {Shape::Kind::copper, front, outline}};
        assembly_.parts.push_back(std::move(part));
    }
    room_ = layout.room.value_or(room_);
    assembly_.area = rectangle(room_, street_ * grid_step / 2);
}

/// Keeps chips off a site that stays. A courtyard reaches beyond its chip, so a pin in a street pins its neighbours.
void ModuleParts::bar(Site site) {
    if (!design_.layout.chips.empty() && room_.holds(site))
        assembly_.obstacles.push_back({Shape::Kind::courtyard, front, rectangle({site, site}, slack / 2)});
}

void ModuleParts::add_pins() {
    const Module& module = design_.module;
    const std::vector<Chip>& chips = design_.layout.chips;
    std::vector<Site> sites(module.pins.size());
    std::ranges::transform(module.pins, sites.begin(), &Pin::site);
    const std::vector<std::uint32_t> holders = holders_of(sites, chips);
    for (std::size_t k = 0; k < sites.size(); ++k) {
        Part& part = assembly_.parts[holders[k]];
        pins_.push_back({holders[k], static_cast<std::uint32_t>(part.pins.size())});
        part.pins.push_back({name_of(sites[k]), place_of(sites[k]) - part.pose.at, module.pins[k].net});
        if (holders[k] == chips.size()) bar(sites[k]);
        // A rules file names the pins of a chain by their sites.
        if (assembly_.nets[index(module.pins[k].net)].keeps_pins) part.hold = Hold::locked;
    }
    part_of_fixed_ = holders_of(module.fixed, chips);
    for (std::size_t k = 0; k < module.fixed.size(); ++k)
        if (part_of_fixed_[k] == chips.size()) bar(module.fixed[k]);
}

void ModuleParts::add_io_sites() {
    const Module& module = design_.module;
    std::set<Site> named;
    for (const auto& [box, pitch] : design_.layout.io)
        for (std::int32_t x = box.low.x; x <= box.high.x; x += pitch)
            for (std::int32_t y = box.low.y; y <= box.high.y; y += pitch) named.insert({x, y});
    for (const Site site : module.fixed) named.erase(site);

    const auto substrate = static_cast<std::uint32_t>(design_.layout.chips.size());
    PinPool pool;
    for (std::size_t k = 0; k < module.pins.size(); ++k) {
        const Pin& pin = module.pins[k];
        if (named.erase(pin.site) != 0 && pin.kind == PinKind::through && pins_[k].part == substrate)
            pool.push_back(pins_[k]);
    }
    if (pool.empty()) return;
    std::vector<Terminal>& pins = assembly_.parts[substrate].pins;
    const std::vector<Site> spare(named.begin(), named.end());
    const std::vector<std::uint32_t> holders = holders_of(spare, design_.layout.chips);
    for (std::size_t k = 0; k < spare.size(); ++k) {
        if (holders[k] != substrate) continue;
        pool.push_back({substrate, static_cast<std::uint32_t>(pins.size())});
        pins.push_back({name_of(spare[k]), place_of(spare[k])});
        bar(spare[k]);
    }
    assembly_.pools.push_back(std::move(pool));
}

LaidOutModule ModuleParts::design_of(const Assembly& placed) const {
    LaidOutModule result = design_;
    const auto moved = [&](std::uint32_t part, Site site) {
        return site_of(placed.parts[part].pose(place_of(site) - assembly_.parts[part].pose.at));
    };
    std::multimap<NetId, PinRef> gained;
    for (const PinPool& pool : assembly_.pools)
        for (const PinRef ref : pool)
            if (placed.pin(ref).net != assembly_.pin(ref).net) gained.emplace(placed.pin(ref).net, ref);
    for (std::size_t k = 0; k < pins_.size(); ++k) {
        Pin& pin = result.module.pins[k];
        const bool stays = placed.pin(pins_[k]).net == pin.net;
        pin.site = site_of(placed.place_of(stays ? pins_[k] : gained.extract(gained.lower_bound(pin.net)).mapped()));
    }
    for (std::size_t k = 0; k < part_of_fixed_.size(); ++k)
        result.module.fixed[k] = moved(part_of_fixed_[k], result.module.fixed[k]);
    for (std::uint32_t k = 0; k < result.layout.chips.size(); ++k) {
        SiteBox& box = result.layout.chips[k].box;
        const Site corner = moved(k, box.low);
        box = including({corner, corner}, moved(k, box.high));
    }
    // What was implied by the chips' places must hold for the next run too.
    if (result.layout.chips != design_.layout.chips) {
        result.layout.room = room_;
        result.layout.street = street_;
    }
    return result;
}

}  // namespace weft::placing
