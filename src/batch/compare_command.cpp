#include "batch/commands.h"

#include <algorithm>

#include "batch/folder/output_folder.h"
#include "engine/files/design_files.h"
#include "io/error.h"
#include "io/files.h"
#include "io/summary/comparison.h"
#include "io/text/records.h"
#include "shell/options.h"

namespace weft {
namespace {

struct CompareRequest {
    std::vector<std::string> runs;
    double tolerance_percent = 0.5;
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
    const std::string extension = std::filesystem::path(request.page).extension().string();
    const bool is_table = is_keyword(extension, ".csv");
    if (!is_table && !extension.empty() && !is_keyword(extension, ".html") && !is_keyword(extension, ".htm"))
        throw InputError(request.page, "a comparison is written as .html or .csv, not " + in_quotes(extension));
    const auto before = load_summary(request.runs[0], request.page);
    std::vector<batch::Comparison> runs;
    bool has_lost = false;
    for (const std::string& run : std::span(request.runs).subspan(1)) {
        runs.push_back(
            {request.runs[0], run,
             batch::compare_summaries(before, load_summary(run, request.page), request.tolerance_percent / 100)});
        for (const batch::ComparedDesign& design : runs.back().designs)
            has_lost |= design.verdict == batch::Verdict::worse || design.verdict == batch::Verdict::missing;
    }
    if (!request.page.empty())
        guard.write(request.page, is_table ? format_comparison_csv(runs) : format_comparison_page(runs));
    console.out << format_comparison_text(runs);
    return status_after(guard, !has_lost);
}

}  // namespace

Action declare_compare(CLI::App& command) {
    const auto request = std::make_shared<CompareRequest>();
    command
        .add_option("RUN", request->runs, "Batches' folders, or summaries as .csv or .h5; each is set beside the first")
        ->type_name("FILE")
        ->expected(2, -1)
        ->required();
    add_number(command, "--tolerance", request->tolerance_percent, 0, 100,
               "Lengths and vias within this are the same (default: 0.5)")
        ->type_name("PERCENT");
    add_path(command, "-o,--output", request->page, "Also write an .html page with plots, or a .csv table");
    return [request](const Console& console) { return run_compare(*request, console); };
}

}  // namespace weft
