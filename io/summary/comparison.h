#pragma once

#include <cstdint>
#include <optional>

#include "io/summary/sample.h"

namespace weft::batch {

enum class Verdict : std::uint8_t { worse, missing, better, added, unranked, same };

/// One design in each of two summaries.
struct ComparedDesign {
    std::optional<Sample> before;
    std::optional<Sample> after;
    Verdict verdict = Verdict::same;

    const std::string& name() const { return (before ? before : after)->median.design; }
};

/// A run beside the first.
struct Comparison {
    std::string before;
    std::string after;
    std::vector<ComparedDesign> designs;  ///< by verdict and then by name
};

/// Matches designs by name, if need be without extension. Lengths and vias differ only beyond `tolerance`, a share,
/// and beyond the spread of the seeds.
std::vector<ComparedDesign> compare_summaries(std::span<const JobRow> before, std::span<const JobRow> after,
                                              double tolerance);

/// A line for each design that differs, then the totals.
std::string format_comparison_text(std::span<const Comparison> runs);
std::string format_comparison_page(std::span<const Comparison> runs);
/// A row for each design and run.
std::string format_comparison_csv(std::span<const Comparison> runs);

}  // namespace weft::batch
