#include "io/text/csv.h"

#include <gtest/gtest.h>

#include "io/refusal.h"

namespace weft {
namespace {

TEST(Csv, AQuotedCellMayEndInAnotherSeparator) {
    const CsvTable table("design;note\na.dsn;\"first,\"\n", "jobs.csv", "design");
    ASSERT_EQ(table.rows().size(), 1U);
    EXPECT_EQ(table.rows()[0].cells, (std::vector<std::string>{"a.dsn", "first,"}));
}

TEST(Csv, AnUnclosedQuoteIsRefusedWithItsLine) {
    const auto refusal = [](const char* text) {
        return refusal_of([&] { return CsvTable(text, "jobs.csv", "design"); });
    };
    EXPECT_EQ(refusal("design,\"note\n"), "jobs.csv:1: the closing quote is missing");
    EXPECT_EQ(refusal("design;note\na.dsn;\"first\n"), "jobs.csv:2: the closing quote is missing");
}

}  // namespace
}  // namespace weft
