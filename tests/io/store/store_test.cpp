#include "io/store/store.h"

#include <gmock/gmock.h>

#include <array>
#include <cstdlib>
#include <functional>

#include "io/files.h"
#include "io/mcm/mcm.h"
#include "io/refusal.h"
#include "io/store/hdf5/hdf5_reading.h"
#include "io/store/hdf5/hdf5_writing.h"
#include "io/store/layout.h"
#include "io/wires/wires.h"
#include "support/on_threads.h"
#include "support/scratch_folder.h"

namespace weft {
namespace {

using testing::HasSubstr;

StoredModule sample_run() {
    StoredModule run;
    run.module = parse_module(R"(mcm 1
        grid 9 5
        pairs 4
        fixed 8 0
        net clk  0 0 top  6 4 through
        net größe  0 4 top
    )",
                              "sample");
    run.wiring = parse_wiring("wires 1\nwire clk  0 0 1  1 0 1  1 2 1  2 2 1  2 2 2  2 3 2  6 3 2  6 4 2\n", "sample",
                              run.module);
    run.options = {Effort::best, 3, 0xfedcba9876543210, 2.5, 4, {}, {"exchange"}, {"polish", "waves"}};
    run.stages = {{"select", 0, 0.25, 1, 0, 12, "candidates"}, {"polish", -1, 0.5, 0, 0, 0, ""}};
    return run;
}

/// Enough corners for several chunks, on a grid of several tiles.
StoredModule wide_run() {
    StoredModule run = sample_run();
    run.module.width = run.module.height = 700;
    for (std::int32_t k = 0; k < 30000; ++k)
        run.wiring.push_back({NetId{}, {{k % 600, k % 699, k % 3}, {k % 600 + 90, k % 699, k % 3}}});
    return run;
}

class Store : public testing::Test {
protected:
    std::string written(const StoredModule& run) {
        write_store(path, run.module, run.wiring, run.options, run.stages);
        return read_file(path);
    }

    std::string refusal() {
        testing::internal::CaptureStderr();
        std::string message = refusal_of([&] { read_store(path); });
        EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
        return message;
    }

    std::string refusal_after(const std::function<void(hid_t file)>& edit) {
        written(sample_run());
        edit(h5::Handle(H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT)));
        return refusal();
    }

    template <class Row>
    std::string refusal_with_table(const char* name, hid_t type, const std::vector<Row>& rows) {
        return refusal_after([&](hid_t file) {
            H5Ldelete(file, name, H5P_DEFAULT);
            h5::write_table(file, name, type, rows);
        });
    }

    std::string refusal_with_corner_count(hsize_t count) {
        return refusal_after([&](hid_t file) {
            h5::checked(H5Dset_extent(h5::Handle(H5Dopen2(file, "routing/corners", H5P_DEFAULT)), &count));
        });
    }

    /// A letter for each point of the box, row by row.
    std::string occupancy(std::array<hsize_t, 3> first, std::array<hsize_t, 3> count) {
        const h5::Handle grid(H5Dopen2(h5::open_file(path), "occupancy", H5P_DEFAULT));
        const h5::Handle space(H5Dget_space(grid));
        H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, count.data(), nullptr);
        std::string points(count[0] * count[1] * count[2], '\0');
        h5::checked(H5Dread(grid, h5::Handle(H5Dget_type(grid)), h5::Handle(H5Screate_simple(3, count.data(), nullptr)),
                            space, H5P_DEFAULT, points.data()));
        for (char& point : points) point = std::string_view(".-vPF").at(point);
        return points;
    }

    ScratchFolder folder;
    std::string path = folder / "run.h5";
};

TEST_F(Store, GivesBackWhatWasWritten) {
    StoredModule empty;
    empty.module.width = empty.module.height = 1;
    for (const StoredModule& run : {sample_run(), wide_run(), empty}) {
        written(run);
        EXPECT_TRUE(read_store(path) == run);
    }
}

TEST_F(Store, ReadsAFileOfVersionOne) {
    EXPECT_TRUE(read_store(WEFT_SOURCE_DIR "/tests/io/store/version-1.h5") == sample_run());
}

TEST_F(Store, ReadsAFileOfVersionTwoWithItsRules) {
    StoredModule run = sample_run();
    run.rules = {"a.rules", "rules 1\npriority 3 clk\n"};
    EXPECT_TRUE(read_store(WEFT_SOURCE_DIR "/tests/io/store/version-2-module.h5") == run);
}

TEST_F(Store, HasTheSameBytesOnAnyNumberOfThreads) {
    const auto write = [&] { return written(wide_run()); };
    EXPECT_TRUE(on_threads(1, write) == on_threads(4, write));
}

TEST_F(Store, HasNoTimeStamps) {
    written(sample_run());
    const auto add_time = [](hid_t, const char*, const H5O_info_t* object, void* times) -> herr_t {
        static_cast<std::vector<std::time_t>*>(times)->push_back(object->ctime | object->mtime);
        return 0;
    };
    std::vector<std::time_t> times;
    H5Ovisit(h5::open_file(path), H5_INDEX_NAME, H5_ITER_INC, add_time, &times);
    EXPECT_THAT(times, testing::AllOf(testing::SizeIs(15), testing::Each(0)));
}

