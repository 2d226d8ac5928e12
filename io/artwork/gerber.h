#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/artwork.h"

namespace weft::artwork {

/// Near the start of every Gerber and drill file that is written.
inline constexpr std::string_view generator_attribute = "TF.GenerationSoftware,Weft,weft";

/// Gerber X2, in millimetres with six decimals, seen from the top.
std::string format_copper(const Artwork& artwork, int layer);
std::string format_outline(const Artwork& artwork);
/// A mask, paste or legend. `function` is the value of the attribute .FileFunction.
std::string format_coat(const std::vector<Feature>& features, std::string_view function);

std::string copper_function(const Artwork& artwork, int layer);
inline constexpr std::string_view outline_function = "Profile,NP";
/// A mask's file shows where there is none.
inline std::string_view polarity_of(std::string_view function) {
    return function.starts_with("Soldermask") ? "Negative" : "Positive";
}

/// The dark shapes of a Gerber file, without their attributes. It knows the commands that are written here, and
/// throws InputError for any other that would change the image.
std::vector<Figure> parse_gerber(std::string_view text, std::string_view file_name);

}  // namespace weft::artwork
