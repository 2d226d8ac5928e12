#include "app/compare_command.h"

#include <algorithm>

#include "app/batch/output_folder.h"
#include "app/design_files.h"
#include "app/guarded_output.h"
#include "io/files.h"
#include "io/summary/comparison.h"

namespace weft {
namespace {

std::vector<batch::JobRow> load_summary(std::filesystem::path path, const std::string& page) {
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) path /= batch::summary_file;
    require_free_output(page, {path});
    return is_store(path) ? batch::read_summary_hdf5(path) : batch::parse_summary_csv(read_file(path), path.string());
}

}  // namespace

ExitStatus run_compare(const CompareRequest& request, const Console& console) {
    FileGuard guard = guard_output(request.page, console);
    const auto before = load_summary(request.before, request.page);
    const auto designs = batch::compare_summaries(before, load_summary(request.after, request.page));
    if (!request.page.empty())
        guard.write(request.page, format_comparison_page(designs, request.before, request.after));
    console.out << format_comparison_text(designs);
    const bool has_lost = std::ranges::any_of(designs, [](const batch::ComparedDesign& design) {
        return design.verdict == batch::Verdict::worse || design.verdict == batch::Verdict::missing;
    });
    return status_after(guard, !has_lost);
}

}  // namespace weft
