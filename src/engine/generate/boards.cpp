#include "engine/generate/boards.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <vector>

#include "kernels/random.h"

namespace weft {
namespace {

// Lengths are micrometres.
constexpr std::int64_t ball_pitch = 800;
constexpr std::int64_t slot_pin_pitch = 2540;
constexpr std::int64_t bump_pitch = 150;
/// Of a backplane's pins, those that lead to one other slot.
constexpr double scattered_share = 0.15;
/// Of a die, the columns on each side that carry a bus, and the rows that lead to balls.
constexpr int most_bus_columns = 6;
constexpr int io_rows = 2;

/// The net of each pin, by part, row and column.
class PinNets {
public:
    explicit PinNets(const BoardRecipe& recipe)
        : recipe_(recipe), nets_(static_cast<std::size_t>(recipe.parts) * recipe.rows * recipe.columns) {}

    std::string& at(int part, int pin) { return nets_[static_cast<std::size_t>(part) * pins() + pin]; }
    int pins() const { return recipe_.rows * recipe_.columns; }

    void scatter_supplies(Random& random) {
        const auto per_mille = static_cast<std::uint32_t>(std::lround(1000 * recipe_.power));
        for (std::string& net : nets_)
            if (random.below(1000) < per_mille) net = random.below(2) == 0 ? "VDD" : "VSS";
    }

    /// Joins the free pins of the facing columns of each two neighbours, row by row but for swaps within `jumble` pins.
    void join_neighbours(int columns, std::uint32_t jumble, Random& random) {
        for (int part = 0; part + 1 < recipe_.parts; ++part) {
            const std::vector<int> ours = free_pins(part, recipe_.columns - columns, columns);
            std::vector<int> theirs = free_pins(part + 1, 0, columns);
            for (std::size_t k = 0; k + jumble < theirs.size(); ++k)
                std::swap(theirs[k], theirs[k + random.below(jumble)]);
            for (std::size_t k = 0; k < std::min(ours.size(), theirs.size()); ++k)
                at(part, ours[k]) = at(part + 1, theirs[k]) = fmt::format("D{}_{}", part + 1, k);
        }
    }

