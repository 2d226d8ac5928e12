#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/kicad/netlist/netlist_parts.h"
#include "io/kicad/writing/writing.h"
#include "model/assembly/assembly.h"

namespace weft::pcb::kicad {

/// The contents of a pad's `net` for each of a netlist's nets.
using NetSpellings = std::vector<std::string>;

/// A .kicad_mod of KiCad 5 or later.
class Footprint {
public:
    /// Throws InputError.
    explicit Footprint(const std::filesystem::path& file);

    std::int64_t version() const { return version_; }
    std::size_t bytes() const { return text_.size(); }
    bool draws_outline() const;
    bool has_pad(std::string_view name) const;
    /// Round its courtyard and pads, or its drawings if it has no courtyard.
    Box box() const;

    /// As an item of a board of that version, which is no older than its own. It lies where its file has it.
    std::string item_for(const NetlistPart& part, const NetSpellings& nets, std::int64_t stamp, Uuids& ids) const;

private:
    const Node& node() const { return source_.root().children.back(); }
    void update_notation(const Node& item, std::int64_t stamp, Splices& splices) const;
    void renew(const Node& item, std::int64_t stamp, Uuids& ids, Splices& splices) const;
    std::string attributes(const NetlistPart& part, std::int64_t stamp) const;

    std::string name_;
    std::string text_;  ///< a board that holds only this footprint, on the lines that it has in its file
    Source source_;
    Design scratch_;
    Reading reading_;
    std::int64_t version_ = 0;
    placing::Part part_;
};

}  // namespace weft::pcb::kicad
