#include "io/specctra/session/moves.h"

#include <fmt/core.h>

#include <map>

#include "io/error.h"
#include "io/specctra/assembly/design_text.h"

namespace weft::pcb {
namespace specctra {
namespace {

std::string placement_section(const DesignText& file, const Dialect& dialect) {
    const double step = static_cast<double>(unit_length(dialect.unit).value()) / dialect.steps_per_unit;
    std::string parts;
    for (const PartList::Entry& part : file.list().parts)
        if (part.is_placed() && DesignText::was_moved(part))
            parts += fmt::format("    (component {}\n      (place {} {})\n    )\n", part.component->words[0].spelling,
                                 part.reference().spelling, format_place(read_place(part.shapes, *part.place), step));
    if (parts.empty()) return "";
    return fmt::format("  (placement\n    (resolution {} {})\n{}{}  )\n", dialect.unit, dialect.steps_per_unit,
                       file.list().turns_first ? "    (place_control (flip_style rotate_first))\n" : "", parts);
}

std::string was_is_section(const DesignText& file) {
    std::string pairs;
    for (const auto& [is, was] : file.origins())
        pairs += fmt::format("    (pins {} {})\n", file.spelling_of(was), file.spelling_of(is));
    return pairs.empty() ? "" : "  (was_is\n" + pairs + "  )\n";
}

/// A session tells swaps from the CAD tool's pins, and the design may have made them already.
PinMap swaps_in(const Source& session, const DesignText& file) {
    PinMap present;
    for (const auto& [is, was] : file.origins()) present[was] = is;
    PinMap names;
    for (const Node* pair : session.root().one("was_is").all("pins")) {
        const std::string was(session.word(*pair, 0, "former pin").text);
        const std::string is(session.word(*pair, 1, "new pin").text);
        for (const std::string& pin : {was, is})
            if (file.spelling_of(pin).empty()) session.fail(*pair, "unknown pin " + in_quotes(pin));
        if (const std::string& now = present.contains(was) ? present[was] : was; now != is) names[now] = is;
    }
    return names;
}

std::size_t move_parts(const std::vector<std::pair<const Node*, Place>>& moves, DesignText& file) {
    std::multimap<std::string_view, const PartList::Entry*> parts;
    for (const PartList::Entry& part : file.list().parts) parts.emplace(part.reference().text, &part);
    std::size_t moved = 0;
    for (const auto& [node, place] : moves) {
        const std::string_view reference = node->words[0].text;
        if (parts.count(reference) != 1) continue;
        const PartList::Entry& part = *parts.find(reference)->second;
        if (part.is_placed() && part.is_locked()) continue;
        file.move(part, place);
        ++moved;
    }
    return moved;
}

}  // namespace
}  // namespace specctra

std::string format_session_with_moves(std::string_view text, std::string_view file_name, const Design& design,
                                      const Wiring& added) {
    std::string session = format_session(design, added);
    if (!specctra::DesignText::may_have_notes(text)) return session;
    const specctra::DesignText file(text, file_name, design);
    return session.insert(session.find("\n  (routes\n") + 1,
                          specctra::placement_section(file, design.dialect) + specctra::was_is_section(file));
}

std::optional<std::string> follow_session(std::string_view text, std::string_view file_name, const Design& design,
                                          std::string_view session, std::string_view session_name,
                                          std::vector<std::string>& warnings) {
    specctra::Source source(session, session_name, "session", design.dialect.quote);
    const auto moves = moves_in(source, design);
    if (moves.empty() && !source.root().one("was_is").one("pins")) return std::nullopt;
    specctra::DesignText file(text, file_name, design);
    const std::size_t moved = specctra::move_parts(moves, file);
    const specctra::PinMap swaps = specctra::swaps_in(source, file);
    if (moved == 0 && swaps.empty()) return std::nullopt;
    file.rename_pins(swaps);
    file.drop_loose_wiring();
    warnings.push_back(
        fmt::format("{}: the design is taken as the session changes it (parts moved: {}, pins swapped: {})",
                    session_name, moved, swaps.size()));
    return file.changed();
}

}  // namespace weft::pcb
