#include "io/specctra/design/part_list.h"

#include <fmt/core.h>

#include "io/error.h"

namespace weft::pcb::specctra {
namespace {

Image read_image(const Shapes& shapes, const Node& node, const Names& padstacks) {
    Source& source = shapes.source();
    Image image{&node, shapes, {}, read_keepouts(shapes, node)};
    for (const Node* pin : node.all("pin")) {
        const std::string_view stack = source.word(*pin, 0, "padstack").text;
        const auto found = padstacks.find(stack);
        if (found == padstacks.end()) source.fail(*pin, "unknown padstack " + in_quotes(stack));
        const Node& rotate = pin->one("rotate");
        const double degrees = rotate ? source.number(rotate, 0, "angle") : 0;
        image.pins.push_back(
            {source.word(*pin, 1, "name"), found->second, Placement(shapes.point(*pin, 2), degrees, false)});
    }
    for (const Node& child : node.children)
        if (child.is("conductor", "wire", "via"))
            source.warn(child, fmt::format("{} in an image is not honoured", in_quotes(child.tag)));
    return image;
}

}  // namespace

bool PartList::Entry::is_locked() const {
    for (const Node* lock : place->all("lock_type"))
        for (const Word& word : lock->words)
            if (lower_case(word.text) == "position") return true;
    return false;
}

PartList::PartList(const Shapes& file, const Names& padstacks) {
    const Source& source = file.source();
    const Node& root = source.root();
    for (const Node* library : root.all("library")) {
        const Shapes shapes = file.within(*library);
        for (const Node* image : library->all("image"))
            images_[image->setting("side") == "back" ? 1 : 0].insert_or_assign(
                source.word(*image, 0, "name").text, read_image(shapes.within(*image), *image, padstacks));
    }
    for (const Node* section : {&root.one("structure"), &root.one("placement")})
        turns_first |= section->one("place_control").setting("flip_style") == "rotate_first" ||
                       section->setting("flip_style") == "rotate_first";
    for (const Node* placement : root.all("placement")) {
        const Shapes shapes = file.within(*placement);
        for (const Node* component : placement->all("component")) {
            const std::string name = source.name(*component, 0, "image");
            if (!images_[0].contains(name) && !images_[1].contains(name))
                source.fail(*component, "unknown image " + in_quotes(name));
            for (const Node* place : component->all("place")) {
                source.word(*place, 0, "reference");
                const std::size_t side = place->words.size() > 3 && lower_case(place->words[3].text) == "back" ? 1 : 0;
                parts.push_back(
                    {shapes, component, place, &images_[images_[side].contains(name) ? side : 1 - side].at(name)});
            }
        }
    }
}

}  // namespace weft::pcb::specctra
