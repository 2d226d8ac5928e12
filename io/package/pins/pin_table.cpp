#include <fmt/core.h>

#include <array>

#include "io/error.h"
#include "io/package/pins/pin_list.h"
#include "io/text/csv.h"

namespace weft::package {
namespace {

enum Role : std::uint8_t { x, y, net, pin, part, diameter, width, height, padstack, turn, layer, roles };

/// For each role the names of its column, the surest first, without units and separators.
const std::array<std::vector<std::string_view>, roles>& column_names() {
    static const std::array<std::vector<std::string_view>, roles> names{{
        {"x", "pinx", "padx", "bumpx", "ballx"},
        {"y", "piny", "pady", "bumpy", "bally"},
        {"net", "netname", "signal", "signalname"},
        {"pinnumber", "pinno",      "pin",      "bump",    "bumpnumber", "bumpno",    "bumpid",
         "ball",      "ballnumber", "ballno",   "ballid",  "pad",        "padnumber", "padno",
         "pinname",   "bumpname",   "ballname", "padname", "number",     "name",      "id"},
        {"refdes", "ref", "reference", "die", "diename", "part", "component", "instance"},
        {"diameter", "dia", "size", "padsize", "paddiameter", "bumpdiameter", "balldiameter"},
        {"width", "padwidth", "w"},
        {"height", "padheight", "h"},
        {"padstack"},
        {"rotation", "angle"},
        {"layer"},
    }};
    return names;
}

struct Heading {
    std::string name;
    std::optional<double> unit;
    std::string unknown_unit;  ///< what stands in brackets and is none
};

Heading heading_of(const std::string& cell) {
    constexpr std::array fillers{"coord",  "coordinate", "pos",      "position", "center",
                                 "centre", "loc",        "location", "deg"};
    Heading heading;
    for (const std::string_view word : words_of(cell, "-()[]/.#,:")) {
        if (const std::optional<double> unit = unit_named(word))
            heading.unit = unit;
        else if (static_cast<std::size_t>(word.data() - cell.data()) > cell.find_first_of("(["))
            heading.unknown_unit = word;
        else if (std::ranges::find(fillers, word) == fillers.end())
            heading.name += word;
    }
    return heading;
}

bool is_net_column(const std::string& cell) {
    return std::ranges::count(column_names()[net], heading_of(cell).name) > 0;
}

class PinTableReader {
public:
    PinTableReader(const TextFile& file, double unit)
        : table_(file.text, file.name, "net", is_net_column), list_{file.name}, unit_(unit) {}

    PinList read() && {
        for (const CsvTable::Row& title : table_.titles()) read_title(title);
        find_columns();
        if (!columns_[part]) list_.parts[name_] = own_;
        for (const CsvTable::Row& row : table_.rows())
            if (!list_.pins.empty() || !read_units(row)) read_pin(row);
        if (list_.pins.empty()) table_.fail(table_.header(), "no pin follows the header");
        return std::move(list_);
    }

private:
    /// Such as "Origin: (-210.00 250.00)".
    void read_title(const CsvTable::Row& row) {
        std::string text;
        for (const std::string& cell : row.cells) text += cell + ' ';
        const std::vector<std::string_view> words = words_of(text, " \t:=,;()[]");
        const Source source{list_.file, row.line};
        for (std::size_t k = 0; k + 1 < words.size(); ++k) {
            const std::string word = in_lower_case(words[k]);
            const std::optional<double> unit = unit_named(words[k + 1]);
            if (unit && in_lower_case(words[k + 1]) != "in" && (word == "unit" || word == "units" || word == "in"))
                unit_ = *unit;
        }
        if (words.empty() || text.find(':') == std::string::npos) return;
        const std::string key = in_lower_case(words[0]);
        const auto word = [&](std::size_t k) { return k < words.size() ? words[k] : std::string_view{}; };
        const auto place = [&](std::size_t k) {
            return Vec{source.length(word(k), unit_, words[0]), source.length(word(k + 1), unit_, words[0])};
        };
        own_.line = row.line;
        if (key == "unit" || key == "units") {
            if (!unit_named(word(1))) source.fail(fmt::format("expected {}, found {}", unit_names, in_quotes(word(1))));
            if (words.size() == 2) unit_ = *unit_named(word(1));
        }
        if (key == "refdes") name_ = word(1);
        if (key == "origin" && number_in(word(1))) own_.placing.at = place(1);
        if (key == "rotation") own_.placing.degrees = degrees(word(1), source);
        if (key == "extents") own_.extent = Box{place(1), place(1)}.including(place(3));
    }

    static double degrees(std::string_view word, const Source& source) {
        if (!number_in(word)) source.fail("expected a number of degrees, found " + in_quotes(word));
        return *number_in(word);
    }

