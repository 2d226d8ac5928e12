#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/sexpr/syntax.h"
#include "io/specctra/design/shapes.h"
#include "io/specctra/specctra.h"

namespace weft::pcb {
namespace {

class SessionWriter {
public:
    explicit SessionWriter(const Design& design)
        : board_(design.board),
          dialect_(design.dialect),
          step_(static_cast<double>(specctra::unit_length(dialect_.unit).value()) / dialect_.steps_per_unit),
          decimals_(std::max(0, static_cast<int>(std::ceil(std::log10(step_))) + 1)) {}

    void add(const Wiring& wiring) {
        for (const Track& track : wiring.tracks) {
            if (track.lock == Lock::fixed) continue;
            // A path needs two points to become copper.
            const std::vector<Vec> dot(2, track.points.front());
            nets_[track.net] +=
                fmt::format("        (wire {}{})\n",
                            shape("path", track.layer, track.width, track.points.size() > 1 ? track.points : dot),
                            type(track.lock));
        }
        for (const Via& via : wiring.vias) {
            if (via.lock == Lock::fixed) continue;
            padstacks_.insert(via.padstack);
            nets_[via.net] += fmt::format("        (via {} {} {}{})\n", padstack_name(via.padstack), number(via.at.x),
                                          number(via.at.y), type(via.lock));
        }
    }

    void add(const Plane& plane) { nets_[plane.net] += fmt::format("        (wire {})\n", shape(plane.area)); }

    std::string text() const {
        // A reader takes double quotes until it is told otherwise, and the name comes first.
        const bool is_portable = dialect_.quote == '"' || dialect_.name.find(dialect_.quote) == std::string::npos;
        std::string out = fmt::format("(session {0}\n  (base_design {0})\n  (routes\n    (resolution {1} {2})\n",
                                      is_portable ? dialect_.name : "board", dialect_.unit, dialect_.steps_per_unit);
        out += "    (parser\n";
        if (dialect_.quote != '"') out += fmt::format("      (string_quote {})\n", dialect_.quote);
        out += "      (space_in_quoted_tokens on)\n    )\n    (library_out\n";
        for (const std::uint32_t position : padstacks_) {
            const Padstack& stack = board_.padstacks[position];
            out += fmt::format("      (padstack {}\n", padstack_name(position));
            for (const LayerFigure& each : stack.figures) out += fmt::format("        (shape {})\n", shape(each));
            out += stack.attach ? "      )\n" : "        (attach off)\n      )\n";
        }
        out += "    )\n    (network_out\n";
        for (const auto& [net, copper] : nets_)
            out +=
                fmt::format("      (net {}\n{}      )\n",
                            spelt(dialect_.net_spellings, net == no_net ? "" : board_.nets[index(net)].name), copper);
        return out + "    )\n  )\n)\n";
    }

private:
    static std::string_view type(Lock lock) { return lock == Lock::protect ? " (type protect)" : ""; }

    std::string spelt(const std::map<std::string, std::string, std::less<>>& spellings, const std::string& name) const {
        if (const auto found = spellings.find(name); found != spellings.end()) return found->second;
        const bool is_plain = !name.empty() && std::none_of(name.begin(), name.end(), specctra::ends_word);
        return is_plain ? name : dialect_.quote + name + dialect_.quote;
    }

    std::string padstack_name(std::uint32_t position) const {
        return spelt(dialect_.padstack_spellings, board_.padstacks[position].name);
    }

    /// In whole steps, unless that would move copper that the design had between them.
    std::string number(Nanometres length) const {
        const double steps = static_cast<double>(length) / step_;
        if (std::llround(std::round(steps) * step_) == length) return std::to_string(std::llround(steps));
        std::string digits = fmt::format("{:.{}f}", steps, decimals_);
        if (decimals_ > 0) digits.erase(digits.find_last_not_of('0') + 1);
        return digits;
    }

    std::string shape(std::string_view tag, int layer, Nanometres size, const std::vector<Vec>& points) const {
        std::string out = fmt::format("({} {}", tag, spelt(dialect_.layer_spellings, board_.layers[layer].name));
        out += ' ' + number(size);
        for (const Vec point : points) out += fmt::format("  {} {}", number(point.x), number(point.y));
        return out + ')';
    }

    std::string shape(const LayerFigure& area) const {
        const Figure& figure = area.figure;
        const std::string_view tag = figure.filled ? "polygon" : figure.rings[0].size() > 1 ? "path" : "circle";
        std::string out = shape(tag, area.layer, 2 * figure.radius, figure.rings[0]);
        for (std::size_t k = 1; k < figure.rings.size(); ++k)
            out += fmt::format(" (window {})", shape("polygon", area.layer, 0, figure.rings[k]));
        return out;
    }

    const Board& board_;
    const Dialect& dialect_;
    double step_;   ///< in nanometres
    int decimals_;  ///< enough to tell nanometres apart
    std::map<NetId, std::string> nets_;
    std::set<std::uint32_t> padstacks_;
};

}  // namespace

std::string format_session(const Design& design, const Wiring& added) {
    SessionWriter writer(design);
    for (const std::size_t plane : design.dialect.wired_planes) writer.add(design.board.planes[plane]);
    writer.add(design.board.wiring);
    writer.add(added);
    return writer.text();
}

}  // namespace weft::pcb
