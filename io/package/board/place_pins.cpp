#include "io/package/board/place_pins.h"

#include <fmt/format.h>

#include "geom/body.h"
#include "geom/polygons.h"
#include "io/error.h"
#include "io/text/nearest_name.h"

namespace weft::package {
namespace {

/// As JEDEC has them, without the letters that are easily mistaken.
std::string row_name(Nanometres row) {
    constexpr std::string_view letters = "ABCDEFGHJKLMNPRTUVWY";
    const auto count = std::ssize(letters);
    return (row < count ? "" : row_name(row / count - 1)) + letters[row % count];
}

std::string text_in_um(Vec at) {
    return fmt::format("({}, {}) um", static_cast<double>(at.x) / micrometre, static_cast<double>(at.y) / micrometre);
}

Box box_of(const pcb::Pad& pad) {
    Box box = pad.figures[0].figure.box();
    for (const pcb::LayerFigure& each : pad.figures) box = joined(box, each.figure.box());
    return box;
}

class PinPlacer {
public:
    explicit PinPlacer(const Description& description) : description_(description), outline_(description.outline) {}

    void add(const Part& part, const PinList* list) {
        std::map<std::string, std::vector<Pin>> by_part;
        if (list != nullptr)
            for (const Pin& pin : list->pins) by_part[pin.part].push_back(pin);
        if (list != nullptr && list->is_def) return add_die(part, *list);
        if (!outline_ && list != nullptr && list->outline) outline_ = placing_of(part, {})(*list->outline);
        if (by_part.empty()) by_part[""];
        const bool takes_all = part.name.empty() && part.listed_as.empty() && !part.has_balls;
        if (!takes_all && by_part.size() > 1) {
            const std::string wanted = part.listed_as.empty() ? "BGA" : part.listed_as;
            std::vector<std::string> names;
            names.reserve(by_part.size());
            for (const auto& [name, pins] : by_part) names.push_back(name);
            if (!by_part.contains(wanted))
                part.source.fail(
                    fmt::format("{} has no part {}{}", list->file, in_quotes(wanted), hint_at_nearest(wanted, names)));
            std::erase_if(by_part, [&](const auto& each) { return each.first != wanted; });
        }
        for (auto& [name, pins] : by_part) add_part(part, list, name, std::move(pins));
    }

    PlacedPins finish() && {
        if (all_.pins.empty()) description_.source.fail("no pin lies on any of the layers");
        require_dies_apart();
        all_.outline = outline_ ? *outline_ : outline_round_all();
        const pcb::Body area(all_.outline);
        for (const PlacedPin& pin : all_.pins)
            if (!pin.pad.is_drawing && !area.cores_within(pcb::Body({pin.pad.at, pin.pad.at}, 0), 0))
                pin.source.fail(
                    fmt::format("the pin {} lies at {}, outside the outline", pin.pad.name, text_in_um(pin.pad.at)));
        require_pins_apart();
        return std::move(all_);
    }

private:
    struct Die {
        std::string name;
        int layer = 0;
        Figure extent;
        Source source;
    };

    static Placing placing_of(const Part& part, const Placing& listed) {
        return {part.at.value_or(listed.at), part.degrees.value_or(listed.degrees), part.is_flipped};
    }

    std::optional<int> layer_named(const std::string& name) const {
        const auto found = std::ranges::find(description_.layers, name, &StackLayer::name);
        return found == description_.layers.end() ? std::nullopt
                                                  : std::optional<int>(found - description_.layers.begin());
    }

    /// Shapes on other layers lie within the die.
    void add_die(const Part& part, const PinList& list) {
        const Placing placing = placing_of(part, {});
        if (!outline_) outline_ = placing(*list.outline);
        for (const Pin& pin : list.pins) {
            pcb::Pad pad{.name = pin.is_wiring ? pin.name : pin.part + "-" + pin.name,
                         .at = {},
                         .figures = {},
                         .part = pin.part};
            for (const auto& [name, figure] : pin.shapes)
                if (const std::optional<int> layer = layer_named(name))
                    pad.figures.push_back({*layer, placing(figure.moved(*pin.at))});
            if (pad.figures.empty()) continue;
            pad.at = pad.figures[0].figure.box().middle();
            pad.is_drawing = pin.is_wiring;
            add_pad(std::move(pad), part, pin, list.file, false);
        }
        for (const auto& [name, figure] : list.blockages)
            if (const std::optional<int> layer = layer_named(name))
                all_.blockages.push_back({{*layer, placing(figure)}});
    }

