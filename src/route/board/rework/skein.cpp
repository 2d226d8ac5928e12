#include "route/board/rework/skein.h"

#include <map>
#include <set>

#include "model/board/wirings.h"

namespace weft::pcb {
namespace {

/// Cuts tracks into pieces that meet only at their ends, and strings those together.
class Spinner {
public:
    Spinner(const Obstacles& design, const Wiring& near, const Box& window, Skein& skein)
        : design_(design), near_(near), window_(window), skein_(skein) {}

    void run() {
        for (const Via& via : near_.vias) {
            vias_of_[via.net].emplace_back(skein_.joints.size(), stroke_of(design_.board(), via));
            taps_[via.net].push_back({via.at, any_layer});
            skein_.joints.push_back(
                {via.at, via.net, via, via.lock != Lock::none || is_held(via.at, via.net, any_layer)});
        }
        for (const Track& track : near_.tracks)
            for (const Vec at : {track.points.front(), track.points.back()})
                taps_[track.net].push_back({at, track.layer});
        for (std::size_t k = 0; k < near_.tracks.size(); ++k) cut(k);
        std::vector<bool> is_strung(pieces_.size());
        // Rings have no end to start from, so they come second.
        for (const bool takes_rings : {false, true})
            for (std::size_t k = 0; k < pieces_.size(); ++k)
                for (const Vec start : {pieces_[k].second.from, pieces_[k].second.to})
                    if (!is_strung[k] && (takes_rings || !next_piece(k, start))) string_from(k, start, is_strung);
    }

private:
    using Node = std::tuple<NetId, int, Vec>;

    const Track& track_of(std::size_t piece) const { return near_.tracks[pieces_[piece].first]; }
    static bool is_stiff(const Track& track) { return track.lock != Lock::none || track.is_arc || track.net == no_net; }

    void for_each_pad(const Box& box, NetId net, int layer, const auto& visit) const {
        design_.any_fixed_near(box, [&](const Obstacle& pad) {
            if (pad.net == net && net != no_net && (layer == any_layer || pad.layer == layer || pad.layer == any_layer))
                visit(pad);
            return false;
        });
    }

    /// In a pad, or beyond the window, where more may hang on it.
    bool is_held(Vec at, NetId net, int layer) const {
        bool is_in_pad = false;
        for_each_pad({at, at}, net, layer, [&](const Obstacle& pad) { is_in_pad |= gap_to(pad.figure, at, at) <= 0; });
        return is_in_pad || !window_.meets({at, at});
    }

    void cut(std::size_t number) {
        const Track& track = near_.tracks[number];
        for (const Segment& line : segments_through(track.points)) {
            std::vector<Vec> points{line.from, line.to};
            const auto cut_at = [&](Vec tap, bool is_sure) {
                const auto [x, y] = offset_from(tap, line.from, line.to);
                const Vec on = snapped(tap - Vec{std::llround(x), std::llround(y)}, design_.board().resolution);
                const auto half = static_cast<double>(track.width) / 2;
                if ((!is_sure && std::hypot(x, y) > half) || length_of(on - line.from) <= half ||
                    length_of(on - line.to) <= half)
                    return;
                points.push_back(on);
                pinned_.insert({{track.net, track.layer, on}, {track.net, track.layer, tap}});
            };
            const Box reach = line.box().grown(track.width);
            for (const auto& [tap, layer] : taps_[track.net])
                if ((layer == track.layer || layer == any_layer) && reach.meets({tap, tap})) cut_at(tap, false);
            for_each_pad(line.box(), track.net, track.layer, [&](const Obstacle& pad) {
                const auto is_in = [&](Vec at) { return gap_to(pad.figure, at, at) <= 0; };
                if (gap_to(pad.figure, line.from, line.to) <= 0 && !is_in(line.from) && !is_in(line.to))
                    cut_at(pad.box.middle(), true);
            });
            std::ranges::sort(points, {}, [&](Vec at) { return length_of(at - line.from); });
            points.erase(std::unique(points.begin(), points.end()), points.end());
            for (const Segment& piece : segments_through(points)) {
                for (const Vec at : {piece.from, piece.to})
                    at_node_[{track.net, track.layer, at}].push_back(pieces_.size());
                pieces_.emplace_back(number, piece);
            }
        }
    }

    std::optional<std::size_t> via_at(const Track& track, Vec at) {
        for (const auto& [joint, via] : vias_of_[track.net])
            if (via.box().meets({at, at}) && via.meets_layer(track.layer) &&
                length_of(via.a - at) <= static_cast<double>(via.radius))
                return joint;
        return std::nullopt;
    }

