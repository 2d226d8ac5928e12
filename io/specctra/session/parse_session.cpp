#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/error.h"
#include "io/specctra/design/sections.h"

namespace weft::pcb {
namespace specctra {
namespace {

/// Whether two figures differ by no more than rounding to a session's steps would make them.
bool alike(const LayerFigure& a, const LayerFigure& b, Nanometres step) {
    const auto near = [&](Vec p, Vec q) { return std::abs(p.x - q.x) <= step && std::abs(p.y - q.y) <= step; };
    const Box first = a.figure.box(), second = b.figure.box();
    return a.layer == b.layer && near(first.low, second.low) && near(first.high, second.high);
}

double step_of(const Source& source, const Node& section) {
    const Node& stated = section.one("resolution");
    if (!stated) source.fail(section, in_quotes(section.tag) + " lacks its resolution");
    const Resolution resolution = read_resolution(source, stated);
    return static_cast<double>(*unit_length(resolution.unit)) / resolution.steps_per_unit;
}

void warn_of_moved_parts(Source& source, const Design& design) {
    for (const auto& [node, place] : moves_in(source, design))
        if (design.dialect.places.contains(node->words[0].text))
            source.warn(*node, fmt::format("the session moves part {}; it is taken to lie where the design has it",
                                           in_quotes(node->words[0].text)));
}

class SessionReader {
public:
    SessionReader(Source& source, const Board& board) : source_(source), board_(board), stacks_(board.padstacks) {
        // A name that an earlier session redefined still means the design's own padstack.
        for (std::size_t k = 0; k < board.padstacks.size(); ++k) padstacks_.emplace(board.padstacks[k].name, k);
        for (std::size_t k = 0; k < board.nets.size(); ++k) nets_.emplace(board.nets[k].name, k);
    }

    Wiring read() {
        const std::vector<const Node*> sections = source_.root().all("routes");
        if (sections.empty()) source_.fail(source_.root(), "the session has no 'routes'");
        for (const Node* routes : sections) {
            const double step = step_of(source_, *routes);
            step_ = static_cast<Nanometres>(step) + 1;
            const Shapes shapes(source_, board_.layers, step);
            for (const Node* library : routes->all("library_out"))
                for (const Node* node : library->all("padstack")) read_padstack(shapes, *node);
            for (const Node* network : routes->all("network_out"))
                for (const Node* node : network->all("net")) read_net(shapes, *node);
        }
        return std::move(wiring_);
    }

    std::vector<Padstack> take_padstacks() { return std::move(stacks_); }

private:
    void read_padstack(const Shapes& shapes, const Node& node) {
        Padstack stack = shapes.padstack(node);
        const auto known = padstacks_.find(stack.name);
        // A session cannot tell the drills of a package's vias.
        if (known != padstacks_.end() &&
            (stacks_[known->second] == stack || (board_.is_package && stacks_[known->second].figures == stack.figures)))
            return;
        padstacks_[node.words[0].text] = static_cast<std::uint32_t>(stacks_.size());
        stacks_.push_back(std::move(stack));
    }

    NetId net_named(const Node& node) const {
        const std::string_view name = source_.word(node, 0, "name").text;
        if (const auto found = nets_.find(name); found != nets_.end()) return NetId{found->second};
        if (!name.empty())
            source_.warn(node, fmt::format("the design has no net {}, so its copper belongs to none", in_quotes(name)));
        return no_net;
    }

    void read_net(const Shapes& shapes, const Node& node) {
        const NetId outer = net_named(node);
        for (const Node& item : node.children) {
            if (!item.is("wire", "via")) continue;
            const NetId net = item.one("net") ? net_named(item.one("net")) : outer;
            if (item.is("via") || is_track(shapes, item)) {
                read_copper(shapes, item, net, padstacks_, stacks_, wiring_);
                continue;
            }
            for (const LayerFigure& area : shapes.figures(item))
                if (std::none_of(board_.planes.begin(), board_.planes.end(), [&](const Plane& plane) {
                        return plane.net == net && alike(plane.area, area, step_);
                    }))
                    source_.fail(item, "the session adds an area of copper; only paths and vias can be read");
        }
    }

    Source& source_;
    const Board& board_;
    std::vector<Padstack> stacks_;
    Names padstacks_;
    Names nets_;
    Nanometres step_ = 1;
    Wiring wiring_;
};

}  // namespace

std::vector<std::pair<const Node*, Place>> moves_in(Source& session, const Design& design) {
    constexpr double most_rounding_of_angle = 1;  // some routers write whole degrees
    std::vector<std::pair<const Node*, Place>> moves;
    const Node& placement = session.root().one("placement");
    for (const Node* component : placement.all("component")) {
        const double step = step_of(session, placement);
        const auto is_same = [&](const Place& was, const Place& now) {
            const Vec shift = now.at - was.at;
            return std::max(std::abs(shift.x), std::abs(shift.y)) <= step + 1 && now.back == was.back &&
                   std::abs(std::remainder(now.degrees - was.degrees, 360)) <= most_rounding_of_angle;
        };
        for (const Node* node : component->all("place")) {
            const auto known = design.dialect.places.find(session.word(*node, 0, "reference").text);
            if (node->words.size() == 1) continue;
            const Place now = read_place(Shapes(session, design.board.layers, step), *node);
            if (known == design.dialect.places.end() || !is_same(known->second, now)) moves.emplace_back(node, now);
        }
    }
    return moves;
}

}  // namespace specctra

Wiring parse_session(std::string_view text, std::string_view file_name, Design& design) {
    specctra::Source source(text, file_name, "session", design.dialect.quote);
    specctra::SessionReader reader(source, design.board);
    Wiring wiring = reader.read();
    specctra::warn_of_moved_parts(source, design);
    design.board.padstacks = reader.take_padstacks();
    for (std::string& warning : source.warnings()) design.warnings.push_back(std::move(warning));
    return wiring;
}

}  // namespace weft::pcb