    /// A list may give the balls of a grid their nets.
    static std::vector<Pin> on_grid(const Part& part, const std::string& file, const std::vector<Pin>& listed) {
        std::vector<Pin> pins;
        std::map<std::string, std::size_t> places;
        for (Nanometres row = 0; row < part.grid->y; ++row)
            for (Nanometres column = 0; column < part.grid->x; ++column) {
                pins.push_back({"", row_name(row) + std::to_string(column + 1), "",
                                Vec{(2 * column + 1 - part.grid->x) * part.pitch.x / 2,
                                    (part.grid->y - 1 - 2 * row) * part.pitch.y / 2}});
                places[in_lower_case(pins.back().name)] = pins.size() - 1;
            }
        for (const Pin& pin : listed) {
            const auto place = places.find(in_lower_case(pin.name));
            if (place == places.end()) Source{file, pin.line}.fail("the grid has no ball " + in_quotes(pin.name));
            Pin& ball = pins[place->second];
            ball.net = pin.net;
            ball.line = pin.line;
        }
        return pins;
    }

    static void require_each_once(const std::vector<Pin>& pins, const std::string& file) {
        std::map<std::string_view, std::size_t> lines;
        for (const Pin& pin : pins)
            if (const auto [first, is_new] = lines.emplace(pin.name, pin.line); !is_new)
                Source{file, pin.line}.fail(
                    fmt::format("the pin {} is listed twice, first on line {}", in_quotes(pin.name), first->second));
    }

    void add_part(const Part& part, const PinList* list, const std::string& listed_name, std::vector<Pin> pins) {
        const std::string file = list != nullptr ? list->file : part.source.file;
        const ListedPart listed =
            list != nullptr && list->parts.contains(listed_name) ? list->parts.at(listed_name) : ListedPart{};
        const bool has_balls = part.has_balls || listed.has_balls;
        const std::string name = !part.name.empty()     ? part.name
                                 : !listed_name.empty() ? listed_name
                                 : has_balls            ? "BGA"
                                                        : "DIE";
        const Source source = part.name.empty() && listed.line > 0 ? Source{file, listed.line} : part.source;
        if (std::ranges::count(dies_, name, &Die::name) > 0)
            source.fail(fmt::format("there is a part {} already", in_quotes(name)));
        require_each_once(pins, file);
        if (part.grid) pins = on_grid(part, file, pins);
        const Placing placing = placing_of(part, listed.placing);
        const int layer = part.layer.value_or(has_balls ? static_cast<int>(description_.layers.size()) - 1 : 0);
        std::optional<Box> extent;
        for (const Pin& pin : pins) {
            const Source own{file, pin.line};
            if (!pin.at)
                own.fail(fmt::format("the pin {} has no x and y; a ball may take them from the 'grid' of [balls]",
                                     in_quotes(pin.name)));
            Shape shape = pin.shapes.empty() ? Shape{} : pin.shapes[0];
            if (shape.figure.rings.empty()) shape.figure = pad_for(part, pin);
            if (!shape.layer.empty() && !layer_named(shape.layer))
                own.fail("there is no layer " + in_quotes(shape.layer));
            const Figure figure = Placing{*pin.at, pin.degrees}(shape.figure);
            extent = joined(extent.value_or(figure.box()), figure.box());
            add_pad({.name = name + "-" + pin.name,
                     .at = placing(*pin.at),
                     .figures = {{layer_named(shape.layer).value_or(layer), placing(figure)}},
                     .part = name,
                     .degrees = placing.degrees + (placing.is_flipped ? -pin.degrees : pin.degrees)},
                    part, pin, file, has_balls);
        }
        // Bond fingers stand round their dies.
        if (listed_name == "FINGER") return;
        dies_.push_back({name, has_balls ? -1 : all_.pins.back().pad.figures[0].layer,
                         placing(part.size ? rectangle(*part.size) : rectangle(listed.extent.value_or(*extent))),
                         source});
    }

