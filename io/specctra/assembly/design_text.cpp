#include "io/specctra/assembly/design_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/error.h"
#include "io/sexpr/syntax.h"

namespace weft::pcb::specctra {
namespace {

constexpr std::string_view moved_note = "weft_moved";
constexpr std::string_view is_note = "weft_pin_is";
constexpr std::string_view was_note = "weft_pin_was";

Names padstack_names(const Board& board) {
    Names names;
    for (std::size_t k = 0; k < board.padstacks.size(); ++k) names.emplace(board.padstacks[k].name, k);
    return names;
}

std::string decimal(double value, int decimals) {
    std::string digits = fmt::format("{:.{}f}", value, decimals);
    if (decimals > 0) digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.ends_with('.')) digits.pop_back();
    return digits == "-0" ? "0" : digits;
}

}  // namespace

std::string format_place(const Place& place, double unit) {
    constexpr int angle_decimals = 6;
    const int decimals = std::max(0, static_cast<int>(std::ceil(std::log10(unit))) + 1);  // tells nanometres apart
    return fmt::format("{} {} {} {}", decimal(static_cast<double>(place.at.x) / unit, decimals),
                       decimal(static_cast<double>(place.at.y) / unit, decimals), place.back ? "back" : "front",
                       decimal(place.degrees - 360 * std::floor(place.degrees / 360), angle_decimals));
}

DesignText::DesignText(std::string_view bytes, std::string_view name, const Design& design)
    : text_(narrowed(bytes, name).value_or(std::string(bytes))),
      source_(text_, name, "pcb", '"'),
      shapes_(Shapes(source_, design.board.layers, static_cast<double>(unit_length(design.dialect.unit).value()))
                  .within(source_.root())),
      list_(shapes_, padstack_names(design.board)) {
    for (const PartList::Entry& part : list_.parts) {
        const Word& reference = part.reference();
        for (const ImagePin& pin : part.image->pins)
            pins_.try_emplace(fmt::format("{}-{}", reference.text, pin.name.text),
                              KnownPin{part.place, fmt::format("{}-{}", reference.spelling, pin.name.spelling)});
    }
    const auto pin_in = [&](const Node& property, std::string_view note) {
        const std::string_view pin = source_.word(property.one(note), 0, "pin").text;
        if (!pins_.contains(pin)) source_.fail(property, "unknown pin " + in_quotes(pin));
        return std::string(pin);
    };
    for (const PartList::Entry& part : list_.parts)
        for (const Node* property : part.place->all("property"))
            if (property->one(is_note) && property->one(was_note))
                origins_[pin_in(*property, is_note)] = pin_in(*property, was_note);
}

bool DesignText::may_have_notes(std::string_view bytes) {
    return bytes.find("weft_") != std::string_view::npos || bytes.find('\0') != std::string_view::npos;
}

bool DesignText::was_moved(const PartList::Entry& part) {
    return std::ranges::any_of(part.place->all("property"),
                               [](const Node* property) { return static_cast<bool>(property->one(moved_note)); });
}

std::string_view DesignText::spelling_of(std::string_view pin) const {
    const auto found = pins_.find(pin);
    return found == pins_.end() ? std::string_view() : found->second.spelling;
}

/// A node knows only where it ends, and where its words are.
std::size_t DesignText::start_of(const Node& node) const {
    std::size_t first = node.words.empty() ? node.end : offset_of(node.words[0]);
    if (!node.children.empty()) first = std::min(first, start_of(node.children[0]));
    return text_.rfind('(', first - 1);
}

void DesignText::replace(const Word& word, std::string text) {
    changes_[{offset_of(word), offset_of(word) + word.spelling.size()}] = std::move(text);
}

void DesignText::erase(const Node& node) {
    std::size_t start = text_.find_last_not_of(" \t", start_of(node) - 1) + 1;
    // Its line goes too, unless more follows on it, which might then join a comment.
    if (text_[node.end + 1] == '\r' || text_[node.end + 1] == '\n') {
        if (text_[start - 1] == '\n') --start;
        if (text_[start - 1] == '\r') --start;
    }
    changes_[{start, node.end + 1}];
}

