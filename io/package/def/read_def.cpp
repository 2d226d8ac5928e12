#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <utility>

#include "io/error.h"
#include "io/package/def/library.h"
#include "model/wildcards.h"

namespace weft::package {
namespace {

class DefReader {
public:
    DefReader(const TextFile& file, Library library)
        : text_(plain_text_of(file)), tokens_(text_, file.name), library_(std::move(library)), list_{file.name} {
        list_.is_def = true;
        list_.layers = library_.layers;
    }

    PinList read() && {
        using Reader = void (DefReader::*)();
        const std::map<std::string, Reader> sections{{"components", &DefReader::read_component},
                                                     {"pins", &DefReader::read_pin},
                                                     {"vias", &DefReader::read_via},
                                                     {"blockages", &DefReader::read_blockage},
                                                     {"fills", &DefReader::read_blockage},
                                                     {"specialnets", &DefReader::read_special_net},
                                                     {"nets", &DefReader::read_plain_net}};
        for (std::string word; (word = in_lower_case(tokens_.take())) != "end" || !tokens_.take("design");) {
            if (word == "units") read_units();
            if (word == "diearea") list_.outline = area_through(points());
            if (word == "propertydefinitions")
                tokens_.skip_to_end(word);
            else if (word == "end")
                tokens_.take();
            else if (word != ";")
                tokens_.skip_statement();
            if (const auto section = sections.find(word); section != sections.end()) {
                while (tokens_.take("-")) {
                    (this->*section->second)();
                    tokens_.expect(";");
                }
                tokens_.expect("end");
                tokens_.expect(word);
            }
        }
        if (!list_.outline) Source{list_.file, 1}.fail("DIEAREA is missing");
        return std::move(list_);
    }

private:
    void read_units() {
        tokens_.expect("distance");
        tokens_.expect("microns");
        const double steps = tokens_.number();
        if (steps < 1 || steps > 1e6 || steps != std::floor(steps))
            tokens_.source().fail("expected a whole number of units");
        unit_ = micrometre / steps;
        list_.grid = std::lcm(library_.grid, 1000 / std::gcd<Nanometres>(1000, std::llround(steps)));
    }

    Nanometres length() {
        if (unit_ == 0) tokens_.source().fail("UNITS DISTANCE MICRONS must come first");
        return tokens_.length(unit_);
    }

    /// A star repeats the last point's coordinate.
    Vec point(Vec last = {}) {
        tokens_.expect("(");
        const Vec at{tokens_.take("*") ? last.x : length(), tokens_.take("*") ? last.y : length()};
        extension_ = tokens_.is(")") ? 0 : length();
        tokens_.expect(")");
        return at;
    }

    std::vector<Vec> points() {
        std::vector<Vec> all{point()};
        while (tokens_.is("(")) all.push_back(point(all.back()));
        if (all.size() < 2) tokens_.source().fail("expected two or more points");
        return all;
    }

    static Figure area_through(std::vector<Vec> corners) {
        return corners.size() == 2 ? rectangle(Box{corners[0], corners[0]}.including(corners[1]))
                                   : Figure{{std::move(corners)}, true, 0};
    }

    /// A layer and then points, perhaps with a mask or a spacing between.
    Shape shape() {
        const std::string layer(tokens_.take());
        while (!tokens_.is("(")) tokens_.take();
        return {layer, area_through(points())};
    }

    static std::optional<Placing> orientation_named(std::string_view word) {
        const std::string name = in_lower_case(word);
        const bool is_flipped = name.size() == 2 && name[0] == 'f';
        const std::size_t quarters = std::string_view("nwse").find(name.substr(is_flipped ? 1 : 0));
        if (name.size() != (is_flipped ? 2 : 1) || quarters == std::string_view::npos) return std::nullopt;
        // DEF turns first and then mirrors.
        return Placing{{}, 90.0 * static_cast<double>(is_flipped ? (4 - quarters) % 4 : quarters), is_flipped};
    }

    Placing placing() {
        const Vec at = point();
        const std::string_view word = tokens_.take();
        std::optional<Placing> found = orientation_named(word);
        if (!found) tokens_.source().fail("expected an orientation such as N or FS, found " + in_quotes(word));
        found->at = at;
        return *found;
    }

