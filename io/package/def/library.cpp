#include "io/package/def/library.h"

#include <cmath>
#include <numbers>

#include "io/error.h"

namespace weft::package {
namespace {

class LefReader {
public:
    LefReader(const TextFile& file, Library& library)
        : text_(plain_text_of(file)), tokens_(text_, file.name), library_(library) {}

    void read() {
        while (!tokens_.at_end()) {
            const std::string word = in_lower_case(tokens_.take());
            if (word == "end") return;
            if (word == "macro")
                read_cell();
            else if (word == "layer")
                read_layer();
            else if (word == "via")
                read_via();
            else if (word == "units" || word == "propertydefinitions" || word == "spacing")
                tokens_.skip_to_end(word);
            else if (word == "site" || word == "viarule" || word == "nondefaultrule")
                tokens_.skip_to_end(tokens_.take());
            else if (word == "manufacturinggrid")
                library_.grid = std::max<Nanometres>(length(), 1);
            else if (word != ";")
                tokens_.skip_statement();
        }
    }

private:
    Nanometres length() { return tokens_.length(micrometre); }
    Vec place() {
        const bool is_bracketed = tokens_.take("(");
        const Vec at{length(), length()};
        if (is_bracketed) tokens_.expect(")");
        return at;
    }

    /// The space is the largest that any width needs.
    void read_layer() {
        ListedLayer layer{std::string(tokens_.take())};
        bool is_for_routing = false;
        for (; !tokens_.take("end"); tokens_.skip_statement()) {
            if (tokens_.take("type")) is_for_routing = tokens_.is("routing");
            if (tokens_.take("width") && layer.line == 0) layer.line = length();
            if (tokens_.take("spacing")) layer.space = std::max(layer.space, length());
            if (!tokens_.take("spacingtable") || !tokens_.is("parallelrunlength")) continue;
            std::string_view last;
            while (!tokens_.is(";")) last = tokens_.take();
            layer.space = std::max(layer.space, tokens_.source().length(last, micrometre, "a spacing"));
        }
        tokens_.take();
        if (is_for_routing) library_.layers.push_back(std::move(layer));
    }

    /// Up to END.
    std::vector<Shape> read_shapes() {
        std::vector<Shape> shapes;
        std::string layer;
        Nanometres width = 0;
        RuledVia ruled;
        for (; !tokens_.take("end"); tokens_.skip_statement()) {
            const std::string word = in_lower_case(tokens_.take());
            ruled.read(word, tokens_, micrometre);
            if (word == "layer") layer = tokens_.take();
            if (word == "width") width = length();
            if (word != "rect" && word != "polygon" && word != "path" && word != "via") continue;
            if (tokens_.take("mask")) tokens_.take();
            if (tokens_.take("iterate")) tokens_.source().fail("Weft cannot read ITERATE; list the shapes one by one");
            std::vector<Vec> points{place()};
            if (word == "via") {
                if (const auto via = library_.vias.find(tokens_.take()); via != library_.vias.end())
                    for (const Shape& shape : via->second)
                        shapes.push_back({shape.layer, shape.figure.moved(points[0])});
                continue;
            }
            while (!tokens_.is(";")) points.push_back(place());
            if (word == "rect")
                shapes.push_back({layer, rectangle(Box{points[0], points[0]}.including(points.back()))});
            if (word == "polygon") shapes.push_back({layer, {{points}, true, 0}});
            for (std::size_t k = points.size() > 1 ? 1 : 0; word == "path" && k < points.size(); ++k)
                shapes.push_back({layer, path_piece(points[k > 0 ? k - 1 : 0], points[k], width, width / 2)});
        }
        std::ranges::copy(ruled.shapes(), std::back_inserter(shapes));
        return shapes;
    }

    void read_via() {
        const std::string name(tokens_.take());
        while (tokens_.take("default") || tokens_.take("generated")) continue;
        library_.vias[name] = read_shapes();
        tokens_.take();
    }

    Library::CellPin read_pin() {
        Library::CellPin pin{std::string(tokens_.take())};
        while (!tokens_.take("end")) {
            if (tokens_.take("port")) {
                std::ranges::copy(read_shapes(), std::back_inserter(pin.shapes));
                continue;
            }
            if (tokens_.take("shape")) pin.abuts = tokens_.is("abutment");
            tokens_.skip_statement();
        }
        tokens_.take();
        return pin;
    }

    void read_cell() {
        Library::Cell& cell = library_.cells[std::string(tokens_.take())] = {};
        while (!tokens_.take("end")) {
            if (tokens_.take("pin")) {
                cell.pins.push_back(read_pin());
            } else if (tokens_.take("obs")) {
                std::ranges::copy(read_shapes(), std::back_inserter(cell.obstructions));
            } else if (tokens_.take("density")) {
                while (!tokens_.take("end")) tokens_.skip_statement();
            } else {
                if (tokens_.take("class")) cell.is_bump = tokens_.take("cover") && tokens_.is("bump");
                if (tokens_.take("origin")) cell.origin = place();
                if (tokens_.take("size")) {
                    cell.size.x = length();
                    tokens_.expect("by");
                    cell.size.y = length();
                }
                tokens_.skip_statement();
            }
        }
        tokens_.take();
    }

    std::string text_;
    Tokens tokens_;
    Library& library_;
};

}  // namespace

void Library::read(const TextFile& file) { LefReader(file, *this).read(); }

void RuledVia::read(std::string_view keyword, Tokens& tokens, double unit) {
    if (keyword == "layers")
        layers_ = {std::string(tokens.take()), std::string(tokens.take()), std::string(tokens.take())};
    const bool has_two = keyword == "cutsize" || keyword == "cutspacing" || keyword == "rowcol" || keyword == "origin";
    for (int left = has_two ? 2 : keyword == "enclosure" || keyword == "offset" ? 4 : 0; left > 0; --left)
        values_[std::string(keyword)].push_back(tokens.length(keyword == "rowcol" ? 1 : unit));
}

std::vector<Shape> RuledVia::shapes() const {
    const auto pair_of = [&](std::string_view keyword, std::size_t first, Vec usual = {}) {
        const auto found = values_.find(keyword);
        return found == values_.end() ? usual : Vec{found->second[first], found->second[first + 1]};
    };
    const auto [rows, columns] = pair_of("rowcol", 0, {1, 1});
    const Vec pitch = pair_of("cutsize", 0) + pair_of("cutspacing", 0);
    const Vec cuts = Vec{pitch.x * columns, pitch.y * rows} - pair_of("cutspacing", 0);
    std::vector<Shape> metal;
    for (std::size_t k = 0; k < layers_.size(); k += 2)
        metal.push_back({layers_[k], rectangle(cuts + pair_of("enclosure", k) + pair_of("enclosure", k))
                                         .moved(pair_of("origin", 0) + pair_of("offset", k))});
    return metal;
}

Figure path_piece(Vec from, Vec to, Nanometres width, Nanometres beyond) {
    const auto x = static_cast<double>(to.x - from.x);
    const auto y = static_cast<double>(to.y - from.y);
    const Box box{{-beyond, -width / 2}, {std::llround(std::hypot(x, y)) + beyond, width - width / 2}};
    return Placing{from, std::atan2(y, x) * 180 / std::numbers::pi}(rectangle(box));
}

}  // namespace weft::package
