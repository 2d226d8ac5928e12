#include "route/board/regular/contest.h"

#include <numeric>

#include "kernels/random.h"
#include "kernels/threads/parallel.h"
#include "route/board/regular/course_packing.h"
#include "route/common/search_log.h"

namespace weft::pcb::regular {
namespace {

namespace entry = grids::entry;

#define KNOB(name, value) const double name = getenv(#name) ? atof(getenv(#name)) : value
KNOB(first_sharing, 6);
KNOB(most_sharing, 100);
KNOB(sharing_growth, 1.15);
KNOB(history_price, 1);
KNOB(history_reach, 0);
KNOB(first_margin, 24);
KNOB(least_reach, 16);
KNOB(doubling_percent, 60);
KNOB(patience, 30);
KNOB(shoving_percent, 0);
KNOB(fading, 0);
KNOB(verbose, 0);
constexpr int most_doublings = 6;
constexpr std::size_t most_batch = 32;
constexpr std::size_t least_batches = 8;

}  // namespace

Contest::Contest(const Grid& grid, std::span<const Post> posts, std::vector<Link> links,
                 const grids::SweepTariff& tariff, Plan& plan)
    : grid_(grid),
      links_(std::move(links)),
      tariff_(tariff),
      plan_(plan),
      prices_(static_cast<int>(grid.size().x), static_cast<int>(grid.size().y), grid.gauge().layers()),
      courses_(links_.size()),
      failures_(links_.size()) {
    block(posts);
    const BoardState& state = grid.state();
    for (JobId id = 0; id < state.job_count(); ++id) {
        if (!state.job(id).solution) continue;
        Course others;
        for (const Stroke& stroke : state.job(id).solution->strokes) grid.add_spots(stroke, others.taken);
        drop_repeats(others.taken);
        draw(others, 1);
    }
}

void Contest::block(std::span<const Post> posts) {
    const Board& board = grid_.state().board();
    std::vector<bool> has_post(board.pads.size());
    for (const Post& post : posts) {
        has_post[post.pad - board.pads.data()] = true;
        for (const Spot spot : post.taken) prices_[spot] |= entry::blocked | (prices_[spot] & entry::blocked) << 1U;
    }
    std::vector<Spot> spots;
    for (const Obstacle& obstacle : grid_.state().obstacles().fixed()) {
        if (obstacle.net != no_net && obstacle.item < has_post.size() && has_post[obstacle.item]) continue;
        spots.clear();
        grid_.add_spots(obstacle, spots);
        for (const Spot spot : spots) prices_[spot] |= entry::blocked | entry::blocked_twice;
    }
}

void Contest::draw(const Course& course, int sign) {
    for (const Spot spot : course.taken) prices_[spot] += sign * entry::one_path;
    for (const Spot spot : course.taken_by_posts) prices_[spot] += sign * entry::one_post;
}

std::vector<int> Contest::clashes_of(const Course& course) const {
    std::vector<int> places = course.cramped;
    course.for_each_clash(prices_, [&](int place, Spot) { places.push_back(place); });
    std::ranges::sort(places);
    return places;
}

std::vector<std::uint32_t> Contest::list_troubled(bool adds_history) {
    std::vector<std::vector<Spot>> contested(links_.size());
    for_each_index(links_.size(), 64, [&](std::size_t k) {
        const Course& course = courses_[k];
        course.for_each_clash(prices_, [&](int, Spot spot) { contested[k].push_back(spot); });
        for (const int place : course.cramped) contested[k].push_back(Spot::of(course.points[place], Use::via));
    });
    std::vector<std::uint32_t> troubled;
    std::vector<Spot> dearer;
    const int reach = history_reach;
    for (std::uint32_t k = 0; k < links_.size(); ++k) {
        if (!contested[k].empty() || (courses_[k].points.empty() && failures_[k] < 2)) troubled.push_back(k);
        for (const Spot spot : contested[k])
            for (int y = std::max(spot.y - reach, 0); y <= std::min(spot.y + reach, prices_.height() - 1); ++y)
                for (int x = std::max(spot.x - reach, 0); x <= std::min(spot.x + reach, prices_.width() - 1); ++x)
                    dearer.push_back(Spot::of({x, y, spot.layer}, spot.use));
    }
    if (!adds_history) return troubled;
    drop_repeats(dearer);
    for (const Spot spot : dearer)
        if (entry::history(prices_[spot]) + history_price <= entry::most_history)
            prices_[spot] += static_cast<int>(history_price) << entry::history_shift;
    return troubled;
}

std::vector<Point> Contest::take_turn(std::uint32_t link, Aim aim) {
    const Course& course = courses_[link];
    Random random(plan_.options().seed, round_ << 32U | link);
    std::vector<Point> points = course.points;
    grids::SweepTariff tariff = tariff_;
    const auto run = [&](Errand errand) {
        errand.is_along_x = random.below(2) == 0;
        if (auto found = run_errand(grid_, prices_, sweeps_.local(), tariff, links_[link], course, points, errand))
            points = std::move(*found);
    };
    if (aim != Aim::repair || points.empty()) {
        run({.margin = static_cast<int>(first_margin) * (aim == Aim::repair ? 4 : 1), .returns = aim == Aim::repair});
        return points;
    }
    int reach = least_reach;
    for (int level = 0; level < std::min(failures_[link], most_doublings) && random.below(100) < doubling_percent;
         ++level)
        reach *= 2;
    if (random.below(100) < shoving_percent) tariff.sharing = tariff.sharing / 6 + 1;
    // From the end, so that the places of the earlier clashes hold.
    for (std::vector<int> places = clashes_of(course); !places.empty();) {
        Errand errand{places.back() - reach, places.back() + reach, std::min(6 + reach / 3, 64)};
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
            if (aim != Aim::improve || clashes_of(course).empty()) continue;
            draw(course, -1);
            draw(next[k], 1);
            std::swap(course, next[k]);
        }
        plan_.show(*this);
    }
}