    /// Moves to the next option of a statement, and returns its keyword. Empty at the end.
    std::string next_option() {
        while (!tokens_.is(";"))
            if (tokens_.take() == "+") return in_lower_case(tokens_.take());
        return {};
    }
    static bool is_place(std::string_view option) {
        return option == "placed" || option == "fixed" || option == "cover";
    }

    void add(Pin pin, const std::vector<Shape>& shapes, const Placing& place) {
        if (shapes.empty()) return;
        pin.at = place.at;
        for (const Shape& each : shapes) pin.shapes.push_back({each.layer, place(each.figure).moved(Vec{} - place.at)});
        pin.line = tokens_.source().line;
        pins_.emplace(std::pair(pin.part, pin.name), list_.pins.size());
        list_.add(std::move(pin));
    }

    void read_component() {
        const std::string name(tokens_.take());
        const std::string_view kind = tokens_.take();
        const auto found = library_.cells.find(kind);
        if (found == library_.cells.end())
            tokens_.source().fail(fmt::format("no LEF file defines the cell {}", in_quotes(kind)));
        if (!cells_.emplace(name, &found->second).second)
            tokens_.source().fail(fmt::format("the component {} is listed twice", in_quotes(name)));
        const Library::Cell& cell = found->second;
        for (std::string option; !(option = next_option()).empty();) {
            if (!is_place(option)) continue;
            // The place is that of the lower left corner of the turned cell.
            Placing place = placing();
            const Vec corner = place.at;
            place.at =
                place.at + corner - place(rectangle(Box{Vec{} - cell.origin, cell.size - cell.origin})).box().low;
            for (const Library::CellPin& pin : cell.pins) {
                add({.part = name, .name = pin.name, .net = {}, .at = {}, .abuts = pin.abuts}, pin.shapes, place);
                if (cell.is_bump && !pin.shapes.empty()) list_.bump_layer = pin.shapes[0].layer;
            }
            for (const Shape& each : cell.obstructions) list_.blockages.push_back({each.layer, place(each.figure)});
        }
    }

    void read_pin() {
        Pin pin{"PIN", std::string(tokens_.take()), {}, {}};
        if (pins_.contains({pin.part, pin.name}))
            tokens_.source().fail(fmt::format("the pin {} is listed twice", in_quotes(pin.name)));
        const std::string name = pin.name;
        std::vector<Shape> shapes;
        int ports = 0;
        for (std::string option; !(option = next_option()).empty();) {
            if (option == "net") pin.net = tokens_.take();
            if (option == "layer" || option == "polygon") shapes.push_back(shape());
            if (!is_place(option)) continue;
            if (list_.bump_layer.empty() && !shapes.empty()) list_.bump_layer = shapes[0].layer;
            if (++ports > 1) pin.name = fmt::format("{}.{}", name, ports);
            add(pin, std::exchange(shapes, {}), placing());
        }
    }

    void read_via() {
        std::vector<Shape>& shapes = library_.vias[std::string(tokens_.take())] = {};
        RuledVia ruled;
        for (std::string option; !(option = next_option()).empty();) {
            ruled.read(option, tokens_, unit_);
            if (option == "rect" || option == "polygon") shapes.push_back(shape());
        }
        std::ranges::copy(ruled.shapes(), std::back_inserter(shapes));
    }

    void read_blockage() {
        const std::string layer(tokens_.take("layer") ? tokens_.take() : "");
        bool bars_wires = !layer.empty();
        while (!tokens_.is(";")) {
            const std::string word = in_lower_case(tokens_.take());
            bars_wires &= word != "slots" && word != "fills";
            if ((word == "rect" || word == "polygon") && bars_wires)
                list_.blockages.push_back({layer, area_through(points())});
        }
    }

    void add_wiring(const std::string& net, const std::vector<Shape>& shapes, const Placing& place = {}) {
        for (const Shape& each : shapes)
            add({.part = {},
                 .name = fmt::format("wiring {}", list_.pins.size()),
                 .net = net,
                 .at = {},
                 .is_wiring = true},
                {each}, place);
    }

