#include <cairo.h>
#include <gmock/gmock.h>

#include <cstring>
#include <limits>
#include <map>
#include <memory>

#include "io/mcm/mcm.h"
#include "io/picture/congestion.h"
#include "io/picture/module_picture.h"
#include "io/picture/palette.h"
#include "io/wires/wires.h"

namespace weft::picture {
namespace {

using testing::HasSubstr;

/// A PNG file, decoded.
class Pixels {
public:
    explicit Pixels(std::string_view png)
        : surface_(cairo_image_surface_create_from_png_stream(read, &png), cairo_surface_destroy) {
        width = cairo_image_surface_get_width(surface_.get());
        height = cairo_image_surface_get_height(surface_.get());
    }

    Colour at(int x, int y) const {
        return reinterpret_cast<const Colour*>(cairo_image_surface_get_data(surface_.get()))[y * width + x] & 0xffffffU;
    }

    int width = 0;
    int height = 0;

private:
    static cairo_status_t read(void* from, unsigned char* bytes, unsigned size) {
        auto& rest = *static_cast<std::string_view*>(from);
        if (rest.size() < size) return CAIRO_STATUS_READ_ERROR;
        std::memcpy(bytes, rest.data(), size);
        rest.remove_prefix(size);
        return CAIRO_STATUS_SUCCESS;
    }

    std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
};

Picture blank_picture(std::int32_t side) {
    Picture picture;
    picture.width = picture.height = side;
    return picture;
}

class ModulePicture : public testing::Test {
protected:
    std::map<std::string, std::size_t> figure_counts(const PictureOptions& options) const {
        std::map<std::string, std::size_t> counts;
        for (const Picture picture = module_picture(module, wiring, open, options); const Group& group : picture.design)
            if (!group.figures().empty()) counts[group.name()] = group.figures().size();
        return counts;
    }

