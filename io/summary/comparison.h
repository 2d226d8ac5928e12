#pragma once

#include <cstdint>
#include <optional>

#include "io/summary/summary.h"

namespace weft::batch {

enum class Verdict : std::uint8_t { worse, missing, better, added, same };

/// One design's best result in each of two summaries.
struct ComparedDesign {
    std::optional<JobRow> before;
    std::optional<JobRow> after;
    Verdict verdict = Verdict::same;

    const std::string& name() const { return before ? before->design : after->design; }
};

/// Matches designs by name, and sorts them by verdict and then by name.
std::vector<ComparedDesign> compare_summaries(std::span<const JobRow> before, std::span<const JobRow> after);

/// A line for each design that differs, then the totals.
std::string format_comparison_text(std::span<const ComparedDesign> designs);
std::string format_comparison_page(std::span<const ComparedDesign> designs, std::string_view before_name,
                                   std::string_view after_name);

}  // namespace weft::batch
