#include <fmt/format.h>

#include <iterator>
#include <utility>

#include "geom/contours.h"
#include "io/artwork/apertures.h"
#include "io/artwork/gerber.h"
#include "io/text/encoding.h"

namespace weft::artwork {
namespace {

constexpr Nanometres outline_pen_radius = 25'000;
/// What the format calls the net of a pad that is joined to nothing.
constexpr std::string_view lone_pad = "N/C";

std::string field(std::string_view text) { return escaped_to_ascii(text, text == lone_pad ? "/" : "%*,\""); }

std::string_view function_of(Use use, bool is_outer) {
    switch (use) {
        case Use::surface_pad:
            return is_outer ? "SMDPad,CuDef" : "OtherPad,Inner";
        case Use::hole_pad:
            return "ComponentPad";
        case Use::via_pad:
            return "ViaPad";
        case Use::conductor:
            return "Conductor";
        case Use::drawing:
            break;
    }
    return "NonConductor";
}

bool is_terminal(Use use) { return use == Use::surface_pad || use == Use::hole_pad; }

std::string attributes_of(const Artwork& artwork, const Feature& feature) {
    if (feature.use == Use::drawing) return "";
    const std::string_view without_net = is_terminal(feature.use) ? lone_pad : "";
    std::string text = attribute(
        "TO.N," + (feature.net == no_net ? std::string(without_net) : field(artwork.nets[index(feature.net)])));
    if (is_terminal(feature.use))
        if (const Terminal& pad = artwork.terminals[feature.terminal]; !pad.part.empty())
            text += attribute(fmt::format("TO.P,{},{}", field(pad.part), field(pad.pin)));
    return text;
}

class Plotter {
public:
    /// Gives what follows these object attributes and no others.
    void label(std::string attributes) {
        if (attributes == attributes_) return;
        if (!attributes_.empty()) image_ += attribute("TD");
        attributes_ = std::move(attributes);
        image_ += attributes_;
    }

    /// In one piece if it can be, as that is how a factory's tools know a pad.
    void flash(const Figure& figure, std::string_view function) {
        const Box box = figure.box();
        const Vec centre = middle(box.low, box.high);
        const auto aperture = apertures_.shaped(figure.moved(Vec{} - centre), function);
        if (!aperture) return paint(figure, function);
        select(*aperture);
        operate(centre, 3);
    }

    void paint(const Figure& figure, std::string_view function) {
        if (figure.filled) {
            if (!function.empty()) image_ += aperture_function(function);
            for (const std::vector<Vec>& contour : contours_of(figure)) {
                image_ += "G36*\n";
                follow(contour, true);
                image_ += "G37*\n";
            }
            if (!function.empty()) image_ += attribute("TD.AperFunction");
        }
        if (figure.radius > 0) stroke(figure, figure.radius, function);
    }

    void stroke(const Figure& figure, Nanometres radius, std::string_view function) {
        select(apertures_.circle(radius, function));
        for (const std::vector<Vec>& ring : figure.rings) follow(ring, figure.filled || ring.size() == 1);
    }

    std::string file(std::string_view function) {
        label("");
        // Some readers take a file without apertures for the obsolete RS-274D.
        if (apertures_.definitions().empty()) apertures_.circle(outline_pen_radius, "");
        return attribute(fmt::format("{}," WEFT_VERSION, generator_attribute)) + attribute("TF.SameCoordinates") +
               attribute(fmt::format("TF.FileFunction,{}", function)) +
               attribute(fmt::format("TF.FilePolarity,{}", polarity_of(function))) +
               "%FSLAX46Y46*%\n%MOMM*%\n%LPD*%\nG01*\n" + apertures_.definitions() + image_ + "M02*\n";
    }

private:
    void select(int aperture) {
        if (std::exchange(selected_, aperture) != aperture) image_ += fmt::format("D{}*\n", aperture);
    }

    void operate(Vec at, int operation) {
        fmt::format_to(std::back_inserter(image_), "X{}Y{}D0{}*\n", at.x, at.y, operation);
    }

    void follow(const std::vector<Vec>& points, bool closes) {
        for (std::size_t k = 0; k < points.size(); ++k) operate(points[k], k == 0 ? 2 : 1);
        if (closes) operate(points.front(), 1);
    }

    Apertures apertures_;
    std::string image_;
    std::string attributes_;
    int selected_ = 0;
};

}  // namespace

std::string format_copper(const Artwork& artwork, int layer) {
    const bool is_last = layer + 1 == std::ssize(artwork.layers);
    Plotter plotter;
    for (const Feature& feature : artwork.layers[layer]) {
        const std::string_view function = function_of(feature.use, layer == 0 || is_last);
        plotter.label(attributes_of(artwork, feature));
        if (is_terminal(feature.use) || feature.use == Use::via_pad)
            plotter.flash(feature.figure, function);
        else
            plotter.paint(feature.figure, function);
    }
    return plotter.file(copper_function(artwork, layer));
}

std::string copper_function(const Artwork& artwork, int layer) {
    return fmt::format("Copper,L{},{}", layer + 1,
                       layer == 0                                ? "Top"
                       : layer + 1 == std::ssize(artwork.layers) ? "Bot"
                                                                 : "Inr");
}

std::string format_coat(const std::vector<Feature>& features, std::string_view function) {
    Plotter plotter;
    for (const Feature& feature : features)
        feature.use == Use::drawing ? plotter.paint(feature.figure, "") : plotter.flash(feature.figure, "");
    return plotter.file(function);
}

std::string format_outline(const Artwork& artwork) {
    Plotter plotter;
    plotter.stroke(artwork.outline, outline_pen_radius, "Profile");
    for (const std::vector<Vec>& line : artwork.loose_edges) plotter.stroke({{line}}, outline_pen_radius, "Profile");
    return plotter.file(outline_function);
}

}  // namespace weft::artwork