    static Figure pad_for(const Part& part, const Pin& pin) {
        for (const std::string& name : {pin.padstack, std::string()})
            if (part.pads.contains(name)) return part.pads.at(name);
        part.source.fail(fmt::format("the pin {} has no size; give 'pad'{}", in_quotes(pin.name),
                                     pin.padstack.empty() ? "" : " for the padstack " + in_quotes(pin.padstack)));
    }

    void add_pad(pcb::Pad pad, const Part& part, const Pin& pin, const std::string& file, bool is_ball) {
        if (all_.pins.size() == most_pins) part.source.fail(fmt::format("more than the limit of {} pins", most_pins));
        const Box own = Placing{{}, -pad.degrees}(pad.figures[0].figure).box();
        pad.narrow_side = std::min(own.high.x - own.low.x, own.high.y - own.low.y);
        pad.kind = std::has_single_bit(layers_of(pad.figures)) ? pcb::Copper::smd : pcb::Copper::pin;
        pad.attach = part.takes_vias;
        all_.pins.push_back(
            {std::move(pad), pin.net, pin.line > 0 ? Source{file, pin.line} : part.source, is_ball, pin.abuts});
    }

    void require_dies_apart() const {
        std::vector<pcb::BoxTree::Entry> entries;
        for (std::uint32_t k = 0; k < dies_.size(); ++k) entries.push_back({dies_[k].extent.box(), k});
        const pcb::BoxTree tree(std::move(entries));
        for (const Die& die : dies_)
            tree.for_each(die.extent.box(), [&](std::uint32_t k) {
                if (&dies_[k] < &die && die.layer >= 0 && dies_[k].layer == die.layer &&
                    overlap(die.extent, dies_[k].extent))
                    die.source.fail(
                        fmt::format("the die {} overlaps {}", in_quotes(die.name), in_quotes(dies_[k].name)));
            });
    }

    static bool overlap(const Figure& a, const Figure& b) {
        return !pcb::common(pcb::polygons_of(a), pcb::polygons_of(b, -2)).empty();
    }

    void require_pins_apart() const {
        std::vector<pcb::BoxTree::Entry> entries;
        for (std::uint32_t k = 0; k < all_.pins.size(); ++k) entries.push_back({box_of(all_.pins[k].pad), k});
        const pcb::BoxTree tree(std::move(entries));
        for (const PlacedPin& pin : all_.pins)
            tree.for_each(box_of(pin.pad), [&](std::uint32_t k) {
                const PlacedPin& other = all_.pins[k];
                if (&other >= &pin || other.net == pin.net || other.net.empty() || pin.net.empty()) return;
                for (const auto& [layer, figure] : pin.pad.figures)
                    for (const pcb::LayerFigure& theirs : other.pad.figures)
                        if (theirs.layer == layer && pcb::Body(figure).is_nearer_than(pcb::Body(theirs.figure), 1))
                            pin.source.fail(fmt::format("the pin {} at {} touches {}, which is on another net",
                                                        pin.pad.name, text_in_um(pin.pad.at), other.pad.name));
            });
    }

    Figure outline_round_all() const {
        constexpr Nanometres margin_share = 20;
        Box box = box_of(all_.pins[0].pad);
        for (const PlacedPin& pin : all_.pins) box = joined(box, box_of(pin.pad));
        for (const Die& die : dies_) box = joined(box, die.extent.box());
        const Nanometres space_for_wires =
            10 * (*description_.rules[0].sizes[line] + *description_.rules[0].sizes[space]);
        return rectangle(box.grown(std::max(
            {(box.high.x - box.low.x) / margin_share, (box.high.y - box.low.y) / margin_share, space_for_wires})));
    }

    const Description& description_;
    std::optional<Figure> outline_;
    PlacedPins all_;
    std::vector<Die> dies_;  ///< and ball grids, on layer -1
};

}  // namespace

PlacedPins place_pins(const Description& description, std::span<const PinList* const> lists) {
    PinPlacer placer(description);
    for (std::size_t k = 0; k < lists.size(); ++k) placer.add(description.parts[k], lists[k]);
    return std::move(placer).finish();
}

}  // namespace weft::package
