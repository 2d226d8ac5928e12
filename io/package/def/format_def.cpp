#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "io/error.h"
#include "io/package/def/tokens.h"
#include "io/package/package.h"
#include "io/specctra/specctra.h"

namespace weft::package {
namespace {

/// Where a section's parts are in the text.
struct DefSection {
    std::size_t count_at = 0;
    std::size_t count = 0;
    std::size_t end = 0;
    std::map<std::string_view, std::size_t> semicolons;  ///< by the name of each statement
};

class DefWriter {
public:
    explicit DefWriter(const pcb::Design& design)
        : board_(design.board), package_(*design.package), text_(package_.def.text) {
        if (text_.starts_with("\xFF\xFE") || text_.starts_with("\xFE\xFF")) text_ = plain_text_of(package_.def);
        survey();
    }

    std::string write(const pcb::Wiring& added) && {
        std::map<std::string, std::string> nets;
        std::map<std::string, std::string> vias;
        for (const pcb::Track& track : added.tracks) nets[board_.nets[index(track.net)].name] += wire(track);
        for (const pcb::Via& via : added.vias) {
            const pcb::Padstack& stack = board_.padstacks[via.padstack];
            vias["weft_" + stack.name] = definition(stack);
            nets[board_.nets[index(via.net)].name] +=
                fmt::format("\n      + ROUTED {} 0 {} weft_{}", board_.layers[stack.figures[0].layer].name,
                            point(via.at), stack.name);
        }
        std::erase_if(vias, [&](const auto& via) { return sections_["vias"].semicolons.contains(via.first); });
        add("VIAS", vias, first_section_);
        add("SPECIALNETS", nets, before_nets_);
        std::string result;
        std::size_t done = 0;
        for (const auto& [at, change] : changes_) {
            result += text_.substr(done, at - done) + change.second;
            done = at + change.first;
        }
        return result + text_.substr(done);
    }

private:
    void survey() {
        Tokens tokens(text_, package_.def.name);
        while (!tokens.at_end()) {
            const std::size_t start = tokens.offset();
            const std::string word = in_lower_case(tokens.take());
            const bool is_end = word == "end" && tokens.is("design");
            if (is_end || word == "nets") before_nets_ = std::min(before_nets_, start);
            if (is_end || word == "nondefaultrules" || word == "regions" || word == "components" || word == "pins")
                first_section_ = std::min(first_section_, start);
            if (is_end) return;
            if (word == "units" && tokens.take("distance") && tokens.take("microns")) steps_ = tokens.number();
            if (word == "propertydefinitions")
                tokens.skip_to_end(word);
            else if (word == "end")
                tokens.take();
            else if (word == "vias" || word == "specialnets")
                survey(tokens, sections_[word]);
            else if (word != ";")
                tokens.skip_statement();
        }
    }

    static void survey(Tokens& tokens, DefSection& section) {
        section.count_at = tokens.offset();
        section.count = tokens.take().size();
        tokens.skip_statement();
        while (tokens.take("-")) {
            const std::string_view name = tokens.take();
            while (!tokens.is(";")) tokens.take();
            section.semicolons[name] = tokens.offset();
            tokens.take();
        }
        section.end = tokens.offset();
    }

    void add(std::string_view keyword, const std::map<std::string, std::string>& statements, std::size_t otherwise_at) {
        if (statements.empty()) return;
        const DefSection& section = sections_[in_lower_case(keyword)];
        std::string fresh;
        std::size_t count = section.semicolons.size();
        for (const auto& [name, options] : statements) {
            if (const auto known = section.semicolons.find(name); known != section.semicolons.end()) {
                changes_.insert({known->second, {0, options + ' '}});
            } else {
                fresh += fmt::format("    - {}{} ;\n", name, options);
                ++count;
            }
        }
        if (section.end == 0) {
            changes_.insert({otherwise_at, {0, fmt::format("{0} {1} ;\n{2}END {0}\n", keyword, count, fresh)}});
            return;
        }
        changes_.insert({section.count_at, {section.count, std::to_string(count)}});
        changes_.insert({section.end, {0, fresh}});
    }

    Nanometres in_steps(Nanometres length) const {
        return std::llround(static_cast<double>(length) * steps_ / micrometre);
    }
    Nanometres on_grid(double length) const {
        return std::llround(std::ceil(length / static_cast<double>(board_.resolution))) * board_.resolution;
    }
    std::string point(Vec at) const { return fmt::format("( {} {} )", in_steps(at.x), in_steps(at.y)); }

    /// DEF has no round shapes, so a square or an octagon stands round each. The gaps have room for that.
    std::string land(const std::string& layer, Vec at, Nanometres size) const {
        const Nanometres far = on_grid(static_cast<double>(size) / 2);
        if (board_.angles == pcb::Angles::right)
            return fmt::format("\n      + RECT {} {} {}", layer, point(at - Vec{far, far}), point(at + Vec{far, far}));
        const Nanometres near = on_grid(static_cast<double>(far) * (std::numbers::sqrt2 - 1));
        std::string text = "\n      + POLYGON " + layer;
        for (const double degrees : {0, 90, 180, 270})
            for (const Nanometres side : {-near, near}) text += ' ' + point(at + pcb::rotated({far, side}, degrees));
        return text;
    }

    std::string wire(const pcb::Track& track) const {
        const std::string& layer = board_.layers[track.layer].name;
        std::string text;
        for (std::size_t k = 1; k < track.points.size(); ++k) {
            const Vec way = track.points[k] - track.points[k - 1];
            // A reader rounds the corners of a slanting piece.
            const Nanometres width =
                2 * on_grid(static_cast<double>(track.width) / 2) + (way.x != 0 && way.y != 0 ? 2 : 0);
            text += fmt::format("\n      {} {} {} + SHAPE IOWIRE {} {}", k == 1 ? "+ ROUTED" : "NEW", layer,
                                in_steps(width), point(track.points[k - 1]), point(track.points[k]));
        }
        for (const Vec at : track.points) text += land(layer, at, track.width);
        return text;
    }

    std::string definition(const pcb::Padstack& stack) const {
        std::string text;
        for (const auto& [layer, figure] : stack.figures) {
            text += land(board_.layers[layer].name, {}, 2 * figure.radius);
            if (layer < stack.figures.back().layer) text += land(package_.cuts[layer].name, {}, stack.drill);
        }
        return text;
    }

    const pcb::Board& board_;
    const Package& package_;
    std::string text_;
    double steps_ = 0;  ///< to a micrometre
    std::map<std::string, DefSection> sections_;
    std::size_t first_section_ = std::string::npos;
    std::size_t before_nets_ = std::string::npos;
    std::multimap<std::size_t, std::pair<std::size_t, std::string>> changes_;  ///< so many bytes give way to a text
};

}  // namespace

void require_def(const pcb::Design& design, const std::string& output) {
    if (design.package->def.text.empty())
        throw InputError(output, "DEF is written for a design that is one DEF file, in its own place");
    if (design.board.angles == pcb::Angles::any || !design.board.planes.empty())
        throw InputError(output,
                         "DEF has only multiples of 45 degrees, so it holds neither planes nor wires at any angle");
    for (const CutLayer& cut : design.package->cuts)
        if (!cut.is_named)
            throw InputError(output, fmt::format("give the via {} the name of its layer as 'cut'", cut.name));
}

std::string format_def(const pcb::Design& design, const pcb::Wiring& added) { return DefWriter(design).write(added); }

}  // namespace weft::package
