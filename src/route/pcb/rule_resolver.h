#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/zeroed_array.h"
#include "model/pcb/rules/rule_lookup.h"
#include "route/pcb/stroke.h"

namespace weft::pcb {

/// Tells the router how far new copper must stay from anything. All that the rules say on clearances, holes, creepage
/// and the solder mask becomes one gap from the copper. Items that no rule can tell apart share a profile, and nets
/// their `Rules`, so an answer is one look-up. Near a rule area it is the strictest that may hold there.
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

    /// From a new wire on the layer, or a new via, of another net. Nothing if they may overlap.
    std::optional<Nanometres> room(Profile profile, NetId net, Copper kind, int layer) const;
    /// From a new via to copper of its own net; 0 if no rule says.
    Nanometres own_via_room(Profile profile, NetId net) const;

    /// From a drawn stroke to new copper of another net.
    Nanometres between(const Stroke& drawn, NetId net, Copper kind, int layer) const {
        return between(drawn.net, drawn.kind, net, kind, layer, is_near_area(drawn.box()));
    }
    Nanometres between(const Stroke& a, const Stroke& b) const {
        return between(a.net, a.kind, b.net, b.kind, std::max(a.layer(), b.layer()),
                       is_near_area(a.box()) && is_near_area(b.box()));
    }
    /// Between two new vias, even of one net.
    Nanometres between_vias(NetId a, NetId b) const;

private:
    /// What stands for all nets that share their `Rules`.
    struct Class {
        NetId member = no_net;
        const Padstack* via = nullptr;
        Nanometres ring = most_extent;  ///< the narrowest round the hole of any of its vias
    };

    std::uint32_t class_of(NetId net) const { return net == no_net ? 0 : board_->nets[index(net)].rules; }
    bool is_near_area(const Box& box) const { return !everywhere_.empty() && has_area_near(box); }
    bool has_area_near(const Box& box) const;
    Subject planned(NetId net, Copper kind, int layer, bool is_near) const;
    Nanometres between(NetId a, Copper a_kind, NetId b, Copper b_kind, int layer, bool is_near) const;
    Nanometres find_room(const Subject& fixed, std::uint32_t rules, Copper kind) const;
    Nanometres gap(const Subject& fixed, const Subject& mine) const;
    Nanometres copper_gap(const Subject& fixed, const Subject& mine) const;
    Nanometres mask_gap(const Subject& fixed, const Subject& mine) const;
    Nanometres least(Constraint kind, const Subject& a, const Subject& b) const;
    bool is_barred_from(std::uint32_t area, Subject mine) const;

    const Board* board_;
    RuleLookup lookup_;
    std::vector<Class> classes_;
    std::map<std::pair<std::uint32_t, std::uint32_t>, NetId> partners_;  ///< by two classes, a net of the first
    std::vector<bool> nowhere_;
    std::vector<bool> everywhere_;
    BoxTree areas_;
    bool minds_mask_;
    Nanometres reach_ = 0;
    std::vector<Subject> profiles_;
    std::map<std::string, Profile> profile_of_signature_;
    /// Filled as they are asked for, by any thread. They are empty if they would be too large.
    mutable ZeroedArray<Nanometres> rooms_;
    mutable ZeroedArray<Nanometres> betweens_;
    mutable ZeroedArray<Nanometres> via_gaps_;
};

/// How much of the figure there is all round the hole, at least. Negative if the hole breaks out of it.
Nanometres ring_round(const Hole& hole, const Figure& figure);

}  // namespace weft::pcb
