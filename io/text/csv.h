#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

/// Text as a cell that no spreadsheet takes for a formula: where one might, an apostrophe goes first.
std::string csv_cell(std::string_view text);

/// A table as a spreadsheet saves it, parted by commas, semicolons or tabs. Every fault is thrown as an InputError.
class CsvTable {
public:
    struct Row {
        std::size_t line = 0;
        std::vector<std::string> cells;
    };

    /// The header is the first row that has the column `key`. What stands above it, and empty rows, are passed over.
    CsvTable(std::string_view bytes, std::string_view file_name, std::string_view key);
    /// The same, where `is_key` tells that column by its name. `key` is then for the message if there is none.
    using KeyTest = std::function<bool(const std::string&)>;
    CsvTable(std::string_view bytes, std::string_view file_name, std::string_view key, const KeyTest& is_key);

    /// Names are in lower case, with '-' for spaces and underscores. A column without a name holds nothing.
    const Row& header() const { return header_; }
    /// What stands above the header.
    const std::vector<Row>& titles() const { return titles_; }
    /// Each is as long as the header.
    const std::vector<Row>& rows() const { return rows_; }
    std::optional<std::size_t> column(std::string_view name) const;

    /// A cell with a decimal point for its decimal comma. Refuses a mark that may as well part thousands.
    std::string numeral(const Row& row, std::size_t column, bool is_whole) const;
    [[noreturn]] void fail(const Row& row, std::string_view cause) const;

private:
    bool find_header(std::string_view text, const KeyTest& is_key);
    void add(Row row);

    std::string file_name_;
    char separator_ = ',';
    std::vector<Row> titles_;
    Row header_;
    std::vector<Row> rows_;
};

}  // namespace weft
