#include "engine/rework/restore_pairs.h"
#include "engine/rework/tasks.h"
#include "route/board/rework/among_wires.h"
#include "route/board/rework/cuts.h"

namespace weft::engine::rework {
namespace {

using pcb::Item;
using pcb::Nanometres;

/// In wire pitches, how far a loose end goes back, so that the new wire has room to turn. It grows with each round.
constexpr Nanometres retreat = 10;
/// A few nets can afford the fine lattice at once.
constexpr int few_nets = 12;
/// By effort. All but the last few are brief.
constexpr std::array<int, 3> most_pushes{4, 8, 14};
constexpr int brief_pushes = 4;
/// After so many, all wires round an open pad go, whether they seem to be in the way or not.
constexpr int gentle_pushes = 2;

/// The part of a segment that is too near the other item of a fault.
pcb::Stretch stretch_at_fault(const pcb::Board& board, const Wiring& wiring, const pcb::Track& track, const Item& other,
                              Nanometres gap) {
    const pcb::Segment line{track.points.front(), track.points.back()};
    std::optional<pcb::Stretch> near;
    const Nanometres reach = gap + track.width;
    if (other.kind == Item::Kind::pad) {
        pcb::Box box = board.pads[other.index].figures[0].figure.box();
        for (const pcb::LayerFigure& each : board.pads[other.index].figures) box = joined(box, each.figure.box());
        near = stretch_within(line, box.grown(reach));
    } else if (other.kind == Item::Kind::via) {
        const pcb::Stroke via = stroke_of(board, wiring.vias[other.index]);
        near = stretch_near(line, {via.a, via.a}, reach + via.radius);
    } else if (other.kind == Item::Kind::track && wiring.tracks[other.index].points.size() == 2) {
        const pcb::Track& rival = wiring.tracks[other.index];
        near = stretch_near(line, {rival.points[0], rival.points[1]}, reach + rival.width / 2);
    }
    return near.value_or(pcb::Stretch{0, 1});
}

class Repair {
public:
    Repair(Workshop& shop, const Scope& scope)
        : shop_(shop),
          board_(shop.board()),
          start_(shop.start()),
          scope_(scope),
          open_at_start_(start_.open_by_net(board_)),
          hurt_(shop.no_nets()),
          pitch_(common_wire_pitch(board_)) {}

    Draft run() {
        clear_away();
        Draft best = close_gaps(0);
        shop_.record("repair", best, std::ranges::count(hurt_, true), "nets mended");
        Draft latest = best;
        for (int round = 1;
             round <= most_pushes[index(shop_.options().effort)] && trouble_in(best) > 0 && !shop_.must_stop();
             ++round) {
            if (!push(latest, round)) break;
            if (round > gentle_pushes) clear_round_open_pads(latest, round);
            latest = close_gaps(round);
            if (trouble_in(latest) < trouble_in(best) && keeps_others_whole(latest)) best = latest;
            shop_.record("push", latest, std::ranges::count(touched_, true), "nets moved");
        }
        best = with_pairs_restored(shop_, with_pours_as_they_were(with_bystanders_back(std::move(best))));
        const Nets changed = shop_.changed_nets(best.wiring);
        if (best.check.unmatched.empty() &&
            std::ranges::none_of(best.check.design_faults, pcb::is_of_whole_net, &pcb::BoardFault::rule))
            return best;
        Scope lengths{changed, {}, {}};
        for (const pcb::BoardFault& fault : best.check.design_faults)
            if (is_of_whole_net(fault.rule) && scope_.nets[index(fault.culprit.net)])
                lengths.nets[index(fault.culprit.net)] = true;
        for (const pcb::UnmatchedGroup& group : best.check.unmatched)
            for (const NetId net : board_.groups[group.group].nets) lengths.nets[index(net)] = scope_.nets[index(net)];
        lengths.wiring = unlocked(of_nets(best.wiring, lengths.nets));
        return tune(shop_, best, lengths);
    }

private:
    bool is_chosen(const Item& item) const {
        if (!item.is_wiring()) return false;
        return item.kind == Item::Kind::via
                   ? std::ranges::count(scope_.wiring.vias, start_.wiring.vias[item.index]) > 0
                   : std::ranges::count(scope_.wiring.tracks, start_.wiring.tracks[item.index]) > 0;
    }

