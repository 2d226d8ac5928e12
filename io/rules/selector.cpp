#include "io/rules/selector.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "io/error.h"
#include "io/rules/rules.h"
#include "io/text/encoding.h"
#include "io/text/nearest_name.h"
#include "model/wildcards.h"

namespace weft {
namespace rules {
namespace {

template <class Item>
std::vector<std::string> plain_texts(const std::vector<Item>& items, std::string Item::*name) {
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const Item& item : items) texts.push_back(as_plain_text(item.*name));
    return texts;
}

std::vector<std::string> net_names(const Module& module) {
    std::vector<std::string> names;
    names.reserve(module.nets.size());
    for (const Net& net : module.nets) names.push_back(net.name);
    return names;
}

CopperSelection select_by(const Selector& selector, std::string_view words, std::string_view option) {
    try {
        const std::string text = fmt::format("rules {}\n{}\n", newest_version, "select " + std::string(words));
        const RecordFile file(text, option, "rules", newest_version);
        Records records = file.records();
        records.next_keyword();
        CopperSelection selection = selector.read_selection(records);
        if (records.next_keyword()) records.fail("a selection takes one line");
        return selection;
    } catch (const InputError& error) {
        throw InputError(option, error.cause());
    }
}

}  // namespace

std::string as_plain_text(const std::string& name) {
    const std::string text = printable(name);
    return recode_as_plain_text(text, {}).value_or(text);
}

pcb::Nanometres read_millimetres(Records& records, std::string_view what) {
    const double nanometres = records.decimal(what) * pcb::millimetre;
    if (std::abs(nanometres) > pcb::most_extent) records.fail(fmt::format("expected {} within 100 m", what));
    return std::llround(nanometres);
}

int read_layer_name(Records& records, const pcb::Board& board) {
    const std::string name = records.name("a layer").text;
    const std::vector<std::string> names = plain_texts(board.layers, &pcb::Layer::name);
    const auto layer = std::ranges::find(names, name);
    if (layer == names.end())
        records.fail("there is no copper layer " + in_quotes(name) + hint_at_nearest(name, names));
    return static_cast<int>(layer - names.begin());
}

Selector::Selector(std::vector<std::string> nets) : nets_(std::move(nets)) {
    for (std::uint32_t k = 0; k < nets_.size(); ++k) by_name_.emplace(nets_[k], NetId{k});
}

Selector::Selector(const pcb::Board& board) : Selector(plain_texts(board.nets, &pcb::Net::name)) {
    board_ = &board;
    classes_ = plain_texts(board.nets, &pcb::Net::class_name);
    parts_ = plain_texts(board.pads, &pcb::Pad::part);
}

Selector::Selector(const Module& module) : Selector(net_names(module)) { module_ = &module; }

NetId Selector::read_one(Records& records) const {
    const std::string name = records.name("a net").text;
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) records.fail("unknown net " + in_quotes(name) + hint_at_nearest(name, nets_));
    return found->second;
}

std::vector<std::uint32_t> Selector::matches(const std::vector<std::string>& names, const Records::Name& wanted,
                                             const Records& records) const {
    allowance_.compare(names.size(), records);
    std::vector<std::uint32_t> found;
    for (std::uint32_t k = 0; k < names.size(); ++k)
        if (wanted.is_quoted ? names[k] == wanted.text : matches_wildcards(wanted.text, names[k])) found.push_back(k);
    allowance_.select(found.size(), records);
    return found;
}

/// A net that is called so wins.
bool Selector::is_word(const Records::Name& word, std::string_view keyword) const {
    return !word.is_quoted && is_keyword(word.text, keyword) && !by_name_.contains(word.text);
}

void Selector::add_nets(const Records::Name& word, Records& records, std::vector<NetId>& nets) const {
    std::vector<std::uint32_t> found;
    if (!word.is_quoted && is_keyword(word.text, "class")) {
        if (classes_.empty()) records.fail("this design has no classes of nets");
        const Records::Name name = records.name("a class");
        found = matches(classes_, name, records);
        if (found.empty())
            records.fail("no net is in class " + in_quotes(name.text) + hint_at_nearest(name.text, classes_));
    } else if (const auto known = by_name_.find(word.text); known != by_name_.end()) {
        nets.push_back(known->second);
    } else if (found = matches(nets_, word, records); found.empty()) {
        const bool is_pattern = !word.is_quoted && word.text.find_first_of("*?") != std::string::npos;
        records.fail((is_pattern ? "no net matches " : "unknown net ") + in_quotes(word.text) +
                     hint_at_nearest(word.text, nets_));
    }
    for (const std::uint32_t net : found) nets.push_back(NetId{net});
}

std::vector<std::uint32_t> Selector::read_part(Records& records) const {
    if (board_ == nullptr) records.fail("a module's chip is chosen by its region");
    const Records::Name name = records.name("a part");
    std::vector<std::uint32_t> pads = matches(parts_, name, records);
    if (pads.empty())
        records.fail("no part with pads is called " + in_quotes(name.text) + hint_at_nearest(name.text, parts_));
    std::erase_if(pads, [&](std::uint32_t pad) { return net_of(pad) == pcb::no_net; });
    return pads;
}