void DesignText::append(const Node& node, const std::string& text) { changes_[{node.end, node.end}] += text; }

void DesignText::move(const PartList::Entry& part, const Place& place) {
    constexpr std::size_t last_word = 4;
    const std::vector<Word>& words = part.place->words;
    const Word& last = words[part.is_placed() ? last_word : 0];
    changes_[{offset_of(words[0]), offset_of(last) + last.spelling.size()}] =
        fmt::format("{} {}", words[0].spelling, format_place(place, part.shapes.unit()));
    if (!was_moved(part)) append(*part.place, fmt::format(" (property ({} yes))", moved_note));
}

void DesignText::rename_in(const Node& node, const PinMap& names) {
    if (node.is("pins", "order", "fromto", "source", "load", "terminator", "expose", "noexpose"))
        for (const Word& word : node.words)
            if (const auto found = names.find(word.text); found != names.end())
                replace(word, std::string(spelling_of(found->second)));
    for (const Node& child : node.children) rename_in(child, names);
}

void DesignText::rename_pins(const PinMap& names) {
    if (names.empty()) return;
    for (const Node* network : root().all("network")) rename_in(*network, names);

    PinMap origins = origins_;
    for (const auto& [was, is] : names) origins.erase(was);
    for (const auto& [was, is] : names) origins[is] = origins_.contains(was) ? origins_.at(was) : was;
    std::erase_if(origins, [](const auto& entry) { return entry.first == entry.second; });
    for (const PartList::Entry& part : list_.parts)
        for (const Node* property : part.place->all("property"))
            if (property->one(is_note)) erase(*property);
    for (const auto& [is, was] : origins)
        append(*pins_.at(is).place,
               fmt::format(" (property ({1} {0}{2}{0}) ({3} {0}{4}{0}))", source_.quote(), is_note, is, was_note, was));
}

void DesignText::drop_loose_wiring() {
    for (const Node* wiring : root().all("wiring"))
        for (const Node& item : wiring->children) {
            const std::string type = item.setting("type");
            if (type != "fix" && type != "protect" && (item.is("via") || (item.is("wire") && is_track(shapes_, item))))
                erase(item);
        }
}

void DesignText::add_wiring(const Wiring& wiring, const Design& design) {
    const std::vector<const Node*> sections = root().all("wiring");
    const double unit = (sections.empty() ? shapes_ : shapes_.within(*sections.back())).unit();
    const auto number = [&](Nanometres length) { return fmt::format("{:.12g}", static_cast<double>(length) / unit); };
    const auto spelt = [&](const auto& spellings, const std::string& name) {
        const auto found = spellings.find(name);
        return found != spellings.end() ? found->second : source_.quote() + name + source_.quote();
    };
    const auto ending = [&](NetId net, Lock lock) {
        return (net == no_net
                    ? ""
                    : " (net " + spelt(design.dialect.net_spellings, design.board.nets[index(net)].name) + ")") +
               (lock == Lock::none ? " (type route))\n" : " (type protect))\n");
    };
    std::string text = "\n";
    for (const Track& track : wiring.tracks) {
        text += fmt::format("    (wire (path {} {}",
                            spelt(design.dialect.layer_spellings, design.board.layers[track.layer].name),
                            number(track.width));
        for (const Vec at : track.points) text += fmt::format("  {} {}", number(at.x), number(at.y));
        text += ")" + ending(track.net, track.lock);
    }
    for (const Via& via : wiring.vias)
        text += fmt::format("    (via {} {} {}{}",
                            spelt(design.dialect.padstack_spellings, design.board.padstacks[via.padstack].name),
                            number(via.at.x), number(via.at.y), ending(via.net, via.lock));
    sections.empty() ? append(root(), "  (wiring" + text + "  )\n") : append(*sections.back(), text + "  ");
}

std::string DesignText::changed() const {
    std::string text;
    std::size_t copied = 0;
    for (const auto& [range, replacement] : changes_) {
        text.append(text_, copied, range.first - copied).append(replacement);
        copied = range.second;
    }
    return text.append(text_, copied);
}

}  // namespace weft::pcb::specctra
