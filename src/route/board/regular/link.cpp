#include "route/board/regular/link.h"

namespace weft::pcb::regular {
namespace {

namespace entry = grids::entry;
using grids::PathEnd;

/// In steps, beyond its pad, within which a link looks for its plane.
constexpr int plane_margin = 8;

class ErrandRunner {
public:
    ErrandRunner(const Grid& grid, const Traffic& traffic, grids::LayerSweep& sweep, const grids::SweepTariff& tariff,
                 const Link& link)
        : grid_(grid), prices_(traffic.prices), stubs_(traffic.stubs), sweep_(sweep), tariff_(tariff), link_(link) {}

    std::optional<std::vector<Point>> run(const Course& drawn, const std::vector<Point>& old, Errand errand) {
        const bool from_post = errand.first <= 0;
        const bool to_post = errand.last >= std::ssize(old) - 1;
        const std::span<const Point> ripped(old.begin() + std::max(errand.first, 0),
                                            to_post ? old.end() : old.begin() + errand.last + 1);
        const Point start = from_post ? grid_.point_near(link_.from->at, 0) : ripped.front();
        const Point end = !to_post ? ripped.back() : link_.to != nullptr ? grid_.point_near(link_.to->at, 0) : start;
        if (link_.to == nullptr) errand.margin = std::min(errand.margin, plane_margin);
        sweep_.open(prices_, band_of(start, end, ripped, errand, from_post, to_post));
        leave_out_own(drawn);
        if (errand.kept_via) bar_vias_round(grid_.place(*errand.kept_via), errand.kept_pitches, false);
        std::vector<PathEnd> sources = from_post ? gates_of(*link_.from) : std::vector<PathEnd>{{start}};
        std::vector<PathEnd> targets = !to_post              ? std::vector<PathEnd>{{end}}
                                       : link_.to != nullptr ? gates_of(*link_.to)
                                                             : plane_points();
        sweep_.price(tariff_);
        for (PathEnd& source : sources)
            if (from_post && (has_layer(grid_.gauge().wire_layers(), source.at.layer)))
                source.cost += sweep_.price_at(Spot::of(source.at, Use::node));

        std::optional<grids::LayerSweep::Path> path = sweep_.find(sources, targets, errand.returns);
        if (!path) return std::nullopt;
        if (!ripped.empty()) {
            const auto cost_of = [](const std::vector<PathEnd>& ends, Point at) {
                const auto found = std::ranges::find(ends, at, &PathEnd::at);
                return found == ends.end() ? int{grids::barred} : found->cost;
            };
            if (cost_of(sources, ripped.front()) + sweep_.price_of(ripped) + cost_of(targets, ripped.back()) <=
                path->cost)
                return std::nullopt;
        }
        std::vector<Point> points;
        const auto extend = [&](std::span<const Point> more) {
            for (const Point at : more) add_point(points, at);
        };
        extend({old.data(), ripped.data()});
        extend(path->points);
        extend({ripped.data() + ripped.size(), old.data() + old.size()});
        return points;
    }

private:
    /// Two vias in a row are one, and a step back undoes the last.
    static void add_point(std::vector<Point>& points, Point at) {
        const auto is_above = [&](std::size_t back) {
            return points.size() >= back && points[points.size() - back].x == at.x &&
                   points[points.size() - back].y == at.y;
        };
        if (is_above(1) && is_above(2)) points.pop_back();
        if (points.size() >= 2 && points[points.size() - 2] == at) points.pop_back();
        if (points.empty() || points.back() != at) points.push_back(at);
    }

