#include "io/summary/html.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/text/encoding.h"

namespace weft::batch {
namespace {

// The colours are Okabe and Ito's, for colour-blind readers.
constexpr std::string_view style_sheet = R"(
:root { color-scheme: light dark }
body { font: 14px/1.45 system-ui, sans-serif; margin: 2em }
.lead { font-size: 16px; white-space: pre-line }
figure { display: inline-block; margin: 1em 2em 1em 0; max-width: 420px; vertical-align: top }
figcaption { font-weight: 600 }
svg { max-width: 100% }
svg text { fill: currentColor; font-size: 12px }
svg path { stroke: #8885 }
circle { fill: currentColor; opacity: .75 }
table { border-collapse: collapse }
th, td { padding: .2em .7em; border-bottom: 1px solid #8884; text-align: left; white-space: pre-wrap; overflow-wrap: anywhere }
th, .figure, .good, .fair, .bad, .plain { overflow-wrap: normal }
th { position: sticky; top: 0; background: Canvas }
.figure { text-align: right; font-variant-numeric: tabular-nums }
.good { color: #0072b2 } .fair { color: #c98500 } .bad { color: #d55e00 } .plain { color: #888 }
)";

/// Whole decades, laid between two places in the picture.
struct LogAxis {
    double start = 0;
    double end = 0;
    double least = INFINITY;
    double most = -INFINITY;

    void include(double value) {
        least = std::min(least, std::floor(std::log10(value)));
        most = std::max({most, least + 1, std::ceil(std::log10(value))});
    }
    double place(double value) const { return start + (end - start) * (std::log10(value) - least) / (most - least); }
    std::vector<double> ticks() const {
        std::vector<double> values;
        for (int decade = static_cast<int>(least); decade <= most; ++decade)
            for (const int step : {1, 2, 5})
                if (step == 1 || (decade < most && most - least <= 2)) values.push_back(step * std::pow(10, decade));
        return values;
    }
};

std::string cell_html(const PageCell& cell) {
    if (cell.link.empty()) return as_xml_text(cell.text);
    std::string address = "./";
    for (const unsigned char byte : cell.link)
        address += std::isalnum(byte) != 0 || byte == '/' || byte == '.' ? std::string(1, static_cast<char>(byte))
                                                                         : fmt::format("%{:02X}", byte);
    return fmt::format(R"(<a href="{}">{}</a>)", address, as_xml_text(cell.text));
}

}  // namespace

std::string plot_html(Plot plot) {
    std::erase_if(plot.dots,
                  [](const PlotDot& dot) { return !(dot.x > 0 && dot.y > 0 && std::isfinite(dot.x + dot.y)); });
    if (plot.dots.empty()) return {};
    LogAxis across{70, 395};
    LogAxis up{275, 15};
    for (const PlotDot& dot : plot.dots) {
        across.include(dot.x);
        up.include(dot.y);
        if (!plot.has_diagonal) continue;
        across.include(dot.y);
        up.include(dot.x);
    }
    std::string html = fmt::format(R"(<figure><figcaption>{}</figcaption><svg viewBox="0 0 420 320" width="420">)",
                                   as_xml_text(plot.title));
    for (const double tick : across.ticks())
        html +=
            fmt::format(R"(<path d="M{0:.1f} {1}V{2}"/><text x="{0:.1f}" y="292" text-anchor="middle">{3:g}</text>)",
                        across.place(tick), up.start, up.end, tick);
    for (const double tick : up.ticks())
        html +=
            fmt::format(R"(<path d="M{1} {0:.1f}H{2}"/><text x="64" y="{0:.1f}" dy="4" text-anchor="end">{3:g}</text>)",
                        up.place(tick), across.start, across.end, tick);
    if (plot.has_diagonal)
        html += fmt::format(R"(<path d="M{} {}L{} {}"/>)", across.start, up.start, across.end, up.end);
    html += fmt::format(R"html(<text x="232" y="312" text-anchor="middle">{}</text>
<text transform="rotate(-90)" x="-145" y="12" text-anchor="middle">{}</text>
)html",
                        as_xml_text(plot.x_name), as_xml_text(plot.y_name));
    for (const PlotDot& dot : plot.dots)
        html += fmt::format("<circle class=\"{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"4\"><title>{}</title></circle>\n",
                            dot.tone, across.place(dot.x), up.place(dot.y), as_xml_text(dot.label));
    return html + "</svg></figure>\n";
}

std::string table_html(std::string_view title, std::span<const std::vector<PageCell>> rows) {
    std::string html = fmt::format("<h2>{}</h2>\n<table>\n", as_xml_text(title));
    for (const std::vector<PageCell>& row : rows) {
        html += "<tr>";
        for (const PageCell& cell : row)
            html += fmt::format("<{0}{1}>{2}</{0}>", &row == rows.data() ? "th" : "td",
                                cell.tone.empty() ? "" : fmt::format(" class=\"{}\"", cell.tone), cell_html(cell));
        html += "</tr>\n";
    }
    return html + "</table>\n";
}

std::string page_html(std::string_view title, std::string_view lead, std::string_view body_html) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1><p class="lead">{2}</p>
{3}</body></html>
)",
                       as_xml_text(title), style_sheet, as_xml_text(lead), body_html);
}

}  // namespace weft::batch
