#include "io/summary/comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/summary/html.h"
#include "io/text/csv.h"

namespace weft::batch {
namespace {

constexpr std::array<std::string_view, 6> verdict_names{"worse", "missing", "better", "new", "unranked", "same"};
constexpr std::array verdict_tones{tone::bad, tone::bad, tone::good, tone::plain, tone::plain, tone::plain};

struct ComparedFigure {
    const char* name;
    double JobRow::*number;
};

constexpr std::array<ComparedFigure, 6> compared_figures{{{"violations", &JobRow::violations},
                                                          {"unrouted", &JobRow::unrouted},
                                                          {"pairs", &JobRow::pairs},
                                                          {"vias", &JobRow::vias},
                                                          {"length", &JobRow::length},
                                                          {"seconds", &JobRow::seconds}}};

std::string_view name_of(Verdict verdict) { return verdict_names[static_cast<std::size_t>(verdict)]; }
std::string_view tone_of(Verdict verdict) { return verdict_tones[static_cast<std::size_t>(verdict)]; }

bool has_two_results(const ComparedDesign& design) {
    return design.before && design.after && design.before->median.has_result() && design.after->median.has_result();
}

Verdict judge(const ComparedDesign& design, double tolerance) {
    if (!design.before) return Verdict::added;
    if (!design.after) return Verdict::missing;
    const JobRow& before = design.before->median;
    JobRow after = design.after->median;
    // Length and vias are bought with pairs, so they say nothing without.
    const bool lacks_pairs = has_two_results(design) && std::isnan(before.pairs) != std::isnan(after.pairs);
    const auto rank_without = [&](const auto& is_noise) {
        for (const auto figure : {&JobRow::vias, &JobRow::length})
            if (is_noise(figure)) after.*figure = before.*figure;
        return rank_results(after, before);
    };
    const std::weak_ordering order = rank_without([&](auto figure) {
        return lacks_pairs || std::abs(after.*figure - before.*figure) <= tolerance * before.*figure;
    });
    const std::weak_ordering beyond_spread = rank_without([&](auto figure) {
        const auto spans = [&](const Sample& sample, double value) {
            return sample.least.*figure <= value && value <= sample.most.*figure;
        };
        return spans(*design.before, after.*figure) || spans(*design.after, before.*figure);
    });
    if (std::is_eq(order) || order != beyond_spread) return lacks_pairs ? Verdict::unranked : Verdict::same;
    return std::is_lt(order) ? Verdict::better : Verdict::worse;
}

/// "1 -> 2", or one value if they are the same.
std::string change(const std::string& before, const std::string& after) {
    if (before == after) return before;
    return fmt::format("{} -> {}", before.empty() ? "none" : before, after.empty() ? "none" : after);
}

std::string status_of(const std::optional<Sample>& sample) {
    if (!sample) return {};
    const JobRow& row = sample->median;
    return row.status + (row.status == status::complete || row.message.empty() ? "" : " (" + row.message + ')');
}

std::string change_of_status(const ComparedDesign& design) {
    return change(status_of(design.before), status_of(design.after));
}

double figure_of(const std::optional<Sample>& sample, const ComparedFigure& figure) {
    return sample ? sample->median.*figure.number : NAN;
}

/// "12 [10..15]".
std::string with_spread(const std::optional<Sample>& sample, const ComparedFigure& figure) {
    std::string text = figure_text(figure_of(sample, figure));
    if (sample && sample->least.*figure.number < sample->most.*figure.number)
        text += fmt::format(" [{}..{}]", sample->least.*figure.number, sample->most.*figure.number);
    return text;
}

std::string change_of(const ComparedDesign& design, const ComparedFigure& figure) {
    return change(with_spread(design.before, figure), with_spread(design.after, figure));
}

std::string differences_of(const ComparedDesign& design) {
    if (!has_two_results(design)) return change_of_status(design);
    std::vector<std::string> parts;
    if (design.verdict == Verdict::unranked) parts.emplace_back("only one has a count of pairs");
    for (const ComparedFigure& figure : compared_figures)
        if (std::islessgreater(figure_of(design.before, figure), figure_of(design.after, figure)))
            parts.push_back(fmt::format("{} {}", figure.name, change_of(design, figure)));
    return fmt::to_string(fmt::join(parts, ", "));
}

std::string count_verdicts(std::span<const ComparedDesign> designs) {
    std::vector<std::string> parts;
    for (const Verdict verdict : {Verdict::better, Verdict::same, Verdict::worse, Verdict::missing, Verdict::added})
        parts.push_back(
            fmt::format("{} {}", std::ranges::count(designs, verdict, &ComparedDesign::verdict), name_of(verdict)));
    if (const auto count = std::ranges::count(designs, Verdict::unranked, &ComparedDesign::verdict); count > 0)
        parts.push_back(fmt::format("{} unranked", count));
    return fmt::to_string(fmt::join(parts, ", "));
}

/// Only designs that both have completed count, as leaving connections open saves length and vias.
std::string mean_ratios(std::span<const ComparedDesign> designs) {
    std::vector<std::string> parts;
    for (const ComparedFigure& figure : compared_figures) {
        double logarithms = 0;
        int count = 0;
        for (const ComparedDesign& design : designs) {
            if (!has_two_results(design) || design.before->median.unrouted + design.after->median.unrouted > 0)
                continue;
            const double logarithm = std::log(figure_of(design.after, figure) / figure_of(design.before, figure));
            if (!std::isfinite(logarithm)) continue;
            logarithms += logarithm;
            ++count;
        }
        if (count > 0)
            parts.push_back(fmt::format("{} {:.3f} (of {})", figure.name, std::exp(logarithms / count), count));
    }
    if (parts.empty()) return "no design is complete in both";
    return fmt::format("after / before where both are complete, geometric mean: {}", fmt::join(parts, ", "));
}

std::string plots_and_table(const Comparison& run) {
    std::vector<std::vector<PageCell>> cells{{{"design"}, {"verdict"}}};
    for (const ComparedDesign& design : run.designs)
        cells.push_back({{design.name()}, {std::string(name_of(design.verdict)), tone_of(design.verdict)}});
    std::string plots;
    for (const ComparedFigure& figure : compared_figures) {
        Plot plot{figure.name, run.before, run.after, {}, true};
        cells[0].push_back({figure.name, tone::figure});
        for (std::size_t k = 0; k < run.designs.size(); ++k) {
            const ComparedDesign& design = run.designs[k];
            cells[k + 1].push_back({change_of(design, figure), tone::figure});
            plot.dots.push_back({figure_of(design.before, figure), figure_of(design.after, figure), design.name(),
                                 tone_of(design.verdict)});
        }
        plots += plot_html(std::move(plot));
    }
    cells[0].push_back({"status"});
    for (std::size_t k = 0; k < run.designs.size(); ++k) cells[k + 1].push_back({change_of_status(run.designs[k])});
    return plots +
           table_html(fmt::format("From {} to {}: median [least..most] over seeds", run.before, run.after), cells);
}

std::string csv_row(const std::string& run, const std::string& design, std::string_view verdict,
                    const std::optional<Sample>& sample) {
    const Sample own = sample.value_or(Sample{});
    std::string text = fmt::format("{},{},{},{}", csv_cell(design), csv_cell(run), verdict, own.seeds);
    for (const ComparedFigure& figure : compared_figures)
        for (const JobRow* row : {&own.median, &own.least, &own.most}) text += ',' + figure_text(row->*figure.number);
    return text + '\n';
}

}  // namespace

std::vector<ComparedDesign> compare_summaries(std::span<const JobRow> before, std::span<const JobRow> after,
                                              double tolerance) {
    const std::array samples{samples_of(before), samples_of(after)};
    std::array<std::map<std::string_view, int>, 2> namesakes;
    for (const int side : {0, 1})
        for (const auto& [name, sample] : samples[side]) ++namesakes[side][bare_name(name)];
    std::map<std::string_view, ComparedDesign> by_name;
    for (const int side : {0, 1})
        for (const auto& [name, sample] : samples[side]) {
            const std::string_view bare = bare_name(name);
            ComparedDesign& design = by_name[namesakes[0][bare] > 1 || namesakes[1][bare] > 1 ? name : bare];
            (side == 0 ? design.before : design.after) = sample;
        }
    std::vector<ComparedDesign> designs;
    for (auto& [name, design] : by_name) {
        design.verdict = judge(design, tolerance);
        designs.push_back(std::move(design));
    }
    std::ranges::stable_sort(designs, {}, &ComparedDesign::verdict);
    return designs;
}

std::string format_comparison_text(std::span<const Comparison> runs) {
    std::string text;
    for (const Comparison& run : runs) {
        if (runs.size() > 1) text += fmt::format("{}from {} to {}\n", text.empty() ? "" : "\n", run.before, run.after);
        for (const ComparedDesign& design : run.designs)
            if (design.verdict != Verdict::same)
                text += fmt::format("{:7} {}: {}\n", name_of(design.verdict), design.name(), differences_of(design));
        text += count_verdicts(run.designs) + '\n' + mean_ratios(run.designs) + '\n';
    }
    return text;
}

std::string format_comparison_page(std::span<const Comparison> runs) {
    std::string lead;
    std::string body;
    for (const Comparison& run : runs) {
        lead += fmt::format("{}: {}; {}.\n", run.after, count_verdicts(run.designs), mean_ratios(run.designs));
        body += plots_and_table(run);
    }
    return page_html("Compared with " + runs[0].before,
                     lead + "A dot is a design: blue if better, red if worse. Zeros are not drawn.", body);
}

std::string format_comparison_csv(std::span<const Comparison> runs) {
    std::string text = "design,run,verdict,seeds";
    for (const ComparedFigure& figure : compared_figures) text += fmt::format(",{0},{0}_least,{0}_most", figure.name);
    text += '\n';
    for (const ComparedDesign& design : runs[0].designs)
        if (design.before) text += csv_row(runs[0].before, design.name(), "", design.before);
    for (const Comparison& run : runs)
        for (const ComparedDesign& design : run.designs)
            text += csv_row(run.after, design.name(), name_of(design.verdict), design.after);
    return text;
}

}  // namespace weft::batch