    /// Round the shortest ways and the old one.
    grids::Band band_of(Point start, Point end, std::span<const Point> ripped, const Errand& errand, bool from_post,
                        bool to_post) const {
        const int dx = std::abs(end.x - start.x);
        const int dy = std::abs(end.y - start.y);
        const bool is_along_x = 2 * dx > 3 * dy || (2 * dy <= 3 * dx && errand.is_along_x);
        const auto turned = [&](auto at) { return is_along_x ? Vec{at.x, at.y} : Vec{at.y, at.x}; };
        std::vector<Vec> kept{turned(start), turned(end)};
        const Vec a = std::min(kept[0], kept[1]);
        const Vec b = std::max(kept[0], kept[1]);
        for (const Point at : ripped) kept.push_back(turned(at));
        for (const Post* post : {from_post ? link_.from : nullptr, to_post ? link_.to : nullptr})
            if (post != nullptr)
                for (const Gate& gate : post->gates) kept.push_back(turned(gate.at));
        Box box{a, a};
        for (const Vec at : kept) box = box.including(at);
        const Vec size = turned(grid_.size());
        const Nanometres overrun = std::min(errand.margin, 4 + errand.margin / 3);
        const Nanometres first = std::max<Nanometres>(box.low.x - overrun, 0);
        const Nanometres lines = std::min(box.high.x + overrun, size.x - 1) - first + 1;
        const Vec way{b.x - a.x, std::abs(b.y - a.y)};
        const Nanometres side = b.y < a.y ? -1 : 1;
        const bool may_slant = grid_.state().board().angles != Angles::right;
        grids::Band band{is_along_x, static_cast<int>(first), {}};
        for (Nanometres line = first; line < first + lines; ++line) {
            const Nanometres run = std::clamp<Nanometres>(line - a.x, 0, way.x);
            const auto early = static_cast<int>(a.y + side * (may_slant ? std::min(run, way.y) : way.y));
            const auto late =
                static_cast<int>(a.y + side * (may_slant ? std::max<Nanometres>(run + way.y - way.x, 0) : 0));
            band.stretches.push_back({std::min(early, late), std::max(early, late)});
        }
        for (const Vec at : kept)
            for (const Nanometres line : {at.x - overrun, at.x, at.x + overrun}) {
                auto& [low, high] = band.stretches[std::clamp<Nanometres>(line - first, 0, lines - 1)];
                low = std::min(low, static_cast<int>(at.y));
                high = std::max(high, static_cast<int>(at.y));
            }
        for (auto& [low, high] : band.stretches) {
            low = std::max(low - errand.margin, 0);
            high = std::min(high + errand.margin, static_cast<int>(size.y) - 1);
        }
        return band;
    }

    void leave_out_own(const Course& drawn) {
        const auto amend = [&](const std::vector<Spot>& spots, const auto& change) {
            for (const Spot spot : spots)
                if (entry::Word* const word = sweep_.word_at(spot)) change(*word);
        };
        amend(drawn.taken, [](entry::Word& word) { word -= entry::one_path; });
        amend(drawn.taken_by_posts, [](entry::Word& word) { word -= entry::one_post; });
        for (const Post* post : {link_.from, link_.to}) {
            if (post == nullptr) continue;
            amend(post->freed, [](entry::Word& word) { word &= ~entry::blocked | (word >> 1U); });
            if (post->has_via) bar_vias_round(post->at, 1, true);
        }
    }

    /// Its own vias may stand on each other, but not partly.
    void bar_vias_round(Vec place, int pitches, bool bars_middle) {
        for (int layer = 0; layer < prices_.layers(); ++layer) {
            const Stroke& land = grid_.gauge().land_on(layer);
            const Nanometres reach =
                pitches *
                std::max(2 * land.radius + grid_.state().obstacles().rules().between_vias(land, land), grid_.pitch());
            const Point high = grid_.point_near(place + Vec{reach, reach}, layer);
            for (Point at = grid_.point_near(place - Vec{reach, reach}, layer), low = at; at.y <= high.y; ++at.y)
                for (at.x = low.x; at.x <= high.x; ++at.x) {
                    const Vec off = grid_.place(at) - place;
                    entry::Word* const word = sweep_.word_at(Spot::of(at, Use::via));
                    if (word != nullptr && (bars_middle || off != Vec{}) &&
                        off.x * off.x + off.y * off.y < reach * reach)
                        *word |= entry::blocked;
                }
        }
    }

    /// By layer. A post off the grid goes by the points round it, and not by the other posts, which are clear of it.
    std::array<int, grids::most_layers> via_costs(const Post& post) const {
        const std::vector<Point> round = grid_.points_round(post.at, 0);
        const auto cost_on = [&](int layer) {
            int most = 0;
            for (const Point at : round)
                if (const entry::Word* word = sweep_.word_at(Spot::of({at.x, at.y, layer}, Use::via));
                    word != nullptr && (*word & entry::paths) != 0)
                    most = std::min<int>(tariff_.sharing * tariff_.via_weight, grids::barred);
            return most + tariff_.via_layer;
        };
        std::array<int, grids::most_layers> costs{};
        for (const int step : {-1, 1})
            for (int layer = post.layer + step, sum = tariff_.via + tariff_.via_layer;
                 layer >= 0 && layer < prices_.layers(); layer += step)
                costs[layer] = sum += cost_on(layer);
        return costs;
    }

    LayerSet layers_with_other_stubs(const Post& post, const Gate& gate) const {
        LayerSet layers = 0;
        if (!gate.corner) return layers;
        for (const Vec end : {post.at, grid_.place(gate.at)}) {
            Stroke stub = grid_.gauge().wire(post.pad->net, *gate.corner, end, std::countr_zero(gate.layers));
            stub.layers = gate.layers;
            stubs_.any_rival(stub, [&](const Stroke& rival) {
                layers |= rival.layers;
                return false;
            });
        }
        return layers;
    }

    int price_of_overlap_at(Point at) const {
        return tariff_.sharing + tariff_.sharing * entry::history(prices_[Spot::of(at, Use::node)]) / 8;
    }

