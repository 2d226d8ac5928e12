#include "engine/edit/board_pen.h"

#include <fmt/core.h>

#include <set>
#include <tuple>
#include <utility>

#include "engine/scene/board_scene.h"
#include "io/text/counted.h"
#include "model/board/pours/pour.h"
#include "model/board/wirings.h"
#include "route/board/rework/shove.h"

namespace weft::view {
namespace {

using pcb::Board;
using pcb::Nanometres;
using pcb::Vec;

/// A free corner lies on this grid, or on the design's if that is coarser.
constexpr Nanometres corner_grid = 10'000;
/// How far round an edit other wires may be pushed.
constexpr Nanometres shove_reach = 5 * pcb::millimetre;

Vec on_grid(Vec at, const Board& board) {
    const Nanometres grid = board.scale == 1 && corner_grid % board.resolution == 0 ? corner_grid : board.resolution;
    const auto rounded = [&](Nanometres value) {
        return std::llround(static_cast<double>(value) / static_cast<double>(grid)) * grid;
    };
    return {rounded(at.x), rounded(at.y)};
}

/// Drops the shorter leg of the dogleg if it is within reach.
Vec straightened(Vec from, Vec to, double reach) {
    const Vec corner = pcb::dogleg_corner(from, to);
    if (pcb::length_of(to - corner) <= std::min(reach, pcb::length_of(corner - from))) return corner;
    return pcb::length_of(corner - from) <= reach ? from + (to - corner) : to;
}

}  // namespace

std::optional<BoardPen::Anchor> BoardPen::anchor_near(Vec at, double reach, std::optional<int> layer,
                                                      std::optional<NetId> net) const {
    std::optional<Anchor> best;
    double least = HUGE_VAL;
    const pcb::Box window = pcb::Box{at, at}.grown(std::llround(reach));
    // Of copper under the pointer, a pad wins over a via, and that over a track.
    const auto consider = [&](const pcb::Figure& copper, const Anchor& anchor, double rank) {
        if (anchor.net == pcb::no_net || net.value_or(anchor.net) != anchor.net ||
            layer.value_or(anchor.layer) != anchor.layer || !copper.box().meets(window))
            return;
        const double gap = std::max(0.0, gap_to(copper, at, at));
        const double cost = gap + rank * (reach + 1) / 2 + 1e-3 * pcb::length_of(anchor.at - at);
        if (gap <= reach && cost < least) std::tie(best, least) = std::pair(anchor, cost);
    };
    for (const pcb::Pad& pad : board_.pads)
        for (const pcb::LayerFigure& each : pad.figures) consider(each.figure, {pad.net, pad.at, each.layer, &pad}, 0);
    for (const pcb::Via& via : wiring_.vias)
        if (pcb::length_of(via.at - at) < reach + 10 * pcb::millimetre)
            for (const pcb::LayerFigure& each : board_.padstacks[via.padstack].figures)
                consider(each.figure.moved(via.at), {via.net, via.at, each.layer}, 1);
    for (const pcb::Track& track : wiring_.tracks) {
        for (std::size_t k = 1; k < track.points.size(); ++k) {
            const Vec a = track.points[k - 1];
            const Vec b = track.points[k];
            if (!pcb::Box{a, a}.including(b).grown(track.width).meets(window)) continue;
            const auto [x, y] = pcb::offset_from(at, a, b);
            Vec on = on_grid(at - Vec{std::llround(x), std::llround(y)}, board_);
            for (const Vec end : {a, b})
                if (pcb::length_of(end - on) <= reach + board_.scaled(corner_grid)) on = end;
            consider(pcb::Figure::line(a, b, track.width / 2), {track.net, on, track.layer}, 2);
        }
    }
    return best;
}

bool BoardPen::needs_via(Vec at, NetId net, int from, int to) const {
    // A pin or via that is there already leads to the other layer.
    const std::optional<Anchor> there = from == to ? std::nullopt : anchor_near(at, 0, to, net);
    return from != to &&
           !(there && there->at == at && there->pad == anchor_near(at, 0, from, net).value_or(Anchor{}).pad);
}

std::uint32_t BoardPen::via_between(NetId net, int from, int to, Vec at) const {
    for (const std::uint32_t stack : board_.rules_of(net).vias)
        if (const pcb::LayerSet layers = layers_of(board_.padstacks[stack].figures);
            pcb::has_layer(layers, from) && pcb::has_layer(layers, to))
            return stack;
    throw Refusal(fmt::format("the net has no via from {} to {}", board_.layers[from].name, board_.layers[to].name),
                  place_of(at));
}

Nanometres BoardPen::width_of(const Stroke& stroke, NetId net, int layer) const {
    return stroke.width > 0 ? nanometres_of(stroke.width) : board_.width(net, layer);
}

pcb::Wiring BoardPen::single_wire(const Stroke& stroke, NetId net) const {
    pcb::Wiring drawn;
    for (std::size_t k = 1; k < stroke.points.size(); ++k) {
        const Vec from = vec_of(stroke.points[k - 1].at);
        const Vec to = vec_of(stroke.points[k].at);
        const int was = stroke.points[k - 1].layer;
        const int layer = stroke.points[k].layer;
        if (needs_via(from, net, was, layer)) drawn.vias.push_back({net, via_between(net, was, layer, from), from});
        if (from == to) continue;
        // Straight and then slanted, unless the other way round meets less.
        const pcb::Wiring near = site_.wiring_near(pcb::Box{from, from}.including(to), wiring_);
        const std::vector<pcb::Stroke> others = strokes_of(board_, near);
        const pcb::Obstacles& design = site_.obstacles();
        const auto trouble = [&](const pcb::Track& leg) {
            int worst = 0;
            for (const pcb::Stroke& own : strokes_of(board_, {{leg}, {}})) {
                const auto clashes = [&](const pcb::Stroke& other) {
                    return (own.layers & other.layers) != 0 && design.are_too_near(own, other);
                };
                worst = std::max(worst, !design.allows(own) ? 2 : std::ranges::any_of(others, clashes) ? 1 : 0);
            }
            return worst;
        };
        const auto [usual, other] = doglegs(board_, from, to);
        const pcb::Track first{net, layer, width_of(stroke, net, layer), usual};
        const pcb::Track second{net, layer, first.width, other};
        drawn.tracks.push_back(trouble(second) < trouble(first) ? second : first);
    }
    return drawn;
}

void BoardPen::finish(Result& result, pcb::Skein skein, bool shoves) const {
    Probe& probe = result.probe;
    const auto judge = [&](const pcb::WiringChange& change) {
        const pcb::Box box = box_of(change.drawn, vec_of(probe.points[0].at));
        return site_.judge(without(site_.wiring_near(box, wiring_), change.gone), change.drawn);
    };
    result.change = skein.change();
    probe.refusal = judge(result.change);
    if (probe.refusal && shoves && shove(skein)) {
        // What is still wrong then is what no pushing can mend.
        pcb::WiringChange wider = skein.change();
        if (!(probe.refusal = judge(wider))) result.change = std::move(wider);
    } else if (probe.refusal && shoves) {
        probe.refusal =
            Refusal(std::string(probe.refusal->what()) + "; there is no room to push it aside", probe.refusal->at);
    }
    std::set<NetId> pushed;
    const pcb::Wiring others = those_of(result.change.drawn, [&](const auto& item) {
        return std::ranges::count(result.nets, item.net) == 0 && (pushed.insert(item.net), true);
    });
    probe.drawn = scene_of_wiring(board_, without(result.change.drawn, others));
    probe.pushed = scene_of_wiring(board_, others);
    probe.gone = scene_of_wiring(board_, result.change.gone);
    probe.net = static_cast<std::int32_t>(result.nets[0]);
    probe.clearance = pcb::in_mm(
        board_.clearance(result.nets[0], pcb::Copper::wire, pcb::no_net, pcb::Copper::wire, probe.points.back().layer));
    if (!pushed.empty()) probe.note = "It pushes " + counted(pushed.size(), "net") + " aside.";
}

BoardPen::Result BoardPen::draw(const Stroke& stroke) const {
    Result result;
    Probe& probe = result.probe;
    probe.points = stroke.points;
    const auto reach = static_cast<double>(nanometres_of(stroke.reach));
    for (const Waypoint& point : stroke.points)
        if (point.layer >= std::ssize(board_.layers)) throw Refusal("the board has no such layer");
    const Waypoint& first = stroke.points.front();
    std::optional<Anchor> start = anchor_near(vec_of(first.at), reach, first.layer, {});
    if (!start) start = anchor_near(vec_of(first.at), reach, {}, {});
    if (!start) throw Refusal("a wire starts on a pad, track or via of a net", first.at);
    std::vector starts{*start};
    if (stroke.is_pair) {
        const std::string& name = board_.nets[index(start->net)].name;
        const pcb::DifferentialPair* const pair = pair_of(start->net);
        if (pair == nullptr) throw Refusal("net " + name + " is in no differential pair", first.at);
        const std::optional<Anchor> twin = twin_of(*start, pair->nets[pair->nets[0] == start->net ? 1 : 0]);
        if (!twin) throw Refusal("the partner of net " + name + " has no pad, via or loose end near here", first.at);
        starts.push_back(*twin);
    }
    for (const Anchor& each : starts) result.nets.push_back(each.net);
    probe.net = static_cast<std::int32_t>(start->net);
    probe.points.front() = {place_of(start->at), start->layer};
    std::vector<Anchor> ends;
    if (const std::size_t last = probe.points.size() - 1; last > 0) {
        const Vec pointer = vec_of(probe.points[last].at);
        const Vec before = vec_of(probe.points[last - 1].at);
        for (std::size_t k = 0; k < starts.size() && ends.empty(); ++k)
            if (const auto end = anchor_near(pointer, reach, probe.points[last].layer, starts[k].net);
                end && end->at != starts[k].at) {
                ends.assign(starts.size(), *end);
                const auto twin = stroke.is_pair ? twin_of(*end, starts[1 - k].net) : std::nullopt;
                if (twin) ends[1 - k] = *twin;
                if (stroke.is_pair && !twin) ends.clear();
            }
        probe.arrives = !ends.empty();
        probe.points[last].at = place_of(
            probe.arrives ? ends[0].at : straightened(before, before + on_grid(pointer - before, board_), reach));
    }
    Stroke snapped = stroke;
    snapped.points = probe.points;
    pcb::Wiring drawn;
    try {
        drawn = stroke.is_pair ? pair_of_wires(snapped, starts, ends) : single_wire(snapped, start->net);
    } catch (const Refusal& refusal) {
        probe.refusal = refusal;
        return result;
    }
    const pcb::Box window = box_of(drawn, start->at).grown(board_.scaled(shove_reach));
    const pcb::Wiring near = site_.wiring_near(window, wiring_);
    pcb::Skein skein(site_.obstacles(), near, window);
    skein.add(drawn);
    finish(result, std::move(skein), stroke.shoves);
    if (stroke.wants_offer && !probe.refusal && !probe.arrives) result.rest = offer(snapped, starts, result.change);
    if (result.rest != pcb::Wiring{}) probe.offer = scene_of_wiring(board_, joined(drawn, result.rest));
    return result;
}

BoardPen::Result BoardPen::drag(const Drag& drag) const {
    const Vec from = vec_of(drag.from);
    const Vec by = on_grid(vec_of(drag.to) - from, board_);
    const pcb::Wiring held = those_of(site_.wiring_near({from, from}, wiring_),
                                      [&](const auto& item) { return key_of(board_, item) == drag.wire; });
    if (held == pcb::Wiring{}) throw Refusal("that wire is no longer there", drag.from);
    const pcb::Box window = box_of(held, from + by).grown(board_.scaled(shove_reach));
    const pcb::Wiring near = site_.wiring_near(window, wiring_);
    pcb::Skein skein(site_.obstacles(), near, window);
    Result result{{.points = {{drag.to, 0}}}};
    if (!held.vias.empty()) {
        const pcb::Via& via = held.vias[0];
        const std::size_t joint = std::ranges::find(near.vias, via) - near.vias.begin();
        if (via.lock != pcb::Lock::none) throw Refusal("this via is locked", drag.from);
        if (skein.joints[joint].is_fixed) throw Refusal("a pad, an arc or a locked track holds this via", drag.from);
        drag_joint(skein, joint, via.at + by);
        result.nets = {via.net};
    } else {
        const pcb::Track& track = held.tracks[0];
        if (track.lock != pcb::Lock::none) throw Refusal("this track is locked", drag.from);
        if (track.is_arc) throw Refusal("an arc cannot be dragged", drag.from);
        const std::size_t source = std::ranges::find(near.tracks, track) - near.tracks.begin();
        std::tuple nearest(HUGE_VAL, std::size_t{0}, from);
        for (std::size_t k = 0; k < skein.lines.size(); ++k)
            for (const auto& [own, piece] : skein.lines[k].pieces) {
                const auto [x, y] = pcb::offset_from(from, piece.from, piece.to);
                if (own == source)
                    nearest = std::min(nearest, {std::hypot(x, y), k, from - Vec{std::llround(x), std::llround(y)}});
            }
        const auto [gap, line, on] = nearest;
        if (gap == HUGE_VAL || skein.lines[line].is_fixed) throw Refusal("this track cannot be dragged", drag.from);
        drag_line(skein, line, on, pcb::snapped(on + by, board_.resolution));
        result.nets = {track.net};
        result.probe.points[0].layer = track.layer;
    }
    finish(result, std::move(skein), drag.shoves);
    return result;
}

BoardPen::Result BoardPen::via(Place at, double reach, std::int32_t net) const {
    if (net >= std::ssize(board_.nets)) throw Refusal("the board has no such net");
    const std::optional<NetId> chosen = net < 0 ? std::nullopt : std::optional(static_cast<NetId>(net));
    const std::optional<Anchor> anchor = anchor_near(vec_of(at), static_cast<double>(nanometres_of(reach)), {}, chosen);
    if (!anchor && !chosen) throw Refusal("put a via on copper of its net, or select the net first", at);
    const NetId owner = anchor ? anchor->net : *chosen;
    const auto is_below = [&](const pcb::Plane& plane) {
        return plane.net == owner && encloses(plane.area.figure, vec_of(at));
    };
    if (!anchor && std::ranges::none_of(poured(board_, wiring_), is_below))
        throw Refusal("a via here would join no copper of its net", at);
    if (board_.rules_of(owner).vias.empty()) throw Refusal("the net's class has no via", at);
    const pcb::Wiring drawn{
        {}, {{owner, board_.rules_of(owner).vias[0], anchor ? anchor->at : on_grid(vec_of(at), board_)}}};
    return {{.refusal = site_.judge(wiring_, drawn)}, {{}, drawn}, {}, {owner}};
}

}  // namespace weft::view
