#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/error.h"
#include "io/specctra/design/pin_order.h"
#include "io/specctra/design/scope.h"

namespace weft::pcb::specctra {
namespace {

/// A class, a net with rules of its own and a pair of classes each have one for every layer.
constexpr std::size_t most_rule_tables = 500'000;

/// Whether a list in `structure` may bear on routing, and nothing reads it.
bool is_unheld_rule(const Node& node) {
    const std::string first = node.words.empty() ? "" : lower_case(node.words[0].text);
    if (node.is("grid")) return first != "place";
    if (node.is("snap_angle")) return first == "ninety_degree";
    return !node.is("unit", "resolution", "boundary", "plane", "region", "rule", "flip_style") &&
           !node.tag.ends_with("keepout") && !node.tag.starts_with("place_");
}

class RuleReader {
public:
    explicit RuleReader(Reading& reading)
        : reading_(reading),
          source_(reading.source),
          board_(reading.design.board),
          scope_of_(board_.nets.size()),
          lists_of_(board_.nets.size()) {}

    void read() {
        const Node& root = source_.root();
        read_defaults(root.one("structure"));
        const std::vector<const Node*> networks = root.all("network");
        for (const Node* network : networks) {
            const Shapes shapes = reading_.shapes.within(*network);
            for (const Node* node : network->all("class")) read_class(shapes, *node);
        }
        for (const Node* network : networks) {
            const Shapes shapes = reading_.shapes.within(*network);
            for (const Node& node : network->children) {
                if (node.is("net"))
                    read_net(shapes, node);
                else if (node.is("class_class"))
                    read_class_pair(shapes, node);
                else if (!node.is("class", "unit", "resolution"))
                    warn_not_honoured(source_, node);
            }
        }
        read_local_rules(reading_.shapes, root);
        store();
        store_class_pairs();
        store_net_rules();
    }

private:
    void count_tables(const Node& node, std::size_t tables) {
        if ((tables_ += tables) > most_rule_tables)
            source_.fail(node, fmt::format("more than {} sets of rules, with one for each layer of every class, net "
                                           "with rules and pair of classes",
                                           most_rule_tables));
    }

    void add_scope(const Node& node, Scope scope) {
        count_tables(node, scope.on_layer.size() + scope.vias.size() * sizeof(std::uint32_t) / sizeof(Sizes));
        scopes_.push_back(std::move(scope));
    }

    void read_defaults(const Node& structure) {
        const Shapes shapes = reading_.shapes.within(structure);
        Scope& scope = scopes_.emplace_back();
        scope.name = scope.class_name = "default";
        scope.on_layer.resize(board_.layers.size());
        scope.layers = ~LayerSet{0} >> (most_layers - board_.layers.size());
        std::vector<const Node*> via_lists;
        for (const Node& node : structure.children) {
            if (node.is("via")) {
                via_lists.insert(via_lists.end(), {&node, &node.one("spare")});
            } else if (node.is("layer")) {
                if (const Node& nets = node.one("use_net")) warn_not_honoured(source_, nets);
                if (node.setting("direction") == "off") closed_ |= shapes.layers(node, 0);
            } else if (node.is("autoroute_settings")) {
                if (node.setting("vias") == "off") warn_not_honoured(source_, node.one("vias"));
                for (const Node* layer : node.all("layer_rule"))
                    if (layer->setting("active") == "off") closed_ |= shapes.layers(*layer, 0);
            } else if (node.is("control")) {
                if (node.setting("off_grid") == "off") warn_not_honoured(source_, node.one("off_grid"));
            } else if (is_unheld_rule(node)) {
                warn_not_honoured(source_, node);
            }
        }
        scope.read_vias(reading_, via_lists);
        scope.read(reading_, shapes, structure);
    }

    void read_class(const Shapes& shapes, const Node& node) {
        // A net that is in an earlier class keeps what this one does not state.
        std::map<std::size_t, std::size_t> successors;
        const auto on_top_of = [&](std::size_t earlier) {
            const auto [entry, is_new] = successors.emplace(earlier, scopes_.size());
            if (!is_new) return entry->second;
            Scope scope = scopes_[earlier];
            scope.name = scope.class_name = node.words.empty() ? "" : source_.name(node, 0, "name");
            scope.read(reading_, shapes, node);
            add_scope(node, std::move(scope));
            return entry->second;
        };
        const std::size_t own = on_top_of(0);
        for (std::size_t k = 1; k < node.words.size(); ++k) {
            std::string_view name = node.words[k].text;
            // EasyEDA puts apostrophes round a net's name here and nowhere else.
            if (!reading_.nets.contains(name) && name.size() >= 2 && name.front() == '\'' && name.back() == '\'')
                name = name.substr(1, name.size() - 2);
            const auto net = reading_.nets.find(name);
            if (net == reading_.nets.end() || scope_of_[net->second] >= own) continue;
            std::size_t& scope = scope_of_[net->second];
            if (scope != 0)
                source_.warn(node, fmt::format("class {} shares nets with class {}, and outranks it",
                                               in_quotes(scopes_[own].name), in_quotes(scopes_[scope].name)));
            scope = on_top_of(scope);
        }
        for (const Node& child : node.children)
            if (!child.is("rule", "circuit", "layer_rule", "clearance_class")) warn_not_honoured(source_, child);
    }

