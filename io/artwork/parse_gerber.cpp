#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "io/artwork/decimal.h"
#include "io/artwork/gerber.h"
#include "io/error.h"
#include "io/text/encoding.h"
#include "io/text/prefix.h"

namespace weft::artwork {
namespace {

using Shapes = std::vector<Figure>;

/// Only a macro makes much of few bytes. A whole board may have no more.
constexpr std::size_t most_shapes_of_macros = 4'000'000;
constexpr std::size_t most_corners_of_macros = 30'000'000;

/// Takes what comes before the separator, and the separator too.
std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    return part;
}

/// A line with square ends.
Figure bar(Vec from, Vec to, Nanometres width) {
    const auto x = static_cast<double>(to.x - from.x);
    const auto y = static_cast<double>(to.y - from.y);
    const double scale = from == to ? 0 : static_cast<double>(width) / 2 / std::hypot(x, y);
    const Vec side{std::llround(-y * scale), std::llround(x * scale)};
    return {{{from - side, to - side, to + side, from + side}}, true};
}

class GerberReader {
public:
    GerberReader(std::string_view text, std::string_view file_name) : text_(text), file_name_(file_name) {}

    Shapes read() {
        for (;;) {
            start_ = std::min(text_.find_first_not_of(" \t\r\n", next_), text_.size());
            const bool is_extended = text_.substr(start_).starts_with('%');
            const std::size_t first = start_ + (is_extended ? 1 : 0);
            const std::size_t end = text_.find(is_extended ? '%' : '*', first);
            if (end == std::string_view::npos) fail("the file is cut off: it does not end with M02*");
            next_ = end + 1;
            command_ = text_.substr(first, end - first);
            std::erase_if(command_, [](char c) { return c == '\n' || c == '\r'; });
            if (command_ == "M02" && !contour_) return std::move(image_);
            if (is_extended)
                read_extended(command_);
            else
                read_word(command_);
        }
    }

private:
    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError(file_name_, line_at(text_, start_), cause);
    }
    [[noreturn]] void refuse() const { fail("the artwork check cannot read " + in_quotes(command_)); }

