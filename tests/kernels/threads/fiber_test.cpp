#include "kernels/threads/fiber.h"

#include <gtest/gtest.h>

#include <stdexcept>
#include <thread>

namespace weft {
namespace {

TEST(Fiber, WorkGoesOnWhereItPausedOnAnotherThread) {
    Fiber fiber;
    int steps = 0;
    EXPECT_FALSE(fiber.start([&] {
        for (int own = 1; own <= 2; ++own) {
            steps = own;
            fiber.pause();
        }
    }));
    EXPECT_EQ(steps, 1);
    std::thread([&] { EXPECT_FALSE(fiber.resume()); }).join();
    EXPECT_EQ(steps, 2);
    EXPECT_TRUE(fiber.resume());
    EXPECT_TRUE(fiber.start([&] { steps = 7; }));
    EXPECT_EQ(steps, 7);
}

TEST(Fiber, AFailureReachesWhoeverResumedIt) {
    Fiber fiber;
    fiber.start([&] {
        fiber.pause();
        throw std::length_error("too long");
    });
    EXPECT_THROW(fiber.resume(), std::length_error);
    EXPECT_TRUE(fiber.start([] {}));
}

}  // namespace
}  // namespace weft