    void find_columns() {
        const CsvTable::Row& header = table_.header();
        for (const std::string& cell : header.cells) headings_.push_back(heading_of(cell));
        for (std::size_t role = 0; role < roles; ++role)
            for (const std::string_view name : column_names()[role]) {
                const auto found = std::ranges::find(headings_, name, &Heading::name);
                if (found == headings_.end()) continue;
                if (std::ranges::count(headings_, name, &Heading::name) > 1)
                    table_.fail(header, fmt::format("two columns stand for {}", in_quotes(name)));
                columns_[role] = found - headings_.begin();
                break;
            }
        if (!columns_[pin]) table_.fail(header, "no column names the pins; call one 'pin', 'bump' or 'ball'");
        for (const auto& [one, other] : {std::pair(x, y), {y, x}, {width, height}, {height, width}})
            if (columns_[one] && !columns_[other])
                table_.fail(header, fmt::format("there is a column '{}', but none '{}'", column_names()[one][0],
                                                column_names()[other][0]));
        for (const Role role : {x, y, diameter, width, height})
            if (columns_[role] && !headings_[*columns_[role]].unknown_unit.empty())
                table_.fail(header, fmt::format("expected {}, found {}", unit_names,
                                                in_quotes(headings_[*columns_[role]].unknown_unit)));
        // A table has one unit, unless a column says otherwise.
        for (const Role role : {y, x})
            if (columns_[role]) unit_ = headings_[*columns_[role]].unit.value_or(unit_);
    }

    std::string cell(const CsvTable::Row& row, Role role) const {
        return columns_[role] ? row.cells[*columns_[role]] : "";
    }

    Nanometres length(const CsvTable::Row& row, Role role) const {
        const std::size_t column = *columns_[role];
        CsvTable::Row own{row.line, std::vector<std::string>(column + 1)};
        std::string& text = own.cells[column] = row.cells[column];
        const std::size_t end = text.find_last_of("0123456789") + 1;
        const std::vector<std::string_view> rest = words_of(std::string_view(text).substr(end));
        const std::optional<double> unit = rest.size() == 1 ? unit_named(rest[0]) : std::nullopt;
        if (unit) text.erase(end);
        const Source source{list_.file, row.line};
        const auto convert =
            role == x || role == y ? static_cast<decltype(&Source::size)>(&Source::length) : &Source::size;
        return (source.*convert)(table_.numeral(own, column, false),
                                 unit.value_or(headings_[column].unit.value_or(unit_)), column_names()[role][0]);
    }

    /// Whether the row is one of units, below the header.
    bool read_units(const CsvTable::Row& row) {
        if (!heading_of(in_lower_case(cell(row, x))).unit ||
            cell(row, x).find_first_of("0123456789") != std::string::npos)
            return false;
        for (const Role role : {diameter, width, height, y, x})
            if (const std::optional<double> unit = heading_of(in_lower_case(cell(row, role))).unit)
                headings_[*columns_[role]].unit = unit_ = *unit;
        return true;
    }

    void read_pin(const CsvTable::Row& row) {
        // Cadence closes its lists so, and people repeat the header on each page.
        if (in_lower_case(row.cells[0]).starts_with("end ") || row.cells[0].starts_with('#') ||
            (is_net_column(in_lower_case(cell(row, net))) && !number_in(cell(row, x)) && columns_[x]))
            return;
        Pin found{columns_[part] ? cell(row, part) : name_, cell(row, pin), cell(row, net), {}};
        found.line = row.line;
        found.padstack = cell(row, padstack);
        if (found.name.empty()) table_.fail(row, "the pin has no name");
        if (columns_[x]) found.at = {length(row, x), length(row, y)};
        if (!cell(row, turn).empty())
            found.degrees = degrees(table_.numeral(row, *columns_[turn], false), {list_.file, row.line});
        if (!cell(row, width).empty())
            found.shapes = {{cell(row, layer), rectangle(Vec{length(row, width), length(row, height)})}};
        else if (!cell(row, diameter).empty())
            found.shapes = {{cell(row, layer), Figure::disc({}, (length(row, diameter) + 1) / 2)}};
        else if (!cell(row, layer).empty())
            found.shapes = {{cell(row, layer), {}}};
        list_.add(std::move(found));
    }

    CsvTable table_;
    PinList list_;
    double unit_;
    std::string name_;
    ListedPart own_;
    std::vector<Heading> headings_;
    std::array<std::optional<std::size_t>, roles> columns_{};
};

}  // namespace

PinList read_pin_table(const TextFile& file, double unit) { return PinTableReader(file, unit).read(); }

}  // namespace weft::package
