#include "io/package/board/make_board.h"

#include <fmt/core.h>

#include <numbers>
#include <set>
#include <unordered_map>
#include <utility>

#include "io/error.h"
#include "io/package/board/rule_table.h"
#include "io/text/nearest_name.h"
#include "model/board/pairing.h"
#include "model/wildcards.h"

namespace weft::package {
namespace {

/// Of nets times the pins that they may choose from, for which the costs fit in memory.
constexpr std::size_t most_choices = std::size_t{1} << 26U;

class BoardMaker {
public:
    BoardMaker(const Description& description, PlacedPins placed, TextFile def)
        : description_(description), placed_(std::move(placed)), table_(description, !def.text.empty()) {
        package_.name = description.name;
        package_.cuts = description.cuts;
        package_.def = std::move(def);
    }

    pcb::Design make(const Files& files) && {
        board_.is_package = board_.via_at_smd = true;
        board_.allowed_vias = {true, true, true};
        board_.angles = description_.angles;
        board_.resolution = description_.grid;
        board_.area = placed_.outline;
        board_.keepouts = description_.keepouts;
        std::ranges::copy(placed_.blockages, std::back_inserter(board_.keepouts));
        add_layers();
        add_pads();
        add_choices(files.chosen);
        add_classes();
        add_vias();
        for (const NetGroup& group : description_.pairs) add_pairs(group);
        for (const NetGroup& group : description_.matches) {
            board_.groups.push_back({nets_named(group.nets), *group.tolerance});
            if (board_.groups.back().nets.size() < 2) group.nets.source.fail("expected at least two nets");
        }
        add_rules(description_, table_, board_);
        add_planes();
        require_joined_layers();
        pcb::Design design{std::move(board_),
                           {},
                           {.name = "package",
                            .steps_per_unit = 1000,
                            .net_spellings = {},
                            .layer_spellings = {},
                            .padstack_spellings = {},
                            .wired_planes = {},
                            .places = {}}};
        design.package = std::make_shared<const Package>(std::move(package_));
        return design;
    }

private:
    void add_layers() {
        std::map<GdsLayer, std::string> taken{{outline_layer, "the outline"}, {pin_name_layer, "the pins' names"}};
        for (std::size_t k = 0; k < description_.layers.size(); ++k) {
            const StackLayer& layer = description_.layers[k];
            const bool is_plane = !layer.plane.empty();
            board_.layers.push_back(
                {layer.name, is_plane, is_plane ? pcb::LayerRole::plane : pcb::LayerRole::signal, layer.direction});
            package_.metals.push_back(layer.gds);
            const auto claim = [&](GdsLayer numbers, const std::string& name) {
                if (const auto [other, is_new] = taken.emplace(numbers, name); !is_new)
                    layer.source.fail(fmt::format("{} and {} both have the GDSII layer {}/{}", other->second, name,
                                                  numbers[0], numbers[1]));
            };
            claim(layer.gds, layer.name);
            if (k > 0) claim(package_.cuts[k - 1].gds, package_.cuts[k - 1].name);
            if (!is_plane) signal_layers_ |= pcb::only_layer(static_cast<int>(k));
        }
        if (signal_layers_ == 0) description_.layers[0].source.fail("every layer is a plane, so no wire has room");
    }

    void add_pads() {
        for (PlacedPin& pin : placed_.pins) {
            if (!pin.net.empty()) {
                const auto [known, is_new] =
                    nets_.try_emplace(pin.net, NetId{static_cast<std::uint32_t>(nets_.size())});
                if (is_new) board_.nets.push_back({pin.net, 0, signal_layers_});
                pin.pad.net = known->second;
                if (pin.abuts) pin.pad.jumper = index(pin.pad.net) + 1;
            }
            board_.pads.push_back(std::move(pin.pad));
        }
    }

    [[noreturn]] void refuse_net(const Source& source, const std::string& pattern) const {
        std::vector<std::string> names;
        for (const pcb::Net& net : board_.nets) names.push_back(net.name);
        source.fail("no pin is on a net " + in_quotes(pattern) + hint_at_nearest(pattern, names));
    }

