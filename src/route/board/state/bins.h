#pragma once

#include <algorithm>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb {

/// What a box covers on its way from where it is to `travel` further on.
struct Sweep {
    Box box;
    Vec travel{};

    static Sweep along(Vec a, Vec b, Nanometres reach) { return {Box{a, a}.grown(reach), b - a}; }
};

/// Items by place. An item lies in every bin that its sweep meets, so a search may meet it more than once.
template <class Item>
class Bins {
public:
    Bins(const Box& area, Nanometres side)
        : origin_(area.low),
          side_(side),
          last_{(area.high.x - area.low.x) / side, (area.high.y - area.low.y) / side},
          bins_((last_.x + 1) * (last_.y + 1)) {}

    void insert(const Sweep& place, const Item& item) {
        any_bin(place, [&](std::size_t bin) {
            bins_[bin].push_back(item);
            return false;
        });
    }
    void erase(const Sweep& place, const Item& item) {
        any_bin(place, [&](std::size_t bin) {
            std::erase(bins_[bin], item);
            return false;
        });
    }
    bool any_near(const Sweep& place, const auto& test) const {
        return any_bin(place, [&](std::size_t bin) { return std::any_of(bins_[bin].begin(), bins_[bin].end(), test); });
    }

private:
    Nanometres column_of(Nanometres x) const { return std::clamp<Nanometres>((x - origin_.x) / side_, 0, last_.x); }
    Nanometres row_of(Nanometres y) const { return std::clamp<Nanometres>((y - origin_.y) / side_, 0, last_.y); }

    bool any_bin(Sweep place, const auto& test) const {
        const Box& box = place.box;
        const Vec& travel = place.travel;
        if (travel.y < 0) place = {{box.low + travel, box.high + travel}, Vec{} - travel};
        const Nanometres first = row_of(box.low.y);
        const Nanometres last = row_of(box.high.y + travel.y);
        const double slope = travel.y == 0 ? 0 : static_cast<double>(travel.x) / static_cast<double>(travel.y);
        const auto shift_at = [&](Nanometres rise) {
            return static_cast<Nanometres>(slope * static_cast<double>(std::clamp<Nanometres>(rise, 0, travel.y)));
        };
        for (Nanometres row = first; row <= last; ++row) {
            // How far the box has moved sideways when it enters the row, and when it leaves it.
            const Nanometres bottom = origin_.y + row * side_;
            const Nanometres enters = row == first || travel.y == 0 ? 0 : shift_at(bottom - box.high.y);
            const Nanometres leaves = row == last || travel.y == 0 ? travel.x : shift_at(bottom + side_ - box.low.y);
            const Nanometres end = column_of(box.high.x + std::max(enters, leaves) + 1);
            for (Nanometres column = column_of(box.low.x + std::min(enters, leaves) - 1); column <= end; ++column)
                if (test(row * (last_.x + 1) + column)) return true;
        }
        return false;
    }

    Vec origin_;
    Nanometres side_;
    Vec last_;
    std::vector<std::vector<Item>> bins_;
};

}  // namespace weft::pcb
