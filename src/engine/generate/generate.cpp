#include "engine/generate/generate.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "engine/generate/floor_plan.h"
#include "io/validity.h"
#include "kernels/random.h"

namespace weft {
namespace {

constexpr std::array<std::int32_t, 4> bus_widths{4, 8, 8, 16};
/// Drawn from with equal chances, so that large nets are the rarest.
constexpr std::array<std::int32_t, 8> branched_pin_counts{3, 3, 3, 3, 4, 4, 5, 6};

template <class Number>
void require_within(const char* option, Number value, double least, double most) {
    if (!(value >= least && value <= most))
        throw std::invalid_argument(fmt::format("{} must be from {} to {}, not {}", option, least, most, value));
}

void require_sensible(const GeneratorOptions& options) {
    require_within("--size", options.size, 2, most_grid_points);
    require_within("--rim", options.rim, 0, most_grid_points);
    require_within("--chips", options.chips, 1, most_grid_points);
    require_within("--street", options.street, 2, most_grid_points);
    require_within("--pitch", options.pitch, 2, most_grid_points);
    require_within("--nets", options.nets, 0, most_pins / 2.0);
    require_within("--power", options.power, 0, 1);
    require_within("--io", options.io, 0, 1);
    require_within("--buses", options.buses, 0, 1);
    require_within("--branched", options.branched, 0, 1);
    require_within("--reach", options.reach, 0, most_grid_points);
    if (options.pitch % 2 != 0 || options.street % 2 != 0)
        throw std::invalid_argument("--pitch and --street must be even, because pins stand on even coordinates");
}

std::int32_t share_of(std::int32_t count, double share) {
    return static_cast<std::int32_t>(std::lround(share * count));
}

/// Numbers from 0 that are handed out once each. A taken number points towards the next free one.
class FreeNumbers {
public:
    explicit FreeNumbers(std::int32_t count) : next_(count + 1) { std::iota(next_.begin(), next_.end(), 0); }

    /// The first free number from `number` on, or the count if there is none.
    std::int32_t first_from(std::int32_t number) {
        while (next_[number] != number) number = next_[number] = next_[next_[number]];
        return number;
    }
    void take(std::int32_t number) { next_[number] = number + 1; }

private:
    std::vector<std::int32_t> next_;
};

/// A place from which a chip's signal sites are taken one after another.
struct Cursor {
    std::int32_t chip;
    std::int32_t signal;
};

class Generator {
public:
    explicit Generator(const GeneratorOptions& options)
        : options_(options),
          plan_(options),
          random_(options.seed),
          free_(plan_.chip_count() * plan_.signals_per_chip()) {}

    Module run() && {
        const std::int32_t io_nets = share_of(options_.nets, options_.io);
        const std::int32_t bus_nets = share_of(options_.nets - io_nets, options_.buses);
        std::vector<std::int32_t> pin_counts(options_.nets - io_nets - bus_nets, 2);
        std::generate_n(pin_counts.begin(), share_of(static_cast<std::int32_t>(pin_counts.size()), options_.branched),
                        [&] { return one_of(branched_pin_counts); });
        require_room(std::accumulate(pin_counts.begin(), pin_counts.end(), io_nets + 2 * bus_nets), io_nets);

        module_.width = module_.height = options_.size;
        module_.fixed = plan_.power_columns();
        add_buses(bus_nets);  // first, while there are rows of free sites
        add_io_nets(io_nets);
        for (std::size_t k = 0; k < pin_counts.size(); ++k) add_scattered_net(k, pin_counts[k]);
        return std::move(module_);
    }

private:
    void require_room(std::int32_t chip_pins, std::int32_t io_pins) const {
        const std::int32_t room = plan_.chip_count() * plan_.signals_per_chip();
        if (chip_pins > room)
            throw std::invalid_argument(
                fmt::format("the nets need {} chip pins, and the chips have {}: lower --nets, --power or --pitch, or "
                            "raise --size",
                            chip_pins, room));
        if (static_cast<std::size_t>(chip_pins) + io_pins > most_pins)
            throw std::invalid_argument(fmt::format("a module has at most {} pins: lower --nets", most_pins));
    }