    std::optional<std::size_t> next_piece(std::size_t piece, Vec at) {
        const Track& track = track_of(piece);
        const Node node{track.net, track.layer, at};
        const std::vector<std::size_t>& there = at_node_[node];
        if (there.size() != 2 || pinned_.contains(node)) return std::nullopt;
        const std::size_t other = there[there[0] == piece ? 1 : 0];
        const bool ends = other == piece || track_of(other).width != track.width ||
                          is_stiff(track_of(other)) != is_stiff(track) || is_held(at, track.net, track.layer) ||
                          via_at(track, at);
        return ends ? std::nullopt : std::optional(other);
    }

    std::size_t joint_at(const Track& track, Vec at) {
        const Node node{track.net, track.layer, at};
        const std::optional<std::size_t> via = via_at(track, at);
        const auto [entry, is_new] = joint_of_.try_emplace(node, via.value_or(skein_.joints.size()));
        if (is_new && !via) skein_.joints.push_back({at, track.net});
        skein_.joints[entry->second].is_fixed |=
            is_stiff(track) || (!via && (pinned_.contains(node) || is_held(at, track.net, track.layer)));
        return entry->second;
    }

    void string_from(std::size_t first, Vec at, std::vector<bool>& is_strung) {
        const Track& track = track_of(first);
        Skein::Line line{{track.net, track.layer, track.width, {at}}, {}, is_stiff(track)};
        for (std::optional<std::size_t> piece = first; piece && !is_strung[*piece]; piece = next_piece(*piece, at)) {
            is_strung[*piece] = true;
            const Segment& own = line.pieces.emplace_back(pieces_[*piece]).second;
            line.track.points.push_back(at = own.from == at ? own.to : own.from);
        }
        line.joints = {joint_at(track, line.track.points.front()), joint_at(track, at)};
        skein_.lines.push_back(std::move(line));
    }