    /// A KiCad board's are sought as KiCad seeks them, even where it would only warn of them.
    Nets nets_with_loose_ends() const {
        Nets nets = shop_.no_nets();
        if (!board_.book) {
            mark_nets(scope_.wiring, nets);
            return nets;
        }
        pcb::RuleBook strict = *board_.book;
        for (const char* check : {"track_dangling", "via_dangling"})
            if (strict.severity_of(check) == pcb::Severity::warning) strict.severities.erase(check);
        pcb::Board board = shop_.task(start_.wiring, {});
        board.book = {std::make_shared<const pcb::RuleBook>(std::move(strict))};
        for (const pcb::BoardFault& fault : check_board(board, {}).design_faults)
            if (fault.rule == pcb::BoardRule::dangling && fault.culprit.net != pcb::no_net && is_chosen(fault.culprit))
                nets[index(fault.culprit.net)] = true;
        return nets;
    }

    void clear_away() {
        pcb::Cuts cuts(board_, start_.wiring);
        for (const pcb::BoardFault& fault : start_.check.design_faults) {
            if (is_of_whole_net(fault.rule) || fault.rule == pcb::BoardRule::dangling || !fault.culprit.is_wiring())
                continue;
            const bool blames_other = !is_chosen(fault.culprit);
            if (blames_other && !(fault.other && is_chosen(*fault.other))) continue;
            const Item& item = blames_other ? *fault.other : fault.culprit;
            const std::optional<Item> other = blames_other ? fault.culprit : fault.other;
            if (item.kind == Item::Kind::via)
                cuts.cut_via(item.index);
            else if (other)
                cuts.cut_track(item.index, stretch_at_fault(board_, start_.wiring, start_.wiring.tracks[item.index],
                                                            *other, fault.needed));
            else
                cuts.cut_track(item.index);
        }
        base_ = cuts.rest();
        hurt_ = shop_.changed_nets(base_);
        for (std::size_t net = 0; net < hurt_.size(); ++net)
            hurt_[net] = hurt_[net] || (open_at_start_[net] > 0 && scope_.nets[net]);
        touched_ = hurt_;
        loose_ = of_nets(scope_.wiring, hurt_) == scope_.wiring ? hurt_ : nets_with_loose_ends();
        base_ = shop_.pruned(std::move(base_), hurt_, retreat * pitch_);
    }

    /// A pour that is whole must stay so, whoever cuts it.
    Nets wanted_nets() const {
        Nets nets = touched_;
        for (const pcb::Plane& plane : board_.planes)
            if (plane.net != pcb::no_net && open_at_start_[index(plane.net)] == 0) nets[index(plane.net)] = true;
        return nets;
    }

    Draft close_gaps(int round) {
        pcb::Board task = shop_.task(base_, wanted_nets());
        follow_widths(task, without(start_.wiring, base_), Widths::as_drawn);
        pcb::Patching patching = shop_.patching();
        patching.is_brief = round <= brief_pushes;
        patching.is_fine = round > 0 || std::ranges::count(hurt_, true) <= few_nets;
        Nets nets = touched_;
        for (std::size_t net = 0; net < nets.size(); ++net) nets[net] = nets[net] || loose_[net];
        base_ = shop_.completed(task, patching);
        return shop_.judged(shop_.pruned(base_, nets));
    }

    static bool is_starved(const pcb::BoardFault& fault) { return fault.rule == pcb::BoardRule::starved_thermal; }

