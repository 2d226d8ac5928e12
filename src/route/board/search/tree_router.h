#pragma once

#include "route/board/search/forest.h"
#include "route/board/search/searcher.h"

namespace weft::pcb {

/// Grows and mends the tree of one task.
class TreeRouter {
public:
    /// `own` is what the job has drawn for its other tasks.
    TreeRouter(const BoardState& state, Searcher& searcher, const Prices& prices, Tree& tree,
               std::span<const Stroke> own = {});

    /// Joins all that is apart, as far as there is a way.
    void complete();
    /// Rips up what is within `reach` steps of a link for which `is_bad(stroke)` holds, and joins the ends again.
    void repair(const std::function<bool(const Stroke&)>& is_bad, int reach);
    /// Takes away the branches that have such a link.
    void give_up(const std::function<bool(const Stroke&)>& is_bad);
    /// Looks for a cheaper way for each branch. Returns how many it has found.
    int improve();
    /// The island of the end that last found no way out.
    std::uint32_t last_walled_in() const { return last_walled_in_; }

private:
    /// Where a piece of the tree should be joined to another.
    struct End {
        std::optional<Node> node;  ///< else it is the island
        std::uint32_t island = 0;
        Vec at;
    };
    /// What a terminal of a search stands for.
    struct Seat {
        std::uint32_t vertex = 0;
        std::optional<Access> way{};  ///< from an island
        std::optional<Edge> via{};    ///< from a node of the tree to another layer of the via there
    };
    struct Side {
        std::vector<Terminal> terminals;
        std::vector<Seat> seats;
    };
    enum class Link : std::uint8_t { made, source_is_walled_in, target_is_walled_in, failed };

    bool has_bad_piece(std::uint32_t link, const std::function<bool(const Stroke&)>& is_bad) const;
    /// The links within reach of this one, which with `stops_at_forks` are of one branch.
    std::vector<bool> links_near(Forest& forest, std::uint32_t link, int reach, bool stops_at_forks,
                                 const std::vector<bool>& are_bad) const;
    /// Returns the ends that this leaves, and grows the box by the steps of what went.
    std::vector<End> cut(Forest& forest, const std::vector<bool>& is_gone, std::optional<Box>& box);
    bool join(std::vector<End> ends, const std::optional<Box>& box, int margin, bool may_widen);
    Link link(Forest& forest, const End& from, const End& to, Box window, bool may_widen);
    FoundPath::Result search(Forest& forest, const End& from, const End& to, const Box& window, std::int64_t most_work);
    std::uint32_t vertex_of(Forest& forest, const End& end) const {
        return end.node ? forest.vertex_of(*end.node) : end.island;
    }
    void seat_copper(Forest& forest, std::uint32_t source, const Box& window, std::array<Side, 2>& sides) const;
    void seat_pour(const Pour& pour, std::uint32_t island, Vec near, const Box& window, Side& side) const;
    std::optional<int> price_of(const Access& way) const;
    int price_of(const Edge& edge, const Edge* before) const;
    std::int64_t price() const;
    void note_vias();

    const BoardState& state_;
    Searcher& searcher_;
    Prices prices_;
    Tree& tree_;
    const Task& task_;
    std::vector<Stroke> own_;  ///< the given ones, and after them the tree's vias
    std::size_t given_ = 0;
    Judge judge_;
    std::uint32_t last_walled_in_ = 0;
    int most_cost_ = std::numeric_limits<int>::max();
};

}  // namespace weft::pcb
