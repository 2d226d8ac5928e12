#include "batch/commands.h"

#include <algorithm>

#include "batch/folder/output_folder.h"
#include "engine/files/design_files.h"
#include "io/files.h"
#include "io/summary/comparison.h"
#include "shell/options.h"

namespace weft {
namespace {

struct CompareRequest {
    std::string before;
    std::string after;
    std::string page;  ///< empty for none
};

std::vector<batch::JobRow> load_summary(std::filesystem::path path, const std::string& page) {
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) path /= batch::summary_file;
    require_free_output(page, {path});
    return is_store(path) ? batch::read_summary_hdf5(path) : batch::parse_summary_csv(read_file(path), path.string());
}

ExitStatus run_compare(const CompareRequest& request, const Console& console) {
    FileGuard guard(console.warner());
    guard.adopt(request.page);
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

}  // namespace

Action declare_compare(CLI::App& command) {
    const auto request = std::make_shared<CompareRequest>();
    add_path(command, "BEFORE", request->before, "A batch's folder, or its summary as .csv or .h5")->required();
    add_path(command, "AFTER", request->after, "Another")->required();
    add_path(command, "-o,--output", request->page, "Also write an .html page with plots");
    return [request](const Console& console) { return run_compare(*request, console); };
}

}  // namespace weft
