#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/error.h"
#include "io/rules/rules.h"
#include "io/rules/subject.h"
#include "model/board/pairing.h"
#include "model/board/rules/widths.h"

namespace weft {
namespace {

using pcb::Nanometres;
using rules::read_millimetres;

/// More would bury the first ones, and each costs a count of lines.
constexpr std::size_t most_warnings = 200;
constexpr Nanometres widest_track = 50 * pcb::millimetre;
constexpr Nanometres most_stitches = 200'000;

class BoardSubject : public rules::Subject {
public:
    BoardSubject(pcb::Board& board, const RecordFile& file, std::string_view file_name)
        : board_(board), file_(file), file_name_(file_name), own_nets_(board.nets), own_spacing_(board.via_spacing) {}

    std::vector<std::string> take_warnings() {
        if (unlisted_ > 0) warnings_.push_back(fmt::format("{}: and {} more warnings", file_name_, unlisted_));
        return std::move(warnings_);
    }

    std::int64_t read_length(Records& records) const override {
        const Nanometres length = read_millimetres(records, "a length in millimetres");
        if (length <= 0) records.fail("expected a length above 0");
        return length;
    }

    void skip(NetId net) override { board_.nets[index(net)].is_skipped = true; }
    void set_priority(NetId net, int priority, const Records& records) override {
        set(net, &pcb::Net::priority, priority, "priority", records);
    }
    void set_most_length(NetId net, std::int64_t length, const Records& records) override {
        set(net, &pcb::Net::most_length, length, "length", records);
    }
    void set_via_spacing(std::int64_t length, const Records& records) override {
        if (own_spacing_ == 0)
            board_.via_spacing = length;
        else if (own_spacing_ != length)
            warn(records, "the design's own via spacing holds instead");
    }

    void read_chain(NetId id, Records& records) override {
        pcb::Net& net = board_.nets[index(id)];
        if (is_poured(id))
            records.fail(fmt::format("net {} has a plane, so it cannot be a chain", in_quotes(net.name)));
        std::map<std::string, std::vector<std::uint32_t>> left;
        for (std::uint32_t k = 0; k < board_.pads.size(); ++k)
            if (board_.pads[k].net == id) left[rules::as_plain_text(board_.pads[k].name)].push_back(k);
        std::vector<std::uint32_t> chain;
        do {
            const std::string name = records.name("a pin").text;
            const auto pin = left.extract(name);
            if (!pin)
                records.fail(
                    fmt::format("net {} has no pin {}, or it is named twice", in_quotes(net.name), in_quotes(name)));
            chain.insert(chain.end(), pin.mapped().begin(), pin.mapped().end());
        } while (records.has_word());
        if (!left.empty()) records.fail("the chain leaves out pin " + in_quotes(left.begin()->first));
        // A design that asks for a chain in any order has no quarrel with this one.
        if (std::exchange(net.may_reorder_chain, false)) own_nets_[index(id)].chain.clear();
        set(id, &pcb::Net::chain, chain, "order", records);
    }

    void read_region_without_vias(Records& records) override {
        const auto read_corner = [&] {
            return file_.version() > 1 ? board_.shown(read_place(records)) : read_place(records);
        };
        const pcb::Vec a = read_corner();
        const pcb::Vec b = read_corner();
        const pcb::Figure region{{{a, {b.x, a.y}, b, {a.x, b.y}}}, true, 0};
        if (a.x == b.x || a.y == b.y) records.fail("the region has no area");
        if (!region.box().meets(board_.area.box()))
            records.fail(std::string("the region lies outside the board") +
                         (file_.version() == 1 && board_.shows_y_negated
                              ? "; 'rules 1' negates KiCad's y, and 'rules 2' takes it as KiCad shows it"
                              : ""));
        for (int layer = 0; layer < std::ssize(board_.layers); ++layer)
            board_.keepouts.push_back({.area = {layer, region}, .bars_wires = false, .bars_pours = false});
    }

    void read_board_rule(rules::BoardKeyword keyword, const rules::Selector& names, Records& records) override {
        using enum rules::BoardKeyword;
        if (keyword == layer) return read_layer(records);
        if (keyword == allow_vias) return read_via_kinds(records);
        if (keyword == return_vias) return read_return_vias(names, records);
        if (keyword == teardrops && (!board_.book || board_.is_package))
            records.fail("teardrops are zones, which only a KiCad board can hold");
        const Nanometres length = keyword == unpair || keyword == teardrops ? 0 : read_length(records);
        const std::vector<NetId> nets = names.read_list(records);
        if (keyword == stitch) return stitch_pours(nets, length, records);
        if (nets.size() < 2 && (keyword == match || keyword == pair)) records.fail("expected at least two nets");
        for (const NetId net : nets) {
            if (keyword == max_path) board_.nets[index(net)].most_path = length;
            if (keyword == max_stub) board_.nets[index(net)].most_stub = length;
            if (keyword == teardrops) board_.nets[index(net)].has_teardrops = true;
            if (keyword == width) give_width(net, length, records);
            if (keyword == unpair) remove_pair_of(board_, net);
        }
        if (keyword == match) board_.groups.push_back({nets, length});
        if (keyword == pair) add_pairs(nets, length, records);
    }

private:
    void read_layer(Records& records) {
        pcb::Layer* const layer = &board_.layers[rules::read_layer_name(records, board_)];
        do {
            const std::string_view word = records.word("a role or a direction");
            if (is_keyword(word, "signal"))
                layer->role = pcb::LayerRole::signal;
            else if (is_keyword(word, "plane"))
                layer->role = pcb::LayerRole::plane;
            else if (is_keyword(word, "off"))
                layer->role = pcb::LayerRole::off;
            else if (is_keyword(word, "horizontal"))
                layer->direction = pcb::Direction::horizontal;
            else if (is_keyword(word, "vertical"))
                layer->direction = pcb::Direction::vertical;
            else if (is_keyword(word, "any"))
                layer->direction = pcb::Direction::any;
            else
                records.fail("expected signal, plane, off, horizontal, vertical or any, found " + in_quotes(word));
        } while (records.has_word());
    }