    std::vector<int> free_pins(int part, int first_column, int columns) {
        std::vector<int> found;
        for (int pin = 0; pin < pins(); ++pin)
            if (const int column = pin % recipe_.columns - first_column;
                column >= 0 && column < columns && at(part, pin).empty())
                found.push_back(pin);
        return found;
    }

private:
    BoardRecipe recipe_;
    std::vector<std::string> nets_;
};

struct BoardSizes {
    std::int64_t pitch;
    std::int64_t between_parts;
    const char* land;
    int via;
    int line;
};

std::string as_specctra(const BoardRecipe& recipe, PinNets& nets, const BoardSizes& sizes, bool has_planes) {
    const std::int64_t stride = (recipe.columns - 1) * sizes.pitch + sizes.between_parts;
    const std::int64_t margin = sizes.between_parts / 2;
    const std::string corners = fmt::format("{0} {0} {1} {2}", -margin, recipe.parts * stride - margin,
                                            (recipe.rows - 1) * sizes.pitch + margin);
    std::map<std::string, std::string> pins_by_net;
    for (int part = 0; part < recipe.parts; ++part)
        for (int pin = 0; pin < nets.pins(); ++pin)
            if (const std::string& net = nets.at(part, pin); !net.empty())
                pins_by_net[net] += fmt::format(" U{}-{}", part + 1, pin + 1);

    std::string text = "(pcb generated (resolution um 10) (unit um)\n(structure\n";
    std::string planes;
    for (int layer = 1; layer <= recipe.layers; ++layer) {
        const char* const supply = !has_planes ? "" : layer == 2 ? "VSS" : layer == recipe.layers - 1 ? "VDD" : "";
        const bool is_plane = pins_by_net.contains(supply);
        text += fmt::format("(layer L{} (type {}))\n", layer, is_plane ? "power" : "signal");
        if (is_plane) planes += fmt::format("(plane {} (rect L{} {}))\n", supply, layer, corners);
    }
    text += fmt::format("(boundary (rect pcb {0}))\n{1}(via via) (rule (width {2}) (clearance {2})))\n", corners,
                        planes, sizes.line);
    text += "(placement (component part\n";
    for (int part = 0; part < recipe.parts; ++part)
        text += fmt::format("(place U{} {} 0 front 0 (lock_type position))\n", part + 1, part * stride);
    text += "))\n(library (image part\n";
    for (int pin = 0; pin < nets.pins(); ++pin)
        text += fmt::format("(pin land {} {} {})\n", pin + 1, pin % recipe.columns * sizes.pitch,
                            pin / recipe.columns * sizes.pitch);
    text += fmt::format(")\n(padstack land (shape (circle {}))) (padstack via (shape (circle signal {}))))\n(network\n",
                        sizes.land, sizes.via);
    for (const auto& [net, pins] : pins_by_net) text += fmt::format("(net {} (pins{}))\n", net, pins);
    return text + "))\n";
}

}  // namespace

std::string generate_ball_grids(const BoardRecipe& recipe) {
    Random random(recipe.seed);
    PinNets nets(recipe);
    nets.scatter_supplies(random);
    nets.join_neighbours(recipe.columns / 2, 4, random);
    return as_specctra(recipe, nets, {ball_pitch, 12'000, "L1 400", 400, 100}, recipe.layers >= 4);
}

std::string generate_backplane(const BoardRecipe& recipe) {
    Random random(recipe.seed);
    PinNets nets(recipe);
    std::vector<int> pins(nets.pins());
    std::iota(pins.begin(), pins.end(), 0);
    random.shuffle(pins);
    for (int k = 0; k < std::lround(recipe.buses * nets.pins()); ++k)
        for (int slot = 0; slot < recipe.parts; ++slot) nets.at(slot, pins[k]) = fmt::format("BUS{}", k);
    std::vector<std::vector<int>> free;
    for (int slot = 0; slot < recipe.parts; ++slot)
        random.shuffle(free.emplace_back(nets.free_pins(slot, 0, recipe.columns)));
    for (int k = 0; k < std::lround(scattered_share * nets.pins() * recipe.parts / 2); ++k) {
        const auto first = static_cast<int>(random.below(recipe.parts - 1));
        const int second = std::min(recipe.parts - 1, first + 1 + static_cast<int>(random.below(3)));
        if (free[first].empty() || free[second].empty()) continue;
        for (const int slot : {first, second}) {
            nets.at(slot, free[slot].back()) = fmt::format("N{}", k);
            free[slot].pop_back();
        }
    }
    return as_specctra(recipe, nets, {slot_pin_pitch, 7 * slot_pin_pitch, "signal 1400", 700, 150}, false);
}

std::string generate_package(const BoardRecipe& recipe) {
    Random random(recipe.seed);
    PinNets nets(recipe);
    nets.scatter_supplies(random);
    nets.join_neighbours(std::min(recipe.columns / 3, most_bus_columns), 1, random);
    // Below each die lie so many columns of balls: some rows for the supplies, and on either side some for its edge.
    const std::int64_t columns = recipe.columns * bump_pitch / ball_pitch + 3;
    const std::int64_t middle_rows = recipe.rows * bump_pitch / ball_pitch + 1;
    const std::int64_t edge_rows = (std::int64_t{io_rows} * recipe.columns + columns - 1) / columns;
    const std::int64_t rows = middle_rows + 2 * edge_rows;
    std::string dies;
    std::string sections;
    std::string netlist;
    for (int die = 0; die < recipe.parts; ++die) {
        const std::int64_t centre = die * columns * ball_pitch;
        dies += fmt::format("{}U{}", die == 0 ? "" : ",", die + 1);
        sections += fmt::format("[MCM_DIE_U{}]\nWIDTH={}\nHEIGHT={}\nCENTER={} 0\n", die + 1,
                                recipe.columns * bump_pitch, recipe.rows * bump_pitch, centre);
        std::vector<std::string> balls(columns * rows);
        for (std::int64_t k = 0; k < middle_rows * columns; ++k)
            balls[edge_rows * columns + k] = (k / columns + k % columns) % 2 == 0 ? "VSS" : "VDD";
        std::array<std::int64_t, 2> taken{};
        for (int column = 0; column < recipe.columns; ++column)
            for (int row = 0; row < recipe.rows; ++row) {
                const int pin = row * recipe.columns + column;
                std::string& net = nets.at(die, pin);
                if (net.empty() && (row < io_rows || row >= recipe.rows - io_rows)) {
                    const std::int64_t k = taken[row < io_rows ? 0 : 1]++;
                    const std::int64_t ball_row = row < io_rows ? k % edge_rows : rows - 1 - k % edge_rows;
                    balls[ball_row * columns + k / edge_rows] = net = fmt::format("IO{}_{}", die + 1, pin + 1);
                }
                netlist += fmt::format("{} U{}.{} BUMP {} {}\n", net.empty() ? "NC" : net, die + 1, pin + 1,
                                       centre + (2 * column + 1 - recipe.columns) * bump_pitch / 2,
                                       (2 * row + 1 - recipe.rows) * bump_pitch / 2);
            }
        for (std::int64_t k = 0; k < columns * rows; ++k)
            netlist += fmt::format("{} - - - - R{}C{} BALL {} {}\n", balls[k].empty() ? "NC" : balls[k],
                                   k / columns + 1, die * columns + k % columns + 1,
                                   centre + (2 * (k % columns) + 1 - columns) * ball_pitch / 2,
                                   (2 * (k / columns) + 1 - rows) * ball_pitch / 2);
    }
    return fmt::format(
        "[DATABASE]\nTYPE=AIF\nVERSION=2.0\nUNITS=UM\nMCM=TRUE\n[MCM_DIE]\nDIE={}\n{}[BGA]\nWIDTH={}\nHEIGHT={}\n"
        "[PADS]\nBUMP=CIRCLE 80\nBALL=CIRCLE 400\n[NETLIST]\n{}",
        dies, sections, (recipe.parts * columns + 1) * ball_pitch, (rows + 1) * ball_pitch, netlist);
}

}  // namespace weft