    std::vector<NetId> nets_named(const Names& names) const {
        std::set<NetId> found;
        for (const std::string& pattern : names.patterns) {
            bool has_match = nets_.contains(pattern);
            if (has_match) found.insert(nets_.at(pattern));
            for (std::uint32_t k = 0; k < board_.nets.size() && pattern.find_first_of("*?") != std::string::npos; ++k)
                if (matches_wildcards(pattern, board_.nets[k].name))
                    has_match = found.insert(NetId{k}).first != found.end();
            if (!has_match) refuse_net(names.source, pattern);
        }
        return {found.begin(), found.end()};
    }

    /// A net that has pins of the set already gives them up, and takes as many.
    void add_choices(const std::map<std::string, std::string>& chosen) {
        std::vector<bool> is_ball;
        for (const PlacedPin& pin : placed_.pins) is_ball.push_back(pin.is_ball);
        for (const auto& [net_names, pin_names] : description_.choices) {
            std::map<NetId, std::size_t> needs;
            for (const NetId net : nets_named(net_names)) needs[net] = 0;
            PinChoice& choice = package_.choices.emplace_back();
            for (std::uint32_t k = 0; k < board_.pads.size(); ++k) {
                pcb::Pad& pad = board_.pads[k];
                const auto matches = [&](const std::string& pattern) {
                    return pattern == pad.part || matches_wildcards(pattern, pad.name);
                };
                if ((pad.net != pcb::no_net && !needs.contains(pad.net)) ||
                    std::ranges::none_of(pin_names.patterns, matches))
                    continue;
                if (pad.net != pcb::no_net) ++needs[std::exchange(pad.net, pcb::no_net)];
                choice.pins.push_back(k);
                is_ball[k] = true;
            }
            for (const auto& [net, count] : needs)
                choice.nets.insert(choice.nets.end(), std::max<std::size_t>(count, 1), net);
            if (choice.nets.size() > choice.pins.size())
                pin_names.source.fail(fmt::format("the nets need {} pins, and only {} of these are free",
                                                  choice.nets.size(), choice.pins.size()));
            if (choice.nets.size() * choice.pins.size() > most_choices)
                pin_names.source.fail(fmt::format(
                    "nets times pins are more than the limit of {}; part them into several sets", most_choices));
        }
        for (std::uint32_t k = 0; k < board_.pads.size(); ++k)
            if (is_ball[k]) package_.balls.push_back(k);
        for (const PinChoice& choice : package_.choices)
            for (const std::uint32_t pin : choice.pins)
                if (const auto net = chosen.find(board_.pads[pin].name);
                    net != chosen.end() && nets_.contains(net->second))
                    board_.pads[pin].net = nets_.at(net->second);
    }

    /// A later class takes a net from an earlier one.
    void add_classes() {
        for (std::uint32_t k = 0; k < description_.classes.size(); ++k) {
            const NetClass& own = description_.classes[k];
            if ((own.layers & signal_layers_) == 0) own.nets.source.fail("the class may use no layer but planes");
            for (const NetId id : nets_named(own.nets)) {
                pcb::Net& net = board_.nets[index(id)];
                net.rules = net.classing = k + 1;
                net.class_name = own.name;
                net.wire_layers = own.layers & signal_layers_;
            }
        }
    }

    /// A round land that is little wider than a line would be narrower than that towards its rim.
    Figure land_of(const ViaKind& kind, int layer) const {
        const bool is_round = !package_.def.text.empty() ||
                              static_cast<double>(kind.size) >
                                  1.01 * std::numbers::sqrt2 * static_cast<double>(table_.at(0, layer)[line]);
        return is_round ? Figure::disc({}, (kind.size + 1) / 2) : rectangle(Vec{kind.size, kind.size});
    }

