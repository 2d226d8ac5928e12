#pragma once

#include <cstdint>
#include <string>

namespace weft {

/// A row of like parts, each with an array of pins.
struct BoardRecipe {
    std::int32_t parts = 0;
    std::int32_t rows = 0;
    std::int32_t columns = 0;
    std::int32_t layers = 0;
    double power = 0;  ///< share of the pins that are supplies
    double buses = 0;  ///< share of a backplane's pins that join all slots
    std::uint64_t seed = 1;
};

// The same recipe gives the same bytes with any compiler.

/// A Specctra design: ball grids at 0.8 mm whose facing halves are joined. From four layers on, two are planes.
std::string generate_ball_grids(const BoardRecipe& recipe);
/// A Specctra design: slots with through pins at 2.54 mm, bussed or joined to a slot near by.
std::string generate_backplane(const BoardRecipe& recipe);
/// An AIF file: dies with bumps at 150 um and a bus to each neighbour, over balls at 0.8 mm.
std::string generate_package(const BoardRecipe& recipe);

}  // namespace weft
