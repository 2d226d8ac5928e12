#include "check/module/overlaps.h"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>
#include <numeric>

#include "check/module/claims.h"

namespace weft::checking {
namespace {

/// Lines are hashed into buckets so that each sort is short. More buckets and more shares shorten the sorts and spread
/// the work better, but every bucket has to be fetched from every share.
constexpr std::size_t most_buckets = 8192;
constexpr std::size_t most_shares = 64;
constexpr std::size_t items_per_share = 2048;

/// Misshapen wires must be claimed point by point. Those past this many points are not searched for overlaps, which
/// bounds the memory that a wild file can take; they have been reported already.
constexpr std::int64_t most_stray_points = 1 << 20;

std::size_t count_items(const Module& module, const Wiring& wiring) {
    return wiring.size() + module.pins.size() + module.fixed.size();
}

std::vector<bool> choose_wires_to_claim(const Wiring& wiring, std::span<const Trace> traces) {
    std::vector<bool> chosen(wiring.size());
    std::int64_t stray_points = 0;
    for (std::size_t k = 0; k < wiring.size(); ++k) {
        chosen[k] = traces[k].joins_pins;
        if (!chosen[k] || traces[k].violations.empty()) continue;
        for (std::size_t corner = 1; corner < wiring[k].corners.size(); ++corner)
            if (const Leg leg{wiring[k].corners[corner - 1], wiring[k].corners[corner]}; !keeps_to_one_line(leg))
                stray_points += leg.steps();
        chosen[k] = stray_points <= most_stray_points;
    }
    return chosen;
}

/// The claims that one task made, grouped by bucket.
class Share {
public:
    Share() = default;
    Share(std::span<const Claim> claims, std::size_t buckets) : claims_(claims.size()), starts_(buckets + 1) {
        const auto bucket_of = [&](const Claim& claim) {
            return (std::uint64_t{claim.line * 0x9e3779b9U} * buckets) >> 32U;
        };
        for (const Claim& claim : claims) ++starts_[bucket_of(claim)];
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (const Claim& claim : claims) claims_[--starts_[bucket_of(claim)]] = claim;
    }

    void fetch(std::size_t bucket, std::vector<Claim>& into) const {
        into.insert(into.end(), claims_.begin() + starts_[bucket], claims_.begin() + starts_[bucket + 1]);
    }

private:
    std::vector<Claim> claims_;
    std::vector<std::uint32_t> starts_;
};

std::vector<Share> make_shares(const Module& module, const Wiring& wiring, std::span<const Trace> traces,
                               std::span<const std::int32_t> pin_depths, std::size_t buckets) {
    const std::vector<bool> chosen = choose_wires_to_claim(wiring, traces);
    std::vector<Share> shares(std::clamp<std::size_t>(count_items(module, wiring) / items_per_share, 1, most_shares));
    tbb::parallel_for(std::size_t{0}, shares.size(), [&](std::size_t share) {
        const auto for_own = [&](std::size_t count, const auto& visit) {
            for (std::size_t k = count * share / shares.size(); k < count * (share + 1) / shares.size(); ++k) visit(k);
        };
        std::vector<Claim> claims;
        for_own(module.fixed.size(), [&](std::size_t k) {
            claims.push_back(Claim::of_column(module.fixed[k], most_layers - 1, Claim::nobody));
        });
        for_own(module.pins.size(),
                [&](std::size_t k) { claims.push_back(Claim::of_column(module.pins[k].site, pin_depths[k], k)); });
        for_own(wiring.size(), [&](std::size_t k) {
            if (chosen[k]) claim_wire(wiring[k], k, claims);
        });
        shares[share] = Share(claims, buckets);
    });
    return shares;
}

/// Takes the sorted claims of one line.
void sweep_line(const Module& module, const Wiring& wiring, std::span<const Claim> claims, Overlaps& found) {
    const Claim* const column = claims.front().by_wire ? nullptr : &claims.front();
    if (column != nullptr && claims.back().by_wire) ++found.pins_with_via_below;
    const Claim* furthest = nullptr;
    for (const Claim& claim : claims) {
        if (!claim.by_wire) continue;
        const auto fault = [&](Rule rule, std::optional<NetId> other_net) {
            found.violations.push_back({rule, wiring[claim.owner].net, claim.lowest_point(), claim.owner, other_net});
        };
        if (column != nullptr && claim.low <= column->high)
            fault(Rule::enters_column,
                  column->owner == Claim::nobody ? std::nullopt : std::optional(module.pins[column->owner].net));
        if (furthest != nullptr && claim.low <= furthest->high)
            fault(Rule::point_used_twice, wiring[furthest->owner].net);
        if (furthest == nullptr || claim.high > furthest->high) furthest = &claim;
    }
}

}  // namespace

Overlaps find_overlaps(const Module& module, const Wiring& wiring, std::span<const Trace> traces,
                       std::span<const std::int32_t> pin_depths) {
    const std::size_t buckets = std::clamp<std::size_t>(count_items(module, wiring), 1, most_buckets);
    const std::vector<Share> shares = make_shares(module, wiring, traces, pin_depths, buckets);

    using Buckets = tbb::blocked_range<std::size_t>;
    const auto sweep_buckets = [&](const Buckets& range, Overlaps found) {
        std::vector<Claim> claims;
        for (std::size_t bucket = range.begin(); bucket != range.end(); ++bucket) {
            claims.clear();
            for (const Share& share : shares) share.fetch(bucket, claims);
            std::sort(claims.begin(), claims.end());
            for (auto first = claims.begin(); first != claims.end();) {
                const auto last =
                    std::find_if(first, claims.end(), [&](const Claim& c) { return c.line != first->line; });
                sweep_line(module, wiring, {first, last}, found);
                first = last;
            }
        }
        return found;
    };
    return tbb::parallel_reduce(
        Buckets(0, buckets), Overlaps{}, sweep_buckets, [](Overlaps left, const Overlaps& right) {
            left.violations.insert(left.violations.end(), right.violations.begin(), right.violations.end());
            left.pins_with_via_below += right.pins_with_via_below;
            return left;
        });
}

}  // namespace weft::checking
