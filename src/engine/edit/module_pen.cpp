#include "engine/edit/module_pen.h"

#include <fmt/core.h>

#include <tuple>
#include <utility>

#include "engine/edit/module_patch.h"
#include "engine/scene/module_scene.h"

namespace weft::view {
namespace {

using Corners = std::vector<Point>;

/// Round the ends of an offer, in grid steps. More finds longer detours, and takes longer.
constexpr std::int32_t offer_margin_in_steps = 100;

SiteBox box_round(const Corners& corners, std::int32_t margin) {
    const auto [left, right] = std::ranges::minmax(corners, {}, &Point::x);
    const auto [top, bottom] = std::ranges::minmax(corners, {}, &Point::y);
    return {{left.x - margin, top.y - margin}, {right.x + margin, bottom.y + margin}};
}

/// Appends points, and drops those that are then no corners. A way that turns straight back shortens.
Corners extended(Corners corners, const Corners& more) {
    const auto is_in_line = [](Point a, Point b, Point c) {
        return (a.x == b.x && b.x == c.x) + (a.y == b.y && b.y == c.y) + (a.z == b.z && b.z == c.z) >= 2;
    };
    for (const Point point : more) {
        while (corners.size() > 1 && is_in_line(corners[corners.size() - 2], corners.back(), point)) corners.pop_back();
        if (corners.empty() || corners.back() != point) corners.push_back(point);
    }
    return corners;
}

/// The ways from one site to another on one layer.
std::vector<Corners> runs_between(Site from, Site to, int layer) {
    const bool is_level = layer % 2 == 0;
    const auto parts = [&](Site site) { return is_level ? std::pair(site.x, site.y) : std::pair(site.y, site.x); };
    const auto point = [&](std::int32_t along, std::int32_t across) {
        return is_level ? Point{along, across, layer} : Point{across, along, layer};
    };
    const auto [start, start_line] = parts(from);
    const auto [end, end_line] = parts(to);
    std::vector<Corners> runs;
    if (start == end) return runs;
    if (std::abs(end - start) == 2 && start_line == end_line)
        runs.push_back({point(start, start_line), point(end, end_line)});
    for (const std::int32_t channel : {start_line + 1, start_line - 1})
        if (std::abs(channel - end_line) == 1)
            runs.push_back(
                {point(start, start_line), point(start, channel), point(end, channel), point(end, end_line)});
    return runs;
}

/// Single runs, and then pairs of runs with a via between them, in the pair of the layer.
std::vector<Corners> legs_between(Site from, Site to, int layer) {
    std::vector<Corners> legs = runs_between(from, to, layer);
    for (Corners& run : runs_between(from, to, layer ^ 1)) legs.push_back(std::move(run));
    for (const int first : {layer, layer ^ 1}) {
        const Site corner = first % 2 == 0 ? Site{to.x, from.y} : Site{from.x, to.y};
        for (const Corners& run : runs_between(from, corner, first))
            for (const Corners& next : runs_between(corner, to, first ^ 1)) legs.push_back(extended(run, next));
    }
    return legs;
}

}  // namespace

const Pin* ModulePen::pin_near(Place at, double reach, std::optional<NetId> net) const {
    const Pin* best = nullptr;
    double least = std::max(reach, 1.0);
    for (const Pin& pin : net ? module_.pins_of(module_.net(*net)) : module_.pins)
        if (const double gap = std::max(std::abs(pin.site.x - at.x), std::abs(pin.site.y - at.y)); gap < least)
            std::tie(best, least) = std::pair(&pin, gap);
    return best;
}

Corners ModulePen::completed(NetId net, const Corners& corners, Site from, Site to, int pairs) const {
    // A way that leaves the window may run into what it has not seen.
    for (const std::int32_t margin : {offer_margin_in_steps, most_grid_points}) {
        const SiteBox window = box_round({{from.x, from.y}, {to.x, to.y}}, margin);
        const Corners way = ModulePatch(module_, wiring_, net, window).find_way(from, to, pairs);
        if (way.empty() || (!corners.empty() && site_of(way.front()) != from)) break;
        Corners whole = extended(corners, way);
        if (whole.size() > 1 && !ModulePatch(module_, wiring_, net, box_round(whole, 0)).judge(whole)) return whole;
    }
    return {};
}

int ModulePen::most_pairs_offered() const {
    return std::min(check_.pairs + 1, module_.most_pairs > 0 ? module_.most_pairs : most_plane_pairs);
}

bool ModulePen::is_too_long_with(const Wire& wire) const {
    std::int64_t length = 0;
    const auto add = [&](const Wire& each) {
        for (std::size_t k = 1; k < each.corners.size() && each.net == wire.net; ++k)
            length += distance(site_of(each.corners[k - 1]), site_of(each.corners[k]));
    };
    add(wire);
    std::ranges::for_each(wiring_, add);
    const std::int64_t limit = module_.rules.of(wire.net).most_length;
    return limit > 0 && length > limit;
}

/// Goes to the far end of the open connection that is nearest to the start.
Corners ModulePen::offer(const Pin& start, const Corners& corners) const {
    std::optional<Site> target;
    std::int32_t least = 0;
    for (const OpenConnection& open : check_.open) {
        if (open.net != start.net) continue;
        for (const auto& [own, other] : {std::pair(open.from, open.to), std::pair(open.to, open.from)})
            if (const std::int32_t gap = distance(module_.pin(own).site, start.site); !target || gap < least)
                std::tie(target, least) = std::pair(module_.pin(other).site, gap);
    }
    if (!target) return {};
    const Site from = corners.empty() ? start.site : site_of(corners.back());
    Wire wire{start.net, completed(start.net, corners, from, *target, most_pairs_offered())};
    return is_too_long_with(wire) ? Corners{} : wire.corners;
}

ModulePen::Result ModulePen::draw(const Stroke& stroke) const {
    Result result;
    Probe& probe = result.probe;
    probe.points = stroke.points;
    const Pin* const start = pin_near(stroke.points.front().at, stroke.reach, {});
    if (start == nullptr) throw Refusal("a wire starts at a pin", stroke.points.front().at);
    if (stroke.is_pair) throw Refusal("a module has no differential pairs");
    probe.net = static_cast<std::int32_t>(start->net);
    const Pin* const end = pin_near(stroke.points.back().at, stroke.reach, start->net);
    const auto nearest = [](double at, std::int32_t size) {
        return 2 * static_cast<std::int32_t>(std::clamp<long>(std::lround(at / 2), 0, (size - 1) / 2));
    };
    Corners sites;
    for (const Waypoint& point : stroke.points)
        sites.push_back({nearest(point.at.x, module_.width), nearest(point.at.y, module_.height), point.layer});
    for (const auto& [site, pin] : {std::pair(&sites.back(), end), std::pair(&sites.front(), start)})
        if (pin != nullptr) *site = {pin->site.x, pin->site.y, site->z};
    for (std::size_t k = 0; k < sites.size(); ++k) probe.points[k].at = place_of(site_of(sites[k]));

    const ModulePatch patch(module_, wiring_, start->net, box_round(sites, 1));
    Corners corners;
    for (std::size_t k = 1; k < sites.size(); ++k) {
        std::vector<Corners> ways;
        for (const Corners& leg : legs_between(site_of(sites[k - 1]), site_of(sites[k]), sites[k].z))
            if (Corners way = extended(corners, leg); way.size() > 1) ways.push_back(std::move(way));
        if (ways.empty()) continue;
        const auto legal = std::ranges::find_if(ways, [&](const Corners& way) { return !patch.judge(way); });
        corners = legal == ways.end() ? ways[0] : *legal;
    }
    if (!corners.empty()) probe.refusal = patch.judge(corners);
    probe.arrives = end != nullptr && end != start && !corners.empty();
    result.drawn = {start->net, corners};
    if (stroke.wants_offer && !probe.refusal && !probe.arrives) result.offer = {start->net, offer(*start, corners)};
    add_wire(probe.drawn, module_, result.drawn);
    add_wire(probe.offer, module_, result.offer);
    return result;
}

Cause ModulePen::cause_of(const OpenConnection& open) const {
    if (!check_.violations.empty()) return {"no way is sought while other wires break the rules"};
    const Site from = module_.pin(open.from).site;
    const Site to = module_.pin(open.to).site;
    const std::string limit = fmt::format("its limit of {} steps", module_.rules.of(open.net).most_length);
    if (is_too_long_with({open.net, {{from.x, from.y}, {to.x, to.y}}}))
        return {"even by the straightest way, the net would be longer than " + limit};
    const Corners way = completed(open.net, {}, from, to, std::min(check_.pairs + 1, most_plane_pairs));
    if (way.empty()) return {"no way is free on any pair, so other wires must move"};
    if (is_too_long_with({open.net, way})) return {"by the way that is free, the net would be longer than " + limit};
    const int pair = std::ranges::max(way, {}, &Point::z).z / 2 + 1;
    if (pair <= most_pairs_offered()) {
        Wiring wiring = wiring_;
        wiring.push_back({open.net, way});
        if (const CheckResult with = check_module(module_, wiring); !with.violations.empty())
            return {"the way that is free would break a rule: " + describe(module_, with.violations[0])};
    }
    if (pair <= check_.pairs) return {fmt::format("there is room for it in pair {}", pair)};
    return {fmt::format("other wires are in its way in every pair in use; {}",
                        pair > module_.most_pairs && module_.most_pairs > 0 ? "the module allows no more pairs"
                                                                            : fmt::format("pair {} has room", pair))};
}

}  // namespace weft::view
