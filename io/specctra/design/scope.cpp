#include "io/specctra/design/scope.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "io/error.h"

namespace weft::pcb::specctra {
namespace {

// As the format has them.
constexpr int usual_priority = 10;
constexpr int highest_priority = 255;

void raise(std::array<Nanometres, 4>& rooms, const std::array<Nanometres, 4>& least) {
    for (std::size_t k = 0; k < rooms.size(); ++k) rooms[k] = std::max(rooms[k], least[k]);
}

}  // namespace

void warn_not_honoured(Source& source, const Node& rule) {
    source.warn(rule, fmt::format("the rule {} is not honoured", in_quotes(rule.tag)));
}

Nanometres stricter_length(Nanometres a, Nanometres b) { return a == 0 || b == 0 ? a + b : std::min(a, b); }

void Sizes::override_with(const Sizes& inner) {
    if (inner.width > 0) width = inner.width;
    clearances.override_with(inner.clearances);
}

Sizes read_sizes(const Shapes& shapes, const Node& node) {
    Sizes stated;
    for (const Node* rule : node.all("rule")) {
        for (const Node& entry : rule->children) {
            if (entry.is("width"))
                stated.width = shapes.size(entry, 0, "width");
            else if (entry.is("clearance", "clear"))
                stated.clearances.read(shapes, entry);
            else if (!entry.is("reorder") || !node.is("structure", "class", "net"))
                warn_not_honoured(shapes.source(), entry);
        }
    }
    return stated;
}

void read_sizes_by_layer(const Shapes& shapes, const Node& node, std::vector<Sizes>& on_layer) {
    const Sizes general = read_sizes(shapes, node);
    for (Sizes& sizes : on_layer) sizes.override_with(general);
    for (const Node& child : node.children) {
        if (!child.is("layer", "layer_rule") || !child.one("rule")) continue;
        LayerSet named = shapes.layers(child, 0);
        for (std::size_t k = 1; k < child.words.size(); ++k) named |= shapes.layers(child, k);
        const Sizes stated = read_sizes(shapes, child);
        for (std::size_t layer = 0; layer < on_layer.size(); ++layer)
            if ((named >> layer & 1U) != 0) on_layer[layer].override_with(stated);
    }
}

void Scope::read(const Reading& reading, const Shapes& shapes, const Node& node) {
    read_sizes_by_layer(shapes, node, on_layer);
    for (const Node* rule : node.all("rule"))
        if (const Node& order = rule->one("reorder")) daisy = rule->setting("reorder") == "daisy" ? &order : nullptr;
    std::vector<const Node*> via_lists;
    std::vector<const Node*> lengths;
    LayerSet named = 0;
    for (const Node* circuit : node.all("circuit")) {
        for (const Node& entry : circuit->children) {
            if (entry.is("use_via"))
                via_lists.push_back(&entry);
            else if (entry.is("use_layer"))
                for (std::size_t k = 0; k < entry.words.size(); ++k) named |= shapes.layers(entry, k);
            else if (entry.is("priority"))
                read_priority(reading.source, entry);
            else if (entry.is("length", "total_length"))
                lengths.push_back(&entry);
            else
                warn_not_honoured(reading.source, entry);
        }
    }
    read_vias(reading, via_lists);
    if (!lengths.empty()) {
        most_length = 0;
        length_ratio = nullptr;
    }
    for (const Node* entry : lengths) read_length(shapes, *entry);
    if (named != 0) layers = named;
}

void Scope::read_priority(const Source& source, const Node& entry) {
    const double value = source.number(entry, 0, "priority");
    priority = value < 1 ? 0 : static_cast<int>(std::min<double>(value, highest_priority)) - usual_priority;
}

void Scope::read_length(const Shapes& shapes, const Node& entry) {
    Source& source = shapes.source();
    const double most = source.number(entry, 0, "length");
    const double least = entry.words.size() > 1 ? source.number(entry, 1, "least length") : 0;
    if (least > 0) source.warn(entry, fmt::format("the minimum of the rule {} is not honoured", in_quotes(entry.tag)));
    if (most <= 0 || most < least) return;  // the format's two ways to set no maximum
    if (entry.setting("type") == "ratio")
        length_ratio = &entry;
    else
        most_length = stricter_length(most_length, shapes.size(entry, 0, "length"));
}

void Scope::read_vias(const Reading& reading, const std::vector<const Node*>& lists) {
    std::vector<std::uint32_t> named;
    std::set<std::uint32_t> seen;
    for (const Node* list : lists) {
        for (const Word& word : list->words) {
            if (word.text.empty()) continue;
            const auto found = reading.padstacks.find(word.text);
            if (found == reading.padstacks.end())
                reading.source.fail(*list, "unknown padstack " + in_quotes(word.text));
            if (reading.design.board.padstacks[found->second].figures.empty())
                reading.source.fail(*list, "padstack " + in_quotes(word.text) + " has no shape");
            if (seen.insert(found->second).second) named.push_back(found->second);
        }
    }
    if (!named.empty()) vias = std::move(named);
}

Rules Scope::worked_out(const std::vector<Clearances>& everywhere) const {
    Rules rules;
    rules.name = name;
    rules.vias = vias;
    for (const Sizes& sizes : on_layer) rules.width = std::max(rules.width, sizes.width);
    for (const Sizes& sizes : on_layer) {
        LayerRules& layer = rules.on_layer.emplace_back();
        layer.width = sizes.width > 0 ? sizes.width : rules.width;
        sizes.clearances.raise(layer);
        for (const Clearances& each : everywhere) each.raise(layer);
        for (std::size_t kind = 0; kind < layer.clearance.size(); ++kind)
            raise(rules.clearance[kind], layer.clearance[kind]);
        raise(rules.to_edge, layer.to_edge);
        raise(rules.to_keepout, layer.to_keepout);
    }
    if (std::adjacent_find(rules.on_layer.begin(), rules.on_layer.end(), std::not_equal_to()) == rules.on_layer.end())
        rules.on_layer.clear();
    return rules;
}

}  // namespace weft::pcb::specctra
