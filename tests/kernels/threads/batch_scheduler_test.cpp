#include "kernels/threads/batch_scheduler.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "kernels/random.h"
#include "support/on_threads.h"

namespace weft {
namespace {

/// Each guest wants the first free seat from a favourite one on.
std::vector<int> seat_guests(int count) {
    std::vector<int> guests(count);
    std::iota(guests.begin(), guests.end(), 0);
    std::vector<int> seats(count, -1);
    run_in_batches<int>(
        guests,
        [&](int guest) {
            std::size_t seat = scramble(guest) % seats.size();
            while (seats[seat] >= 0) seat = (seat + 1) % seats.size();
            return seat;
        },
        [&](int guest, std::size_t seat) {
            if (seats[seat] >= 0) return Fate::lost;
            seats[seat] = guest;
            return Fate::committed;
        },
        [] { return false; });
    return seats;
}

TEST(BatchScheduler, RetriesLosersWithTheSameOutcomeOnAnyThreadCount) {
    const std::vector<int> seats = on_threads(1, [] { return seat_guests(2000); });
    EXPECT_EQ(std::count(seats.begin(), seats.end(), -1), 0);
    for (const int threads : {2, 8}) EXPECT_EQ(on_threads(threads, [] { return seat_guests(2000); }), seats);
}

TEST(BatchScheduler, GivesUpOnJobsThatCanNeverCommit) {
    int commits = 0;
    run_in_batches<int>(
        std::vector{1, 2, 3}, [](int job) { return job; },
        [&](int, int) {
            ++commits;
            return Fate::lost;
        },
        [] { return false; });
    EXPECT_EQ(commits, 3);
}

}  // namespace
}  // namespace weft