    void give_width(NetId net, Nanometres width, const Records& records) {
        if (width > widest_track) records.fail("expected a width of at most 50 mm");
        if (!set_width(board_, net, width))
            warn(records, fmt::format("the design's own limits on the width of net {} hold instead",
                                      in_quotes(board_.nets[index(net)].name)));
    }

    bool is_poured(NetId net) const { return std::ranges::count(board_.planes, net, &pcb::Plane::net) > 0; }

    void stitch_pours(std::vector<NetId> nets, Nanometres pitch, const Records& records) {
        std::erase_if(nets, [&](NetId net) { return !is_poured(net); });
        if (nets.empty()) records.fail("none of these nets has a pour to stitch");
        const pcb::Box box = board_.area.box();
        if (((box.high.x - box.low.x) / pitch + 1) > most_stitches / ((box.high.y - box.low.y) / pitch + 1))
            records.fail(fmt::format("this pitch makes more than {} places for vias on the board", most_stitches));
        for (const NetId net : nets) board_.nets[index(net)].stitch_pitch = pitch;
    }

    void read_return_vias(const rules::Selector& names, Records& records) {
        const Nanometres reach = read_length(records);
        const NetId ground = names.read_one(records);
        if (!is_poured(ground))
            records.fail(
                fmt::format("net {} has no pour for return vias to join", in_quotes(board_.nets[index(ground)].name)));
        for (const NetId net : names.read_list(records))
            if (!is_poured(net)) board_.nets[index(net)].return_path = {ground, reach};
    }

    void read_via_kinds(Records& records) {
        do {
            const std::string_view word = records.word("a kind of via");
            const auto is_named = [&](std::string_view kind) {
                return is_keyword(word, kind) && board_.allowed_vias.add(kind);
            };
            if (!is_named("blind") && !is_named("micro") && !is_named("in-pad"))
                records.fail("expected blind, micro or in-pad, found " + in_quotes(word));
        } while (records.has_word());
    }

    void add_pairs(const std::vector<NetId>& nets, Nanometres gap, const Records& records) {
        const auto pairs =
            nets.size() == 2 ? std::vector<std::array<NetId, 2>>{{nets[0], nets[1]}} : pairs_by_name(board_, nets);
        for (const NetId net : nets)
            if (std::none_of(pairs.begin(), pairs.end(),
                             [&](const auto& two) { return two[0] == net || two[1] == net; }))
                records.fail(fmt::format("net {} has no partner among these whose name differs in P and N, or + and -",
                                         in_quotes(board_.nets[index(net)].name)));
        for (const std::array<NetId, 2>& two : pairs) {
            add_pair(board_, {two, gap});
            if (board_.pairs.back().gap != gap)
                warn(records, fmt::format("the clearance of net {} holds instead of this gap",
                                          in_quotes(board_.nets[index(two[0])].name)));
        }
    }

    static pcb::Vec read_place(Records& records) {
        return {read_millimetres(records, "x"), read_millimetres(records, "y")};
    }

    template <class Value>
    void set(NetId net, Value pcb::Net::*rule, const Value& value, std::string_view what, const Records& records) {
        const pcb::Net& own = own_nets_[index(net)];
        if (own.*rule == Value{})
            board_.nets[index(net)].*rule = value;
        else if (own.*rule != value)
            warn(records, fmt::format("the design's own {} for net {} holds instead", what, in_quotes(own.name)));
    }

    void warn(const Records& records, std::string_view cause) {
        if (warnings_.size() == most_warnings)
            ++unlisted_;
        else
            warnings_.push_back(fmt::format("{}:{}: {}", file_name_, file_.line_of(records.place()), cause));
    }

    pcb::Board& board_;
    const RecordFile& file_;
    std::string_view file_name_;
    std::vector<pcb::Net> own_nets_;  ///< as the design has them
    Nanometres own_spacing_;
    std::vector<std::string> warnings_;
    std::size_t unlisted_ = 0;
};

}  // namespace

std::vector<std::string> apply_rules(std::string_view text, std::string_view file_name, pcb::Board& board) {
    const RecordFile file(text, file_name, "rules", rules::newest_version);
    BoardSubject subject(board, file, file_name);
    read_rules(file, rules::Selector(board), subject);
    return subject.take_warnings();
}

}  // namespace weft
