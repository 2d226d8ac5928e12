#include "route/board/regular/contest.h"

#include <numeric>

#include "kernels/random.h"
#include "kernels/threads/parallel.h"
#include "route/board/regular/course_packing.h"
#include "route/common/search_log.h"

namespace weft::pcb::regular {
namespace {

namespace entry = grids::entry;

/// What a spot of overlap costs on a grid of one step to a wire: at first, and at most. Much less lets wires pile up on
/// the upper layers, and much more freezes their first order.
constexpr double first_sharing = 110;
constexpr double most_sharing = 700;
constexpr double sharing_growth = 1.1;
constexpr int history_price = 2;
/// Every so many rounds, a history loses one in so many points. The last few links need all of theirs.
constexpr int fading_rounds = 20;
constexpr int faded_share = 8;

/// In wire pitches, beside a way, for a search that may change its layers and sides.
constexpr double wide_margin = 13;
/// Most repairs are wide: they rip up so many steps each way, or all of a link that is not three times as long. Mending
/// only the spot is quicker, but adds vias that take the room of others.
constexpr std::uint32_t wide_percent = 70;
constexpr int wide_reach = 128;
/// In steps, for the others, which double their reach as they fail.
constexpr int least_reach = 16;
constexpr int most_margin = 32;
constexpr int most_doublings = 6;
constexpr std::uint32_t doubling_percent = 60;

/// In rounds that gain less than a tenth: while more than a tenth of the links are troubled, by effort, and after that.
constexpr std::array<int, 3> patience_when_swamped{8, 30, 60};
constexpr int patience_with_few = 500;
/// A grid is too coarse if so many rounds leave more than a third of the first trouble.
constexpr int trial_rounds = 10;
constexpr int patience_with_others = 12;

/// The links of a batch do not see each other move.
constexpr std::size_t most_batch = 32;
constexpr std::size_t least_batches = 8;
constexpr int patch_bits = 4;

}  // namespace

Contest::Contest(const Grid& grid, std::span<const Post> posts, std::vector<Link> links,
                 const grids::SweepTariff& tariff, Plan& plan)
    : grid_(grid),
      links_(std::move(links)),
      tariff_(tariff),
      plan_(plan),
      traffic_{{static_cast<int>(grid.size().x), static_cast<int>(grid.size().y), grid.gauge().layers()},
               grid.state().obstacles().without_wires()},
      courses_(links_.size()),
      failures_(links_.size()),
      has_changed_(patch_at(traffic_.prices.width(), traffic_.prices.height()) + 1),
      is_troubled_(links_.size()) {
    block(posts);
    for (std::size_t k = 0; k < links_.size(); ++k) {
        // Until it is routed, a via of middling depth keeps a link's place.
        for (const Post* post : {links_[k].from, links_[k].to}) {
            if (post == nullptr || !post->has_via) continue;
            const int depth = traffic_.prices.layers() / 2;
            for (int layer = std::max(post->layer - depth, 0);
                 layer <= std::min(post->layer + depth, traffic_.prices.layers() - 1); ++layer)
                grid.add_spots(grid.gauge().land(post->pad->net, post->at, layer), courses_[k].taken_by_posts);
        }
        drop_repeats(courses_[k].taken_by_posts);
        draw(courses_[k], 1);
    }
    const BoardState& state = grid.state();
    for (JobId id = 0; id < state.job_count(); ++id) {
        if (!state.job(id).solution) continue;
        Course others;
        for (const Stroke& stroke : state.job(id).solution->strokes) grid.add_spots(stroke, others.taken);
        drop_repeats(others.taken);
        draw(others, 1);
        others_.insert(others_.end(), others.taken.begin(), others.taken.end());
    }
    std::ranges::sort(others_);
}

void Contest::block(std::span<const Post> posts) {
    const Board& board = grid_.state().board();
    std::vector<bool> has_post(board.pads.size());
    for (const Post& post : posts) {
        has_post[post.pad - board.pads.data()] = true;
        for (const Spot spot : post.taken)
            traffic_.prices[spot] |= entry::blocked | (traffic_.prices[spot] & entry::blocked) << 1U;
    }
    std::vector<Spot> spots;
    for (const Obstacle& obstacle : grid_.state().obstacles().fixed()) {
        if (obstacle.net != no_net && obstacle.item < has_post.size() && has_post[obstacle.item]) continue;
        spots.clear();
        grid_.add_spots(obstacle, spots);
        for (const Spot spot : spots) traffic_.prices[spot] |= entry::blocked | entry::blocked_twice;
    }
}

bool Contest::are_few(std::size_t troubled) const { return troubled <= std::max(most_batch, links_.size() / 100); }

std::size_t Contest::patch_at(int x, int y) const {
    return static_cast<std::size_t>(y >> patch_bits) * ((traffic_.prices.width() >> patch_bits) + 1) +
           (x >> patch_bits);
}

void Contest::draw(const Course& course, int sign) {
    for (const std::vector<Stroke>& stub : course.stubs)
        for (const Stroke& stroke : stub) sign > 0 ? traffic_.stubs.add(stroke) : traffic_.stubs.remove(stroke);
    for (const auto& [spots, unit] :
         {std::pair(&course.taken, entry::one_path), {&course.taken_by_posts, entry::one_post}})
        for (const Spot spot : *spots) {
            traffic_.prices[spot] += sign * unit;
            // A middle goes by a corner that a path through it need not touch.
            has_changed_[patch_at(spot.x, spot.y)] = has_changed_[patch_at(spot.x + 1, spot.y)] = 1;
        }
}

/// A link that cannot get round the state's own wires leaves it to them to move later.
void Contest::for_each_clash(std::uint32_t link, const auto& visit) const {
    courses_[link].for_each_clash(traffic_.prices, [&](int place, Spot spot) {
        const auto [first, last] = std::equal_range(others_.begin(), others_.end(), spot);
        if (failures_[link] <= patience_with_others ||
            (traffic_.prices[spot] & entry::users) > last - first + entry::one_path)
            visit(place, spot);
    });
    const Course& course = courses_[link];
    for (const int end : {0, 1})
        if (std::ranges::any_of(course.stubs[end],
                                [&](const Stroke& stroke) { return traffic_.stubs.clashes(stroke); })) {
            const int place = end * static_cast<int>(course.points.size() - 1);
            visit(place, Spot::of(course.points[place], Use::node));
        }
}

std::vector<int> Contest::clashes_of(std::uint32_t link) const {
    std::vector<int> places = courses_[link].cramped;
    for_each_clash(link, [&](int place, Spot) { places.push_back(place); });
    std::ranges::sort(places);
    return places;
}

std::vector<std::uint32_t> Contest::list_troubled() {
    for_each_index(links_.size(), 64, [&](std::size_t k) {
        const std::vector<Point>& points = courses_[k].points;
        if (points.empty())
            is_troubled_[k] = failures_[k] < 2;
        else if (is_troubled_[k] != 0 ||
                 std::ranges::any_of(points, [&](Point at) { return has_changed_[patch_at(at.x, at.y)]; }))
            is_troubled_[k] = !clashes_of(k).empty();
    });
    std::ranges::fill(has_changed_, 0);
    std::vector<std::uint32_t> troubled;
    for (std::uint32_t k = 0; k < links_.size(); ++k)
        if (is_troubled_[k] != 0) troubled.push_back(k);
    return troubled;
}

void Contest::add_posts_in_the_way(std::vector<std::uint32_t>& troubled) const {
    if (!are_few(troubled.size())) return;
    std::vector<Spot> wanted;
    for (const std::uint32_t link : troubled)
        for_each_clash(link, [&](int, Spot spot) {
            if (failures_[link] > patience_with_others && (traffic_.prices[spot] & entry::users) > entry::one_post)
                wanted.push_back(spot);
        });
    for (std::uint32_t k = 0; k < links_.size() && !wanted.empty(); ++k) {
        const auto takes = [&](Spot spot) { return std::ranges::binary_search(courses_[k].taken_by_posts, spot); };
        if (is_troubled_[k] == 0 && !courses_[k].points.empty() && std::ranges::any_of(wanted, takes))
            troubled.push_back(k);
    }
}

/// A wire must not dodge the price by less than its own width.
void Contest::add_history(std::span<const std::uint32_t> troubled) {
    const auto reach = static_cast<int>(grid_.fineness() - 0.5);
    std::vector<Spot> dearer;
    for (const std::uint32_t link : troubled)
        for_each_clash(link, [&](int, Spot spot) {
            for (int y = std::max(spot.y - reach, 0); y <= std::min(spot.y + reach, traffic_.prices.height() - 1); ++y)
                for (int x = std::max(spot.x - reach, 0); x <= std::min(spot.x + reach, traffic_.prices.width() - 1);
                     ++x)
                    dearer.push_back(Spot::of({x, y, spot.layer}, spot.use));
        });
    drop_repeats(dearer);
    std::ranges::copy_if(dearer, std::back_inserter(contested_),
                         [&](Spot spot) { return entry::history(traffic_.prices[spot]) == 0; });
    for (const Spot spot : dearer)
        traffic_.prices[spot] += std::min(history_price, entry::most_history - entry::history(traffic_.prices[spot]))
                                 << entry::history_shift;
}

/// Old quarrels would else keep wires from room that is free again.
void Contest::fade_history() {
    std::erase_if(contested_, [&](Spot spot) {
        entry::Word& word = traffic_.prices[spot];
        word -= (entry::history(word) / faded_share + 1) << entry::history_shift;
        return entry::history(word) == 0;
    });
}

std::vector<Point> Contest::take_turn(std::uint32_t link, Aim aim) {
    const Course& course = courses_[link];
    Random random(plan_.options().seed, round_ << 32U | link);
    std::vector<Point> points = course.points;
    grids::SweepTariff tariff = tariff_;
    tariff.minds_history = aim != Aim::improve;
    tariff.sharing =
        aim == Aim::improve ? grids::barred : static_cast<grids::Cost>(sharing_ / grid_.fineness() / grid_.fineness());
    const auto run = [&](Errand errand) {
        errand.is_along_x = random.below(2) == 0;
        if (!course.cramped.empty()) {
            errand.kept_via = course.points[course.cramped[random.below(course.cramped.size())]];
            // Else the two vias may just move along together.
            if (are_few(4 * troubled_count_))
                errand.kept_pitches <<= random.below(std::min(failures_[link] / 2, most_doublings) + 1);
        }
        if (auto found = run_errand(grid_, traffic_, sweeps_.local(), tariff, links_[link], course, points, errand))
            points = std::move(*found);
    };
    const auto margin = static_cast<int>(wide_margin * grid_.fineness());
    if (aim != Aim::repair || points.empty()) {
        run({.margin = aim == Aim::repair ? 4 * margin : margin, .returns = aim == Aim::repair ? 1 : 0});
        return points;
    }
    int reach = least_reach;
    for (int level = 0; level < std::min(failures_[link], most_doublings) && random.below(100) < doubling_percent;
         ++level)
        reach *= 2;
    const bool is_wide = random.below(100) < wide_percent;
    if (is_wide) reach = std::max(reach, std::ssize(points) < 3L * wide_reach ? 3 * wide_reach : wide_reach);
    std::vector<int> places = clashes_of(link);
    if (is_troubled_[link] == 0) places = {0, static_cast<int>(points.size()) - 1};
    // From the end, so that the places of the earlier clashes hold.
    while (!places.empty()) {
        Errand errand{places.back() - reach, places.back() + reach,
                      is_wide ? margin : std::min(6 + reach / 3, most_margin)};
        for (; !places.empty() && places.back() + reach + 2 >= errand.first; places.pop_back())
            errand.first = places.back() - reach;
        errand.returns = errand.last - errand.first <= 4 * least_reach ? 1 : 0;
        run(errand);
    }
    return points;
}

void Contest::take_turns(std::vector<std::uint32_t> links, Aim aim) {
    ++round_;
    const std::size_t size = std::clamp<std::size_t>(links.size() / least_batches, 1, most_batch);
    for (std::size_t first = 0; first < links.size() && !plan_.must_stop(); first += size) {
        const std::span batch = std::span(links).subspan(first, std::min(size, links.size() - first));
        const auto mark = static_cast<std::int64_t>(scramble((round_ << 32U | first) + grid_.pitch()) >> 37U);
        std::vector<std::vector<Point>> found(batch.size());
        const bool is_known = plan_.log() != nullptr && plan_.log()->recall(mark, [&](Unpacker& bytes) {
            for (std::size_t k = 0; k < batch.size(); ++k) found[k] = unpack_points(bytes, grid_, links_[batch[k]]);
        });
        std::vector<Course> next(batch.size());
        for_each_task(batch.size(), [&](std::size_t k) {
            if (!is_known) found[k] = take_turn(batch[k], aim);
            if (found[k] == courses_[batch[k]].points) found[k].clear();
            if (!found[k].empty()) next[k] = Course::through(grid_, links_[batch[k]], found[k]);
        });
        if (plan_.log() != nullptr && !is_known)
            plan_.log()->note(mark, [&](std::string& bytes) {
                for (const std::vector<Point>& points : found) pack_points(bytes, points);
            });
        for (std::size_t k = 0; k < batch.size(); ++k) {
            if (next[k].points.empty()) continue;
            Course& course = courses_[batch[k]];
            draw(course, -1);
            draw(next[k], 1);
            std::swap(course, next[k]);
            if (aim != Aim::improve || clashes_of(batch[k]).empty()) continue;
            draw(course, -1);
            draw(next[k], 1);
            std::swap(course, next[k]);
        }
        plan_.show(*this);
    }
}

std::size_t Contest::negotiate(bool has_finer_grid) {
    std::vector<std::uint32_t> troubled = list_troubled();
    const std::size_t at_first = troubled.size();
    std::size_t mark = at_first;
    for (int rounds = 0, idle = 0; !troubled.empty() && !plan_.must_stop(); ++rounds, ++idle) {
        plan_.end_round(std::ssize(troubled));
        if (troubled.size() < mark - mark / 10) {
            mark = troubled.size();
            idle = 0;
        }
        const bool is_swamped = troubled.size() > links_.size() / 10;
        if (idle > (is_swamped ? patience_when_swamped[index(plan_.options().effort)] : patience_with_few) ||
            (has_finer_grid && is_swamped && rounds >= trial_rounds && 3 * troubled.size() > at_first))
            break;
        if (round_ % fading_rounds == 0 && !are_few(troubled.size())) fade_history();
        add_history(troubled);
        troubled_count_ = troubled.size();
        sharing_ = std::min(sharing_ * sharing_growth, most_sharing);
        for (const std::uint32_t link : troubled) ++failures_[link];
        add_posts_in_the_way(troubled);
        Random(plan_.options().seed, round_).shuffle(troubled);
        take_turns(std::move(troubled), Aim::repair);
        troubled = list_troubled();
    }
    return std::ranges::count_if(troubled, [&](std::uint32_t link) { return !courses_[link].points.empty(); }) +
           std::ranges::count_if(courses_, [](const Course& course) { return course.points.empty(); });
}

std::size_t Contest::route(bool has_finer_grid) {
    std::vector<std::uint32_t> all(links_.size());
    std::iota(all.begin(), all.end(), 0);
    Random(plan_.options().seed).shuffle(all);
    std::stable_partition(all.begin(), all.end(), [&](std::uint32_t link) { return links_[link].to == nullptr; });
    sharing_ = first_sharing;
    take_turns(std::move(all), Aim::route);
    return negotiate(has_finer_grid);
}

std::size_t Contest::polish() {
    std::vector<std::uint32_t> all;
    for (std::uint32_t link = 0; link < links_.size(); ++link)
        if (!courses_[link].points.empty()) all.push_back(link);
    Random(plan_.options().seed, round_).shuffle(all);
    take_turns(std::move(all), Aim::improve);
    // A post off the grid sees only roughly what is in its way.
    return negotiate(false);
}

std::vector<std::optional<std::vector<Stroke>>> Contest::strokes() const {
    std::vector<std::optional<std::vector<Stroke>>> all;
    all.reserve(courses_.size());
    for (const Course& course : courses_)
        all.push_back(course.points.empty() ? std::nullopt : std::optional(course.strokes));
    return all;
}

Wiring Contest::wiring() const {
    Wiring all = grid_.state().wiring();
    for (const Course& course : courses_) all.append(wiring_of(course.strokes));
    return all;
}

}  // namespace weft::pcb::regular
