#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/specctra/design/geometry.h"
#include "io/specctra/design/sections.h"

namespace weft::pcb::specctra {

struct ImagePin {
    Word name;
    std::uint32_t padstack;
    Placement in_image;
};

/// A kind of part, round its own origin.
struct Image {
    const Node* node;
    Shapes shapes;
    std::vector<ImagePin> pins;
    std::vector<Keepout> keepouts;
};

/// A design's parts as it writes them, in its order.
class PartList {
public:
    struct Entry {
        Shapes shapes;  ///< in the unit of `place`
        const Node* component;
        const Node* place;
        const Image* image;

        const Word& reference() const { return place->words[0]; }
        bool is_placed() const { return place->words.size() > 1; }
        bool is_locked() const;
    };

    PartList(const Shapes& file, const Names& padstacks);
    PartList(const PartList&) = delete;
    PartList& operator=(const PartList&) = delete;

    std::vector<Entry> parts;
    bool turns_first = false;  ///< whether a part on the back is turned before it is mirrored

private:
    /// For the front and the back. One that is given for only one side serves both.
    std::array<std::unordered_map<std::string_view, Image>, 2> images_;
};

}  // namespace weft::pcb::specctra
