#include "io/kicad/plot/plot.h"

#include <fmt/chrono.h>

#include <cmath>
#include <filesystem>

#include "geom/polygons.h"
#include "io/kicad/board/variables.h"
#include "io/kicad/plot/inks.h"
#include "io/kicad/rules/settings.h"
#include "model/board/rules/rule_lookup.h"

namespace weft::pcb {
namespace kicad {
namespace {

using artwork::Coating;
using artwork::Feature;
using artwork::Ply;
using artwork::Use;

constexpr std::array<std::string_view, 2> face_names{"F.", "B."};

bool lies_on(const Node& item, int face, std::string_view layer) {
    for (const std::string_view tag : {"layer", "layers"})
        for (const specctra::Word& name : item.one(tag).words)
            for (const std::string_view start : {face_names[face], std::string_view("*."), std::string_view("F&B.")})
                if (name.text.starts_with(start) && name.text.substr(start.size()) == layer) return true;
    return false;
}

void add_features(std::vector<Feature>& features, const std::vector<Figure>& figures, Use use) {
    for (const Figure& figure : figures)
        if (figure.filled || figure.radius > 0) features.push_back({figure, use});
}

class PlotReader {
public:
    PlotReader(Reading& reading, const Board& board, artwork::Artwork& artwork)
        : reading_(reading), board_(board), rules_(board), artwork_(artwork), coatings_(*artwork.coatings) {
        for (const Pad& pad : board.pads) pads_.emplace((*board.book)[pad.origin].id, &pad);
    }

    void read_items(const Owner& owner) {
        for (const Node& item : owner.node.children) {
            if (item.is("footprint", "module"))
                read_items(owner_of(reading_, item));
            else if (item.is("pad"))
                for (const int face : {0, 1}) read_pad_on(item, owner, face);
            else if (item.is("zone"))
                read_fills(item);
            else if (!item.is("segment", "arc", "via", "generated", "layers", "setup"))
                read_inked(item, owner);
        }
    }

    /// Mask that would be narrower than the maker can hold is left out.
    void merge_narrow_webs() {
        const Nanometres half = board_.book->mask.least_web / 2 - 1;
        for (Coating& coating : coatings_) {
            if (half <= 0) return;
            Polygons openings;
            for (const Feature& feature : coating.mask_openings) append(openings, polygons_of(feature.figure));
            openings = without(openings, {});
            const Polygons webs = without(grown(grown(openings, half), -half), grown(openings, arc_tolerance));
            add_features(coating.mask_openings, parts_of(grown(webs, 2 * arc_tolerance)), Use::drawing);
        }
    }

private:
    int layer_of(int face) const { return face == 0 ? 0 : board_.bottom_layer(); }

    void for_each_coat(const Node& item, const auto& visit) {
        for (const int face : {0, 1}) {
            if (lies_on(item, face, "Mask")) visit(coatings_[face].mask_openings);
            if (lies_on(item, face, "Paste")) visit(coatings_[face].paste);
            if (lies_on(item, face, "SilkS")) visit(coatings_[face].legend);
        }
    }

    Nanometres mask_margin(const Node& pad, const Owner& owner, int face) const {
        const std::optional<Nanometres> own = local_length(reading_, pad, owner.node, "solder_mask_margin");
        const auto known = pads_.find(id_of(pad));
        if (known == pads_.end() || id_of(pad).empty()) return own.value_or(board_.book->mask.expansion);
        return rules_.mask_expansion(RuleItem::of(*known->second), own, layer_of(face));
    }

    Vec paste_margin(const Node& pad, const Owner& owner, int face) const {
        const Node& setup = reading_.source.root().one("setup");
        const Node& usual = setup.one("pad_to_paste_clearance");
        const Nanometres margin =
            local_length(reading_, pad, owner.node, "solder_paste_margin").value_or(usual ? reading_.length(usual) : 0);
        double ratio = 0;
        for (const Node* node : {&setup.one("pad_to_paste_clearance_ratio"), &owner.node.one("solder_paste_ratio"),
                                 &owner.node.one("solder_paste_margin_ratio"), &pad.one("solder_paste_margin_ratio")})
            if (*node) ratio = std::clamp(reading_.source.number(*node, 0, "ratio"), -1.0, 1.0);
        const Node& size = reading_.child(reading_.shape_on(pad, layer_of(face)), "size");
        const auto along = [&](std::size_t axis) -> Nanometres {
            return margin + std::llround(ratio * static_cast<double>(reading_.size(size, axis)));
        };
        return {along(0), along(1)};
    }

