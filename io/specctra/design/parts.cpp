#include <fmt/core.h>

#include <algorithm>

#include "io/error.h"
#include "io/specctra/design/part_list.h"

namespace weft::pcb::specctra {
namespace {

class PartReader {
public:
    explicit PartReader(Reading& reading) : reading_(reading), source_(reading.source), board_(reading.design.board) {
        for (const Padstack& stack : board_.padstacks) {
            Nanometres least = most_extent;
            for (const LayerFigure& each : stack.figures) least = std::min(least, narrow_side(each.figure));
            narrow_sides_.push_back(least);
        }
    }

    void read() {
        const PartList list(reading_.shapes, reading_.padstacks);
        for (const PartList::Entry& part : list.parts) count_copies(*part.place, *part.image);
        for (const PartList::Entry& part : list.parts)
            add_part(part.shapes, *part.place, *part.image, list.turns_first);
    }

private:
    /// Done for all parts before any is built, so that too many are refused at no cost in memory.
    void count_copies(const Node& place, const Image& image) {
        const std::size_t reference_size = source_.word(place, 0, "reference").text.size();
        for (const ImagePin& pin : image.pins) {
            // A pad costs about as much as a shape whose corners are its name.
            source_.count_shape(place, (reference_size + pin.name.text.size()) / sizeof(Vec));
            for (const LayerFigure& each : board_.padstacks[pin.padstack].figures) source_.count(place, each.figure);
        }
        for (const Keepout& each : image.keepouts) source_.count(place, each.area.figure);
    }

    /// Hyphens can make two pins read alike, and a net would then join both.
    void require_one_part(const Node& place, const std::string& pin, const std::string& part) {
        if (const std::string& first = part_of_pin_.try_emplace(pin, part).first->second; first != part)
            source_.fail(place, fmt::format("{} names a pin of both {} and {}", in_quotes(pin), in_quotes(first),
                                            in_quotes(part)));
    }

    void add_part(const Shapes& shapes, const Node& place, const Image& image, bool turns_first) {
        const std::string reference(source_.word(place, 0, "reference").text);
        if (place.words.size() == 1) {
            source_.warn(place, fmt::format("part {} is not placed, so its pins are left out", in_quotes(reference)));
            for (const ImagePin& pin : image.pins)
                reading_.pins.try_emplace(fmt::format("{}-{}", reference, pin.name.text));
            return;
        }
        const Place where = reading_.design.dialect.places[reference] = read_place(shapes, place);
        const bool back = where.back;
        const Placement on_board(where.at, back && turns_first ? -where.degrees : where.degrees, back);
        const auto placed = [&](int layer, Figure figure, bool is_reversed) {
            LayerFigure result{is_reversed ? static_cast<int>(board_.layers.size()) - 1 - layer : layer,
                               on_board(std::move(figure))};
            shapes.check_reach(place, result.figure);
            return result;
        };

        for (const ImagePin& pin : image.pins) {
            const Padstack& stack = board_.padstacks[pin.padstack];
            Pad pad;
            pad.name = fmt::format("{}-{}", reference, pin.name.text);
            pad.part = reference;
            if (reference.find('-') != std::string::npos || pin.name.text.find('-') != std::string_view::npos)
                require_one_part(place, pad.name, reference);
            const bool is_reversed = back && !stack.is_absolute;
            std::vector<std::uint32_t>& namesakes = reading_.pins[pad.name];
            if (stack.figures.empty()) continue;
            pad.kind = stack.figures.front().layer == stack.figures.back().layer ? Copper::smd : Copper::pin;
            pad.at = on_board(pin.in_image(Vec{}));
            for (const LayerFigure& each : stack.figures)
                pad.figures.push_back(placed(each.layer, pin.in_image(each.figure), is_reversed));
            if (is_reversed) std::reverse(pad.figures.begin(), pad.figures.end());
            pad.narrow_side = narrow_sides_[pin.padstack];
            pad.attach = stack.attach;
            namesakes.push_back(static_cast<std::uint32_t>(board_.pads.size()));
            board_.pads.push_back(std::move(pad));
        }
        for (const Keepout& each : image.keepouts)
            board_.keepouts.emplace_back(each).area = placed(each.area.layer, each.area.figure, back);
    }

    Reading& reading_;
    Source& source_;
    Board& board_;
    std::vector<Nanometres> narrow_sides_;  ///< of each padstack
    std::unordered_map<std::string, std::string> part_of_pin_;
};

}  // namespace

Place read_place(const Shapes& shapes, const Node& place) {
    const Source& source = shapes.source();
    const Vec at = shapes.point(place, 1);
    const std::string side = lower_case(source.word(place, 3, "side").text);
    if (side != "front" && side != "back")
        source.fail(place, fmt::format("the side {} is neither front nor back", in_quotes(side)));
    if (const std::string mirror = place.setting("mirror"); !mirror.empty() && mirror != (side == "back" ? "x" : "off"))
        source.fail(place, fmt::format("a part on the {} cannot have the mirror {}", side, in_quotes(mirror)));
    return {at, side == "back", source.number(place, 4, "angle")};
}

std::vector<Keepout> read_keepouts(const Shapes& shapes, const Node& parent) {
    std::vector<Keepout> keepouts;
    for (const Node& node : parent.children) {
        if (node.is("bend_keepout", "elongate_keepout"))
            shapes.source().warn(node, fmt::format("{} is not honoured", in_quotes(node.tag)));
        if (!node.is("keepout", "via_keepout", "wire_keepout")) continue;
        Nanometres margin = 0;
        for (const Node* rule : node.all("rule"))
            for (const Node& entry : rule->children)
                if (entry.is("clearance", "clear")) margin = std::max(margin, shapes.length(entry, 0, "clearance"));
        for (LayerFigure& area : shapes.figures(node)) {
            area.figure.radius += margin;
            const bool bars_wires = !node.is("via_keepout");
            keepouts.push_back({std::move(area), bars_wires, !node.is("wire_keepout"), bars_wires});
        }
    }
    return keepouts;
}

void read_parts(Reading& reading) { PartReader(reading).read(); }

}  // namespace weft::pcb::specctra
