#pragma once

#include <oneapi/tbb/concurrent_unordered_map.h>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/arrays/zeroed_array.h"
#include "model/board/rules/rule_lookup.h"
#include "route/board/state/stroke.h"

namespace weft::pcb {

/// Tells the router how far new copper must stay from anything. All that the rules say on clearances, holes, creepage
/// and the solder mask becomes one gap from the copper. Items that no rule can tell apart share a profile, and nets
/// their `Rules`, so an answer is one look-up. Near a rule area it is the strictest that may hold there, unless the
/// copper is known to enter it.
class RuleResolver {
public:
    enum class Profile : std::uint32_t {};

    /// What it is about an item that new copper must respect.
    enum class Aspect : std::uint8_t {
        copper,
        hole,   ///< on a layer where it has no land
        drill,  ///< as other holes see it
        edge,
        wire_keepout,
        via_keepout,
        keepout,
        opening,
        area,  ///< a rule area, which bars the wires and vias that its rules do not allow
    };

    /// Something that the design came with, on one layer or on `any_layer`.
    struct Subject {
        Aspect aspect = Aspect::copper;
        RuleItem item{};
        int layer = any_layer;
        std::optional<Nanometres> ring{};  ///< the least copper round its hole, if it has one
        Exposure exposure{};
        std::uint32_t area = 0;
        bool is_near_area = false;
        bool may_bare = false;  ///< its opening need keep off other openings only
    };

    explicit RuleResolver(const Board& board);

    /// `box` is where it lies. All profiles are made before the first question.
    Profile profile_of(Subject subject, const Box& box);
    void finish_profiles();

    /// No gap is larger.
    Nanometres reach() const { return reach_; }
    /// Whether a rule area can close a place to wires or vias.
    bool areas_may_bar() const;

    /// From the item to new copper like the stroke, of another net. Nothing if they may overlap.
    std::optional<Nanometres> room(Profile profile, const Stroke& like, bool are_partners = false) const;
    /// From a new via to copper of its own net; 0 if no rule says.
    Nanometres own_via_room(Profile profile, const Stroke& via) const;

    /// Between new copper of two nets.
    Nanometres between(const Stroke& a, const Stroke& b) const;
    /// From a drawn stroke to copper like `like`, of any other net, wherever that lies.
    Nanometres around(const Stroke& drawn, const Stroke& like) const {
        return between(drawn, like, place_of(drawn), false);
    }
    /// Between two new vias, even of one net.
    Nanometres between_vias(const Stroke& a, const Stroke& b) const;

    bool has_areas() const { return !everywhere_.empty(); }
    /// Whether a rule book lets a neck or a spare via lie there.
    bool allows_size(const Stroke& stroke) const;

private:
    /// The wires of a class, or its vias of one kind.
    struct Gauge {
        NetId member = no_net;
        bool is_via = false;
        const Padstack* via = nullptr;
        Nanometres ring = most_extent;  ///< round its hole
    };
    /// How copper lies to the rule areas. Those that it enters follow.
    enum Place : std::uint32_t { far, near, first_area };

    std::uint32_t class_of(NetId net) const { return net == no_net ? 0 : board_->nets[index(net)].rules; }
    NetId partner_of(NetId net) const { return net == no_net ? no_net : board_->nets[index(net)].partner; }
    void add_gauges(const Rules& rules, NetId member);
    std::uint32_t gauge_of(const Stroke& stroke) const;
    bool is_near_area(const Box& box) const { return has_areas() && has_area_near(box); }
    bool has_area_near(const Box& box) const;
    std::uint32_t place_of(const Stroke& stroke) const;
    Subject planned(const Gauge& gauge, NetId net, int layer, std::uint32_t place) const;
    Nanometres between(const Stroke& a, const Stroke& b, std::uint32_t place, bool are_partners) const;
    Nanometres find_room(const Subject& fixed, const Gauge& gauge, bool are_partners) const;
    Nanometres gap(const Subject& fixed, const Subject& mine) const;
    Nanometres copper_gap(const Subject& fixed, const Subject& mine) const;
    Nanometres mask_gap(const Subject& fixed, const Subject& mine) const;
    Nanometres least(Constraint kind, const Subject& a, const Subject& b) const;
    bool is_barred(const Subject& mine, Nanometres width) const;

    /// Answers by number, each found when any thread first asks for it.
    class Memo {
    public:
        /// Those below `common` are kept in a table, if that is not too large.
        void reserve(std::size_t common);
        Nanometres get(std::uint64_t number, const auto& find) const;

    private:
        mutable ZeroedArray<Nanometres> table_;
        mutable tbb::concurrent_unordered_map<std::uint64_t, Nanometres> others_;
    };

    const Board* board_;
    RuleLookup lookup_;
    std::vector<Gauge> gauges_;
    std::vector<std::uint32_t> first_gauge_;  ///< by class: its wires, a via that it does not list, and those it does
    std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> via_gauges_;  ///< by class, sorted by padstack
    std::vector<bool> nowhere_;
    std::vector<bool> everywhere_;
    BoxTree areas_;
    bool minds_mask_;
    Nanometres reach_ = 0;
    std::vector<Subject> profiles_;
    std::map<std::string, Profile> profile_of_signature_;
    Memo rooms_;
    Memo betweens_;
    Memo via_gaps_;
    Memo sizes_;
};

/// How much of the figure there is all round the hole, at least. Negative if the hole breaks out of it.
Nanometres ring_round(const Hole& hole, const Figure& figure);

}  // namespace weft::pcb