    /// A pad without copper is just its own size.
    void read_pad_on(const Node& pad, const Owner& owner, int face) {
        const Placement place(owner.place(reading_.point(pad, "at")), reading_.degrees(pad), false);
        const bool has_copper = reading_.layers_of(pad) != 0;
        const auto add = [&](std::vector<Feature>& features, Vec margin) {
            for (const Figure& figure : pad_shapes(reading_, pad, layer_of(face), has_copper ? margin : Vec{}))
                add_features(features, {place(figure)}, Use::surface_pad);
        };
        if (lies_on(pad, face, "Mask"))
            add(coatings_[face].mask_openings, Box{}.grown(mask_margin(pad, owner, face)).high);
        if (lies_on(pad, face, "Paste")) add(coatings_[face].paste, paste_margin(pad, owner, face));
        if (lies_on(pad, face, "SilkS")) add(coatings_[face].legend, {});
    }

    void read_fills(const Node& zone) {
        for (const Node* fill : zone.all("filled_polygon"))
            for_each_coat(fill->one("layer") ? *fill : zone, [&](std::vector<Feature>& features) {
                if (Line corners = read_corners(reading_, *fill); corners.size() > 2)
                    add_features(features, {specctra::polygon(std::move(corners), 0)}, Use::drawing);
            });
    }

    /// The board has its copper drawings already.
    void read_inked(const Node& item, const Owner& owner) {
        const LayerSet copper = reading_.layers_of(item);
        const bool is_drawing = copper != 0 && read_drawing(reading_, item);
        for_each_layer(is_drawing ? 0 : copper, [&](int layer) {
            add_features(artwork_.layers[layer], ink_of(reading_, item, owner), Use::drawing);
        });
        for_each_coat(item, [&](std::vector<Feature>& features) {
            std::vector<Figure> figures = ink_of(reading_, item, owner);
            const Nanometres margin =
                is_drawing ? read_exposure(reading_, item, item).margin.value_or(board_.book->mask.expansion) : 0;
            for (Figure& figure : figures) figure.radius = std::max<Nanometres>(figure.radius + margin, 0);
            add_features(features, figures, Use::drawing);
        });
    }

    Reading& reading_;
    const Board& board_;
    RuleLookup rules_;
    artwork::Artwork& artwork_;
    std::array<Coating, 2>& coatings_;
    std::map<std::string_view, const Pad*> pads_;  ///< by their ids
};

void read_order(const Reading& reading, artwork::Order& order) {
    const Node& root = reading.source.root();
    const Node& stackup = root.one("setup").one("stackup");
    order.revision = first_word(root.one("title_block").one("rev"));
    order.thickness = reading.size_or(root.one("general").one("thickness"), 0);
    order.finish = first_word(stackup.one("copper_finish"));
    for (const Node* layer : stackup.all("layer")) {
        const std::string name(first_word(*layer));
        const Ply::Kind kind = name.ends_with(".SilkS")          ? Ply::Kind::legend
                               : name.ends_with(".Paste")        ? Ply::Kind::paste
                               : name.ends_with(".Mask")         ? Ply::Kind::mask
                               : reading.layers_named(name) != 0 ? Ply::Kind::copper
                                                                 : Ply::Kind::dielectric;
        Ply& ply = order.plies.emplace_back(Ply{kind, name, 0, std::string(first_word(layer->one("material"))),
                                                std::string(first_word(layer->one("color")))});
        for (const Node* part : layer->all("thickness")) ply.thickness += reading.size(*part);
    }
}

}  // namespace
}  // namespace kicad

std::vector<std::string> add_kicad_plot(const TextFile& source, const KicadProject& project, const Design& design,
                                        artwork::Artwork& artwork) {
    specctra::Source file(source.text, source.name);
    Design scratch;
    kicad::Reading reading(file, scratch);
    read_variables(reading, project.settings, read_settings(reading, project.settings).variables);
    reading.variables["CURRENT_DATE"] = fmt::format("{:%Y-%m-%d}", fmt::localtime(std::time(nullptr)));
    reading.variables.emplace("FILENAME", std::filesystem::path(source.name).filename().string());
    kicad::PlotReader reader(reading, design.board, artwork);
    reader.read_items({file.root()});
    reader.merge_narrow_webs();
    kicad::read_order(reading, artwork.order);
    std::vector<std::string> warnings = file.warnings();
    std::erase_if(warnings, [](const std::string& text) { return text.find("factory files") == std::string::npos; });
    return warnings;
}

}  // namespace weft::pcb