std::size_t Contest::run(bool is_last_try) {
    std::vector<std::uint32_t> troubled(links_.size());
    std::iota(troubled.begin(), troubled.end(), 0);
    Random random(plan_.options().seed);
    random.shuffle(troubled);
    std::ranges::stable_partition(troubled, [&](std::uint32_t link) { return links_[link].to == nullptr; });
    double sharing = first_sharing;
    tariff_.sharing = static_cast<grids::Cost>(sharing);
    take_turns(troubled, Aim::route);
    std::size_t mark = std::numeric_limits<std::size_t>::max();
    for (int idle = 0;; ++idle) {
        troubled = list_troubled(true);
        if (verbose && round_ % int(verbose) == 1 % int(verbose)) {
            std::size_t spots = 0, vias = 0; double length = 0; std::int64_t work = 0; std::array<int, 32> by{};
            for (auto& c : courses_) { c.for_each_clash(prices_, [&](int, Spot s) { ++spots; ++by[s.layer]; }); for (auto& s : c.strokes) { vias += s.is_via(); length += length_of(s.b - s.a); } }
            for (auto& s : sweeps_) work += s.work();
            fprintf(stderr, "p %ld r %lu t %.1f troubled %zu spots %zu vias %zu len %.0f work %ldM |", grid_.pitch(), round_, plan_.elapsed(), troubled.size(), spots, vias, length / 1e6, work / 1000000);
            for (int l = 0; l < prices_.layers(); ++l) fprintf(stderr, " %d", by[l]);
            fprintf(stderr, "\n");
        }
        plan_.end_round(std::ssize(troubled));
        if (troubled.size() < mark - mark / 10) {
            mark = troubled.size();
            idle = 0;
        }
        const bool is_swamped = troubled.size() > links_.size() / 10;
        if (troubled.empty() || idle > patience * (is_swamped ? 1 : 4) / (is_last_try ? 1 : 4) || plan_.must_stop()) break;
        sharing = std::min(sharing * sharing_growth, most_sharing);
        tariff_.sharing = static_cast<grids::Cost>(sharing);
        for (const std::uint32_t link : troubled) ++failures_[link];
        random.shuffle(troubled);
        take_turns(troubled, Aim::repair);
    }
    return troubled.size() + std::ranges::count_if(courses_, [](const Course& course) { return course.points.empty(); });
}

void Contest::polish() {
    std::vector<std::uint32_t> all;
    for (std::uint32_t link = 0; link < links_.size(); ++link)
        if (!courses_[link].points.empty()) all.push_back(link);
    Random(plan_.options().seed, round_).shuffle(all);
    tariff_.sharing = grids::barred;
    tariff_.minds_history = false;
    take_turns(std::move(all), Aim::improve);
}

Wiring Contest::wiring() const {
    Wiring all = grid_.state().wiring();
    for (const Course& course : courses_) all.append(wiring_of(course.strokes));
    return all;
}

}  // namespace weft::pcb::regular
