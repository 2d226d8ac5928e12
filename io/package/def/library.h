#pragma once

#include "io/package/def/tokens.h"

namespace weft::package {

/// What LEF files define.
struct Library {
    struct CellPin {
        std::string name;
        std::vector<Shape> shapes{};
        bool abuts = false;
    };
    struct Cell {
        Vec size;
        Vec origin;
        bool is_bump = false;
        std::vector<CellPin> pins;
        std::vector<Shape> obstructions;
    };

    std::map<std::string, Cell, std::less<>> cells;
    std::map<std::string, std::vector<Shape>, std::less<>> vias;
    std::vector<ListedLayer> layers;  ///< those for routing, from the lowest
    Nanometres grid = 1;

    /// Throws InputError.
    void read(const TextFile& file);
};

/// A via that is made by a rule, as LEF and DEF both tell it.
class RuledVia {
public:
    /// Reads the values of this keyword, if it is one of its own.
    void read(std::string_view keyword, Tokens& tokens, double unit);
    /// Its metal, or none if it is no such via.
    std::vector<Shape> shapes() const;

private:
    std::map<std::string, std::vector<Nanometres>, std::less<>> values_;
    std::vector<std::string> layers_;
};

/// The copper of a straight piece of a path, which reaches `beyond` past each end.
Figure path_piece(Vec from, Vec to, Nanometres width, Nanometres beyond);

}  // namespace weft::package
