#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace weft::batch {

// Parts of an HTML page that needs no other file and runs no script. Text is escaped here; a tone is a class of the
// style sheet.

namespace tone {
inline constexpr std::string_view good = "good";
inline constexpr std::string_view fair = "fair";
inline constexpr std::string_view bad = "bad";
inline constexpr std::string_view plain = "plain";
inline constexpr std::string_view figure = "figure";
}  // namespace tone

struct PageCell {
    std::string text;
    std::string_view tone = {};
    std::string link{};  ///< a path from the page's folder
};

struct PlotDot {
    double x = 0;
    double y = 0;
    std::string label;
    std::string_view tone;
};

struct Plot {
    std::string title;
    std::string x_name;
    std::string y_name;
    std::vector<PlotDot> dots = {};
    bool has_diagonal = false;  ///< both axes then have one range
};

/// SVG on logarithmic axes, which leave out what is not above zero. Empty if no dot remains.
std::string plot_html(Plot plot);

/// The first row is the header.
std::string table_html(std::string_view title, std::span<const std::vector<PageCell>> rows);

std::string page_html(std::string_view title, std::string_view lead, std::string_view body_html);

}  // namespace weft::batch
