#include <algorithm>

#include "io/summary/html.h"
#include "io/summary/summary.h"

namespace weft::batch {
namespace {

std::string_view tone_of(const JobRow& row) {
    if (row.status == status::complete) return tone::good;
    if (row.status == status::not_run) return tone::plain;
    return row.has_result() ? tone::fair : tone::bad;
}

std::string table_of(std::string_view title, std::span<const JobRow> rows) {
    if (rows.empty()) return {};
    std::vector<std::vector<PageCell>> cells(rows.size() + 1);
    for (const SummaryColumn& column : summary_columns) {
        const auto text_in = [&](const JobRow& row) {
            return column.text ? row.*column.text : figure_text(row.*column.number);
        };
        const auto is_blank = [&](const JobRow& row) { return text_in(row).empty(); };
        const bool is_prose = column.text == &JobRow::message || column.text == &JobRow::warnings;
        if (is_prose || column.text == &JobRow::checksum || std::ranges::all_of(rows, is_blank)) continue;
        const std::string_view usual = column.number ? tone::figure : "";
        cells[0].push_back({column.name, usual});
        const bool is_path = column.text == &JobRow::result || column.text == &JobRow::job;
        for (std::size_t k = 0; k < rows.size(); ++k) {
            const std::string text = text_in(rows[k]);
            cells[k + 1].push_back(
                {text, column.text == &JobRow::status ? tone_of(rows[k]) : usual, is_path ? text : ""});
        }
    }
    return table_html(title, cells);
}

std::string notes_of(std::string_view title, std::span<const JobRow> rows, const char* name,
                     std::string JobRow::*note) {
    std::vector<std::vector<PageCell>> cells{{{"design"}, {"options"}, {"status"}, {name}}};
    for (const JobRow& row : rows)
        cells.push_back({{row.design, {}, row.job}, {row.options}, {row.status, tone_of(row)}, {row.*note}});
    return rows.empty() ? "" : table_html(title, cells);
}

std::string label_of(const JobRow& row) { return row.design + ' ' + row.options; }

std::string plot_by_size(Plot plot, std::span<const JobRow> rows, double JobRow::*figure) {
    for (const JobRow& row : rows) plot.dots.push_back({row.connections, row.*figure, label_of(row), tone_of(row)});
    return plot_html(std::move(plot));
}

std::string plot_completions(std::span<const JobRow> rows) {
    Plot plot{"Jobs complete within a time", "seconds", "jobs"};
    for (const JobRow& row : rows)
        if (row.status == status::complete) plot.dots.push_back({row.seconds, 0, label_of(row), tone::good});
    std::ranges::stable_sort(plot.dots, {}, &PlotDot::x);
    for (std::size_t k = 0; k < plot.dots.size(); ++k) plot.dots[k].y = static_cast<double>(k + 1);
    return plot_html(std::move(plot));
}

}  // namespace

std::string format_summary_page(std::span<const JobRow> rows) {
    const std::vector<JobRow> best = best_of_each_design(rows);
    std::vector<JobRow> failures;
    for (const JobRow& row : rows)
        if (tone_of(row) == tone::bad || tone_of(row) == tone::fair) failures.push_back(row);
    std::vector<JobRow> warned;
    std::ranges::copy_if(rows, std::back_inserter(warned), [](const JobRow& row) { return !row.warnings.empty(); });
    const bool has_sweep = best.size() < rows.size();
    return page_html(
        "Weft batch",
        count_statuses(best, "design") + (has_sweep ? ". " + count_statuses(rows, "job") : "") +
            ". A dot is a job: blue if complete, else orange. Point at it for its name.",
        plot_by_size({"Time by size", "connections", "seconds"}, rows, &JobRow::seconds) +
            plot_by_size({"Memory by size", "connections", "MiB"}, rows, &JobRow::memory) +
            plot_by_size({"Pairs by size", "connections", "pairs"}, rows, &JobRow::pairs) +
            plot_by_size({"Vias by size", "connections", "vias"}, rows, &JobRow::vias) +
            plot_by_size({"Length by size", "connections", "mm or grid steps"}, rows, &JobRow::length) +
            plot_completions(rows) + notes_of("Jobs that are not complete", failures, "reason", &JobRow::message) +
            table_of("Each design's best", best) + notes_of("Warnings", warned, "warnings", &JobRow::warnings) +
            (has_sweep ? table_of("All jobs", rows) : ""));
}

}  // namespace weft::batch