    void add_vias() {
        for (const ViaKind& kind : description_.vias) {
            const bool is_through = kind.top == 0 && kind.bottom == board_.bottom_layer();
            pcb::Padstack via{fmt::format("via{}_{}_{}", kind.top + 1, kind.bottom + 1, kind.size),
                              {},
                              true,
                              kind.drill,
                              false,
                              is_through    ? pcb::ViaType::through
                              : kind.stacks ? pcb::ViaType::micro
                                            : pcb::ViaType::buried};
            for (int layer = kind.top; layer <= kind.bottom; ++layer) {
                if (kind.size < table_.at(0, layer)[line])
                    kind.source.fail("the via is narrower than a line on " + description_.layers[layer].name);
                via.figures.push_back({layer, land_of(kind, layer)});
            }
            if (std::ranges::count(board_.padstacks, via.name, &pcb::Padstack::name) > 0)
                kind.source.fail("this via is listed twice");
            board_.padstacks.push_back(std::move(via));
        }
    }

    void add_pairs(const NetGroup& group) {
        const std::vector<NetId> nets = nets_named(group.nets);
        const auto pairs =
            nets.size() == 2 ? std::vector<std::array<NetId, 2>>{{nets[0], nets[1]}} : pairs_by_name(board_, nets);
        for (const auto& [first, second] : pairs) {
            pcb::Net& one = board_.nets[index(first)];
            pcb::Net& other = board_.nets[index(second)];
            if (one.partner != pcb::no_net || other.partner != pcb::no_net)
                group.nets.source.fail(
                    fmt::format("{} or {} is in a pair already", in_quotes(one.name), in_quotes(other.name)));
            if (one.classing != other.classing)
                group.nets.source.fail(
                    fmt::format("{} and {} are of different classes", in_quotes(one.name), in_quotes(other.name)));
            std::tie(one.partner, other.partner) = std::pair(second, first);
            pcb::DifferentialPair& pair = board_.pairs.emplace_back(pcb::DifferentialPair{{first, second}});
            for (int layer = 0; layer <= board_.bottom_layer(); ++layer)
                pair.gaps.push_back(group.gap.value_or(table_.at(one.classing, layer)[pair_gap]));
            pair.gap = std::ranges::max(pair.gaps);
            if (group.tolerance) board_.groups.push_back({{first, second}, *group.tolerance});
        }
        for (const NetId net : nets)
            if (const pcb::Net& own = board_.nets[index(net)]; own.partner == pcb::no_net)
                group.nets.source.fail(
                    fmt::format("net {} has no partner among these whose name differs in P and N, or + and -",
                                in_quotes(own.name)));
    }

    void add_planes() {
        for (int layer = 0; layer <= board_.bottom_layer(); ++layer) {
            const StackLayer& own = description_.layers[layer];
            if (own.plane.empty()) continue;
            if (!nets_.contains(own.plane)) refuse_net(own.source, own.plane);
            const NetId net = nets_.at(own.plane);
            board_.nets[index(net)].wire_layers |= pcb::only_layer(layer);
            // The round pen that draws it must be no narrower than a line towards its rim either.
            const pcb::Filling filling{.least_width = 3 * table_.at(0, layer)[line] / 2 + 4 * board_.book->chord_error,
                                       .contact = pcb::PourContact::solid,
                                       .least_gap = table_.at(0, layer)[space]};
            board_.planes.push_back({net, {layer, board_.area}, filling});
        }
    }

    void require_joined_layers() const {
        for (int layer = 1; layer <= board_.bottom_layer(); ++layer)
            if (std::ranges::none_of(description_.vias,
                                     [&](const ViaKind& via) { return via.top < layer && layer <= via.bottom; }))
                description_.layers[layer].source.fail(
                    fmt::format("no [[via]] joins {} to {}", board_.layers[layer].name, board_.layers[layer - 1].name));
    }

    const Description& description_;
    PlacedPins placed_;
    RuleTable table_;
    pcb::Board board_;
    Package package_;
    pcb::LayerSet signal_layers_ = 0;
    std::unordered_map<std::string, NetId> nets_;
};

}  // namespace

pcb::Design make_design(const Description& description, PlacedPins placed, const Files& files, TextFile def) {
    return BoardMaker(description, std::move(placed), std::move(def)).make(files);
}

}  // namespace weft::package
