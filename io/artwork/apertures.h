#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "model/artwork.h"

namespace weft::artwork {

/// An X2 attribute as a standard comment, which readers that predate X2 pass over without complaint.
inline std::string attribute(std::string_view text) { return "G04 #@! " + std::string(text) + "*\n"; }
inline std::string aperture_function(std::string_view value) {
    return attribute("TA.AperFunction," + std::string(value));
}

/// The apertures of one Gerber file. `function` is the value of the attribute .AperFunction, or empty.
class Apertures {
public:
    /// The number of a round aperture.
    int circle(Nanometres radius, std::string_view function);
    /// The number of an aperture that has just this shape round the origin; none if the shape is too intricate.
    std::optional<int> shaped(const Figure& shape, std::string_view function);

    std::string definitions() const { return macros_ + definitions_; }

private:
    int number_of(const std::string& form, std::string_view function);
    std::string macro_named(const std::string& body);

    std::map<std::pair<std::string, std::string_view>, int> numbers_;
    std::map<std::string, std::string> macro_names_;
    std::string macros_;
    std::string definitions_;
};

}  // namespace weft::artwork
