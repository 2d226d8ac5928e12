#include <map>

#include "kernels/graphs/disjoint_sets.h"
#include "kernels/graphs/spanning_tree.h"
#include "route/board/jobs/plan_jobs.h"

namespace weft::pcb {
namespace {

/// Larger trees are cut into jobs of so many connections, which can be routed side by side.
constexpr std::size_t most_connections = 16;
/// An island with a pour or more sites gives a job only those that are near.
constexpr std::size_t most_sites = 48;
constexpr Nanometres site_reach = 3 * millimetre;
/// Across a piece of a pour, at which it may meet another.
constexpr Nanometres samples = 5;

struct Group {
    std::vector<Site> sites;
    std::vector<const Fill::Piece*> pieces;
    bool is_needed = false;

    bool is_large() const { return !pieces.empty() || sites.size() > most_sites; }
};

class TreeDrafter {
public:
    TreeDrafter(BoardState& state, const NetCopper& copper, Job::Kind kind, Groups& groups)
        : state_(state), copper_(copper), kind_(kind) {
        const Board& board = state.board();
        std::map<std::uint32_t, Group> by_name;
        for (const Site& site : copper.sites) {
            Group& group = by_name[groups.of(site.item)];
            group.sites.push_back(site);
            // KiCad wants the design's stray wiring joined too.
            group.is_needed |= site.is_pad || (board.book && kind == Job::Kind::wires);
        }
        std::map<std::uint32_t, const Fill::Piece*> largest;
        for (const Fill::Piece* piece : copper.pieces) {
            by_name[groups.of(piece->item)].pieces.push_back(piece);
            if (const Fill::Piece*& known = largest[piece->plane]; known == nullptr || known->area < piece->area)
                known = piece;
        }
        // No pour is left floating.
        for (const Fill::Piece* piece : copper.pieces)
            if (by_name[groups.of(piece->item)].is_needed) largest.erase(piece->plane);
        for (const auto& [plane, piece] : largest)
            by_name[groups.of(piece->item)].is_needed |= kind == Job::Kind::wires;
        for (auto& [name, group] : by_name)
            if (group.is_needed) groups_.push_back(std::move(group));
        std::ranges::stable_sort(groups_, std::greater{}, [](const Group& group) { return group.sites.size(); });
    }

    void draft(std::vector<JobDraft>& drafts) {
        if (groups_.size() < 2) return;
        list_anchors();
        const std::vector<TreeEdge> links = shortest_links();
        const Net& net = state_.board().nets[index(copper_.net)];
        const bool is_limited = net.most_length > 0 || net.most_path > 0 || net.most_signal_length > 0 ||
                                net.most_vias || !net.measured_ways.empty();
        DisjointSets jobs(links.size());
        std::vector<std::size_t> sizes(links.size(), 1);
        std::map<std::uint32_t, std::uint32_t> last_link;
        for (std::uint32_t k = 0; k < links.size(); ++k)
            for (const std::uint32_t end : {links[k].a, links[k].b}) {
                const std::uint32_t island = anchors_[end].island;
                const std::uint32_t other = jobs.find(std::exchange(last_link.try_emplace(island, k).first->second, k));
                const std::size_t both = sizes[other] + sizes[jobs.find(k)];
                if (other == jobs.find(k) ||
                    (!is_limited && (!groups_[island].pieces.empty() || both > most_connections)))
                    continue;
                jobs.join(k, other);
                sizes[jobs.find(k)] = both;
            }
        std::map<std::uint32_t, std::vector<TreeEdge>> by_job;
        for (std::uint32_t k = 0; k < links.size(); ++k) by_job[jobs.find(k)].push_back(links[k]);
        for (const auto& [job, own] : by_job) drafts.push_back(draft_of(own));
    }

private:
    /// The sites, and the places on pours that are nearest to other islands.
    void list_anchors() {
        std::vector<BoxTree::Entry> entries;
        std::vector<std::pair<std::uint32_t, const Pour*>> pours;
        for (std::uint32_t island = 0; island < groups_.size(); ++island) {
            for (const Site& site : groups_[island].sites) anchors_.push_back({island, site.at()});
            for (const Fill::Piece* piece : groups_[island].pieces) {
                add_samples(island, *piece->pour);
                entries.push_back({piece->pour->body.box(), static_cast<std::uint32_t>(pours.size())});
                pours.emplace_back(island, piece->pour.get());
            }
        }
        const BoxTree tree(std::move(entries));
        for (std::size_t k = 0, count = anchors_.size(); k < count && !pours.empty(); ++k) {
            const Anchor from = anchors_[k];
            tree.for_each(Box{from.at, from.at}.grown(site_reach_), [&](std::uint32_t number) {
                const auto [island, pour] = pours[number];
                if (island == from.island) return;
                if (pour->body.encloses(from.at))
                    anchors_.push_back({island, from.at});
                else if (from.island > 0 && Body({from.at, from.at}, 0).edges_within(pour->body, site_reach_))
                    anchors_.push_back({island, pour->body.nearest_to(from.at, site_reach_)});
            });
        }
    }