    /// The open connections that are this task's, and the pads that lack spokes.
    std::int64_t trouble_in(const Draft& draft) const {
        const std::vector<int> open = draft.open_by_net(board_);
        const Nets wanted = wanted_nets();
        std::int64_t trouble = std::ranges::count_if(draft.check.design_faults, is_starved);
        for (std::size_t net = 0; net < open.size(); ++net)
            if (wanted[net] && !board_.nets[net].is_skipped)
                trouble += 2 * (open[net] - (hurt_[net] ? 0 : open_at_start_[net]));
        return trouble;
    }

    bool keeps_others_whole(const Draft& draft) const {
        const std::vector<int> open = draft.open_by_net(board_);
        for (std::size_t net = 0; net < open.size(); ++net)
            if (!hurt_[net] && open[net] > open_at_start_[net]) return false;
        return true;
    }

    /// What stands between the pads and their pours.
    Wiring room_for_spokes(const Draft& draft) const {
        Wiring room;
        for (const pcb::BoardFault& fault : draft.check.design_faults)
            for (const std::optional<Item>& item : {std::optional(fault.culprit), fault.other})
                if (is_starved(fault) && item && item->kind == Item::Kind::pad) {
                    const pcb::Pad& pad = board_.pads[item->index];
                    const pcb::Box box = pad.figures[0].figure.box();
                    room.tracks.push_back({pad.net,
                                           fault.layer,
                                           std::max(box.high.x - box.low.x, box.high.y - box.low.y) + 3 * pitch_,
                                           {pad.at, pad.at}});
                }
        return room;
    }

    /// What blocks a pad may be its own net's wiring, or its partner's.
    void clear_round_open_pads(const Draft& draft, int round) {
        Wiring discs;
        for (const pcb::OpenPads& link : draft.check.open)
            for (const std::uint32_t k : {link.from, link.to})
                if (const pcb::Pad& pad = board_.pads[k]; touched_[index(pad.net)])
                    discs.tracks.push_back({pcb::no_net, pad.figures[0].layer, 2 * round * pitch_, {pad.at, pad.at}});
        Nets movable = shop_.no_nets();
        for (std::size_t net = 0; net < movable.size(); ++net) movable[net] = !board_.nets[net].is_skipped;
        const Wiring cuttable = unlocked(of_nets(base_, movable));
        pcb::Cuts cuts(board_, cuttable);
        cuts.make_room_for(discs, shop_.obstacles());
        Nets cut = shop_.no_nets();
        mark_nets(without(cuttable, cuts.rest()), cut);
        for (std::size_t net = 0; net < cut.size(); ++net) touched_[net] = touched_[net] || cut[net];
        base_ = shop_.pruned(joined(without(base_, cuttable), cuts.rest()), cut, retreat * pitch_);
    }

    /// Cuts the wires that lie on the best ways for what is open. Returns whether that has changed anything.
    bool push(const Draft& draft, int round) {
        const std::vector<int> open = draft.open_by_net(board_);
        Nets stuck = wanted_nets();
        for (std::size_t net = 0; net < open.size(); ++net) stuck[net] = stuck[net] && open[net] > 0;
        for (const pcb::DifferentialPair& pair : board_.pairs)
            if (const auto [a, b] = pair.nets; touched_[index(a)] && touched_[index(b)])
                stuck[index(a)] = stuck[index(b)] = stuck[index(a)] || stuck[index(b)];
        Nets movable = shop_.no_nets();
        for (std::size_t net = 0; net < open.size(); ++net) movable[net] = !stuck[net] && !board_.nets[net].is_skipped;
        // What was pruned of a net that stayed open is still in the base.
        const Wiring cuttable = unlocked(of_nets(base_, movable));
        const Wiring held = without(base_, cuttable);
        pcb::Board task = shop_.task(held, stuck);
        follow_widths(task, without(start_.wiring, base_), Widths::as_drawn);
        const Wiring ways =
            joined(find_ways_through(task, cuttable, shop_.options(), shop_.patching()), room_for_spokes(draft));

        pcb::Cuts cuts(board_, cuttable);
        cuts.make_room_for(ways, shop_.obstacles());
        Nets cut = round > 1 ? stuck : shop_.no_nets();
        mark_nets(without(cuttable, cuts.rest()), cut);
        for (const pcb::DifferentialPair& pair : board_.pairs) cut_beside(pair, cuttable, cuts, cut);
        for (std::size_t net = 0; net < cut.size(); ++net) touched_[net] = touched_[net] || cut[net];
        const Wiring before =
            std::exchange(base_, shop_.pruned(joined(held, cuts.rest()), cut, round * retreat * pitch_));
        return round <= brief_pushes + 1 || without(before, base_) != Wiring{};
    }

