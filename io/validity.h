#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "model/module/module.h"

namespace weft {

/// The most pins, the most fixed sites and the longest net name of a module.
inline constexpr std::size_t most_pins = std::size_t{1} << 24U;
inline constexpr std::size_t most_fixed_sites = std::size_t{1} << 24U;
inline constexpr std::size_t most_name_bytes = 1024;

/// Something that a module declares, so that a reader can say where its file does.
struct ModulePart {
    enum class Kind : std::uint8_t { grid, pairs, fixed, net };

    Kind kind = Kind::grid;
    std::size_t index = 0;  ///< in `Module::fixed` or `Module::nets`
};

struct Flaw {
    ModulePart part;
    std::string cause;
    std::optional<ModulePart> earlier = std::nullopt;  ///< what it clashes with
};

/// The first reason why a module is not valid, if there is one. Every reader applies this, and the rest of the program
/// relies on it. It trusts nothing, not even that the nets' pins are in range. A fixed site may be listed twice.
std::optional<Flaw> find_flaw(const Module& module);

}  // namespace weft
