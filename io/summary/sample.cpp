#include "io/summary/sample.h"

#include <algorithm>

#include "io/text/records.h"

namespace weft::batch {
namespace {

std::string without_seed(const std::string& options) {
    const std::size_t start = (' ' + options).find(" seed=");
    return start == std::string::npos
               ? options
               : options.substr(0, start) + options.substr(std::min(options.find(' ', start), options.size()));
}

Sample sample_of(std::vector<JobRow> rows) {
    const auto failures =
        std::stable_partition(rows.begin(), rows.end(), [](const JobRow& row) { return row.has_result(); });
    const auto results = static_cast<std::size_t>(failures - rows.begin());
    if (2 * results <= rows.size()) return {rows.back(), rows.back(), rows.back(), rows.size()};
    Sample sample{{}, {}, {}, rows.size()};
    rows.resize(results);
    std::stable_partition(rows.begin(), rows.end(), [](const JobRow& row) { return row.status != status::incomplete; });
    sample.median = rows[results / 2];
    for (const SummaryColumn& column : summary_columns) {
        std::vector<double> figures;
        for (const JobRow& row : rows)
            if (column.number != nullptr && !std::isnan(row.*column.number)) figures.push_back(row.*column.number);
        if (figures.empty()) continue;
        std::ranges::sort(figures);
        sample.least.*column.number = figures.front();
        sample.most.*column.number = figures.back();
        sample.median.*column.number =
            std::round(500 * (figures[(figures.size() - 1) / 2] + figures[figures.size() / 2])) / 1000;
    }
    return sample;
}

}  // namespace

std::string_view bare_name(std::string_view design) {
    const std::size_t dot = std::min(design.rfind('.'), design.size());
    for (const char* known : {".mcm", ".wires", ".dsn", ".ses", ".kicad_pcb", ".h5", ".toml", ".aif", ".def", ".gds"})
        if (is_keyword(design.substr(dot), known)) return design.substr(0, dot);
    return design;
}

std::map<std::string, Sample> samples_of(std::span<const JobRow> rows) {
    std::map<std::string, std::map<std::string, std::vector<JobRow>>> groups;
    for (const JobRow& row : rows) groups[row.design][without_seed(row.options)].push_back(row);
    std::map<std::string, Sample> samples;
    for (auto& [design, by_options] : groups)
        for (auto& [options, seeds] : by_options) {
            const Sample sample = sample_of(std::move(seeds));
            if (const auto [best, is_new] = samples.emplace(design, sample);
                !is_new && std::is_lt(rank_results(sample.median, best->second.median)))
                best->second = sample;
        }
    return samples;
}

}  // namespace weft::batch
