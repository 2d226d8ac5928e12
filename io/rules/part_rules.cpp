#include "io/rules/part_rules.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "io/error.h"
#include "io/rules/part_keywords.h"
#include "io/rules/selector.h"
#include "io/validity.h"
#include "model/wildcards.h"

namespace weft {
namespace {

using namespace placing;
using Name = Records::Name;
using Numbers = std::vector<std::uint32_t>;

template <class Item>
std::vector<std::string> texts_of(const std::vector<Item>& items, std::string Item::*field) {
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const Item& item : items) texts.push_back(rules::as_plain_text(item.*field));
    return texts;
}

/// The ends of a word such as "3..20".
std::optional<std::pair<std::uint32_t, std::uint32_t>> range_of(const Name& word) {
    std::pair<std::uint32_t, std::uint32_t> range;
    const char* const end = word.text.data() + word.text.size();
    const auto first = std::from_chars(word.text.data(), end, range.first);
    if (word.is_quoted || first.ec != std::errc{} || !std::string_view(first.ptr, end).starts_with("..")) return {};
    const auto last = std::from_chars(first.ptr + 2, end, range.second);
    if (last.ec != std::errc{} || last.ptr != end || range.first > range.second) return {};
    return range;
}

class PartRules {
public:
    PartRules(Assembly& assembly, Records& records)
        : assembly_(assembly),
          records_(records),
          references_(texts_of(assembly.parts, &Part::name)),
          values_(texts_of(assembly.parts, &Part::value)),
          footprints_(texts_of(assembly.parts, &Part::footprint)) {
        for (const Gate& gate : assembly.gates) gates_.emplace(gate.part, std::set(gate.pins.begin(), gate.pins.end()));
    }

    void read(rules::PartKeyword keyword) {
        using enum rules::PartKeyword;
        if (keyword == parts) {
            chosen_ = read_parts();
        } else if (keyword == lock || keyword == free) {
            for (const std::uint32_t part : read_parts()) is_locked_[part] = keyword == lock;
        } else if (chosen_.empty()) {
            records_.fail("expected a line such as 'parts U1' before this one, to say whose pins these are");
        } else if (keyword == gate || keyword == inner_gate) {
            read_gate(keyword == inner_gate);
        } else {
            read_pools(keyword);
        }
    }

    void finish() {
        for (const auto& [number, is_locked] : is_locked_) {
            Part& part = assembly_.parts[number];
            part.is_freed = !is_locked;
            if (is_locked && part.hold == Hold::none) part.hold = Hold::locked;
        }
        for (auto& [key, pool] : pools_) assembly_.pools.push_back(std::move(pool));
    }

private:
    /// Those with that very name or, failing that, all that the pattern matches.
    Numbers find(const Name& wanted, const std::vector<std::string>& names) {
        allowance_.compare(names.size(), records_);
        Numbers same;
        Numbers like;
        for (std::uint32_t k = 0; k < names.size(); ++k) {
            if (names[k] == wanted.text) same.push_back(k);
            if (!wanted.is_quoted && matches_wildcards(wanted.text, names[k])) like.push_back(k);
        }
        allowance_.select(same.empty() ? like.size() : same.size(), records_);
        return same.empty() ? like : same;
    }

    std::set<std::uint32_t> read_parts() {
        std::set<std::uint32_t> parts;
        do {
            Name word = records_.name("a part");
            const bool by_value = !word.is_quoted && is_keyword(word.text, "value");
            const bool by_footprint = !word.is_quoted && is_keyword(word.text, "footprint");
            const char* const field = by_value ? "value" : by_footprint ? "footprint" : "reference";
            if (by_value || by_footprint) word = records_.name(fmt::format("a {}", field));
            const Numbers found = find(word, by_value ? values_ : by_footprint ? footprints_ : references_);
            if (found.empty()) records_.fail(fmt::format("no part has the {} {}", field, in_quotes(word.text)));
            parts.insert(found.begin(), found.end());
        } while (records_.has_word());
        return parts;
    }

    std::vector<Name> read_words() {
        std::vector<Name> words{records_.name("a pin")};
        while (records_.has_word()) words.push_back(records_.name("a pin"));
        return words;
    }