    void add_samples(std::uint32_t island, const Pour& pour) {
        const Box box = pour.body.box();
        const Vec size = box.high - box.low;
        const std::size_t known = anchors_.size();
        for (Nanometres row = 1; row < 2 * samples; row += 2)
            for (Nanometres column = 1; column < 2 * samples; column += 2)
                if (const Vec at = box.low + Vec{size.x * column / (2 * samples), size.y * row / (2 * samples)};
                    pour.body.encloses(at))
                    anchors_.push_back({island, at});
        if (anchors_.size() == known) anchors_.push_back({island, pour.body.first_edge().from});
    }

    /// Each leads from `a` towards the first island, and follows the link that leads on from there.
    std::vector<TreeEdge> shortest_links() const {
        constexpr int any_degree = 64;
        std::vector<PlanePoint> points;
        std::vector<TreeEdge> given;
        std::map<std::uint32_t, std::uint32_t> last_on_island;
        for (std::uint32_t k = 0; k < anchors_.size(); ++k) {
            const Vec steps = state_.lattice().steps_near(anchors_[k].at);
            points.push_back({static_cast<std::int32_t>(steps.x), static_cast<std::int32_t>(steps.y)});
            if (const auto [last, is_first] = last_on_island.try_emplace(anchors_[k].island, k); !is_first)
                given.push_back({std::exchange(last->second, k), k});
        }
        std::vector<std::vector<TreeEdge>> towards(groups_.size());
        for (const auto [a, b] : complete_tree(points, given, any_degree)) {
            towards[anchors_[a].island].push_back({b, a});
            towards[anchors_[b].island].push_back({a, b});
        }
        std::vector<TreeEdge> links;
        for (std::vector<TreeEdge> stack = towards[0]; !stack.empty();) {
            const TreeEdge link = links.emplace_back(stack.back());
            stack.pop_back();
            std::ranges::copy_if(towards[anchors_[link.a].island], std::back_inserter(stack),
                                 [&](TreeEdge next) { return next.a != link.b || next.b != link.a; });
        }
        return links;
    }

    static void add_near(const Group& group, const std::vector<Vec>& ends, const Box& box, JobDraft::Part& part) {
        std::vector<Site> near = group.sites;
        if (group.sites.size() > most_sites) {
            std::erase_if(near, [&](const Site& site) { return !box.meets({site.at(), site.at()}); });
            std::ranges::stable_sort(near, {}, [&](const Site& site) {
                double least = HUGE_VAL;
                for (const Vec end : ends) least = std::min(least, length_of(site.at() - end));
                return least;
            });
            near.resize(std::min(near.size(), most_sites * ends.size()));
        }
        part.sites.insert(part.sites.end(), near.begin(), near.end());
        for (const Fill::Piece* piece : group.pieces)
            if (piece->pour->body.box().meets(box)) part.pours.push_back(piece->pour);
    }

    JobDraft draft_of(const std::vector<TreeEdge>& links) const {
        JobDraft draft{.job = {.kind = kind_}, .task = {.net = copper_.net, .kit = &state_.kit_of(copper_.net)}};
        std::map<std::uint32_t, std::vector<Vec>> ends;
        Box box{anchors_[links[0].a].at, anchors_[links[0].a].at};
        for (const TreeEdge link : links)
            for (const std::uint32_t end : {link.a, link.b}) {
                ends[anchors_[end].island].push_back(anchors_[end].at);
                box = box.including(anchors_[end].at);
            }
        box = box.grown(site_reach_);
        for (const auto& [island, places] : ends) {
            for (const Vec at : places)
                if (const Anchor anchor{static_cast<std::uint32_t>(draft.islands.size()), at};
                    std::ranges::count(draft.task.anchors, anchor) == 0)
                    draft.task.anchors.push_back(anchor);
            JobDraft::Part& part = draft.islands.emplace_back();
            add_near(groups_[island], places, box, part);
            // That way leads on to the first island, so a large one's own copper will do as well.
            if (island == anchors_[links[0].b].island && island > 0 && groups_[0].is_large())
                add_near(groups_[0], places, box, part);
        }
        return draft;
    }

    BoardState& state_;
    const NetCopper& copper_;
    Job::Kind kind_;
    Nanometres site_reach_ = state_.board().scaled(site_reach);
    std::vector<Group> groups_;  ///< the one with the most sites first
    std::vector<Anchor> anchors_;
};

}  // namespace

void draft_trees(BoardState& state, const NetCopper& copper, Job::Kind kind, Groups& groups,
                 std::vector<JobDraft>& drafts) {
    TreeDrafter(state, copper, kind, groups).draft(drafts);
}

}  // namespace weft::pcb
