#include "io/text/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "io/error.h"
#include "io/text/encoding.h"

namespace weft {
namespace {

constexpr std::size_t most_columns = 16384;  // as in spreadsheets
constexpr std::size_t most_cells = std::size_t{4} << 20U;
constexpr std::size_t most_lines_to_header = 100;

/// The apostrophe is among these so that reading can tell ours from the user's.
bool needs_apostrophe(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first != std::string_view::npos && text.find_first_of("=+-@\t\r\n'") == first;
}

class CsvCursor {
public:
    CsvCursor(std::string_view text, std::string_view file_name, char separator)
        : rest_(text), file_name_(file_name), separator_(separator) {}

    bool at_end() const { return rest_.empty(); }
    std::size_t line() const { return line_; }

    CsvTable::Row take_row() {
        CsvTable::Row row{line_, {}};
        do {
            if (row.cells.size() == most_columns) fail(fmt::format("more than the limit of {} columns", most_columns));
            row.cells.push_back(take_cell());
        } while (take(separator_));
        take('\r');
        take('\n');
        ++line_;
        return row;
    }

private:
    [[noreturn]] void fail(std::string_view cause) const { throw InputError(file_name_, line_, cause); }

    bool take(char c) {
        if (!rest_.starts_with(c)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    std::string take_cell() {
        while (take(' ') || (separator_ != '\t' && take('\t'))) continue;
        std::string cell = take('"') ? take_quoted() : "";
        const auto ends_cell = [&](char c) { return c == separator_ || c == '\r' || c == '\n'; };
        const std::string_view bare(rest_.begin(), std::find_if(rest_.begin(), rest_.end(), ends_cell));
        rest_.remove_prefix(bare.size());
        cell += bare.substr(0, bare.find_last_not_of(" \t") + 1);
        if (cell.starts_with('\'') && needs_apostrophe(std::string_view(cell).substr(1))) cell.erase(0, 1);
        return cell;
    }

    std::string take_quoted() {
        for (std::string cell;; cell += '"') {
            const std::size_t quote = rest_.find('"');
            if (quote == std::string_view::npos) fail("the closing quote is missing");
            cell += rest_.substr(0, quote);
            rest_.remove_prefix(quote + 1);
            if (take('"')) continue;
            line_ += line_at(cell, cell.size()) - 1;
            return cell;
        }
    }

    std::string_view rest_;
    std::string_view file_name_;
    char separator_;
    std::size_t line_ = 1;
};

void normalise_column_name(std::string& name) {
    name.erase(name.find_last_not_of(' ') + 1);
    name.erase(0, name.find_first_not_of("- "));
    for (char& c : name) c = c == ' ' || c == '_' ? '-' : c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// With its cells as the names of columns. It has none if there is no such row.
CsvTable::Row first_row_with(const CsvTable::KeyTest& is_key, CsvCursor cursor, std::size_t last_line) {
    while (!cursor.at_end() && cursor.line() <= last_line) {
        CsvTable::Row row = cursor.take_row();
        for (std::string& name : row.cells) normalise_column_name(name);
        if (std::ranges::any_of(row.cells, is_key)) return row;
    }
    return {};
}

}  // namespace

std::string csv_cell(std::string_view text) {
    std::string cell = needs_apostrophe(text) ? "'" : "";
    for (const char c : printable(text)) {
        cell += c;
        if (c == '"') cell += c;
    }
    const bool is_bare = cell.find_first_of("\",;\t\r\n ") == std::string::npos;
    return is_bare ? cell : '"' + cell + '"';
}

CsvTable::CsvTable(std::string_view bytes, std::string_view file_name, std::string_view key)
    : CsvTable(bytes, file_name, key, [&](const std::string& name) { return name == key; }) {}

CsvTable::CsvTable(std::string_view bytes, std::string_view file_name, std::string_view key, const KeyTest& is_key)
    : file_name_(file_name) {
    const auto recoded = recode_as_plain_text(bytes, file_name);
    const std::string_view text = recoded ? *recoded : bytes;
    if (!find_header(text, is_key)) throw InputError(file_name, 1, fmt::format("no header has the column '{}'", key));
    for (CsvCursor cursor(text, file_name, separator_); !cursor.at_end();)
        if (Row row = cursor.take_row(); row.line > header_.line)
            add(std::move(row));
        else if (row.line < header_.line)
            titles_.push_back(std::move(row));
}

bool CsvTable::find_header(std::string_view text, const KeyTest& is_key) {
    // A wrong separator can make a quote seem unclosed, so a fault counts only if none leads to a header.
    std::exception_ptr first_fault;
    for (const char separator : {',', ';', '\t'}) {
        try {
            Row row = first_row_with(is_key, CsvCursor(text, file_name_, separator),
                                     header_.line == 0 ? most_lines_to_header : header_.line);
            if (row.cells.size() <= header_.cells.size()) continue;
            header_ = std::move(row);
            separator_ = separator;
        } catch (const InputError&) {
            if (!first_fault) first_fault = std::current_exception();
        }
    }
    if (header_.line == 0 && first_fault) std::rethrow_exception(first_fault);
    for (std::size_t k = 0; k < header_.cells.size(); ++k)
        if (const std::string& name = header_.cells[k]; !name.empty() && column(name) != k)
            fail(header_, fmt::format("the column {} stands twice", in_quotes(name)));
    return header_.line != 0;
}

void CsvTable::add(Row row) {
    const std::vector<std::string>& names = header_.cells;
    bool is_empty = true;
    for (std::size_t k = 0; k < row.cells.size(); ++k) {
        if (row.cells[k].empty()) continue;
        is_empty = false;
        if (k >= names.size() || names[k].empty())
            fail(row, fmt::format("{} stands in column {}, which has no name", in_quotes(row.cells[k]), k + 1));
    }
    if (is_empty) return;
    if (rows_.size() * names.size() >= most_cells)
        fail(row, fmt::format("more than the limit of {} cells", most_cells));
    row.cells.resize(names.size());
    rows_.push_back(std::move(row));
}

std::optional<std::size_t> CsvTable::column(std::string_view name) const {
    const auto found = std::ranges::find(header_.cells, name);
    return found == header_.cells.end() ? std::nullopt : std::optional<std::size_t>(found - header_.cells.begin());
}

std::string CsvTable::numeral(const Row& row, std::size_t column, bool is_whole) const {
    std::string cell = row.cells[column];
    if (cell.starts_with('+')) cell.erase(0, 1);
    const std::size_t mark = cell.find_first_of(".,");
    if (mark == std::string::npos || cell.find_first_of(".,", mark + 1) != std::string::npos) return cell;
    const std::size_t first = cell.starts_with('-') ? 1 : 0;
    const bool may_part_thousands = mark > first && mark <= first + 3 && cell[first] != '0' && cell.size() == mark + 4;
    // Spreadsheets part cells by semicolons where the comma marks decimals, and there the point parts thousands.
    const char decimal_mark = separator_ == ';' ? ',' : '.';
    if (may_part_thousands && (is_whole || cell[mark] != decimal_mark))
        fail(row, fmt::format("{}: {} can be read in two ways, as its mark is ambiguous; write it with no mark between "
                              "thousands{}",
                              header_.cells[column], in_quotes(cell),
                              is_whole ? "" : fmt::format(", and with '{}' before decimals", decimal_mark)));
    cell[mark] = '.';
    if (is_whole && cell.find_first_not_of('0', mark + 1) == std::string::npos) cell.erase(mark);
    return cell;
}

void CsvTable::fail(const Row& row, std::string_view cause) const { throw InputError(file_name_, row.line, cause); }

}  // namespace weft