    std::int64_t take_integer(std::string_view& text) const {
        take_prefix(text, "+");
        std::int64_t value = 0;
        const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc{} || value > pcb::most_extent || value < -pcb::most_extent) refuse();
        text.remove_prefix(static_cast<std::size_t>(stop - text.data()));
        return value;
    }

    std::vector<Nanometres> lengths(std::string_view list, char separator) const {
        std::vector<Nanometres> all;
        while (!list.empty()) {
            const auto length = parse_decimal(take_until(list, separator));
            if (!length) refuse();
            all.push_back(*length);
        }
        return all;
    }

    void read_extended(std::string_view words) {
        std::string_view word = take_until(words, '*');
        if (take_prefix(word, "AM")) {
            Shapes& macro = macros_[std::string(word)] = {};
            while (!words.empty()) macro.push_back(read_primitive(take_until(words, '*')));
            return;
        }
        if (!words.empty()) refuse();
        if (take_prefix(word, "ADD")) {
            const std::int64_t number = take_integer(word);
            apertures_[number] = read_aperture(word);
        } else if (word == "FSLAX46Y46") {
            has_format_ = true;
        } else if (word == "MOMM") {
            has_unit_ = true;
        } else if (word != "LPD" && !word.starts_with('T')) {
            refuse();
        }
    }

    Figure read_primitive(std::string_view word) const {
        const std::int64_t code = take_integer(word);
        if (!take_prefix(word, ",1,")) refuse();
        const std::vector<Nanometres> values = lengths(word, ',');
        if (values.size() < 3 || values[0] < 0) refuse();
        if (code == 1 && values.size() == 3) return Figure::disc({values[1], values[2]}, values[0] / 2);
        if (values.back() != 0) refuse();  // a rotation
        if (code == 20 && values.size() == 6) return bar({values[1], values[2]}, {values[3], values[4]}, values[0]);
        const auto corners = static_cast<std::size_t>(values[0] / millimetre);
        if (code != 4 || corners < 3 || values.size() != 2 * corners + 4) refuse();
        Figure outline{{std::vector<Vec>{}}, true};
        for (std::size_t k = 0; k < corners; ++k) outline.rings[0].push_back({values[2 * k + 1], values[2 * k + 2]});
        return outline;
    }

    struct Aperture {
        Shapes shapes;
        bool is_round = false;
        bool is_macro = false;
    };

    void count_copy(const Shapes& macro) {
        macro_shapes_ += macro.size();
        for (const Figure& shape : macro) macro_corners_ += shape.rings[0].size();
        if (macro_shapes_ > most_shapes_of_macros || macro_corners_ > most_corners_of_macros)
            fail(fmt::format("the macros make more than {} shapes or {} corners", most_shapes_of_macros,
                             most_corners_of_macros));
    }

    Aperture read_aperture(std::string_view word) {
        if (const auto macro = macros_.find(word); macro != macros_.end()) {
            count_copy(macro->second);
            return {.shapes = macro->second, .is_macro = true};
        }
        const std::string_view form = take_until(word, ',');
        const std::vector<Nanometres> sizes = lengths(word, 'X');
        if (sizes.size() != (form == "C" ? 1 : 2) || sizes.front() < 0 || sizes.back() < 0) refuse();
        const Vec half{sizes.front() / 2, sizes.back() / 2};
        if (form == "C") return {{Figure::disc({}, half.x)}, true};
        if (form == "R") return {{bar({-half.x, 0}, {half.x, 0}, sizes.back())}};
        if (form != "O") refuse();
        const Nanometres radius = std::min(half.x, half.y);
        const Vec end = half - Vec{radius, radius};
        return {{Figure::line(Vec{} - end, end, radius)}};
    }

    void read_word(std::string_view word) {
        if (word.starts_with("G04") || word == "G01") return;
        if (word == "G36" && !contour_) {
            contour_.emplace();
        } else if (word == "G37" && contour_) {
            close_contour();
            contour_.reset();
        } else {
            const Vec from = at_;
            if (take_prefix(word, "X")) at_.x = take_integer(word);
            if (take_prefix(word, "Y")) at_.y = take_integer(word);
            if (!take_prefix(word, "D")) refuse();
            const std::int64_t code = take_integer(word);
            if (!word.empty()) refuse();
            if (code >= 1 && code <= 3) return operate(code, from);
            const auto found = apertures_.find(code);
            if (found == apertures_.end()) fail("the aperture " + in_quotes(command_) + " is not defined");
            aperture_ = &found->second;
        }
    }

    void operate(std::int64_t code, Vec from) {
        if (!has_format_ || !has_unit_) fail("coordinates come before %FSLAX46Y46*% and %MOMM*%");
        if (contour_) {
            if (code == 3) refuse();
            if (code == 2) return close_contour();
            if (contour_->empty()) contour_->push_back(from);
            contour_->push_back(at_);
        } else if (code != 2) {
            if (aperture_ == nullptr) fail("no aperture is selected");
            if (code == 1 && !aperture_->is_round) refuse();
            if (aperture_->is_macro) count_copy(aperture_->shapes);
            for (const Figure& shape : aperture_->shapes)
                if (shape.filled || shape.radius > 0)
                    image_.push_back(code == 3 ? shape.moved(at_) : Figure::line(from, at_, shape.radius));
        }
    }

    void close_contour() {
        if (contour_->empty()) return;
        if (contour_->front() != contour_->back()) fail("the region is not closed");
        contour_->pop_back();
        image_.push_back({{std::exchange(*contour_, {})}, true});
    }

    std::string_view text_;
    std::string_view file_name_;
    std::size_t start_ = 0;  ///< of the command that is being read
    std::size_t next_ = 0;
    std::string command_;
    bool has_format_ = false;
    bool has_unit_ = false;
    std::map<std::string, Shapes, std::less<>> macros_;
    std::size_t macro_shapes_ = 0;
    std::size_t macro_corners_ = 0;
    std::map<std::int64_t, Aperture> apertures_;
    const Aperture* aperture_ = nullptr;
    Vec at_;
    std::optional<std::vector<Vec>> contour_;  ///< within a region
    Shapes image_;
};

}  // namespace

std::vector<Figure> parse_gerber(std::string_view text, std::string_view file_name) {
    return GerberReader(text, file_name).read();
}

}  // namespace weft::artwork
