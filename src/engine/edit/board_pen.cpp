#include "engine/edit/board_pen.h"

#include <fmt/core.h>

#include <tuple>
#include <utility>

#include "engine/scene/board_scene.h"
#include "geom/polygons.h"
#include "model/board/pours/pour.h"
#include "model/board/rules/rule_lookup.h"
#include "place/floor/boxes.h"
#include "route/board/board_router.h"
#include "route/board/state/distance.h"

namespace weft::view {
namespace {

using pcb::Board;
using pcb::Nanometres;
using pcb::Vec;

/// A free corner lies on this grid, or on the design's if that is coarser.
constexpr Nanometres corner_grid = 10'000;
/// Round the ends of an offer, with half their distance. More finds longer detours, and takes longer.
constexpr Nanometres offer_margin = 8 * pcb::millimetre;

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

pcb::Box box_of(const pcb::Wiring& wiring, Vec start) {
    pcb::Box box{start, start};
    for (const pcb::Track& track : wiring.tracks)
        for (const Vec at : track.points) box = box.including(at);
    for (const pcb::Via& via : wiring.vias) box = box.including(via.at);
    return box;
}

bool has_layer(const std::vector<pcb::LayerFigure>& figures, int layer) {
    return std::ranges::count(figures, layer, &pcb::LayerFigure::layer) > 0;
}

std::optional<std::uint32_t> via_between(const Board& board, NetId net, int from, int to) {
    for (const std::uint32_t stack : board.rules_of(net).vias)
        if (has_layer(board.padstacks[stack].figures, from) && has_layer(board.padstacks[stack].figures, to))
            return stack;
    return std::nullopt;
}

std::optional<Refusal> judge(const Board& near, const pcb::Wiring& wiring) {
    std::vector<pcb::BoardFault> faults = check_board(near, wiring).faults;
    // A wire that is still being drawn has a loose end, and not yet its length.
    std::erase_if(faults, [](const pcb::BoardFault& fault) {
        return is_of_whole_net(fault.rule) || fault.rule == pcb::BoardRule::dangling;
    });
    if (faults.empty()) return std::nullopt;
    return Refusal(describe(near, faults[0]), place_of(faults[0].at));
}

/// Straight and then slanted, or the other way round where only that is legal.
pcb::Track leg(const Board& near, pcb::Track track, Vec from, Vec to) {
    const auto through = [&](Vec corner) {
        track.points = {from, corner, to};
        track.points.erase(std::unique(track.points.begin(), track.points.end()), track.points.end());
        return track;
    };
    pcb::Track usual = through(near.corner_between(from, to));
    if (usual.points.size() < 3 || !judge(near, {{usual}, {}})) return usual;
    pcb::Track other =
        through(near.angles == pcb::Angles::right ? from + to - usual.points[1] : pcb::dogleg_corner(to, from));
    return judge(near, {{other}, {}}) ? usual : other;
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
    for (const pcb::Wiring* wiring : {&board_.wiring, &added_}) {
        for (const pcb::Via& via : wiring->vias)
            if (pcb::length_of(via.at - at) < reach + 10 * pcb::millimetre)
                for (const pcb::LayerFigure& each : board_.padstacks[via.padstack].figures)
                    consider(each.figure.moved(via.at), {via.net, via.at, each.layer}, 1);
        for (const pcb::Track& track : wiring->tracks) {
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
    }
    return best;
}

Board BoardPen::surroundings(const pcb::Box& window) const {
    const pcb::Box reach = window.grown(pcb::RuleLookup(board_).reach() + board_.hole_clearance + 2 * pcb::neck_reach);
    const auto is_far = [&](const pcb::LayerFigure& each) { return !each.figure.box().meets(reach); };
    Board near = board_;
    near.wiring.append(added_);
    std::erase_if(near.pads, [&](const pcb::Pad& pad) { return std::ranges::all_of(pad.figures, is_far); });
    std::erase_if(near.keepouts, [&](const pcb::Keepout& keepout) { return is_far(keepout.area); });
    std::erase_if(near.graphics, [&](const pcb::Graphic& graphic) { return is_far(graphic.copper); });
    std::erase_if(near.wiring.tracks, [&](const pcb::Track& track) {
        return is_far({0, {{track.points}, false, track.width / 2}});
    });
    std::erase_if(near.wiring.vias, [&](const pcb::Via& via) { return !reach.meets({via.at, via.at}); });
    near.planes.clear();
    near.pairs.clear();
    near.groups.clear();
    for (pcb::Net& net : near.nets) {
        net.chain.clear();
        net.most_length = net.most_path = net.most_stub = 0;
    }
    return near;
}

/// Goes to the far end of the open connection that is nearest to the start.
pcb::Wiring BoardPen::offer(const Anchor& start, const pcb::Wiring& drawn) const {
    const pcb::Pad* target = nullptr;
    double least = HUGE_VAL;
    for (const auto [a, b] : open_)
        for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)})
            if (const double gap = pcb::length_of(board_.pads[own].at - start.at);
                board_.pads[own].net == start.net && gap < least)
                std::tie(target, least) = std::pair(&board_.pads[other], gap);
    if (target == nullptr) return {};