    void read_net(const Shapes& shapes, const Node& node) {
        if (node.words.empty() || node.words[0].text.empty()) return;
        const std::uint32_t net = reading_.nets.at(node.words[0].text);
        for (const Node& child : node.children) {
            if (child.is("order", "fromto", "source", "load", "terminator"))
                lists_of_[net].push_back(&child);
            else if (!child.is("pins", "rule", "circuit", "layer_rule", "net_number", "property", "supply"))
                warn_not_honoured(source_, child);
        }
        if (!node.one("rule") && !node.one("circuit") && !node.one("layer_rule")) return;
        std::size_t& own = scope_of_[net];
        Scope scope = scopes_[own];
        scope.name = node.words[0].text;
        scope.read(reading_, shapes, node);
        own = scopes_.size();
        add_scope(node, std::move(scope));
    }

    /// Pairs each class with each other one, and with itself only if it is named twice or alone.
    void read_class_pair(const Shapes& shapes, const Node& node) {
        std::vector<std::string> names;
        for (const Node* list : {&node, &node.one("classes")})
            for (const Word& word : list->words) names.emplace_back(word.text);
        count_tables(node, names.size() * std::max<std::size_t>(names.size() - 1, 1) * board_.layers.size());
        for (const std::string& name : names)
            if (std::none_of(scopes_.begin(), scopes_.end(),
                             [&](const Scope& each) { return each.class_name == name; }))
                source_.warn(node, fmt::format("class_class names the unknown class {}", in_quotes(name)));
        if (names.size() == 1) names.push_back(names.front());
        std::vector<Sizes> stated(board_.layers.size());
        read_sizes_by_layer(shapes, node, stated);
        if (std::any_of(stated.begin(), stated.end(), [](const Sizes& each) { return each.width > 0; }))
            source_.warn(node, "the width of a class_class is not honoured");
        for (std::size_t a = 0; a < names.size(); ++a) {
            for (std::size_t b = 0; b < names.size(); ++b) {
                if (a == b) continue;
                std::vector<Sizes>& on_layer = class_pairs_[names[a]][names[b]];
                on_layer.resize(stated.size());
                for (std::size_t layer = 0; layer < stated.size(); ++layer)
                    on_layer[layer].override_with(stated[layer]);
            }
        }
    }

    /// Finds the rules of regions, parts, pins and the like, whose clearances then hold everywhere.
    void read_local_rules(const Shapes& outer, const Node& node) {
        if (node.is("class_class", "keepout", "via_keepout", "wire_keepout")) return;
        if (node.is("clearance_class") && !node.words.empty() && node.words[0].text != "boundary" &&
            node.words[0].text != "default")
            source_.warn(node, fmt::format("clearance_class {} is not honoured", in_quotes(node.words[0].text)));
        if (node.children.empty()) return;
        const Shapes shapes = outer.within(node);
        if (node.one("rule") && !node.is("structure", "layer", "layer_rule", "class", "net")) {
            const Sizes stated = read_sizes(shapes, node);
            count_tables(node, 1);
            local_.push_back(stated.clearances);
            source_.warn(node,
                         fmt::format("the clearance of this {} holds on the whole board, where it is the larger{}",
                                     in_quotes(node.tag), stated.width > 0 ? "; its width is not honoured" : ""));
        }
        for (const Node& child : node.children) read_local_rules(shapes, child);
    }

    /// Keeps only the scopes that a net is in, as the least width of all of them bounds a neck.
    void store() {
        LayerSet power = 0;
        for (std::size_t k = 0; k < board_.layers.size(); ++k)
            if (board_.layers[k].power) power |= LayerSet{1} << k;
        std::vector<LayerSet> poured(board_.nets.size());
        for (const Plane& plane : board_.planes)
            if (plane.net != no_net) poured[index(plane.net)] |= LayerSet{1} << plane.area.layer;

        std::unordered_map<std::size_t, std::uint32_t> stored{{0, 0}};
        board_.rules.push_back(scopes_[0].worked_out(local_));
        for (std::size_t k = 0; k < board_.nets.size(); ++k) {
            const Scope& scope = scopes_[scope_of_[k]];
            const auto [entry, is_new] = stored.emplace(scope_of_[k], board_.rules.size());
            if (is_new) board_.rules.push_back(scope.worked_out(local_));
            board_.nets[k].rules = entry->second;
            board_.nets[k].class_name = scope.class_name;
            board_.nets[k].wire_layers = scope.layers & ~closed_ & ~(power & ~poured[k]);
        }
        for (const Pad& pad : board_.pads)
            if (pad.net != no_net && board_.rules_of(pad.net).width == 0)
                source_.fail(source_.root().one("structure"),
                             "no rule gives a wire width for net " + in_quotes(board_.nets[index(pad.net)].name));
    }

