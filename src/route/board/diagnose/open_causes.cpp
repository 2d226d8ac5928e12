#include "route/board/diagnose/open_causes.h"

#include <fmt/format.h>
#include <oneapi/tbb/enumerable_thread_specific.h>

#include "kernels/threads/parallel.h"
#include "route/board/diagnose/walls.h"
#include "route/board/jobs/net_copper.h"
#include "route/board/search/tree_router.h"

namespace weft::pcb {
namespace {

constexpr int steps_per_wire = 2;
/// So that the search crosses as little as it can.
constexpr Prices crossing_prices{
    .via = 200, .sharing = 400, .minds_history = false, .greed_percent = 150, .minds_directions = false};
constexpr std::size_t most_sites_tried = 64;

class Inquiry {
public:
    Inquiry(const Board& board, const Wiring& added, std::span<const std::array<std::uint32_t, 2>> pads)
        : board_(board),
          pads_(pads),
          fill_(board, added),
          state_(Obstacles(board), Stackup(board, fill_.poured_shares()), steps_per_wire),
          searches_([this] { return PathSearch(state_); }) {
        while (state_.stackup.can_open()) state_.stackup.open_plane();
        state_.take_dear_vias();
        state_.settle(added);
        add_jobs_between_pads();
    }

    OpenCause explain(JobId id) {
        const Pad& first = board_.pads[pads_[id][0]];
        Tree way{state_.job(id).task};
        Searcher searcher(searches_.local(), id);
        TreeRouter router(state_, searcher, crossing_prices, way);
        router.complete();
        if (way.open > 0) return walled_in(state_.obstacles(), board_.pads[pads_[id][router.last_walled_in()]]);

        const Judge judge{state_, *way.task, id};
        const Net& net = board_.nets[index(first.net)];
        double length = length_of(judge, way);
        for (const Wiring* wiring : {&board_.wiring, &fill_.added()})
            for (const Track& track : wiring->tracks) length += track.net == first.net ? path_length(track.points) : 0;
        for (const Nanometres limit : {net.most_length, net.most_signal_length})
            if (limit > 0 && length > static_cast<double>(limit))
                return {"too-long", first.at,
                        fmt::format("with it, the net would be longer than its limit of {:g} mm", in_mm(limit))};
        if (net.most_path > 0)
            return {
                "too-long", first.at,
                fmt::format("no way was found that keeps the net's main path within {:g} mm", in_mm(net.most_path))};
        return crowded_out(judge, way);
    }

    /// Names the cheapest kind of via that would give each connection a way.
    void suggest_vias(std::span<OpenCause> causes) {
        std::vector<std::uint8_t> is_solved(causes.size());
        for (const std::string_view kinds : {"blind", "micro", "in-pad", "blind,micro,in-pad"}) {
            state_.take_dear_vias();
            const DearVias allowed = state_.dear_vias;
            for (const std::string_view kind : {"blind", "micro", "in-pad"})
                if (kinds.find(kind) != std::string_view::npos) state_.dear_vias.add(kind);
            if (state_.dear_vias == allowed) continue;
            for_each_task(causes.size(), [&](std::size_t k) {
                if (is_solved[k] != 0 || (causes[k].kind != "walled-in" && causes[k].kind != "crowded-out")) return;
                Prices prices = crossing_prices;
                prices.overlap = causes[k].kind == "walled-in" ? Prices::Overlap::ignored : Prices::Overlap::forbidden;
                Tree way{state_.job(k).task};
                Searcher searcher(searches_.local(), k);
                TreeRouter(state_, searcher, prices, way).complete();
                if (way.open > 0) return;
                is_solved[k] = 1;
                causes[k].text += fmt::format("; --allow-vias {} would give it a way", kinds);
            });
        }
    }

private:
    void add_jobs_between_pads() {
        std::vector<bool> is_wanted(board_.nets.size());
        for (const auto& ends : pads_) is_wanted[index(board_.pads[ends[0]].net)] = true;
        const std::vector<NetCopper> nets = list_copper(fill_, is_wanted);
        Groups groups = fill_.filled().groups();
        std::vector<JobDraft> drafts;
        for (const auto& ends : pads_) {
            const NetCopper& copper = nets[index(board_.pads[ends[0]].net)];
            JobDraft& draft =
                drafts.emplace_back(JobDraft{.task = {.net = copper.net, .kit = &state_.kit_of(copper.net)}});
            for (const std::uint32_t pad : ends) {
                const Vec at = board_.pads[pad].at;
                draft.task.anchors.push_back({static_cast<std::uint32_t>(draft.islands.size()), at});
                JobDraft::Part& part = draft.islands.emplace_back();
                std::ranges::copy_if(copper.sites, std::back_inserter(part.sites),
                                     [&](const Site& site) { return groups.of(site.item) == groups.of(pad); });
                std::ranges::stable_sort(part.sites, {}, [&](const Site& site) { return length_of(site.at() - at); });
                part.sites.resize(std::min(part.sites.size(), most_sites_tried));
                for (const Fill::Piece* piece : copper.pieces)
                    if (groups.of(piece->item) == groups.of(pad)) part.pours.push_back(piece->pour);
            }
        }
        add_jobs(state_, std::move(drafts));
    }

