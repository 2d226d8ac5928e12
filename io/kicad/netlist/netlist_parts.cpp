#include "io/kicad/netlist/netlist_parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/error.h"
#include "io/kicad/board/reading.h"
#include "io/text/encoding.h"

namespace weft::pcb::kicad {
namespace {

std::string field(const Node& node, std::string_view tag) { return std::string(first_word(node.one(tag))); }

bool has_property(const Node& comp, std::string_view name) {
    return std::any_of(comp.children.begin(), comp.children.end(),
                       [&](const Node& child) { return child.is("property") && field(child, "name") == name; });
}

std::string path_of(const Node& comp) {
    const std::string symbol = field(comp, comp.one("tstamps") ? "tstamps" : "tstamp");
    std::string sheet = field(comp.one("sheetpath"), "tstamps");
    if (!sheet.ends_with('/')) sheet += '/';
    return symbol.empty() ? "" : sheet + symbol;
}

class NetlistReader {
public:
    explicit NetlistReader(const Source& source) : source_(source) {}

    Netlist read() && {
        for (const Node* comp : source_.root().one("components").all("comp")) read_part(*comp);
        if (netlist_.parts.empty()) source_.fail(source_.root(), "the netlist has no parts");
        if (!source_.root().one("nets")) source_.fail(source_.root(), "the netlist lacks its 'nets'");
        for (const Node* net : source_.root().one("nets").all("net")) read_net(*net);
        return std::move(netlist_);
    }

private:
    std::string required(const Node& node, std::string_view tag) const {
        std::string text = name_in(node, tag);
        if (text.empty()) source_.fail(node, fmt::format("{} lacks its {}", in_quotes(node.tag), in_quotes(tag)));
        return text;
    }

    /// Empty if there is none.
    std::string name_in(const Node& node, std::string_view tag) const {
        return node.one(tag).words.empty() ? "" : source_.name(node.one(tag), 0, tag);
    }

    void read_part(const Node& comp) {
        const std::string reference = required(comp, "ref");
        if (reference.starts_with('#') || has_property(comp, "exclude_from_board")) {
            left_out_.insert(reference);
            return;
        }
        if (!parts_.emplace(reference, netlist_.parts.size()).second)
            source_.fail(comp, fmt::format("two parts are called {}; annotate the schematic", in_quotes(reference)));
        if (field(comp, "footprint").empty())
            source_.fail(comp,
                         fmt::format("part {} has no footprint; assign one in the schematic", in_quotes(reference)));
        netlist_.parts.push_back({reference, name_in(comp, "value"), field(comp, "footprint"), path_of(comp), comp.line,
                                  !has_property(comp, "dnp"), !has_property(comp, "exclude_from_bom")});
    }

    void read_net(const Node& node) {
        const std::string name = field(node, "name").empty() ? "N-" + required(node, "code") : name_in(node, "name");
        const auto [entry, is_new] = nets_.emplace(name, netlist_.nets.size());
        if (is_new) netlist_.nets.push_back({name});
        for (const Node* pin : node.all("node")) read_pin(*pin, entry->second);
    }

    void read_pin(const Node& node, std::size_t net) {
        const std::string reference = required(node, "ref");
        const auto part = parts_.find(reference);
        if (part == parts_.end() && left_out_.contains(reference)) return;
        if (part == parts_.end())
            source_.fail(node, fmt::format("net {} names part {}, which the netlist lacks",
                                           in_quotes(netlist_.nets[net].name), in_quotes(reference)));
        const auto [pin, is_new] = netlist_.parts[part->second].pins.emplace(
            required(node, "pin"), NetlistPin{net, name_in(node, "pinfunction"), name_in(node, "pintype"), node.line});
        if (pin->second.net != net)
            source_.fail(node, fmt::format("pin {} of part {} is in two nets, {} and {}", in_quotes(pin->first),
                                           in_quotes(reference), in_quotes(netlist_.nets[pin->second.net].name),
                                           in_quotes(netlist_.nets[net].name)));
        if (is_new) ++netlist_.nets[net].pin_count;
    }

    const Source& source_;
    Netlist netlist_;
    std::map<std::string, std::size_t> parts_;
    std::map<std::string, std::size_t> nets_;
    std::set<std::string> left_out_;
};

}  // namespace

Netlist parse_netlist(const TextFile& file) {
    const std::string text = plain_list(file, {"export"}, "netlist");
    const Source source(text, file.name);
    return NetlistReader(source).read();
}

std::string plain_list(const TextFile& file, std::initializer_list<std::string_view> keywords, std::string_view what) {
    if (std::find(keywords.begin(), keywords.end(), specctra::opening_keyword(file.text)) == keywords.end())
        throw InputError(file.name, 1,
                         fmt::format("not a KiCad {}: it does not start with '({}'", what, *keywords.begin()));
    return recode_as_plain_text(file.text, file.name).value_or(file.text);
}

}  // namespace weft::pcb::kicad
