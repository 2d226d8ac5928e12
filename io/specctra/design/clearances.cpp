#include "io/specctra/design/clearances.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/error.h"

namespace weft::pcb::specctra {

void Clearances::read(const Shapes& shapes, const Node& entry) {
    const Nanometres value = shapes.length(entry, 0, "clearance");
    if (value < 0) return;  // how the format says "not specified"
    const auto kind_of = [](std::string_view name) -> std::size_t {
        constexpr std::array<std::string_view, kind_count> names{"smd",     "pin",      "via", "wire",
                                                                 "default", "boundary", "area"};
        return std::find(names.begin(), names.end(), name) - names.begin();
    };
    bool has_type = false;
    for (const Node* types : entry.all("type")) {
        for (const Word& word : types->words) {
            has_type = true;
            const std::string type = lower_case(word.text);
            const std::size_t cut = type.find_first_of("_-");
            const std::size_t a = kind_of(type.substr(0, cut));
            const std::size_t b = cut == std::string::npos ? kind_count : kind_of(type.substr(cut + 1));
            if (a < kind_count && b < kind_count)
                typed_[a][b] = typed_[b][a] = value;
            else if (type == "via_via_same_net")
                via_spacing_ = value;
            else if (value > 0)
                shapes.source().warn(entry, fmt::format("clearance of type {} is not honoured", in_quotes(word.text)));
        }
    }
    if (!has_type) general_ = value;
}

void Clearances::override_with(const Clearances& inner) {
    if (inner.general_) {
        general_ = inner.general_;
        typed_ = {};
    }
    if (inner.via_spacing_) via_spacing_ = inner.via_spacing_;
    for (std::size_t a = 0; a < kind_count; ++a)
        for (std::size_t b = 0; b < kind_count; ++b)
            if (inner.typed_[a][b]) typed_[a][b] = inner.typed_[a][b];
}

Nanometres Clearances::between(std::size_t a, std::size_t b) const {
    if (typed_[a][b]) return *typed_[a][b];
    if (typed_[a][any] || typed_[b][any]) return std::max(typed_[a][any].value_or(0), typed_[b][any].value_or(0));
    return std::max(general_.value_or(0), typed_[any][any].value_or(0));
}

ClearanceTable Clearances::stated() const {
    ClearanceTable table{};
    for (std::size_t a = 0; a < any; ++a) {
        for (std::size_t b = 0; b < any; ++b) {
            const bool is_stated = general_ || typed_[a][b] || typed_[a][any] || typed_[b][any] || typed_[any][any];
            table[a][b] = is_stated ? between(a, b) : PairRule::unstated;
        }
    }
    return table;
}

void Clearances::raise(LayerRules& rules) const {
    for (std::size_t a = 0; a < any; ++a) {
        for (std::size_t b = 0; b < any; ++b) rules.clearance[a][b] = std::max(rules.clearance[a][b], between(a, b));
        const Nanometres to_edge = typed_[a][boundary].value_or(
            typed_[any][boundary].value_or(typed_[a][area].value_or(between(a, boundary))));
        rules.to_edge[a] = std::max(rules.to_edge[a], to_edge);
        rules.to_keepout[a] = std::max(rules.to_keepout[a], typed_[a][area].value_or(typed_[any][area].value_or(0)));
    }
}

}  // namespace weft::pcb::specctra