    void add_via(const std::string& net, std::string_view name, const Placing& place) {
        const auto via = library_.vias.find(name);
        if (via == library_.vias.end()) tokens_.source().fail("neither LEF nor DEF defines the via " + in_quotes(name));
        add_wiring(net, via->second, place);
    }

    /// Up to the next NEW or option.
    void read_path(const std::string& net, bool is_special) {
        std::string layer(tokens_.take());
        const auto listed = std::ranges::find(library_.layers, layer, &ListedLayer::name);
        if (!is_special && listed == library_.layers.end())
            tokens_.source().fail("no LEF file gives the width of layer " + in_quotes(layer));
        const Nanometres width = is_special ? length() : listed->line;
        while (!tokens_.is("(")) tokens_.take();
        for (Vec last = point(); !tokens_.is(";") && !tokens_.is("+") && !tokens_.is("new");) {
            if (tokens_.take("mask")) {
                tokens_.take();
            } else if (tokens_.take("virtual")) {
                last = point(last);
            } else if (tokens_.take("rect")) {
                tokens_.expect("(");
                add_wiring(net, {{layer, area_through({{length(), length()}, {length(), length()}})}}, {last});
                tokens_.expect(")");
            } else if (tokens_.is("(")) {
                const Nanometres before = extension_;
                const Vec next = point(last);
                // A corner is mitred, and a plain net's wire runs on by half its width.
                const bool runs_on = !is_special || tokens_.is("(");
                add_wiring(
                    net,
                    {{layer, path_piece(last, next, width, std::max({before, extension_, runs_on ? width / 2 : 0}))}});
                last = next;
            } else {
                const std::string_view name = tokens_.take();
                Placing place = orientation_named(tokens_.peek()) ? *orientation_named(tokens_.take()) : Placing{};
                place.at = last;
                add_via(net, name, place);
                if (tokens_.is("(") || tokens_.is("do"))
                    tokens_.source().fail("Weft cannot read a path that goes on after a via; begin it with NEW");
            }
        }
    }

    void connect(const std::string& net) {
        const std::string part(tokens_.take());
        const std::string name(tokens_.take());
        while (tokens_.take() != ")") continue;
        if (part == "PIN") return;
        const auto join = [&](const std::string& cell) {
            if (const auto pin = pins_.find({cell, name}); pin != pins_.end()) {
                std::string& known = list_.pins[pin->second].net;
                if (!known.empty() && known != net)
                    tokens_.source().fail(fmt::format("the pin {} of {} is on net {} already", in_quotes(name),
                                                      in_quotes(cell), in_quotes(known)));
                known = net;
            }
        };
        if (cells_.contains(part)) return join(part);
        if (part.find('*') == std::string::npos) tokens_.source().fail("there is no component " + in_quotes(part));
        for (const auto& [cell, kind] : cells_)
            if (matches_wildcards(part, cell)) join(cell);
    }

    void read_net(bool is_special) {
        const std::string net(tokens_.take());
        while (tokens_.take("(")) connect(net);
        for (std::string option; !(option = next_option()).empty();) {
            if (option == "rect" || option == "polygon") add_wiring(net, {shape()});
            if (option == "via") {
                const std::string_view name = tokens_.take();
                while (!tokens_.is("(")) tokens_.take();
                while (tokens_.is("(")) add_via(net, name, {point()});
            }
            if (option == "shield") tokens_.take();
            if ((option != "routed" && option != "shield" && !is_place(option)) || tokens_.is("+")) continue;
            do read_path(net, is_special);
            while (tokens_.take("new"));
        }
    }
    void read_special_net() { read_net(true); }
    void read_plain_net() { read_net(false); }

    std::string text_;
    Tokens tokens_;
    Library library_;
    PinList list_;
    double unit_ = 0;
    Nanometres extension_ = 0;  ///< that the last point has
    std::map<std::string, const Library::Cell*> cells_;
    std::map<std::pair<std::string, std::string>, std::size_t> pins_;
};

}  // namespace

PinList read_def(const TextFile& file, std::span<const TextFile> libraries) {
    Library library;
    for (const TextFile& each : libraries) library.read(each);
    return DefReader(file, std::move(library)).read();
}

}  // namespace weft::package