    const bool has_tip = !drawn.tracks.empty();
    const Anchor tip =
        has_tip ? Anchor{start.net, drawn.tracks.back().points.back(), drawn.tracks.back().layer} : start;
    const Nanometres width = board_.width(start.net, tip.layer);
    const pcb::Pad from =
        tip.pad != nullptr
            ? *tip.pad
            : pcb::Pad{"tip", tip.net, pcb::Copper::smd, tip.at, {{tip.layer, pcb::Figure::disc(tip.at, width / 2)}},
                       width};
    const pcb::Box window =
        box_of(drawn, start.at)
            .including(target->at)
            .grown(board_.scaled(offer_margin) + std::llround(pcb::length_of(target->at - tip.at) / 2));
    const Board near = surroundings(window);

    // With the net's other copper gone, the router has just these two to join.
    Board task = near;
    task.area =
        pcb::figure_of(pcb::common(pcb::polygons_of(near.area), pcb::polygons_of(placing::filled_figure(window))));
    if (task.area.rings.empty()) return {};
    const auto is_own = [&](const auto& item) { return item.net == start.net; };
    std::erase_if(task.pads, is_own);
    std::erase_if(task.wiring.tracks, is_own);
    std::erase_if(task.wiring.vias, is_own);
    task.pads.insert(task.pads.end(), {from, *target});
    for (std::size_t k = 0; k < task.nets.size(); ++k) task.nets[k].is_skipped = k != index(start.net);
    RouteOptions options;
    options.effort = Effort::fast;
    const pcb::Wiring rest = route_board(task, options).added;
    pcb::Wiring whole = drawn;
    whole.append(rest);
    return rest == pcb::Wiring{} || judge(near, whole) ? pcb::Wiring{} : whole;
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
    if (!start) {
        probe.refusal = Refusal("a wire starts on a pad, track or via of a net", first.at);
        return result;
    }
    probe.net = static_cast<std::int32_t>(start->net);
    probe.points.front() = {place_of(start->at), start->layer};
    if (const std::size_t last = probe.points.size() - 1; last > 0) {
        const Vec pointer = vec_of(probe.points[last].at);
        const Vec before = vec_of(probe.points[last - 1].at);
        const std::optional<Anchor> end = anchor_near(pointer, reach, probe.points[last].layer, start->net);
        probe.arrives = end && end->at != start->at;
        probe.points[last].at =
            place_of(end ? end->at : straightened(before, before + on_grid(pointer - before, board_), reach));
    }

    pcb::Box window{start->at, start->at};
    for (const Waypoint& point : probe.points) window = window.including(vec_of(point.at));
    const Board near = surroundings(window.grown(nanometres_of(stroke.width)));
    for (std::size_t k = 1; k < probe.points.size(); ++k) {
        const Vec from = vec_of(probe.points[k - 1].at);
        const Vec to = vec_of(probe.points[k].at);
        const int was = probe.points[k - 1].layer;
        const int layer = probe.points[k].layer;
        // A pin or via that is there already leads to the other layer.
        const std::optional<Anchor> there = layer == was ? std::nullopt : anchor_near(from, 0, layer, start->net);
        if (layer != was && !(there && there->at == from &&
                              there->pad == anchor_near(from, 0, was, start->net).value_or(Anchor{}).pad)) {
            if (const auto stack = via_between(board_, start->net, was, layer))
                result.drawn.vias.push_back({start->net, *stack, from});
            else
                probe.refusal = Refusal(
                    fmt::format("the net has no via from {} to {}", board_.layers[was].name, board_.layers[layer].name),
                    place_of(from));
        }
        const Nanometres width = stroke.width > 0 ? nanometres_of(stroke.width) : board_.width(start->net, layer);
        if (from != to) result.drawn.tracks.push_back(leg(near, {start->net, layer, width, {}}, from, to));
    }
    if (!probe.refusal) probe.refusal = judge(near, result.drawn);
    if (stroke.wants_offer && !probe.refusal && !probe.arrives) result.offer = offer(*start, result.drawn);
    add_wiring(probe.drawn, board_, result.drawn);
    add_wiring(probe.offer, board_, result.offer);
    return result;
}

pcb::Via BoardPen::via(Place at, double reach, std::int32_t net) const {
    if (net >= std::ssize(board_.nets)) throw Refusal("the board has no such net");
    const std::optional<NetId> chosen = net < 0 ? std::nullopt : std::optional(static_cast<NetId>(net));
    const std::optional<Anchor> anchor = anchor_near(vec_of(at), static_cast<double>(nanometres_of(reach)), {}, chosen);
    if (!anchor && !chosen) throw Refusal("put a via on copper of its net, or select the net first", at);
    const NetId owner = anchor ? anchor->net : *chosen;
    const auto is_below = [&](const pcb::Plane& plane) {
        return plane.net == owner && encloses(plane.area.figure, vec_of(at));
    };
    if (!anchor && std::ranges::none_of(poured(board_, added_), is_below))
        throw Refusal("a via here would join no copper of its net", at);
    if (board_.rules_of(owner).vias.empty()) throw Refusal("the net's class has no via", at);
    return {owner, board_.rules_of(owner).vias[0], anchor ? anchor->at : on_grid(vec_of(at), board_)};
}

}  // namespace weft::view
