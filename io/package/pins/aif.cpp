#include <fmt/core.h>

#include "io/error.h"
#include "io/package/pins/pin_list.h"

namespace weft::package {
namespace {

struct AifLine {
    std::size_t number = 0;
    std::string_view text;
};

class AifReader {
public:
    explicit AifReader(const TextFile& file) : text_(plain_text_of(file)), list_{file.name} {
        std::vector<AifLine>* section = nullptr;
        for (std::size_t number = 1, start = 0, end = 0; start < text_.size(); ++number, start = end + 1) {
            end = std::min(text_.find('\n', start), text_.size());
            std::string_view line = std::string_view(text_).substr(start, end - start);
            line = line.substr(0, line.find(';'));
            const std::vector<std::string_view> words = words_of(line, blanks);
            if (words.empty()) continue;
            if (words[0].starts_with('[') && words[0].ends_with(']') && words.size() == 1)
                section = &sections_[in_lower_case(words[0].substr(1, words[0].size() - 2))];
            else if (section != nullptr)
                section->push_back({number, line});
        }
    }

    PinList read() && {
        for (const char* name : {"database", "pads", "netlist"})
            if (sections_[name].empty())
                Source{list_.file, 1}.fail(fmt::format("the section [{}] is missing or empty", name));
        if (const auto& rings = sections_["rings"]; !rings.empty())
            source(rings[0]).fail("Weft cannot model rings; describe them as planes, and take this section out");
        read_database();
        for (const AifLine& line : sections_["pads"]) read_padstack(line);
        read_parts();
        for (const AifLine& line : sections_["netlist"]) read_connection(line);
        for (const auto& [name, size] : uncentred_)
            list_.parts[name].extent = rectangle(size).moved(middle_of(name)).box();
        if (const auto balls = list_.parts.find(ball_part_); balls != list_.parts.end()) {
            balls->second.has_balls = true;
            if (balls->second.extent) list_.outline = rectangle(*balls->second.extent);
        }
        return std::move(list_);
    }

private:
    /// Spreadsheets add commas and quotes.
    static constexpr std::string_view blanks = " \t,\"";

    Source source(const AifLine& line) const { return {list_.file, line.number}; }
    /// The key and then the values.
    static std::vector<std::string_view> setting_of(const AifLine& line) { return words_of(line.text, " \t,\"="); }

    void read_database() {
        for (const AifLine& line : sections_["database"]) {
            const std::vector<std::string_view> words = setting_of(line);
            if (words.size() < 2) source(line).fail("expected KEY=VALUE");
            const std::string key = in_lower_case(words[0]);
            if (key == "version" && !words[1].starts_with('2'))
                source(line).fail("only version 2 of AIF is read, not " + in_quotes(words[1]));
            if (key != "units") continue;
            if (!unit_named(words[1]))
                source(line).fail(fmt::format("expected {}, found {}", unit_names, in_quotes(words[1])));
            unit_ = *unit_named(words[1]);
        }
        if (unit_ == 0) source(sections_["database"][0]).fail("the section [DATABASE] lacks UNITS");
    }

    void read_padstack(const AifLine& line) {
        std::vector<std::string_view> words = setting_of(line);
        const std::size_t count = words.size();
        words.resize(std::max<std::size_t>(count, 4));
        const auto size = [&](std::size_t k) { return source(line).size(words[k], unit_, "the pad's size"); };
        const std::string kind = in_lower_case(words[1]);
        Figure figure;
        if (kind == "square" || kind == "sq") {
            figure = rectangle(Vec{size(2), size(2)});
        } else if (kind == "rectangle" || kind == "rect") {
            figure = rectangle(Vec{size(2), size(3)});
        } else if (kind == "circle" || kind == "round") {
            figure = Figure::disc({}, (size(2) + 1) / 2);
        } else if (kind == "oblong" || kind == "obround") {
            const Nanometres radius = std::min(size(2), size(3)) / 2;
            const Vec end{size(2) / 2 - radius, size(3) / 2 - radius};
            figure = Figure::line(Vec{} - end, end, radius);
        } else if (kind == "poly" || kind == "polygon") {
            // The number of polygons, that of the corners, and the corners.
            if (words[2] != "1" || count < 10 || number_in(words[3]) != static_cast<double>(count - 4) / 2)
                source(line).fail("expected 1, the number of corners, and x and y of each");
            figure = {{{}}, true, 0};
            for (std::size_t k = 4; k < count; k += 2) figure.rings[0].push_back(place(line, words, k));
            if (figure.rings[0].back() == figure.rings[0].front()) figure.rings[0].pop_back();
        } else {
            source(line).fail("expected SQUARE, RECTANGLE, CIRCLE, OBLONG or POLY, found " + in_quotes(words[1]));
        }
        if (!padstacks_.emplace(in_lower_case(words[0]), std::move(figure)).second)
            source(line).fail(fmt::format("the pad {} is defined twice", in_quotes(words[0])));
    }

