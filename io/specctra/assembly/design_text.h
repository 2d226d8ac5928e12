#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "io/specctra/design/part_list.h"

namespace weft::pcb::specctra {

/// Pins by their references without quotes, such as "U1-7".
using PinMap = std::map<std::string, std::string, std::less<>>;

/// The text of a design that has been read, and changes to it that leave all other bytes alone.
///
/// What has changed since the CAD tool wrote the design is noted in the parts' `property` lists, as every session that
/// is made from it must tell the tool.
class DesignText {
public:
    DesignText(std::string_view bytes, std::string_view name, const Design& design);

    const Node& root() const { return source_.root(); }
    const Shapes& shapes() const { return shapes_; }
    const PartList& list() const { return list_; }

    /// Whether the bytes could hold any such note. It is far quicker than reading them.
    static bool may_have_notes(std::string_view bytes);
    static bool was_moved(const PartList::Entry& part);
    /// For each pin whose net the CAD tool has on another pin, that other one.
    const PinMap& origins() const { return origins_; }
    /// As a `pins` list has it; empty if there is no such pin.
    std::string_view spelling_of(std::string_view pin) const;

    void move(const PartList::Entry& part, const Place& place);
    /// Puts each value in the place of its key, in all nets at once. At most once.
    void rename_pins(const PinMap& names);
    /// Tracks and vias that are neither of type `fix` nor `protect`.
    void drop_loose_wiring();
    /// At the end of the last section of wiring, or in a new one. `design` spells the names.
    void add_wiring(const Wiring& wiring, const Design& design);

    /// Wide encodings have become UTF-8.
    std::string changed() const;

private:
    struct KnownPin {
        const Node* place;
        std::string spelling;
    };

    std::size_t offset_of(const Word& word) const { return word.spelling.data() - text_.data(); }
    std::size_t start_of(const Node& node) const;
    void replace(const Word& word, std::string text);
    void erase(const Node& node);
    void append(const Node& node, const std::string& text);
    void rename_in(const Node& node, const PinMap& names);

    std::string text_;
    Source source_;
    Shapes shapes_;
    PartList list_;
    std::map<std::string, KnownPin, std::less<>> pins_;
    PinMap origins_;
    /// By the offsets at which each starts and ends.
    std::map<std::pair<std::size_t, std::size_t>, std::string> changes_;
};

/// "X Y SIDE ANGLE", where `unit` is in nanometres.
std::string format_place(const Place& place, double unit);

}  // namespace weft::pcb::specctra