    OpenCause crowded_out(const Judge& judge, const Tree& way) const {
        std::vector<std::string> names;
        std::optional<Stroke> first;
        const auto note = [&](const Stroke& stroke) {
            state_.obstacles().any_rival(stroke, [&](const Stroke& rival) {
                names.push_back(board_.nets[index(rival.net)].name);
                first = first.value_or(stroke);
                return false;
            });
        };
        for (const Tap& tap : way.taps) judge.for_each_piece(tap.way, note);
        for (const Edge& edge : way.edges) note(judge.stroke_of(edge));
        const Net& net = board_.nets[index(way.task->net)];
        const Vec start = way.task->anchors[0].at;
        if (first)
            return {"crowded-out", first->b,
                    fmt::format("crowded out at {} {} by {}", text_of_place(board_.shown(first->b)),
                                first->is_via() ? "where it needs a via," : "on " + board_.layers[first->layer()].name,
                                list_of(names))};
        if (!net.chain.empty())
            return {
                "crowded-out", start,
                "no way was found that keeps off the rest of its daisy chain, within its share of any length limit"};
        if (net.most_vias)
            return {"rule", start, fmt::format("no way was found that keeps the net within {} vias", *net.most_vias)};
        return {"not-tried", start, "no way was found before the run ended"};
    }

    const Board& board_;
    std::span<const std::array<std::uint32_t, 2>> pads_;
    Fill fill_;
    BoardState state_;
    tbb::enumerable_thread_specific<PathSearch> searches_;
};

}  // namespace

std::vector<OpenCause> explain_open(const Board& board, const Wiring& added,
                                    std::span<const std::array<std::uint32_t, 2>> pads, std::size_t most_searches) {
    std::vector<OpenCause> causes;
    causes.reserve(pads.size());
    for (const auto& ends : pads)
        causes.push_back({"not-tried", board.pads[ends[0]].at, "no way was found before the run ended"});
    const std::size_t count = std::min(pads.size(), most_searches);
    if (count == 0) return causes;
    Inquiry inquiry(board, added, pads.first(count));
    for_each_task(count, [&](std::size_t k) { causes[k] = inquiry.explain(k); });
    if (board.book) inquiry.suggest_vias(std::span(causes).first(count));
    for (std::size_t k = 0; k < count; ++k)
        if (std::ranges::count(board.planes, board.pads[pads[k][0]].net, &Plane::net) > 0)
            causes[k].text.insert(0, "the pour does not join them; ");
    return causes;
}

}  // namespace weft::pcb
