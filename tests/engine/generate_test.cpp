#include "engine/generate/generate.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <limits>

#include "io/validity.h"
#include "kernels/random.h"

namespace weft {
namespace {

using testing::HasSubstr;

std::string objection_to(const GeneratorOptions& options) {
    try {
        generate_module(options);
    } catch (const std::invalid_argument& error) {
        return error.what();
    }
    return "accepted";
}

TEST(Generate, MakesTheAskedSharesOfEachKindOfNet) {
    const Module module = generate_module({.nets = 200, .power = 0.25, .io = 0.1, .buses = 0.5, .branched = 0.2});
    const auto nets_that = [&](auto holds) { return std::count_if(module.nets.begin(), module.nets.end(), holds); };
    EXPECT_EQ(module.nets.size(), 200U);
    EXPECT_EQ(module.fixed.size(), 9U * 16 * 16 / 4);
    EXPECT_EQ(nets_that([&](const Net& net) { return module.pins_of(net)[0].kind == PinKind::through; }), 20);
    EXPECT_EQ(nets_that([](const Net& net) { return net.name.starts_with("bus"); }), 90);
    EXPECT_EQ(nets_that([](const Net& net) { return net.pin_count > 2; }), 18);
}

TEST(Generate, KeepsThroughPinsInTheRimAndChipsOutOfIt) {
    for (const Module module = generate_module({.size = 100, .rim = 15, .nets = 200}); const Pin& pin : module.pins) {
        const std::int32_t from_edge = std::min({pin.site.x, pin.site.y, 99 - pin.site.x, 99 - pin.site.y});
        EXPECT_EQ(from_edge < 15, pin.kind == PinKind::through);
    }
}

TEST(Generate, TheSeedDecidesTheModule) {
    EXPECT_TRUE(generate_module({.seed = 7}) == generate_module({.seed = 7}));
    EXPECT_FALSE(generate_module({.seed = 7}) == generate_module({.seed = 8}));
}

TEST(Generate, CanFillEverySiteButNoMore) {
    GeneratorOptions options{.nets = 9 * 16 * 16 / 2, .power = 0, .io = 0, .branched = 0};
    EXPECT_FALSE(find_flaw(generate_module(options)));
    ++options.nets;
    EXPECT_THAT(objection_to(options), HasSubstr("need 2306 chip pins, and the chips have 2304"));
}

TEST(Generate, NamesTheOptionThatCannotBeMet) {
    EXPECT_THAT(objection_to({.size = 70000}), HasSubstr("--size must be from 2 to 65536"));
    EXPECT_THAT(objection_to({.size = 65536}), HasSubstr("past the limit"));
    EXPECT_THAT(objection_to({.rim = 95}), HasSubstr("do not fit"));
    EXPECT_THAT(objection_to({.rim = 0}), HasSubstr("room for 0 I/O pins"));
    EXPECT_THAT(objection_to({.pitch = 3}), HasSubstr("must be even"));
    EXPECT_THAT(objection_to({.power = std::numeric_limits<double>::quiet_NaN()}), HasSubstr("--power"));
}

TEST(Generate, AnyOptionsGiveAValidModuleOrARefusal) {
    Random random(1);
    const auto below = [&](std::uint32_t bound) { return static_cast<std::int32_t>(random.below(bound)); };
    int made = 0;
    for (std::uint64_t seed = 0; seed < 3000; ++seed) {
        const GeneratorOptions options{2 + below(90),    below(14),      1 + below(5),    2 + 2 * below(3),
                                       2 + 2 * below(3), below(60),      below(5) / 4.0,  below(5) / 4.0,
                                       below(5) / 4.0,   below(5) / 4.0, below(20) / 2.0, seed};
        if (objection_to(options) != "accepted") continue;
        const std::optional<Flaw> flaw = find_flaw(generate_module(options));
        ASSERT_FALSE(flaw) << seed << ": " << flaw->cause;
        ++made;
    }
    EXPECT_GT(made, 500);
}

}  // namespace
}  // namespace weft
