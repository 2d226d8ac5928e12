#include "io/kicad/board/reading.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "io/error.h"
#include "io/kicad/versions.h"
#include "model/wildcards.h"

namespace weft::pcb::kicad {
namespace {

constexpr int back_rank = most_layers - 1;

std::string standard_name(int rank) {
    return rank == 0 ? "F.Cu" : rank == back_rank ? "B.Cu" : fmt::format("In{}.Cu", rank);
}

/// From 0 at the front to 31 at the back, or nothing for a layer that is not copper. Old files may rename copper
/// layers, and new ones number them otherwise.
std::optional<int> rank_of(const Node& layer, std::int64_t stamp) {
    for (int rank = 0; rank < most_layers; ++rank)
        if (stamp > version::kicad_8 ? first_word(layer) == standard_name(rank) : layer.tag == std::to_string(rank))
            return rank;
    return std::nullopt;
}

}  // namespace

std::string_view first_word(const Node& node) { return node.words.empty() ? "" : node.words[0].text; }

bool has_flag(const Node& node, std::string_view flag) {
    if (const Node& list = node.one(flag)) return first_word(list) != "no";
    return std::any_of(node.words.begin(), node.words.end(), [&](const auto& word) { return word.spelling == flag; });
}

bool is_locked(const Node& item) {
    constexpr unsigned locked_bit = 0x40000;  // of KiCad 5's `status`
    const std::string_view text = first_word(item.one("status"));
    unsigned status = 0;
    std::from_chars(text.data(), text.data() + text.size(), status, 16);
    return has_flag(item, "locked") || (status & locked_bit) != 0;
}

std::string_view id_of(const Node& item) {
    for (const std::string_view tag : {"uuid", "tstamp", "id"})
        if (const Node& id = item.one(tag)) return first_word(id);
    return {};
}

Reading::Reading(Source& file, Design& into) : source(file), design(into), board(into.board) {
    read_version();
    read_layers();
    read_layer_depths();
    for (const Node* net : source.root().all("net")) {
        if (net->words.size() < 2) source.fail(*net, "a net needs a number and a name");
        const std::string_view number = net->words[0].text;
        if (number != "0") nets_by_number_.emplace(number, net_named(net->words[1].text, number));
    }
}

void Reading::read_version() {
    const Node& node = child(source.root(), "version");
    const std::string_view text = source.word(node, 0, "number").text;
    std::int64_t& stamp = design.dialect.kicad_version;
    if (std::from_chars(text.data(), text.data() + text.size(), stamp).ptr != text.data() + text.size())
        source.fail(node, fmt::format("the version {} is not a number", in_quotes(text)));
    if (stamp < version::oldest)
        source.fail(node, fmt::format("version {} is too old; save the board with KiCad 5 or later", in_quotes(text)));
    if (stamp > version::newest)
        cannot_model(node,
                     fmt::format("version {} is newer than KiCad 10's, and may hold what Weft does not know", stamp));
}

void Reading::cannot_model(const Node& node, std::string_view cause) const {
    if (!board.unmodelled) board.unmodelled = {std::string(source.name()), node.line, std::string(cause)};
}

Origin Reading::enter(const Node& item, ItemType type, std::uint32_t part) {
    book.entries.push_back({.type = type, .part = part, .id = std::string(id_of(item)), .is_locked = is_locked(item)});
    entry_nodes.push_back(&item);
    return {static_cast<std::uint32_t>(book.entries.size() - 1)};
}

void Reading::read_layers() {
    const Node& table = child(source.root(), "layers");
    std::map<int, const Node*> copper;
    for (const Node& layer : table.children) {
        const std::optional<int> rank = rank_of(layer, version());
        if (!rank && first_word(layer).ends_with(".Cu"))
            source.fail(layer, fmt::format("layer {} is none of the {} copper layers that a board can have",
                                           in_quotes(first_word(layer)), most_layers));
        if (rank && !copper.emplace(*rank, &layer).second)
            source.fail(layer, fmt::format("layer {} is declared twice", standard_name(*rank)));
    }
    if (copper.empty()) source.fail(table, "the board has no copper layers");
    for (const auto& [rank, layer] : copper) {
        const specctra::Word& name = source.word(*layer, 0, "name");
        if (!design.dialect.layer_spellings.emplace(name.text, name.spelling).second)
            source.fail(*layer, fmt::format("layer {} is declared twice", in_quotes(name.text)));
        const LayerSet bit = LayerSet{1} << board.layers.size();
        layers_[std::string(name.text)] = bit;
        layers_.emplace(standard_name(rank), bit);
        layers_["*.Cu"] |= bit;
        layers_[rank == 0 || rank == back_rank ? "F&B.Cu" : "*In.Cu"] |= bit;
        for (const std::string& each : {std::string(name.text), standard_name(rank),
                                        std::string(layer->words.size() > 2 ? layer->words[2].text : name.text)})
            layer_names_.emplace_back(each, board.layers.size());
        board.layers.push_back({std::string(name.text), layer->words.size() > 1 && layer->words[1].text == "power"});
    }
    auto other = static_cast<std::uint32_t>(OtherLayer::edge_cuts);
    for (const char* name : {"Edge.Cuts", "Margin", "F.Mask", "B.Mask"}) layer_names_.emplace_back(name, other++);
}

/// From the middle of each inner layer, and from the outside of the outer ones. Without a stack-up KiCad shares the
/// board's thickness evenly.
void Reading::read_layer_depths() {
    constexpr Nanometres usual_copper = 35'000;
    constexpr Nanometres usual_mask = 10'000;
    const int count = board.bottom_layer() + 1;
    std::vector<Nanometres> copper;
    std::vector<Nanometres> between;
    for (const Node* layer : source.root().one("setup").one("stackup").all("layer")) {
        Nanometres thickness = 0;
        for (const Node* part : layer->all("thickness")) thickness += size(*part);
        if (layers_named(first_word(*layer)) != 0) {
            copper.push_back(thickness);
            between.push_back(0);
        } else if (!between.empty()) {
            between.back() += thickness;
        }
    }
    if (std::ssize(copper) != count) {
        const Nanometres whole = size_or(source.root().one("general").one("thickness"), 1'600'000);
        copper.assign(count, usual_copper);
        between.assign(count, (whole - count * usual_copper - 2 * usual_mask) / std::max(count - 1, 1));
    }
    Nanometres depth = 0;
    for (int layer = 0; layer < count; ++layer) {
        layer_depths.push_back(layer == 0 ? 0 : depth + copper[layer] / (layer == count - 1 ? 1 : 2));
        depth += copper[layer] + between[layer];
    }
}

std::vector<std::uint32_t> Reading::layers_matching(std::string_view pattern) const {
    std::vector<std::uint32_t> found;
    for (const auto& [name, layer] : layer_names_)
        if (matches_wildcards(pattern, name) && (found.empty() || found.back() != layer)) found.push_back(layer);
    return found;
}

LayerSet Reading::mask_sides_of(const Node& item) const {
    LayerSet sides = 0;
    for (const std::string_view tag : {"layer", "layers"})
        for (const specctra::Word& name : item.one(tag).words) {
            if (!name.text.ends_with(".Mask")) continue;
            if (name.text != "B.Mask") sides |= only_layer(0);
            if (name.text != "F.Mask") sides |= only_layer(board.bottom_layer());
        }
    return sides;
}

const Node& Reading::child(const Node& parent, std::string_view tag) const {
    const Node& found = parent.one(tag);
    if (!found) source.fail(parent, fmt::format("{} lacks its {}", in_quotes(parent.tag), in_quotes(tag)));
    return found;
}

Nanometres Reading::length(const Node& node, std::size_t position) const {
    const double value = source.number(node, position, "length") * millimetre;
    if (std::abs(value) > longest_length)
        source.fail(node, fmt::format("the length {} is beyond the limit of {} mm",
                                      in_quotes(node.words[position].text), longest_length / millimetre));
    return std::llround(value);
}

Nanometres Reading::size(const Node& node, std::size_t position) const {
    const Nanometres value = length(node, position);
    if (value < 0) source.fail(node, fmt::format("{} is negative", in_quotes(node.tag)));
    return value;
}

double Reading::degrees(const Node& item) const {
    const Node& at = item.one("at");
    return at.words.size() > 2 && at.words[2].text != "unlocked" ? std::fmod(source.number(at, 2, "angle"), 360) : 0;
}

LayerSet Reading::layers_named(std::string_view name) const {
    const auto found = layers_.find(std::string(name));
    return found == layers_.end() ? 0 : found->second;
}

LayerSet Reading::layers_of(const Node& item) const {
    LayerSet layers = layers_named(first_word(item.one("layer")));
    for (const specctra::Word& name : item.one("layers").words) layers |= layers_named(name.text);
    return layers;
}

const Node& Reading::shape_on(const Node& item, int layer) const {
    for (const Node* entry : item.one("padstack").all("layer")) {
        const std::string_view name = first_word(*entry);
        if ((layers_named(name == "Inner" ? "*In.Cu" : name) >> layer & 1U) != 0 && entry->one("size")) return *entry;
    }
    return item;
}

NetId Reading::net_named(std::string_view name, std::string_view spelling) {
    if (name.empty()) return no_net;
    const auto [entry, is_new] = nets_by_name_.emplace(name, NetId{static_cast<std::uint32_t>(board.nets.size())});
    if (is_new) {
        board.nets.push_back({std::string(name)});
        design.dialect.net_spellings.emplace(name, spelling);
    }
    return entry->second;
}

NetId Reading::net_of(const Node& item) {
    const Node& node = item.one("net");
    if (node.words.empty() || node.words[0].spelling == "0") return no_net;
    const specctra::Word& word = node.words[0];
    if (const auto found = nets_by_number_.find(word.spelling); found != nets_by_number_.end()) return found->second;
    if (version() >= version::nets_by_name || word.spelling.starts_with('"'))
        return net_named(word.text, word.spelling);
    source.warn(node, fmt::format("net {} is not in the table of nets, and counts as no net", in_quotes(word.text)));
    return no_net;
}

}  // namespace weft::pcb::kicad