    const Obstacles& design_;
    const Wiring& near_;
    Box window_;
    Skein& skein_;
    std::map<NetId, std::vector<std::pair<std::size_t, Stroke>>> vias_of_;  ///< with their joints
    std::map<NetId, std::vector<std::pair<Vec, int>>> taps_;                ///< where a track may be joined in mid-run
    std::vector<std::pair<std::size_t, Segment>> pieces_;
    std::map<Node, std::vector<std::size_t>> at_node_;
    std::set<Node> pinned_;
    std::map<Node, std::size_t> joint_of_;
};

}  // namespace

Skein::Skein(const Obstacles& design, const Wiring& near, const Box& window) : design_(&design), near_(&near) {
    Spinner(design, near, window, *this).run();
}

std::vector<Stroke> Skein::strokes_of(const Track& track) const {
    std::vector<Stroke> strokes;
    for (const Segment& line : segments_through(track.points))
        strokes.push_back(Stroke::wire(line.from, line.to, (track.width + 1) / 2, track.layer, track.net));
    return strokes;
}

std::vector<Stroke> Skein::strokes_of(const Joint& joint) const {
    if (!joint.via) return {};
    return {stroke_of(design_->board(), {joint.net, joint.via->padstack, joint.at})};
}

bool Skein::clash(std::span<const Stroke> these, std::span<const Stroke> those) const {
    for (const Stroke& own : these) {
        const Box reach = own.box().grown(design_->most_room() + 1);
        for (const Stroke& other : those)
            if ((own.layers & other.layers) != 0 && reach.meets(other.box()) && design_->are_too_near(own, other))
                return true;
    }
    return false;
}

bool Skein::is_barred(std::span<const Stroke> strokes) const {
    const auto is_allowed = [&](const Stroke& stroke) { return design_->allows(stroke); };
    const auto bars = [&](const auto& item, const auto& copper) {
        return item.is_fixed && clash(strokes, strokes_of(copper));
    };
    return !std::ranges::all_of(strokes, is_allowed) ||
           std::ranges::any_of(lines, [&](const Line& line) { return bars(line, line.track); }) ||
           std::ranges::any_of(joints, [&](const Joint& joint) { return bars(joint, joint); });
}

void Skein::add(const Wiring& wiring) {
    for (const Via& via : wiring.vias) joints.push_back({via.at, via.net, via, true, true, true});
    for (const Track& track : wiring.tracks) {
        for (const Vec at : {track.points.front(), track.points.back()}) joints.push_back({at, track.net, {}, true});
        lines.push_back({track, {joints.size() - 2, joints.size() - 1}, true, true});
    }
    // It may be joined to any copper of its net.
    std::vector<bool> nets(design_->board().nets.size());
    mark_nets(wiring, nets);
    for (Line& line : lines) line.is_fixed |= line.track.net != no_net && nets[index(line.track.net)];
    for (Joint& joint : joints) joint.is_fixed |= joint.net != no_net && nets[index(joint.net)];
}

bool Skein::meets_other_wiring(std::span<const Stroke> strokes) const {
    return std::ranges::any_of(lines, [&](const Line& line) { return clash(strokes, strokes_of(line.track)); }) ||
           std::ranges::any_of(joints, [&](const Joint& joint) { return clash(strokes, strokes_of(joint)); });
}

void Skein::move_joint(std::size_t joint, Vec to) {
    joints[joint].at = to;
    joints[joint].has_moved = true;
    for (Line& line : lines)
        for (const int end : {0, 1}) {
            if (line.joints[end] != joint) continue;
            std::vector<Vec>& points = line.track.points;
            if (end == 0) std::ranges::reverse(points);
            std::optional<std::pair<std::tuple<bool, bool, double>, Track>> best;
            // From its last corner, or from one before if the joint has come back that far.
            for (std::size_t kept = points.size(); kept > 0 && kept + 3 > points.size(); --kept)
                for (const std::vector<Vec>& leg : doglegs(design_->board(), points[kept - 1], to)) {
                    Track track = line.track;
                    track.points = leg;
                    const std::vector<Stroke> strokes = strokes_of(track);
                    track.points.insert(track.points.begin(), points.begin(),
                                        points.begin() + static_cast<std::ptrdiff_t>(kept));
                    track.points = plain_path(track.points);
                    const double corners = static_cast<double>(track.points.size() * track.width) / 4;
                    const std::tuple rank(is_barred(strokes), meets_other_wiring(strokes),
                                          path_length(track.points) + corners);
                    if (!best || rank < best->first) best = {rank, track};
                }
            points = best->second.points;
            if (end == 0) std::ranges::reverse(points);
            line.has_moved = true;
        }
}

WiringChange Skein::change() const {
    WiringChange change;
    std::set<std::size_t> touched;
    std::set<std::pair<Vec, Vec>> known;
    for (const Line& line : lines)
        for (const auto& [source, piece] : line.pieces) {
            if (line.has_moved) touched.insert(source);
            known.insert({piece.from, piece.to});
        }
    for (const std::size_t source : touched) change.gone.tracks.push_back(near_->tracks[source]);
    for (const Line& line : lines) {
        const auto draw = [&](Segment piece) {
            if (known.contains({piece.to, piece.from})) std::swap(piece.from, piece.to);
            if (piece.from != piece.to)
                change.drawn.tracks.push_back(
                    {line.track.net, line.track.layer, line.track.width, {piece.from, piece.to}});
        };
        if (line.pieces.empty())
            change.drawn.tracks.push_back(line.track);
        else if (line.has_moved)
            std::ranges::for_each(segments_through(line.track.points), draw);
        for (const auto& [source, piece] : line.pieces)
            if (!line.has_moved && touched.contains(source)) draw(piece);
    }
    for (const Joint& joint : joints) {
        if (!joint.via || !joint.has_moved) continue;
        if (!joint.is_new) change.gone.vias.push_back(*joint.via);
        change.drawn.vias.push_back({joint.net, joint.via->padstack, joint.at});
    }
    return {without(change.gone, change.drawn), without(change.drawn, change.gone)};
}

std::vector<Vec> plain_path(const std::vector<Vec>& points) {
    // Rounding bends a straight line by less.
    constexpr double least_sine = 1e-3;
    std::vector<Vec> path;
    for (const Vec at : points) {
        while (path.size() > 1) {
            const Vec in = path.back() - path[path.size() - 2];
            const Vec out = at - path.back();
            if (std::abs(dot({-in.y, in.x}, out)) > least_sine * length_of(in) * length_of(out)) break;
            path.pop_back();
        }
        if (path.empty() || path.back() != at) path.push_back(at);
    }
    if (path.size() == 1) path.push_back(path[0]);
    return path;
}

std::array<std::vector<Vec>, 2> doglegs(const Board& board, Vec from, Vec to) {
    const Vec corner = board.corner_between(from, to);
    return {plain_path({from, corner, to}), plain_path({from, from + to - corner, to})};
}

}  // namespace weft::pcb
