#include "kernels/threads/work_meter.h"

#include <gtest/gtest.h>

#include <vector>

#include "kernels/threads/parallel.h"

namespace weft {
namespace {

/// Tasks are said to take so long that the real time of a test vanishes beside them.
constexpr float day = 86400;
constexpr double slack = day / 10;

void run_loop(const std::vector<float>& seconds) { WorkMeter::Loop().add_tasks(seconds); }

TEST(WorkMeter, SharesEqualTasksAmongTheCores) {
    WorkMeter meter;
    run_loop(std::vector(128, day));
    const WorkMeter::Reading reading = meter.read();
    EXPECT_NEAR(reading.work, 128 * day, slack);
    EXPECT_NEAR(reading.critical_path, day, slack);
    EXPECT_NEAR(reading.predicted[0], 8 * day, slack);
    EXPECT_NEAR(reading.predicted[1], 2 * day, slack);
}

TEST(WorkMeter, HandsOutTasksInTheirOrder) {
    WorkMeter meter;
    std::vector seconds(17, day);
    seconds.back() = 5 * day;
    run_loop(seconds);
    EXPECT_NEAR(meter.read().predicted[0], 6 * day, slack);
    std::swap(seconds.front(), seconds.back());
    run_loop(seconds);
    EXPECT_NEAR(meter.read().predicted[0], 5 * day, slack);
}

TEST(WorkMeter, AddsLoopsThatFollowEachOtherUntilItIsRead) {
    WorkMeter meter;
    run_loop({day, 2 * day});
    run_loop({});
    run_loop({3 * day, day});
    const WorkMeter::Reading reading = meter.read();
    EXPECT_NEAR(reading.work, 7 * day, slack);
    EXPECT_NEAR(reading.critical_path, 5 * day, slack);
    EXPECT_NEAR(reading.predicted[1], 5 * day, slack);
    EXPECT_NEAR(meter.read().work, 0, slack);
}

TEST(WorkMeter, CountsTimeOutsideLoopsAsSerial) {
    WorkMeter meter;
    const WorkMeter::Reading reading = meter.read();
    EXPECT_EQ(reading.critical_path, reading.work);
    EXPECT_EQ(reading.predicted[0], reading.work);
}

TEST(WorkMeter, LeavesALoopWithinATaskToThatTask) {
    WorkMeter meter;
    for_each_task(4, [](std::size_t /*task*/) { run_loop({day, day}); });
    EXPECT_NEAR(meter.read().work, 0, slack);
}

TEST(WorkMeter, SeesALoopWithinALoneTask) {
    WorkMeter meter;
    for_each_task(1, [](std::size_t /*task*/) { run_loop({day, day}); });
    EXPECT_NEAR(meter.read().work, 2 * day, slack);
}

TEST(WorkMeter, GivesWayToAnInnerMeterWhileThatLives) {
    WorkMeter outer;
    {
        WorkMeter inner;
        run_loop({day});
        EXPECT_NEAR(inner.read().work, day, slack);
    }
    run_loop({2 * day});
    EXPECT_NEAR(outer.read().work, 2 * day, slack);
}

}  // namespace
}  // namespace weft