TEST_F(Store, OccupancyFreesATopPinBelowItsWire) {
    written(sample_run());
    EXPECT_EQ(occupancy({1, 0, 0}, {2, 5, 9}),
              "P-......F"
              ".-......."
              ".-v......"
              "........."
              "......P.."

              "........F"
              "........."
              "..v......"
              "..-----.."
              "......P..");
    EXPECT_EQ(occupancy({0, 4, 0}, {4, 1, 1}), "P...");
}

TEST_F(Store, CostFollowsTheWiresOnTheLargestGrid) {
    StoredModule run;
    run.module = parse_module("mcm 1\ngrid 65536 65536\nnet far  2 2 top  65534 2 top\n", "huge");
    run.wiring = {{NetId{}, {{2, 2, 1022}, {2, 3, 1022}, {65534, 3, 1022}, {65534, 2, 1022}}}};
    EXPECT_LT(written(run).size(), 1000000U);
    EXPECT_EQ(occupancy({1022, 3, 254}, {2, 1, 4}), "----....");
}

TEST_F(Store, ReadsInH5pyAsTheManualShows) {
    written(sample_run());
    const std::string manual = read_file(WEFT_SOURCE_DIR "/docs/formats.md");
    const std::size_t start = manual.find("import h5py");
    folder.add("example.py", manual.substr(start, manual.find("```", start) - start));
    ASSERT_EQ(std::system(("cd '" + folder / "' && PYTHONUTF8=1 /usr/bin/python3 example.py >printed").c_str()), 0);
    EXPECT_EQ(read_file(folder / "printed"), "clk from (0, 0, 1) to (6, 4, 2)\nbest [0.25 0.5 ] 3\n");
}

TEST_F(Store, RefusesWhatIsNoStore) {
    EXPECT_THAT(refusal(), HasSubstr("run.h5: cannot read the store: No such file"));
    folder.add("run.h5", "mcm 1\n");
    EXPECT_THAT(refusal(), HasSubstr("not an HDF5 file"));
    folder.add("run.h5", h5::build_file([](hid_t) {}));
    EXPECT_THAT(refusal(), HasSubstr("not one of Weft's"));
}

TEST_F(Store, RefusesAFileThatIsCutOff) {
    const std::string whole = written(sample_run());
    for (std::size_t size = 0; size < whole.size(); size += 97) {
        folder.add("run.h5", whole.substr(0, size));
        ASSERT_THAT(refusal(), HasSubstr("cannot read the store")) << size;
    }
}

TEST_F(Store, NeverReadsADamagedFileAsAnotherRun) {
    const std::string whole = written(sample_run());
    std::size_t refused = 0;
    for (std::size_t place = 0; place < whole.size(); place += 13) {
        std::string damaged = whole;
        damaged[place] ^= 0x10;
        folder.add("run.h5", damaged);
        if (refusal() == "accepted")
            ASSERT_TRUE(read_store(path) == sample_run()) << place;
        else
            ++refused;
    }
    EXPECT_GT(refused, 100U);
}

TEST_F(Store, RefusesANewerVersionAndAnUnknownKind) {
    const auto set_version = [](hid_t file) {
        H5Adelete(file, "version");
        h5::write_number(file, "version", 3);
    };
    const auto set_kind = [](hid_t file) {
        H5Adelete(file, "kind");
        h5::write_text(file, "kind", "loom");
    };
    EXPECT_THAT(refusal_after(set_version), HasSubstr("format version 3"));
    EXPECT_THAT(refusal_after(set_kind), HasSubstr("loom"));
}

TEST_F(Store, RefusesSizesThatItOnlyClaims) {
    EXPECT_THAT(refusal_with_corner_count(hsize_t{1} << 40U), HasSubstr("past the limit"));
    EXPECT_THAT(refusal_with_corner_count(20000000), HasSubstr("rows that it does not hold"));
}

TEST_F(Store, RefusesTablesThatDisagree) {
    using Wires = std::vector<store::WireRow>;
    using Pins = std::vector<store::PinRow>;
    const h5::Handle wire = store::wire_type();
    const h5::Handle pin = store::pin_type();
    EXPECT_THAT(refusal_with_table("routing/wires", wire, Wires{{-1, 0, 8}}), HasSubstr("net that is not there"));
    EXPECT_THAT(refusal_with_table("routing/wires", wire, Wires{{0, 0, 9}}), HasSubstr("corners are not where"));
    EXPECT_THAT(refusal_with_table("routing/wires", wire, Wires{}), HasSubstr("belong to no wire"));
    EXPECT_THAT(refusal_with_table("design/pins", pin, Pins{{0, 0, PinKind::top, 2}}), HasSubstr("not there"));
    EXPECT_THAT(refusal_with_table("design/pins", pin, Pins{{0, 0, PinKind::top, 0}, {1, 0, PinKind::top, 1}}),
                HasSubstr("not on a site"));
    EXPECT_THAT(refusal_with_table("routing/corners", store::site_type(), std::vector<Site>(8)),
                HasSubstr("lacks a field"));
}

TEST_F(Store, FollowsNoLinkToAnotherFile) {
    const auto link_out = [&](hid_t file) {
        H5Ldelete(file, "design", H5P_DEFAULT);
        H5Lcreate_external((folder / "other.h5").c_str(), "design", file, "design", H5P_DEFAULT, H5P_DEFAULT);
    };
    EXPECT_THAT(refusal_after(link_out), HasSubstr("'design' is only a link"));
}

}  // namespace
}  // namespace weft
