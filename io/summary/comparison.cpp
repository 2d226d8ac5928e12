#include "io/summary/comparison.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/summary/html.h"

namespace weft::batch {
namespace {

constexpr std::array<std::string_view, 5> verdict_names{"worse", "missing", "better", "new", "same"};
constexpr std::array verdict_tones{tone::bad, tone::bad, tone::good, tone::plain, tone::plain};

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

Verdict judge(const ComparedDesign& design) {
    if (!design.before) return Verdict::added;
    if (!design.after) return Verdict::missing;
    const std::weak_ordering order = rank_results(*design.after, *design.before);
    return std::is_lt(order) ? Verdict::better : std::is_gt(order) ? Verdict::worse : Verdict::same;
}

bool has_two_results(const ComparedDesign& design) {
    return design.before && design.after && design.before->has_result() && design.after->has_result();
}

/// "1 -> 2", or one value if they are the same.
std::string change(const std::string& before, const std::string& after) {
    if (before == after) return before;
    return fmt::format("{} -> {}", before.empty() ? "none" : before, after.empty() ? "none" : after);
}

std::string change_of_status(const ComparedDesign& design) {
    return change(design.before ? design.before->status : "", design.after ? design.after->status : "");
}

double figure_of(const std::optional<JobRow>& row, const ComparedFigure& figure) {
    return row ? (*row).*figure.number : NAN;
}

std::string change_of(const ComparedDesign& design, const ComparedFigure& figure) {
    return change(figure_text(figure_of(design.before, figure)), figure_text(figure_of(design.after, figure)));
}

std::string differences_of(const ComparedDesign& design) {
    if (!has_two_results(design)) return change_of_status(design);
    std::vector<std::string> parts;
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
    return fmt::to_string(fmt::join(parts, ", "));
}

/// Only designs that both have completed count, as leaving connections open saves length and vias.
std::string mean_ratios(std::span<const ComparedDesign> designs) {
    std::vector<std::string> parts;
    for (const ComparedFigure& figure : compared_figures) {
        double logarithms = 0;
        int count = 0;
        for (const ComparedDesign& design : designs) {
            if (!has_two_results(design) || design.before->unrouted + design.after->unrouted > 0) continue;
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

}  // namespace

std::vector<ComparedDesign> compare_summaries(std::span<const JobRow> before, std::span<const JobRow> after) {
    std::map<std::string, ComparedDesign> by_name;
    for (const JobRow& row : best_of_each_design(before)) by_name[row.design].before = row;
    for (const JobRow& row : best_of_each_design(after)) by_name[row.design].after = row;
    std::vector<ComparedDesign> designs;
    for (auto& [name, design] : by_name) {
        design.verdict = judge(design);
        designs.push_back(std::move(design));
    }
    std::ranges::stable_sort(designs, {}, &ComparedDesign::verdict);
    return designs;
}

std::string format_comparison_text(std::span<const ComparedDesign> designs) {
    std::string text;
    for (const ComparedDesign& design : designs)
        if (design.verdict != Verdict::same)
            text += fmt::format("{:8}{}: {}\n", name_of(design.verdict), design.name(), differences_of(design));
    return text + count_verdicts(designs) + '\n' + mean_ratios(designs) + '\n';
}

std::string format_comparison_page(std::span<const ComparedDesign> designs, std::string_view before_name,
                                   std::string_view after_name) {
    std::vector<std::vector<PageCell>> cells{{{"design"}, {"verdict"}, {"status"}}};
    for (const ComparedDesign& design : designs)
        cells.push_back({{design.name()},
                         {std::string(name_of(design.verdict)), tone_of(design.verdict)},
                         {change_of_status(design)}});
    std::string plots;
    for (const ComparedFigure& figure : compared_figures) {
        Plot plot{figure.name, "before", "after", {}, true};
        cells[0].push_back({figure.name, tone::figure});
        for (std::size_t k = 0; k < designs.size(); ++k) {
            const ComparedDesign& design = designs[k];
            cells[k + 1].push_back({change_of(design, figure), tone::figure});
            plot.dots.push_back({figure_of(design.before, figure), figure_of(design.after, figure), design.name(),
                                 tone_of(design.verdict)});
        }
        plots += plot_html(std::move(plot));
    }
    return page_html(fmt::format("From {} to {}", before_name, after_name),
                     fmt::format("{}; {}. A dot is a design: blue if better, red if worse. Zeros are not drawn.",
                                 count_verdicts(designs), mean_ratios(designs)),
                     plots + table_html("Each design's best", cells));
}

}  // namespace weft::batch