    Module module = parse_module(R"(mcm 1
        grid 16 8
        fixed 14 0
        net a  0 0 top  6 4 through
        net b  8 2 top  14 6 top
    )",
                                 "sample");
    Wiring wiring =
        parse_wiring("wires 1\nwire a  0 0 1  1 0 1  1 2 1  2 2 1  2 2 2  2 3 2  6 3 2  6 4 2\n", "sample", module);
    std::vector<OpenLine> open{{NetId{1}, {8, 2}, {14, 6}}};
};

TEST_F(ModulePicture, ShowsEveryPartOfTheModule) {
    const std::map<std::string, std::size_t> expected{
        {"substrate", 1}, {"layer-1", 1},      {"layer-2", 1}, {"vias", 1},         {"fixed", 1},
        {"top-pins", 3},  {"through-pins", 1}, {"holes", 1},   {"open-shadows", 1}, {"open", 1}};
    EXPECT_EQ(figure_counts({}), expected);
}

TEST_F(ModulePicture, OnePairHasOnlyItsOwnWiresAndTheViasThatReachIt) {
    auto second = figure_counts({.pair = 1});
    EXPECT_EQ(second["layer-1"], 0U);
    EXPECT_EQ(second["layer-2"], 1U);
    EXPECT_EQ(second["vias"], 1U);
    EXPECT_EQ(figure_counts({.pair = 2})["vias"], 0U);
}

TEST_F(ModulePicture, PngHasTheGivenWidthAndThingsInTheirPlaces) {
    const Picture picture = module_picture(module, wiring, open, {.width = 400, .pair = {}});
    const Pixels pixels(to_png(picture));
    const auto colour_at = [&](Vec place) {
        return pixels.at(static_cast<int>(picture.view(place).x), static_cast<int>(picture.view(place).y));
    };
    EXPECT_EQ(pixels.width, 400);
    EXPECT_EQ(colour_at({0, 0}), palette::pin);
    EXPECT_EQ(colour_at({14, 0}), palette::fixed);
    EXPECT_EQ(colour_at({2, 2}), palette::via);
    EXPECT_EQ(colour_at({2, 6}), palette::substrate);
}

TEST_F(ModulePicture, AFewPinsOnAHugeGridStayVisible) {
    module.width = module.height = most_grid_points;
    module.pins[0].site = {30000, 30000};
    const Picture picture = module_picture(module, {}, {}, {.width = 400, .pair = {}});
    const Vec place = picture.view({30000, 30000});
    EXPECT_EQ(Pixels(to_png(picture)).at(static_cast<int>(place.x), static_cast<int>(place.y)), palette::pin);
}

TEST_F(ModulePicture, NetNamesStayTextInSvg) {
    module.nets[0].name = "<script>\"&größe\x01\xff\xef\xbf\xbf";
    const std::string svg = to_svg(module_picture(module, wiring, open, {}));
    EXPECT_THAT(svg, HasSubstr("<title>&#60;script&#62;&#34;&#38;größe?ÿ?</title>"));
    EXPECT_THAT(svg, testing::Not(HasSubstr("<script")));
}

TEST_F(ModulePicture, DrawsWiresHoweverWild) {
    constexpr std::int32_t far = std::numeric_limits<std::int32_t>::max();
    wiring.push_back({NetId{2}, {{-far, 3, 0}, {far, far, 0}, {5, 5, far}, {5, 5, -far}, {9, 5, -far}}});
    for (const bool congestion : {false, true})
        EXPECT_EQ(Pixels(to_png(module_picture(module, wiring, open, {200, {}, congestion}))).width, 200);
}

TEST_F(ModulePicture, CongestionIsChannelLengthUsedOverChannelLength) {
    // Each tile has four channels of eight points on each layer.
    EXPECT_THAT(map_congestion(module, wiring, {}, {0, 2}, 8).shares, testing::ElementsAre(2.0 / 64, 0));
    EXPECT_THAT(map_congestion(module, wiring, {}, {0, 4}, 8).shares,
                testing::ElementsAre(testing::DoubleEq(6.0 / 128), 0));
}

TEST_F(ModulePicture, CongestionSpreadsAnOpenConnectionOverItsBox) {
    // Of the box's nine columns, two lie in the first tile.
    open = {{NetId{1}, {6, 2}, {14, 6}}};
    EXPECT_THAT(map_congestion(module, {}, open, {0, 2}, 8).shares,
                testing::ElementsAre(testing::DoubleEq(12.0 * 2 / 9 / 64), testing::DoubleEq(12.0 * 7 / 9 / 64)));
}

TEST(Png, ShadesAPixelByHowMuchOfItIsCovered) {
    Picture picture = blank_picture(8);
    picture.design.emplace_back("line", Style{Shape::line, 0xc80000, 2}).add({{0, 2.5}, {8, 2.5}});
    picture.design.emplace_back("box", Style{Shape::box, 0x0000c8}).add({{1.5, 6.5}, {4, 8}});
    const Pixels pixels(to_png(picture));
    const auto about = [](Colour value) { return testing::AllOf(testing::Gt(0.9 * value), testing::Lt(1.1 * value)); };
    EXPECT_THAT((std::array{pixels.at(4, 0), pixels.at(4, 1), pixels.at(4, 2), pixels.at(4, 3), pixels.at(4, 4)}),
                testing::ElementsAre(0, about(0x640000), 0xc80000, about(0x640000), 0));
    EXPECT_THAT((std::array{pixels.at(1, 6), pixels.at(2, 6), pixels.at(2, 7)}),
                testing::ElementsAre(about(50), about(100), 200));
}

TEST(Png, SetsTextOnTheSideOfItsAnchor) {
    Picture picture = blank_picture(40);
    picture.texts.push_back({"█", {20, 20}, 20, 0xffffff, Anchor::end});
    const Pixels pixels(to_png(picture));
    EXPECT_EQ(pixels.at(15, 15), 0xffffffU);
    EXPECT_EQ(pixels.at(25, 15), 0U);
}

}  // namespace
}  // namespace weft::picture
