// The parsers that lie above `io`, and so out of reach of the fuzz targets. Any exception but a refusal fails a test.
#include <gtest/gtest.h>

#include "batch/plan/designs.h"
#include "engine/routing/packed_wires.h"
#include "io/error.h"
#include "io/files.h"
#include "io/kicad/kicad.h"
#include "io/mcm/mcm.h"
#include "kernels/random.h"
#include "route/board/board_router.h"
#include "route/module/router.h"
#include "support/logic_board.h"
#include "support/scratch_folder.h"

namespace weft {
namespace {

/// With a few bytes changed, repeated or left out.
std::string with_random_damage(std::string bytes, std::uint64_t seed) {
    Random random(seed);
    for (std::uint32_t left = 1 + random.below(3); left > 0 && !bytes.empty(); --left) {
        const auto place = [&] { return random.below(static_cast<std::uint32_t>(bytes.size())); };
        const std::size_t at = place();
        const std::uint32_t way = random.below(4);
        if (way == 0) bytes[at] = static_cast<char>(random.next());
        if (way == 1) bytes[at] = bytes[place()];
        if (way == 2) bytes.insert(at, bytes.substr(place(), 8));
        if (way == 3) bytes.erase(at, 1 + random.below(8));
    }
    return bytes;
}

template <class Refusal>
void expect_some_damage_refused(const std::string& sound, int tries, const auto& read) {
    read(sound);
    int refused = 0;
    for (int seed = 0; seed < tries; ++seed) {
        try {
            read(with_random_damage(sound, seed));
        } catch (const Refusal&) {
            ++refused;
        }
    }
    EXPECT_GT(refused, 0);
}

Module module_to_damage() { return parse_module(read_file(WEFT_SOURCE_DIR "/datasets/four-chips.mcm"), "a.mcm"); }
pcb::Board board_to_damage() { return pcb::parse_kicad_board(logic_board(1).kicad, "a.kicad_pcb").board; }

TEST(DamagedInput, AManifestIsReadOrRefused) {
    const ScratchFolder folder;
    const std::string sound =
        "design,name,effort,time-limit,pairs,skip,single-layer,rules,sweep\n"
        "in/a.dsn,first,best,\"1,5\",,polish,yes,a.rules,seed=1..3\n"
        "b.mcm,,,,3,,,,\"seed=1,2 with=,polish+waves\"\n";
    expect_some_damage_refused<InputError>(sound, 2000, [&](const std::string& text) {
        for (const batch::ListedDesign& design : batch::read_manifest(folder.add("jobs.csv", text)))
            EXPECT_EQ(design.choices.combinations().size(), design.choices.count());
    });
}

TEST(DamagedInput, ASweepIsReadOrRefused) {
    for (const char* sound : {"seed=1..3,18446744073709551615", "time-limit=0.5,1e3", "skip=,polish+waves"})
        expect_some_damage_refused<InputError>(sound, 500,
                                               [](const std::string& text) { batch::Choices().sweep(text); });
}

TEST(DamagedInput, PackedWiresAreReadOrRefused) {
    const Module module = module_to_damage();
    expect_some_damage_refused<BadPacking>(packed(route_module(module, {}).wiring), 1000,
                                           [&](const std::string& bytes) { unpack_wiring(Unpacker(bytes), module); });
    const pcb::Board board = board_to_damage();
    expect_some_damage_refused<BadPacking>(packed(route_board(board, {}).added), 1000,
                                           [&](const std::string& bytes) { unpack_wiring(Unpacker(bytes), board); });
}

}  // namespace
}  // namespace weft