    /// The first pad of each pin that the words stand for.
    Numbers pins_of(std::uint32_t part, const std::vector<Name>& words, bool has_patterns) {
        const std::vector<std::string> names = texts_of(assembly_.parts[part].pins, &Terminal::name);
        Numbers pins;
        std::set<std::string_view> seen{""};  // a pad with no name is no pin
        const auto add = [&](const Name& word) {
            const Numbers found = find({word.text, word.is_quoted || !has_patterns}, names);
            const std::size_t before = pins.size();
            for (const std::uint32_t pad : found)
                if (seen.insert(names[pad]).second) pins.push_back(pad);
            if (pins.size() > before) return;
            records_.fail(fmt::format("part {} has no pin {}{}", in_quotes(references_[part]), in_quotes(word.text),
                                      found.empty() ? "" : " that the line has not named already"));
        };
        for (const Name& word : words) {
            if (const auto range = range_of(word))
                for (std::uint64_t k = range->first; k <= range->second; ++k) add({std::to_string(k), true});
            else
                add(word);
        }
        return pins;
    }

    void read_gate(bool stays_in_part) {
        const std::string family = records_.name("the gate's family").text;
        if (family.size() > most_name_bytes)
            records_.fail(fmt::format("the family's name is longer than the limit of {} bytes", most_name_bytes));
        const std::vector<Name> words = read_words();
        for (const std::uint32_t part : chosen_) {
            Numbers pins = pins_of(part, words, false);
            if (const std::size_t size = family_sizes_.emplace(family, pins.size()).first->second; size != pins.size())
                records_.fail(fmt::format("this gate of part {} has {} pins, but earlier ones of family {} have {}",
                                          in_quotes(references_[part]), pins.size(), in_quotes(family), size));
            if (!gates_.emplace(part, std::set(pins.begin(), pins.end())).second)
                records_.fail(fmt::format("part {} has a gate with these pins already", in_quotes(references_[part])));
            assembly_.gates.push_back({part, family, std::move(pins), stays_in_part});
        }
    }

    void read_pools(rules::PartKeyword keyword) {
        const std::string name = keyword == rules::PartKeyword::pool ? records_.name("the pool's name").text : "";
        const std::vector<Name> words = read_words();
        ++pool_lines_;
        for (const std::uint32_t part : chosen_) {
            const Numbers pins = pins_of(part, words, true);
            if (keyword == rules::PartKeyword::swap && pins.size() < 2)
                records_.fail(fmt::format("expected at least two pins of part {}", in_quotes(references_[part])));
            PinPool& pool = keyword == rules::PartKeyword::swap   ? assembly_.pools.emplace_back()
                            : keyword == rules::PartKeyword::pool ? pools_[{0, name, {}}]
                                                                  : terminators_like(part, pins);
            for (const std::uint32_t pin : pins) pool.push_back({part, pin});
        }
    }

    /// Terminators are alike if they have one value, and the same nets on their other pins.
    PinPool& terminators_like(std::uint32_t number, const Numbers& pins) {
        const Part& part = assembly_.parts[number];
        std::set<std::pair<std::string, NetId>> others;
        for (const Terminal& pad : part.pins)
            if (std::ranges::none_of(pins, [&](std::uint32_t pin) { return part.pins[pin].name == pad.name; }))
                others.emplace(pad.name, pad.net);
        return pools_[{pool_lines_, part.value, std::move(others)}];
    }

    Assembly& assembly_;
    Records& records_;
    rules::Allowance allowance_;
    std::vector<std::string> references_;
    std::vector<std::string> values_;
    std::vector<std::string> footprints_;
    std::set<std::uint32_t> chosen_;
    std::map<std::uint32_t, bool> is_locked_;  ///< by the last line that names the part
    std::map<std::string, std::size_t> family_sizes_;
    std::set<std::pair<std::uint32_t, std::set<std::uint32_t>>> gates_;
    std::size_t pool_lines_ = 0;
    /// Those that span parts: by name, or by line and kind of terminator.
    std::map<std::tuple<std::size_t, std::string, std::set<std::pair<std::string, NetId>>>, PinPool> pools_;
};

}  // namespace

void apply_part_rules(std::string_view text, std::string_view file_name, Assembly& assembly) {
    const RecordFile file(text, file_name, "rules", rules::newest_version);
    Records records = file.records();
    const rules::Selector nets(texts_of(assembly.nets, &Signal::name));
    PartRules part_rules(assembly, records);
    while (const auto keyword = records.next_keyword()) {
        if (const auto known = rules::part_keyword(*keyword)) {
            part_rules.read(*known);
            continue;
        }
        if (is_keyword(*keyword, "chain")) assembly.nets[index(nets.read_one(records))].keeps_pins = true;
        rules::pass_over(records);
    }
    part_rules.finish();
}

}  // namespace weft