    /// A pair is pushed as one.
    void cut_beside(const pcb::DifferentialPair& pair, const Wiring& cuttable, pcb::Cuts& cuts, Nets& cut) {
        const auto [a, b] = pair.nets;
        if (cut[index(a)] == cut[index(b)]) return;
        const NetId partner = cut[index(a)] ? b : a;
        const Wiring rest = cuts.rest();
        Nets own = shop_.no_nets();
        own[index(partner == a ? b : a)] = true;
        for (const pcb::Track& lost : without(of_nets(cuttable, own), rest).tracks)
            for (std::uint32_t k = 0; k < cuttable.tracks.size(); ++k)
                if (const pcb::Track& track = cuttable.tracks[k]; track.net == partner && track.layer == lost.layer)
                    if (const auto near =
                            pcb::stretch_near({track.points.front(), track.points.back()},
                                              {lost.points.front(), lost.points.back()}, track.width + 2 * pair.gap)) {
                        cuts.cut_track(k, *near);
                        cut[index(partner)] = true;
                    }
    }

    /// A net that was cut to make room need not have been in the way of the wire that was found in the end.
    Draft with_bystanders_back(Draft draft) {
        Nets pushed = shop_.changed_nets(draft.wiring);
        for (std::size_t net = 0; net < pushed.size(); ++net) pushed[net] = pushed[net] && touched_[net] && !hurt_[net];
        for (std::ptrdiff_t count = -1; count != 0 && std::exchange(count, std::ranges::count(pushed, true)) !=
                                                          std::ranges::count(pushed, true);) {
            const Wiring others = without(draft.wiring, joined(of_nets(draft.wiring, pushed), start_.wiring));
            for (const auto [net, rival] : clashing_nets(of_nets(start_.wiring, pushed), others, shop_.obstacles()))
                pushed[index(net)] = false;
            for (const pcb::DifferentialPair& pair : board_.pairs)
                if (const auto [a, b] = pair.nets; touched_[index(a)] && touched_[index(b)])
                    pushed[index(a)] = pushed[index(b)] = pushed[index(a)] && pushed[index(b)];
        }
        if (std::ranges::count(pushed, true) == 0) return draft;
        Draft calmer =
            shop_.judged(joined(without(draft.wiring, of_nets(draft.wiring, pushed)), of_nets(start_.wiring, pushed)));
        return calmer.is_no_worse_than(draft) ? calmer : draft;
    }

    /// The router gives a pour's pads further spokes, even where the rules only warn.
    Draft with_pours_as_they_were(Draft draft) {
        Nets pours = shop_.changed_nets(draft.wiring);
        for (std::size_t net = 0; net < pours.size(); ++net) pours[net] = pours[net] && !touched_[net];
        const Wiring extra = without(of_nets(draft.wiring, pours), start_.wiring);
        if (extra == Wiring{}) return draft;
        Draft calmer = shop_.judged(without(draft.wiring, extra));
        return calmer.is_no_worse_than(draft) ? calmer : draft;
    }

    Workshop& shop_;
    const pcb::Board& board_;
    const Draft& start_;
    const Scope& scope_;
    std::vector<int> open_at_start_;
    Nets hurt_;     ///< by the change that is repaired
    Nets touched_;  ///< those, and the ones that have been cut to make room
    Nets loose_;
    Wiring base_;  ///< what is left of the start, and the new wires so far
    Nanometres pitch_;
};

}  // namespace

Draft repair(Workshop& shop, const Scope& scope) { return Repair(shop, scope).run(); }

}  // namespace weft::engine::rework
