#include "model/board/rules/regions.h"

#include "geom/segment.h"
#include "model/board/rules/rule_book.h"

namespace weft::pcb {

std::vector<Vec> cut_at_regions(const Board& board, const std::vector<Vec>& line) {
    // So that a piece, whose ends are rounded, is not cut again.
    constexpr double least_cut_piece = 3;
    std::vector<Vec> points{line[0]};
    for (std::size_t k = 1; k < line.size(); ++k) {
        const Segment segment{line[k - 1], line[k]};
        std::vector<double> shares;
        for (const RuleArea& area : board.book->areas)
            if (const std::optional<Stretch> inside = stretch_within(segment, area.figure.box()))
                shares.insert(shares.end(), {inside->from, inside->to});
        std::ranges::sort(shares);
        for (const double share : shares)
            if (const Vec at = segment.at(share);
                std::min(Segment{points.back(), at}.length(), Segment{at, segment.to}.length()) >= least_cut_piece)
                points.push_back(at);
        points.push_back(segment.to);
    }
    return points;
}

}  // namespace weft::pcb
