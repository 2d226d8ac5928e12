#include "io/artwork/excellon.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

#include "io/artwork/decimal.h"
#include "io/artwork/gerber.h"
#include "io/error.h"

namespace weft::artwork {
namespace {

/// Drilling machines take no more than four decimals.
constexpr Nanometres place_step = 100;
constexpr std::string_view function_comment = "; #@! TF.FileFunction,";
constexpr std::string_view slot_code = "G85";

std::string coordinates(Vec at, const Tool& tool) {
    const Nanometres step = tool.diameter < least_bit ? 1 : place_step;
    return fmt::format("X{}Y{}", decimal(rounded(at.x, step)), decimal(rounded(at.y, step)));
}

std::string_view kind_of(const DrillJob& job, int layers) {
    if (!job.is_plated) return job.is_backdrill ? "Blind" : "NPTH";
    const int outer_ends = (job.span.top == 0 ? 1 : 0) + (job.span.bottom == layers - 1 ? 1 : 0);
    return outer_ends == 2 ? "PTH" : outer_ends == 1 ? "Blind" : "Buried";
}

class ExcellonReader {
public:
    ExcellonReader(std::string_view file_name, int layers) : file_name_(file_name), layers_(layers) {}

    std::vector<Drill> read(std::string_view text) {
        while (!text.empty()) {
            line_ = text.substr(0, text.find('\n'));
            text.remove_prefix(std::min(text.size(), line_.size() + 1));
            line_ = line_.substr(0, line_.find_last_not_of(" \t\r") + 1);
            ++line_number_;
            if (line_ == "M30") return std::move(drills_);
            read_line();
        }
        fail("the file is cut off: it does not end with M30");
    }

private:
    [[noreturn]] void fail(std::string_view cause) const { throw InputError(file_name_, line_number_, cause); }
    [[noreturn]] void refuse() const { fail("the artwork check cannot read " + in_quotes(line_)); }

    int take_integer(std::string_view& text) const {
        int value = 0;
        const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc{}) refuse();
        text.remove_prefix(static_cast<std::size_t>(stop - text.data()));
        return value;
    }

    /// Without a decimal point, a number's scale would depend on settings.
    Nanometres length(std::string_view text) const {
        const auto value = parse_decimal(text);
        if (!value || text.find('.') == std::string_view::npos) refuse();
        return *value;
    }

    Vec place(std::string_view text) const {
        const std::size_t y = text.find('Y');
        if (!text.starts_with('X') || y == std::string_view::npos) refuse();
        return {length(text.substr(1, y - 1)), length(text.substr(y + 1))};
    }

    void read_line() {
        if (line_.starts_with(function_comment)) return read_function(line_.substr(function_comment.size()));
        if (line_.starts_with('T')) return read_tool(line_.substr(1));
        if (line_.starts_with('X')) return read_hole();
        is_metric_ = is_metric_ || line_ == "METRIC";
        for (const std::string_view plain : {"", "M48", "FMAT,2", "METRIC", "%", "G90", "G05"})
            if (line_ == plain) return;
        if (!line_.starts_with(';')) refuse();
    }

    void read_function(std::string_view fields) {
        Drill kind;
        kind.is_plated = fields.starts_with("Plated,");
        if (!kind.is_plated && !fields.starts_with("NonPlated,")) refuse();
        for (int* layer : {&kind.span.top, &kind.span.bottom}) {
            fields.remove_prefix(fields.find(',') + 1);
            const int number = take_integer(fields);
            if (number < 1 || number > layers_) fail(fmt::format("there is no copper layer {}", number));
            *layer = number - 1;
        }
        if (kind.span.top > kind.span.bottom) std::swap(kind.span.top, kind.span.bottom);
        kind.is_backdrill = !kind.is_plated && fields.starts_with(",Blind");
        kind_ = kind;
    }

    void read_tool(std::string_view rest) {
        const int number = take_integer(rest);
        if (rest.empty()) {
            tool_ = number;
        } else if (!rest.starts_with('C') || (diameters_[number] = length(rest.substr(1))) <= 0) {
            refuse();
        }
    }

    void read_hole() {
        if (!kind_ || !is_metric_) fail("a hole comes before METRIC and the attribute .FileFunction");
        if (!diameters_.contains(tool_)) fail("no defined tool is selected");
        const std::size_t slot = line_.find(slot_code);
        const Vec from = place(line_.substr(0, slot));
        const Vec to = slot == std::string_view::npos ? from : place(line_.substr(slot + slot_code.size()));
        drills_.emplace_back(*kind_).hole = {from, to, diameters_[tool_]};
    }

    std::string_view file_name_;
    int layers_;
    std::string_view line_;
    std::size_t line_number_ = 0;
    std::optional<Drill> kind_;
    bool is_metric_ = false;
    std::map<int, Nanometres> diameters_;
    int tool_ = 0;
    std::vector<Drill> drills_;
};

}  // namespace

std::string format_excellon(const DrillJob& job, int layers) {
    const std::string_view plating = job.is_plated ? "Plated" : "NonPlated";
    std::string text =
        fmt::format("M48\n; #@! {}," WEFT_VERSION "\n{}{},{},{},{}\nFMAT,2\nMETRIC\n", generator_attribute,
                    function_comment, plating, job.span.top + 1, job.span.bottom + 1, kind_of(job, layers));
    for (std::size_t k = 0; k < job.tools.size(); ++k)
        text += fmt::format("; #@! TA.AperFunction,{},{},{}\nT{:02}C{}\n", plating, kind_of(job, layers),
                            job.is_backdrill           ? "BackDrill"
                            : job.tools[k].is_for_vias ? "ViaDrill"
                                                       : "ComponentDrill",
                            k + 1, decimal(job.tools[k].diameter));
    text += "%\nG90\nG05\n";
    for (std::size_t k = 0; k < job.tools.size(); ++k) {
        text += fmt::format("T{:02}\n", k + 1);
        for (const Hole& hole : job.tools[k].holes) {
            text += coordinates(hole.from, job.tools[k]);
            if (coordinates(hole.to, job.tools[k]) != coordinates(hole.from, job.tools[k]))
                text += fmt::format("{}{}\nG05", slot_code, coordinates(hole.to, job.tools[k]));
            text += '\n';
        }
    }
    return text + "M30\n";
}

std::vector<Drill> parse_excellon(std::string_view text, std::string_view file_name, int layers) {
    return ExcellonReader(file_name, layers).read(text);
}

}  // namespace weft::artwork
