#include <fmt/core.h>

#include <charconv>

#include "io/error.h"
#include "io/summary/summary.h"
#include "io/text/csv.h"

namespace weft::batch {
namespace {

double figure_in(const CsvTable& table, const CsvTable::Row& row, std::size_t place, const SummaryColumn& column) {
    const std::string numeral = table.numeral(row, place, column.is_whole);
    if (numeral.empty()) return NAN;
    double figure = 0;
    const char* const end = numeral.data() + numeral.size();
    const auto [stop, error] = std::from_chars(numeral.data(), end, figure);
    if (error != std::errc{} || stop != end || !std::isfinite(figure) || figure < 0 ||
        (column.is_whole && figure != std::floor(figure)))
        table.fail(row, fmt::format("{}: expected a number such as {}, or nothing, found {}", column.name,
                                    column.is_whole ? "1234" : "1234.5", in_quotes(row.cells[place])));
    return figure;
}

}  // namespace

std::string format_summary_csv(std::span<const JobRow> rows) {
    std::string text;
    for (const SummaryColumn& column : summary_columns) text += std::string(column.name) + ',';
    text.back() = '\n';
    for (const JobRow& row : rows) {
        for (const SummaryColumn& column : summary_columns)
            text += (column.text ? csv_cell(row.*column.text) : figure_text(row.*column.number)) + ',';
        text.back() = '\n';
    }
    return text;
}

std::vector<JobRow> parse_summary_csv(std::string_view bytes, std::string_view file_name) {
    const CsvTable table(bytes, file_name, "design");
    for (const char* needed : {"unrouted", "vias", "length"})
        if (!table.column(needed)) table.fail(table.header(), fmt::format("the column '{}' is missing", needed));
    std::vector<JobRow> rows;
    for (const CsvTable::Row& line : table.rows()) {
        JobRow& row = rows.emplace_back();
        row.status.clear();
        for (const SummaryColumn& column : summary_columns) {
            const auto place = table.column(column.name);
            if (place && column.text) row.*column.text = line.cells[*place];
            if (place && column.number) row.*column.number = figure_in(table, line, *place, column);
        }
        if (row.design.empty()) table.fail(line, "this row names no design");
        if (row.has_result() ? std::isnan(row.vias + row.length) : row.is_finished())
            table.fail(line, "a result needs 'unrouted', 'vias' and 'length'; is the file cut off?");
    }
    return rows;
}

}  // namespace weft::batch