    ClearanceTable pair_table(const Sizes& sizes) const {
        LayerRules least;
        for (const Clearances& each : local_) each.raise(least);
        ClearanceTable table = sizes.clearances.stated();
        for (std::size_t a = 0; a < table.size(); ++a)
            for (std::size_t b = 0; b < table.size(); ++b)
                if (table[a][b] != PairRule::unstated) table[a][b] = std::max(table[a][b], least.clearance[a][b]);
        return table;
    }

    void store_class_pairs() {
        std::map<std::string_view, std::uint32_t> numbers;
        for (const auto& [name, others] : class_pairs_) numbers.emplace(name, numbers.size() + 1);
        for (const Net& net : board_.nets) {
            Rules& rules = board_.rules[net.rules];
            const auto found = class_pairs_.find(net.class_name);
            if (found == class_pairs_.end() || rules.pair_class != 0) continue;
            rules.pair_class = numbers[net.class_name];
            // A net with rules of its own gets a copy of its class's pairs, in a smaller form.
            count_tables(source_.root().one("network"),
                         found->second.size() * board_.layers.size() * sizeof(ClearanceTable) / sizeof(Sizes));
            for (const auto& [other, on_layer] : found->second) {
                PairRule& pair = rules.pairs.emplace_back(PairRule{numbers[other], {}});
                for (const Sizes& sizes : on_layer) pair.on_layer.push_back(pair_table(sizes));
            }
        }
    }

    /// The ratio is to the distance of the pads along x and y, which is plain only where there are two.
    Nanometres length_by_ratio(const Node& rule, const std::vector<std::uint32_t>& pads) {
        if (pads.size() > 2) source_.warn(rule, "a 'length' of type ratio is not honoured on nets of over two pins");
        if (pads.size() != 2) return 0;
        const Vec step = board_.pads[pads[0]].at - board_.pads[pads[1]].at;
        const double length =
            source_.number(rule, 0, "length") * static_cast<double>(std::abs(step.x) + std::abs(step.y));
        return std::llround(std::min<double>(length, most_extent));
    }

    void store_net_rules() {
        std::vector<std::vector<std::uint32_t>> pads_of(board_.nets.size());
        for (std::uint32_t k = 0; k < board_.pads.size(); ++k)
            if (board_.pads[k].net != no_net) pads_of[index(board_.pads[k].net)].push_back(k);
        std::set<Nanometres> via_spacings;
        for (std::uint32_t k = 0; k < board_.nets.size(); ++k) {
            const Scope& scope = scopes_[scope_of_[k]];
            board_.nets[k].priority = scope.priority;
            board_.nets[k].most_length =
                stricter_length(scope.most_length,
                                scope.length_ratio != nullptr ? length_by_ratio(*scope.length_ratio, pads_of[k]) : 0);
            read_pin_order(reading_, NetId{k}, pads_of[k], lists_of_[k], scope.daisy);
            for (const Sizes& sizes : scope.on_layer) via_spacings.insert(sizes.clearances.via_spacing());
        }
        if (via_spacings.size() > 1)
            source_.warn(source_.root().one("structure"),
                         "the largest clearance of type 'via_via_same_net' holds for all nets and layers");
        for (const Clearances& each : local_) via_spacings.insert(each.via_spacing());
        if (!via_spacings.empty()) board_.via_spacing = *via_spacings.rbegin();
    }

    Reading& reading_;
    Source& source_;
    Board& board_;
    std::vector<Scope> scopes_;                       ///< the board's first
    std::vector<std::size_t> scope_of_;               ///< for each net
    std::vector<std::vector<const Node*>> lists_of_;  ///< for each net: those on the order of its pins
    /// By the names of both classes, both ways round, and then by layer.
    std::map<std::string, std::map<std::string, std::vector<Sizes>>> class_pairs_;
    std::vector<Clearances> local_;
    std::size_t tables_ = 0;
    LayerSet closed_ = 0;
};

}  // namespace

void read_rules(Reading& reading) { RuleReader(reading).read(); }

}  // namespace weft::pcb::specctra
