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

TEST(Csv, AMarkThatMayPartThousandsIsAmbiguous) {
    const auto numeral = [](const char* text) {
        const CsvTable table(text, "jobs.csv", "design");
        return table.numeral(table.rows()[0], 1, false);
    };
    EXPECT_EQ(refusal_of([&] { return numeral("design;time\na;1.000\n"); }),
              "jobs.csv:2: time: '1.000' can be read in two ways, as its mark is ambiguous; write it with no mark "
              "between thousands, and with ',' before decimals");
    EXPECT_EQ(numeral("design;time\na;1,000\n"), "1.000");
    EXPECT_EQ(numeral("design;time\na;1.5\n"), "1.5");
    EXPECT_EQ(numeral("design,time\na,1.000\n"), "1.000");
}

TEST(Csv, AnyBytesMakeACellThatCanBeRead) {
    for (int byte = 0; byte < 256; ++byte) {
        for (const std::string start : {"a", "a\xC2", "a\xEF\xBF"}) {
            const std::string text = "design\n" + csv_cell(start + static_cast<char>(byte)) + '\n';
            EXPECT_EQ(refusal_of([&] { return CsvTable(text, "summary.csv", "design"); }), "accepted") << byte;
        }
    }
    EXPECT_EQ(csv_cell("\x81-\xC4\x81"), "?-\xC4\x81");
}

}  // namespace
}  // namespace weft
