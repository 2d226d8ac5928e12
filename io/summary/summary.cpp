#include "io/summary/summary.h"

#include <fmt/core.h>

#include <map>

#include "io/text/counted.h"

namespace weft::batch {

std::string figure_text(double figure) { return std::isnan(figure) ? "" : fmt::format("{}", figure); }

std::weak_ordering rank_results(const JobRow& a, const JobRow& b) {
    if (!a.has_result() || !b.has_result()) return b.has_result() <=> a.has_result();
    const bool is_module = !std::isnan(a.pairs) || !std::isnan(b.pairs);
    const auto demerits = [&](const JobRow& row) {
        // With nothing open, what is still incomplete is the matching of lengths.
        const double unmatched = row.unrouted == 0 && row.status == status::incomplete ? 1 : 0;
        return std::array{std::isnan(row.violations) ? 0 : row.violations,
                          row.unrouted,
                          unmatched,
                          row.pairs,
                          is_module ? row.length : row.vias,
                          is_module ? row.vias : row.length};
    };
    const auto ours = demerits(a);
    const auto theirs = demerits(b);
    for (std::size_t k = 0; k < ours.size(); ++k) {
        if (ours[k] < theirs[k]) return std::weak_ordering::less;
        if (ours[k] > theirs[k]) return std::weak_ordering::greater;
    }
    return std::weak_ordering::equivalent;
}

std::string count_statuses(std::span<const JobRow> rows, std::string_view noun) {
    std::map<std::string_view, std::size_t> counts;
    for (const JobRow& row : rows) ++counts[row.status];
    std::string text = counted(rows.size(), noun) + ':';
    for (const auto& [word, count] : counts) text += fmt::format(" {} {},", count, word);
    text.pop_back();
    return text;
}

std::vector<JobRow> best_of_each_design(std::span<const JobRow> rows) {
    std::vector<JobRow> best;
    std::map<std::string_view, std::size_t> places;
    for (const JobRow& row : rows) {
        const auto [place, is_new] = places.try_emplace(row.design, best.size());
        if (is_new)
            best.push_back(row);
        else if (std::is_lt(rank_results(row, best[place->second])))
            best[place->second] = row;
    }
    return best;
}

}  // namespace weft::batch