    std::int32_t below(std::int32_t bound) { return static_cast<std::int32_t>(random_.below(bound)); }

    template <std::size_t Count>
    std::int32_t one_of(const std::array<std::int32_t, Count>& choices) {
        return choices[below(Count)];
    }

    /// A chip some steps away. A step that would leave the array goes the other way.
    std::int32_t chip_near(std::int32_t chip) {
        constexpr std::int32_t fraction = 1024;  // the arithmetic is in whole numbers, which every compiler agrees on
        const std::int32_t reach = share_of(fraction, options_.reach);
        const std::int32_t length = reach / 2 + below(reach + 1);
        const std::int32_t steps = (length + below(fraction)) / fraction;
        const std::int32_t across = below(steps + 1);
        const std::int32_t side = options_.chips;
        const auto moved = [&](std::int32_t place, std::int32_t by) {
            if (below(2) == 0) by = -by;
            return std::clamp(place + by >= 0 && place + by < side ? place + by : place - by, 0, side - 1);
        };
        const std::int32_t column = moved(chip % side, across);
        return moved(chip / side, steps - across) * side + column;
    }

    Cursor somewhere_on(std::int32_t chip) { return {chip, below(plan_.signals_per_chip())}; }

    /// The next free site of the cursor's chip, or of a later chip if that one is full.
    Pin take_pin(Cursor& cursor) {
        const std::int32_t per_chip = plan_.signals_per_chip();
        std::int32_t site = free_.first_from(cursor.chip * per_chip + cursor.signal);
        if (site / per_chip != cursor.chip) site = free_.first_from(cursor.chip * per_chip);
        if (site / per_chip == plan_.chip_count()) site = free_.first_from(0);
        free_.take(site);
        cursor = {site / per_chip, site % per_chip};
        return {plan_.signal_site(cursor.chip, cursor.signal)};
    }

    void add_buses(std::int32_t nets) {
        for (std::int32_t bus = 0; nets > 0; ++bus) {
            const std::int32_t width = std::min(nets, one_of(bus_widths));
            Cursor source = somewhere_on(below(plan_.chip_count()));
            Cursor target = somewhere_on(chip_near(source.chip));
            for (std::int32_t bit = 0; bit < width; ++bit)
                module_.add_net(fmt::format("bus{}[{}]", bus, bit), std::array{take_pin(source), take_pin(target)});
            nets -= width;
        }
    }

    void add_io_nets(std::int32_t nets) {
        std::vector<Site> sites = plan_.rim_sites(nets);
        random_.shuffle(sites);
        for (std::int32_t k = 0; k < nets; ++k) {
            Cursor cursor = somewhere_on(plan_.chip_nearest(sites[k]));
            module_.add_net(fmt::format("io{}", k), std::array{Pin{sites[k], PinKind::through}, take_pin(cursor)});
        }
    }

    void add_scattered_net(std::size_t number, std::int32_t pin_count) {
        const std::int32_t home = below(plan_.chip_count());
        std::vector<Pin> pins;
        for (std::int32_t k = 0; k < pin_count; ++k) {
            Cursor cursor = somewhere_on(k == 0 ? home : chip_near(home));
            pins.push_back(take_pin(cursor));
        }
        module_.add_net(fmt::format("n{}", number), pins);
    }

    const GeneratorOptions& options_;
    FloorPlan plan_;
    Random random_;
    FreeNumbers free_;
    Module module_;
};

}  // namespace

Module generate_module(const GeneratorOptions& options) {
    require_sensible(options);
    return Generator(options).run();
}

ChipLayout generate_layout(const GeneratorOptions& options) {
    require_sensible(options);
    const FloorPlan plan(options);
    ChipLayout layout;
    layout.street = options.street;
    for (std::int32_t chip = 0; chip < plan.chip_count(); ++chip)
        layout.chips.push_back({fmt::format("U{}", chip + 1), plan.box_of(chip)});
    for (const Site site : plan.rim_sites(share_of(options.nets, options.io))) layout.io.push_back({{site, site}});
    return layout;
}

}  // namespace weft
