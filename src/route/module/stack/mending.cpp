#include "route/module/stack/mending.h"

#include <algorithm>
#include <cstdlib>

namespace weft {
namespace {

/// Runs are cut to about this many cells, so that even a piece round a corner has a window of bounded size.
constexpr int longest_run = 128;

/// Enough for a piece to gain a few runs; it gets more rounds if it has many already.
constexpr int least_rounds = 3;

/// The path with its long runs cut at sites where a via could stand. The parts of a run share its layer.
Path with_long_runs_cut(const Path& path, const DemandGrid& demand) {
    Path cut;
    cut.reserve(path.size());
    for (Run rest : path) {
        const int axis = rest.axis();
        const int end = rest.to.along(axis);
        const int step = end > rest.from.along(axis) ? 1 : -1;
        for (int along = rest.from.along(axis) + step * longest_run; (end - along) * step > longest_run / 2;
             along += step) {
            const Spot site = Spot::at(axis, along, rest.channel);
            if (demand::users(demand.site(rest.layer, site) | demand.site(rest.layer ^ 1, site)) > 0) continue;
            cut.push_back(rest);
            cut.back().to = rest.from = site;
            (step > 0 ? rest : cut.back()).shape = Shape::slanted;
            along += step * longest_run;
        }
        cut.push_back(rest);
    }
    return cut;
}

void join_cut_runs(Path& path) {
    std::size_t kept = 0;
    for (std::size_t k = 1; k < path.size(); ++k) {
        if (path[k].layer != path[kept].layer) {
            path[++kept] = path[k];
            continue;
        }
        path[kept].to = path[k].to;
        if (path[k].shape == Shape::square) path[kept].shape = Shape::square;
    }
    path.resize(kept + 1);
}

/// Whether the run, the via that follows it or, at an end, the pin's column has another user.
bool is_contested(const Path& path, std::size_t k, const DemandGrid& demand) {
    const Run& run = path[k];
    const auto shared = [](demand::Word word) { return demand::users(word) > 1 && word != demand::barred; };
    const auto shared_between = [&](Spot spot, int a, int b) {
        for (int layer = std::min(a, b); layer <= std::max(a, b); ++layer)
            if (shared(demand.site(layer, spot))) return true;
        return false;
    };
    if (k == 0 && shared_between(run.from, 0, run.layer)) return true;
    if (shared_between(run.to, run.layer, k + 1 < path.size() ? path[k + 1].layer : 0)) return true;
    if (!run.uses_channel()) return false;
    const demand::Word* cells = demand.cells(run.layer, run.channel);
    return std::any_of(cells + run.first_cell(), cells + run.last_cell() + 1, shared);
}

struct Piece {
    std::size_t first = 0;
    std::size_t last = 0;
    SpotBox box;
};

/// Run `k` and its neighbours, so that both of its vias may move, and then as many more as stay within `reach`.
Piece piece_round(const Path& path, std::size_t k, int reach) {
    Piece piece{k - std::min<std::size_t>(k, 1), std::min(k + 1, path.size() - 1),
                SpotBox::around(path[k].from, path[k].to)};
    piece.box = piece.box.including(path[piece.first].from).including(path[piece.last].to);
    const auto take_in = [&](Spot spot) {
        const SpotBox box = piece.box.including(spot);
        const auto fits = [&](int axis) { return box.side(axis) <= std::max(reach, piece.box.side(axis)); };
        if (!fits(0) || !fits(1)) return false;
        piece.box = box;
        return true;
    };
    for (bool grew = true; grew;) {
        const bool back = piece.first > 0 && take_in(path[piece.first - 1].from);
        const bool on = piece.last + 1 < path.size() && take_in(path[piece.last + 1].to);
        piece.first -= back ? 1 : 0;
        piece.last += on ? 1 : 0;
        grew = back || on;
    }
    return piece;
}

/// Limits the stretch to the pairs of the piece and its joints, and to two at least.
void keep_near_depth(Stretch& stretch, const Path& path, const Piece& piece, bool looks_down) {
    const int pairs = stretch.layers / 2;
    const auto runs =
        std::span(path).first(std::min(piece.last + 2, path.size())).subspan(std::max<std::size_t>(piece.first, 1) - 1);
    const auto [upper, lower] = std::ranges::minmax(runs, {}, &Run::layer);
    int top = upper.layer / 2;
    int bottom = lower.layer / 2;
    if (top == bottom && bottom + 1 < pairs && (top == 0 || looks_down)) ++bottom;
    if (top == bottom && top > 0) --top;
    stretch.top_layer = 2 * top;
    stretch.layers = 2 * (bottom - top + 1);
}

}  // namespace

Path mend(StackSearch& search, const StackOccupancy& stack, const Prices& prices, ConnectionId id,
          const Mending& mending) {
    Path path = with_long_runs_cut(stack.routing()[id].path, stack.demand());
    for (std::size_t k = 0; k < path.size(); ++k) {
        if (!mending.everywhere && !is_contested(path, k, stack.demand())) continue;
        const Piece piece = piece_round(path, k, mending.reach);
        Stretch stretch;
        stretch.id = id;
        if (piece.first > 0) stretch.from = {path[piece.first].from, path[piece.first - 1].layer};
        if (piece.last + 1 < path.size()) stretch.to = {path[piece.last].to, path[piece.last + 1].layer};
        stretch.window = stack.routing().grid().grown(piece.box, mending.margin);
        stretch.layers = stack.demand().layers();
        if (mending.keeps_depth) keep_near_depth(stretch, path, piece, mending.reach % 2 == 0);
        stretch.least_rounds = std::max(least_rounds, static_cast<int>(piece.last - piece.first + 3) / 2);
        stretch.patience = mending.patience;
        const Path found = path[piece.first].from == path[piece.last].to ? Path{} : search.find(stack, prices, stretch);
        k = piece.last;
        if (found.empty()) continue;
        path.insert(path.erase(path.begin() + piece.first, path.begin() + piece.last + 1), found.begin(), found.end());
        k = piece.first + found.size() - 1;
    }
    join_cut_runs(path);
    return path;
}

}  // namespace weft