pcb::Box Selector::read_region(Records& records) const {
    const auto read_corner = [&]() -> pcb::Vec {
        if (board_ == nullptr) return {records.number("x"), records.number("y")};
        const pcb::Vec at{read_millimetres(records, "x"), read_millimetres(records, "y")};
        return records.version() > 1 ? board_->shown(at) : at;
    };
    const pcb::Vec corner = read_corner();
    const pcb::Box region = pcb::Box{corner, corner}.including(read_corner());
    if (!region.meets(board_ != nullptr ? board_->area.box() : pcb::Box{{}, {module_->width, module_->height}}))
        records.fail("the region lies outside the design");
    return region;
}

Selector::Words Selector::read_words(Records& records) const {
    Words words;
    bool excepts = false;
    do {
        const Records::Name word = records.name("a net");
        const bool is_region = is_word(word, "region");
        if (is_word(word, "except")) {
            excepts = true;
            if (!records.has_word()) records.name("a net");
        } else if (is_region || is_word(word, "layer")) {
            if (excepts)
                records.fail("'except' takes nets, classes and parts, so give " + in_quotes(word.text) + " before it");
            if (is_region)
                words.bounds.regions.push_back(read_region(records));
            else
                words.bounds.layers.push_back(board_ != nullptr ? read_layer_name(records, *board_)
                                                                : records.number("a layer"));
        } else {
            if (!excepts && !words.nets) words.nets.emplace();
            if (!is_word(word, "part")) {
                add_nets(word, records, excepts ? words.excepted : *words.nets);
                continue;
            }
            for (const std::uint32_t pad : read_part(records))
                excepts ? words.excepted.push_back(net_of(pad)) : words.part_pins.push_back(pad);
        }
    } while (records.has_word());
    if (!words.nets || !words.bounds.are_open())
        allowance_.compare((pin_count() + size()) * (1 + words.bounds.regions.size() + words.bounds.layers.size()),
                           records);
    std::ranges::sort(words.excepted);
    return words;
}

bool Selector::lies_within(std::uint32_t pin, const Bounds& bounds) const {
    if (board_ != nullptr)
        return std::ranges::any_of(board_->pads[pin].figures, [&](const pcb::LayerFigure& each) {
            return bounds.meet({each.figure.box(), each.layer, each.layer});
        });
    const auto [site, kind, net] = module_->pins[pin];
    const pcb::Vec at{site.x, site.y};
    return bounds.meet({{at, at}, 0, kind == PinKind::top ? 0 : 2 * most_plane_pairs});
}

std::vector<NetId> Selector::nets_of(const Words& words) const {
    std::vector<NetId> nets = words.nets.value_or(std::vector<NetId>{});
    for (std::uint32_t net = 0; net < size() && !words.nets; ++net) nets.push_back(NetId{net});
    for (const std::uint32_t pin : words.part_pins) nets.push_back(net_of(pin));
    std::ranges::sort(nets);
    nets.erase(std::unique(nets.begin(), nets.end()), nets.end());
    std::erase_if(nets, [&](NetId net) { return std::ranges::binary_search(words.excepted, net); });
    return nets;
}

std::vector<NetId> Selector::read_list(Records& records) const {
    const Words words = read_words(records);
    std::vector<NetId> nets = nets_of(words);
    if (!words.bounds.are_open()) {
        std::vector<bool> is_there(size());
        for (std::uint32_t pin = 0; pin < pin_count(); ++pin)
            if (net_of(pin) != pcb::no_net && lies_within(pin, words.bounds)) is_there[index(net_of(pin))] = true;
        std::erase_if(nets, [&](NetId net) { return !is_there[index(net)]; });
    }
    if (nets.empty()) records.fail("these words leave no net");
    if (!words.nets) allowance_.select(nets.size(), records);
    return nets;
}

CopperSelection Selector::read_selection(Records& records) const {
    const Words words = read_words(records);
    CopperSelection selection{std::vector<bool>(size()), std::vector<bool>(pin_count()), words.bounds, words.excepted};
    for (const NetId net : nets_of(words)) selection.nets[index(net)] = true;
    std::vector<bool> is_named(size(), !words.nets);
    for (const NetId net : words.nets.value_or(std::vector<NetId>{})) is_named[index(net)] = true;
    for (const std::uint32_t pin : words.part_pins) selection.pins[pin] = true;
    for (std::uint32_t pin = 0; pin < pin_count(); ++pin)
        if (const NetId net = net_of(pin); net != pcb::no_net)
            selection.pins[pin] = (selection.pins[pin] || is_named[index(net)]) && selection.nets[index(net)] &&
                                  lies_within(pin, words.bounds);
    return selection;
}

}  // namespace rules

CopperSelection select(std::string_view words, std::string_view option, const pcb::Board& board) {
    return rules::select_by(rules::Selector(board), words, option);
}

CopperSelection select(std::string_view words, std::string_view option, const Module& module) {
    return rules::select_by(rules::Selector(module), words, option);
}

}  // namespace weft
