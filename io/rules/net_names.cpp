#include "io/rules/net_names.h"

#include <utility>

#include "io/error.h"
#include "io/text/encoding.h"
#include "io/text/nearest_name.h"
#include "model/wildcards.h"

namespace weft::rules {

std::string as_plain_text(const std::string& name) {
    const std::string text = printable(name);
    return recode_as_plain_text(text, {}).value_or(text);
}

NetNames::NetNames(std::vector<std::string> nets, std::vector<std::string> classes)
    : nets_(std::move(nets)), classes_(std::move(classes)) {
    for (std::uint32_t k = 0; k < nets_.size(); ++k) by_name_.emplace(nets_[k], NetId{k});
}

NetId NetNames::read_one(Records& records) const {
    const std::string name = records.name("a net").text;
    const auto found = by_name_.find(name);
    if (found == by_name_.end()) records.fail("unknown net " + in_quotes(name) + hint_at_nearest(name, nets_));
    return found->second;
}

bool NetNames::add_matches(const std::vector<std::string>& names, const Records::Name& wanted, const Records& records,
                           std::vector<NetId>& nets) const {
    allowance_.compare(names.size(), records);
    const std::size_t before = nets.size();
    for (std::uint32_t k = 0; k < names.size(); ++k)
        if (wanted.is_quoted ? names[k] == wanted.text : matches_wildcards(wanted.text, names[k]))
            nets.push_back(NetId{k});
    allowance_.select(nets.size() - before, records);
    return nets.size() > before;
}

std::vector<NetId> NetNames::read_list(Records& records) const {
    std::vector<NetId> nets;
    do {
        const Records::Name word = records.name("a net");
        if (!word.is_quoted && is_keyword(word.text, "class")) {
            if (classes_.empty()) records.fail("this design has no classes of nets");
            const Records::Name name = records.name("a class");
            if (!add_matches(classes_, name, records, nets))
                records.fail("no net is in class " + in_quotes(name.text) + hint_at_nearest(name.text, classes_));
        } else if (const auto found = by_name_.find(word.text); found != by_name_.end()) {
            nets.push_back(found->second);
        } else if (!add_matches(nets_, word, records, nets)) {
            const bool is_pattern = !word.is_quoted && word.text.find_first_of("*?") != std::string::npos;
            records.fail((is_pattern ? "no net matches " : "unknown net ") + in_quotes(word.text) +
                         hint_at_nearest(word.text, nets_));
        }
    } while (records.has_word());
    return nets;
}

}  // namespace weft::rules