    Vec place(const AifLine& line, const std::vector<std::string_view>& words, std::size_t first) const {
        return {source(line).length(words[first], unit_, "x"), source(line).length(words[first + 1], unit_, "y")};
    }

    /// Returns its name.
    std::string read_part(const std::string& section, std::string name, bool takes_name) {
        Vec size;
        std::optional<Vec> centre;
        for (const AifLine& line : sections_[section]) {
            std::vector<std::string_view> words = setting_of(line);
            words.resize(3);
            const std::string key = in_lower_case(words[0]);
            if (key == "name" && takes_name) name = words[1];
            if (key == "width") size.x = source(line).size(words[1], unit_, "WIDTH");
            if (key == "height") size.y = source(line).size(words[1], unit_, "HEIGHT");
            if (key == "center") centre = place(line, words, 1);
        }
        if (size.x == 0 || size.y == 0) return name;
        list_.parts[name] = {
            rectangle(size).moved(centre.value_or(Vec{})).box(), {}, false, sections_[section][0].number};
        if (!centre) uncentred_[name] = size;
        return name;
    }

    void read_parts() {
        for (const AifLine& line : sections_["mcm_die"]) {
            const std::vector<std::string_view> words = setting_of(line);
            for (const std::string_view name : std::span(words).subspan(words.empty() ? 0 : 1)) {
                list_.parts[std::string(name)].line = line.number;
                read_part(in_lower_case(fmt::format("mcm_{}_{}", words[0], name)), std::string(name), false);
            }
        }
        if (list_.parts.empty()) only_die_ = read_part("die", "DIE", true);
        ball_part_ = read_part("bga", "BGA", false);
    }

    Vec middle_of(const std::string& part) const {
        std::optional<Box> box;
        for (const Pin& pin : list_.pins)
            if (pin.part == part && pin.at) box = box.value_or(Box{*pin.at, *pin.at}).including(*pin.at);
        return box.value_or(Box{}).middle();
    }

    /// The net, and then the name, pad, x and y of the die's pad, of the ball, and of the bond finger with its angle.
    void read_connection(const AifLine& line) {
        constexpr std::size_t columns = 14;
        std::vector<std::string_view> words = words_of(line.text, " \t\"");
        if (words.size() < 2) source(line).fail("expected a net and its pins, parted by spaces or tabs");
        words.resize(std::max(words.size(), columns), "-");
        const bool is_bonded = words[9] != "-";
        if (is_bonded) add(line, words, 9, "FINGER", words[9]);
        if (words[5] != "-") add(line, words, 5, ball_part_, words[5]);
        if (words[1] == "-" || is_bonded) return;
        if (!only_die_.empty()) return add(line, words, 1, only_die_, words[1]);
        const std::size_t dot = words[1].find('.');
        const std::string die(words[1].substr(0, dot));
        if (dot == std::string_view::npos || !list_.parts.contains(die))
            source(line).fail("expected a die of [MCM_DIE], a dot and a pad's name, found " + in_quotes(words[1]));
        add(line, words, 1, die, words[1].substr(dot + 1));
    }

    void add(const AifLine& line, const std::vector<std::string_view>& words, std::size_t first,
             const std::string& part, std::string_view name) {
        Pin pin{part, std::string(name), std::string(words[0]), {}};
        pin.line = line.number;
        if (words[first + 1] != "-" || part != ball_part_) {
            const auto padstack = padstacks_.find(in_lower_case(words[first + 1]));
            if (padstack == padstacks_.end())
                source(line).fail("[PADS] does not define " + in_quotes(words[first + 1]));
            pin.shapes = {{"", padstack->second}};
            pin.at = place(line, words, first + 2);
            if (first == 9 && words[13] != "-")
                pin.degrees = static_cast<double>(source(line).length(words[13], 1000, "the angle")) / 1000;
        }
        // A pin stands on a line for each of its connections.
        const auto [known, is_new] = seen_.try_emplace({part, pin.name}, list_.pins.size(), pin.net);
        if (is_new) return list_.add(std::move(pin));
        Pin& earlier = list_.pins[known->second.first];
        if (known->second.second != pin.net || (earlier.at && pin.at && earlier.at != pin.at))
            return list_.add(std::move(pin));
        if (!earlier.at) std::tie(earlier.at, earlier.shapes) = std::pair(pin.at, pin.shapes);
    }

    std::string text_;
    PinList list_;
    std::map<std::string, std::vector<AifLine>> sections_;
    double unit_ = 0;
    std::map<std::string, Figure> padstacks_;
    std::map<std::string, Vec> uncentred_;  ///< the sizes of parts that lie round the middle of their pins
    std::map<std::pair<std::string, std::string>, std::pair<std::size_t, std::string>> seen_;
    std::string only_die_;
    std::string ball_part_;
};

}  // namespace

PinList read_aif(const TextFile& file) { return AifReader(file).read(); }

}  // namespace weft::package