    std::vector<PathEnd> gates_of(const Post& post) const {
        const auto vias = post.has_via ? via_costs(post) : std::array<int, grids::most_layers>{};
        const int step = std::ranges::min(std::span(tariff_.steps[0]).first(prices_.layers()));
        std::vector<PathEnd> ends;
        for (const Gate& gate : post.gates) {
            const double steps = length_of(grid_.place(gate.at) - post.at) / static_cast<double>(grid_.pitch());
            const LayerSet shared = layers_with_other_stubs(post, gate);
            for_each_layer(gate.layers, [&](int layer) {
                ends.push_back(
                    {{gate.at.x, gate.at.y, layer},
                     vias[layer] + (has_layer(shared, layer) ? price_of_overlap_at({gate.at.x, gate.at.y, layer}) : 0) +
                         static_cast<int>(step * steps * (gate.corner ? 1.3 : 0.5))});
            });
        }
        return ends;
    }

    std::vector<PathEnd> plane_points() {
        const Box box =
            link_.from->pad->figures[0].figure.box().including(link_.from->at).grown(plane_margin * grid_.pitch());
        const Point low = grid_.point_near(box.low, 0);
        const Point high = grid_.point_near(box.high, 0);
        std::vector<PathEnd> ends;
        for (const std::shared_ptr<const Pour>& pour : grid_.state().job(link_.job).task->islands[1].pours) {
            const bool is_whole = pour->holds(box.middle(), std::llround(length_of(box.high - box.middle())));
            for (Point at{low.x, low.y, pour->layer}; at.y <= high.y; ++at.y)
                for (at.x = low.x; at.x <= high.x; ++at.x)
                    if (is_whole || pour->holds(grid_.place(at), grid_.gauge().land_on(at.layer).radius))
                        ends.push_back({at});
        }
        return ends;
    }

    const Grid& grid_;
    const grids::PriceGrid& prices_;
    const Obstacles& stubs_;
    grids::LayerSweep& sweep_;
    const grids::SweepTariff& tariff_;
    const Link& link_;
};

}  // namespace

Course Course::through(const Grid& grid, const Link& link, std::vector<Point> points) {
    Course course{std::move(points)};
    const std::vector<Point>& all = course.points;
    const NetId net = link.from->pad->net;
    std::vector<Stroke> posts;
    add_way_off(grid, *link.from, all.front(), course.stubs[0], posts);
    if (link.to != nullptr) add_way_off(grid, *link.to, all.back(), course.stubs[1], posts);
    for (const std::vector<Stroke>& stub : course.stubs)
        course.strokes.insert(course.strokes.end(), stub.begin(), stub.end());
    std::vector<Stroke> vias = posts;
    std::vector<int> via_places(vias.size());
    for (std::size_t start = 0, k = 1; k < all.size(); ++k) {
        const Point from = all[k - 1];
        const Point to = all[k];
        if (from.layer != to.layer) {
            const std::size_t known = vias.size();
            grid.gauge().add_stack(net, grid.place(to), from.layer, to.layer, vias);
            via_places.resize(vias.size(), static_cast<int>(k));
            for (std::size_t own = known; own < vias.size(); ++own)
                for (std::size_t other = 0; other < known; ++other)
                    if ((vias[own].layers & vias[other].layers) != 0 &&
                        grid.state().obstacles().are_too_near(vias[own], vias[other]))
                        course.cramped.insert(
                            course.cramped.end(),
                            {via_places[own], other < posts.size() ? via_places[own] : via_places[other]});
        } else if (k + 1 < all.size() && all[k + 1] == Point{2 * to.x - from.x, 2 * to.y - from.y, to.layer}) {
            continue;
        } else {
            course.strokes.push_back(grid.gauge().wire(net, grid.place(all[start]), grid.place(to), to.layer));
        }
        start = k;
    }
    course.strokes.insert(course.strokes.end(), vias.begin() + std::ssize(posts), vias.end());
    for (const Stroke& stroke : course.strokes) grid.add_spots(stroke, course.taken);
    for (const Stroke& stroke : posts) grid.add_spots(stroke, course.taken_by_posts);
    for (std::vector<Spot>* spots : {&course.taken, &course.taken_by_posts}) {
        drop_repeats(*spots);
        spots->shrink_to_fit();
    }
    std::ranges::sort(course.taken_by_posts);
    course.strokes.insert(course.strokes.end(), posts.begin(), posts.end());
    return course;
}

std::optional<std::vector<Point>> run_errand(const Grid& grid, const Traffic& traffic, grids::LayerSweep& sweep,
                                             const grids::SweepTariff& tariff, const Link& link, const Course& drawn,
                                             const std::vector<Point>& points, const Errand& errand) {
    return ErrandRunner(grid, traffic, sweep, tariff, link).run(drawn, points, errand);
}

}  // namespace weft::pcb::regular
