#pragma once

#include "engine/verdict.h"
#include "io/picture/module_picture.h"

namespace weft::engine {

using BackEnd = std::string (*)(const picture::Picture&);

/// SVG or PNG, by the extension. Throws InputError.
BackEnd back_end_for(const std::filesystem::path& output);

struct DrawOptions {
    std::int32_t width = picture::PictureOptions{}.width;
    std::int32_t pair = 0;  ///< counted from 1; 0 for all
    bool congestion = false;
    bool bottleneck = false;
    std::string selection{};
    bool panels = false;              ///< one for each layer
    const Design* earlier = nullptr;  ///< show how the wires differ from this one's
};

/// The bytes of a picture of the design and what the checker has found. Throws InputError.
std::string draw(const Design& design, const Verdict& verdict, const DrawOptions& options, BackEnd render);

struct DrawRequest {
    std::string input;
    std::string routes;  ///< empty for the wires stored in the input
    std::string rules;   ///< likewise
    DrawOptions options;
};

/// The parts of `input`, and of `routes` as placed anew.
std::string draw_placement(const DrawRequest& request, BackEnd render, const Warn& warn);

}  // namespace weft::engine
