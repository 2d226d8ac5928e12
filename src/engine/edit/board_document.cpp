#include "engine/edit/document.h"

#include <unordered_map>
#include <utility>

#include "engine/edit/board_pen.h"
#include "engine/edit/board_runs.h"
#include "engine/files/board_files.h"
#include "engine/files/edited_source.h"
#include "engine/report/report.h"
#include "engine/rework/rework.h"
#include "engine/routing/extras.h"
#include "engine/scene/board_scene.h"
#include "engine/scene/json.h"
#include "io/error.h"
#include "io/kicad/assembly/assembly.h"
#include "io/kicad/kicad.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "io/specctra/assembly/assembly.h"
#include "route/board/finish/teardrops.h"

namespace weft::view {
namespace {

using pcb::Board;
using placing::Assembly;

/// Wiring plays no part, as it makes room.
Assembly assembly_of(const StoredBoard& run) {
    // Its dies lie where its description says.
    if (run.is_package()) return {};
    pcb::Design bare = run.design;
    bare.board.wiring = {};
    const auto read = run.is_kicad() ? pcb::read_kicad_assembly : pcb::read_specctra_assembly;
    Assembly assembly = read(run.source.text, run.source.name, bare);
    if (!run.rules.text.empty()) apply_part_rules(run.rules.text, run.rules.name, assembly);
    return assembly;
}

StoredBoard remembering_fills(StoredBoard run) {
    run.design.board.remember_fills();
    return run;
}

/// All that edits of wires leave as it is.
struct BoardDesign {
    explicit BoardDesign(StoredBoard stored, std::optional<Assembly> parts = {})
        : run(remembering_fills(std::move(stored))),
          assembly(parts ? std::move(*parts) : assembly_of(run)),
          site(run.design.board) {}

    StoredBoard run;  ///< with the wiring of its source, and none added
    Assembly assembly;
    BoardSite site;
};
using SharedDesign = std::shared_ptr<const BoardDesign>;

class BoardDocument final : public Document {
public:
    BoardDocument(SharedDesign design, pcb::Wiring wiring) : design_(std::move(design)), wiring_(std::move(wiring)) {}

    Scene scene() const override {
        Board board = design_->run.design.board;
        const pcb::Wiring added = wire_up(board);
        const pcb::BoardCheck& found = check_.get([&] { return check_board(board, added); });
        Scene scene = scene_of_design(board, added);
        add_wiring(scene, board, wiring_);
        add_findings(scene, board, added, found);
        return scene;
    }
    void warm_up() const override { design_->site.obstacles(); }
    std::vector<std::string> warnings() const override {
        std::vector<std::string> all = design_->run.design.warnings;
        for (const pcb::UnmatchedGroup& group : check().unmatched) all.push_back(describe(bare(), group));
        return all;
    }
    std::string report() const override {
        Board board = design_->run.design.board;
        wire_up(board);
        return engine::format_check_report(board, check(), 0);
    }
    const std::vector<StageFigures>& stages() const override { return design_->run.stages; }

    std::vector<Cause> causes(std::size_t first, std::size_t count) const override {
        std::vector<std::array<std::uint32_t, 2>> pads;
        for (const auto [from, to] : std::span(check().open).subspan(first, count)) pads.push_back({from, to});
        Board board = bare();
        board.wiring =
            those_of(wiring_, [](const auto& item) { return item.lock != pcb::Lock::none || item.net == pcb::no_net; });
        std::vector<Cause> found;
        for (pcb::OpenCause& cause : explain_open(board, pcb::without(wiring_, board.wiring), pads, count))
            // Each has had its search, which has found a free way.
            found.push_back(cause.kind == "not-tried" ? Cause{"there is room for it; it has only not been routed"}
                                                      : Cause{std::move(cause.text), place_of(cause.at)});
        return found;
    }
    Neck neck() const override { return design_->site.neck(); }

    Selection chosen(const std::string& words) const override {
        const CopperSelection copper = select(words, "the selection", bare());
        Selection selection;
        const auto consider = [&](const auto& item) {
            if (engine::rework::is_chosen(bare(), item, copper)) selection.wires.insert(key_of(bare(), item));
        };
        std::ranges::for_each(wiring_.tracks, consider);
        std::ranges::for_each(wiring_.vias, consider);
        const std::vector<bool> nets = engine::rework::scope_of(bare(), wiring_, copper).nets;
        for (std::int32_t net = 0; net < std::ssize(nets); ++net)
            if (nets[net]) selection.nets.push_back(net);
        return selection;
    }

    Probe probe(const Stroke& stroke) const override { return pen().draw(stroke).probe; }
    Probe probe(const Drag& drag) const override { return pen().drag(drag).probe; }

    Change with_wire(const Stroke& stroke) const override {
        BoardPen::Result result = pen().draw(stroke);
        if (!result.probe.refusal && stroke.wants_offer && !result.probe.arrives && result.rest == pcb::Wiring{})
            throw Refusal("the router finds no way on from here");
        result.change.drawn.append(result.rest);
        return changed_by(result, "the wire has no length");
    }
    Change with_via(Place at, double reach, std::int32_t net) const override {
        return changed_by(pen().via(at, reach, net), {});
    }
    Change dragged(const Drag& drag) const override { return changed_by(pen().drag(drag), "that is where it lies"); }

    Change without(const Keys& wires) const override {
        return {with(those_of(wiring_, [&](const auto& item) { return !wires.contains(key_of(bare(), item)); })),
                wires,
                {}};
    }

    std::optional<Change> with_locks(const Keys& wires, bool are_locked) const override {
        const pcb::Wiring given = design_->run.is_kicad() ? pcb::Wiring{} : design_->run.design.board.wiring;
        pcb::Wiring wiring = wiring_;
        pcb::Wiring changed;
        Keys keys;
        const auto set = [&](auto& items, const auto& of_design, auto& list) {
            for (auto& item : items) {
                if (item.lock != (are_locked ? pcb::Lock::none : pcb::Lock::protect) ||
                    !wires.contains(key_of(bare(), item)))
                    continue;
                // A session must repeat what its design protects.
                if (!are_locked && std::ranges::count(of_design, item) > 0) continue;
                item.lock = are_locked ? pcb::Lock::protect : pcb::Lock::none;
                keys.insert(key_of(bare(), item));
                list.push_back(item);
            }
        };
        set(wiring.tracks, given.tracks, changed.tracks);
        set(wiring.vias, given.vias, changed.vias);
        return Change{with(std::move(wiring)), std::move(keys), scene_of_wiring(bare(), changed)};
    }

    DocumentPtr routed(const Job& job) const override { return with(wiring_after(job, bare(), wiring_)); }

    const Assembly& assembly() const override { return design_->assembly; }
    double unit() const override { return pcb::millimetre; }
    DocumentPtr with_assembly(const Assembly& changed, const Job& job) const override {
        const SharedDesign design = design_with(changed, false);
        return std::make_shared<BoardDocument>(
            design, wiring_that_follows(job, bare(), check(), design->site.board(), wiring_));
    }
    DocumentPtr with_part_locks(const std::vector<std::uint32_t>& parts, bool are_locked) const override {
        if (!design_->run.is_kicad()) return nullptr;
        Assembly changed = assembly();
        for (const std::uint32_t part : parts)
            changed.parts.at(part).hold = are_locked ? placing::Hold::locked : placing::Hold::none;
        const SharedDesign design = design_with(changed, true);
        return std::make_shared<BoardDocument>(design, renumbered(wiring_, bare(), design->site.board()));
    }

    std::string extension() const override { return design_->run.is_kicad() ? ".kicad_pcb" : ".ses"; }
    ResultFormat format_of(const std::filesystem::path& output) const override {
        return board_format_of(output, design_->run);
    }
    std::vector<std::string> save(const std::filesystem::path& output, FileGuard& guard) const override {
        StoredBoard run = design_->run;
        run.added = wire_up(run.design.board);
        pcb::BoardCheck found = check();
        engine::add_teardrops(run.design.board, run.added, found);
        const ResultFormat format = format_of(output);
        if (format == ResultFormat::store) {
            const std::size_t known = run.parse_source(pcb::IfUnmodelled::note).board.padstacks.size();
            if (std::ranges::any_of(run.added.vias, [&](const pcb::Via& via) { return via.padstack >= known; }))
                throw InputError(output.string(), "a store cannot hold vias of a kind that the design lacks");
        }
        return {save_board(output, format, run, guard).string()};
    }

    Json freeze() const override {
        const StoredBoard& run = design_->run;
        pcb::Design design = run.design;
        pcb::Wiring added = wire_up(design.board);
        const std::string text =
            run.is_kicad() ? without_lost_wiring(run.source.text, design) : without_unlocked_wiring(run);
        if (!run.is_kicad() && !run.is_package()) added = joined(unlocked(design.board.wiring), added);
        Json frozen{
            {"source", Json::binary({text.begin(), text.end()})}, {"tracks", Json::array()}, {"vias", Json::array()}};
        const auto name_of = [&](NetId net) {
            return net == pcb::no_net ? Json() : Json(bare().nets[index(net)].name);
        };
        for (const pcb::Track& track : added.tracks) {
            Json row{name_of(track.net), track.lock, track.layer, track.width};
            for (const pcb::Vec at : track.points) row.insert(row.end(), {at.x, at.y});
            frozen["tracks"].push_back(std::move(row));
        }
        for (const pcb::Via& via : added.vias)
            frozen["vias"].push_back(
                {name_of(via.net), via.lock, bare().padstacks[via.padstack].name, via.at.x, via.at.y});
        return frozen;
    }
    DocumentPtr thawed(const Json& frozen) const override {
        const auto& text = frozen.at("source").get_binary();
        const auto design = std::make_shared<BoardDesign>(with_source(design_->run, {text.begin(), text.end()}));
        const Board& anew = design->run.design.board;
        const auto numbers_of = [](const auto& items) {
            std::unordered_map<std::string, std::uint32_t> numbers;
            for (std::uint32_t k = 0; k < items.size(); ++k) numbers.emplace(items[k].name, k);
            return [numbers](const Json& name) {
                const auto found = numbers.find(name);
                if (found == numbers.end()) throw Refusal("the design has no " + to_text(name));
                return found->second;
            };
        };
        const auto net_named = numbers_of(anew.nets);
        const auto padstack_named = numbers_of(anew.padstacks);
        const auto net_of = [&](const Json& name) { return name.is_null() ? pcb::no_net : NetId{net_named(name)}; };
        pcb::Wiring wiring = anew.wiring;
        for (const Json& row : frozen.at("tracks")) {
            wiring.tracks.push_back({net_of(row.at(0)), row.at(2), row.at(3), {}, row.at(1)});
            for (std::size_t k = 4; k < row.size(); k += 2)
                wiring.tracks.back().points.push_back({row.at(k), row.at(k + 1)});
        }
        for (const Json& row : frozen.at("vias"))
            wiring.vias.push_back({net_of(row.at(0)), padstack_named(row.at(2)), {row.at(3), row.at(4)}, row.at(1)});
        return std::make_shared<BoardDocument>(design, std::move(wiring));
    }

private:
    const Board& bare() const { return design_->site.board(); }
    DocumentPtr with(pcb::Wiring wiring) const { return std::make_shared<BoardDocument>(design_, std::move(wiring)); }
    BoardPen pen() const {
        return {design_->site, wiring_, [this]() -> const std::vector<pcb::OpenPads>& { return check().open; }};
    }

    static bool have_same_nets(const Board& a, const Board& b) {
        return std::ranges::equal(a.nets, b.nets, {}, &pcb::Net::name, &pcb::Net::name);
    }

    /// Leaves a copy of the design's board the wiring that is still there, and returns the rest.
    pcb::Wiring wire_up(Board& board) const {
        if (wiring_ == board.wiring) return {};
        // A KiCad item stays itself when it is locked.
        board.wiring = design_->run.is_kicad()
                           ? those_of(wiring_, [](const auto& item) { return item.origin.entry != 0; })
                           : common(board.wiring, wiring_);
        pcb::Wiring added = pcb::without(wiring_, board.wiring);
        drop_stale_teardrops(board, added);
        return added;
    }

    const pcb::BoardCheck& check() const {
        return check_.get([&] {
            Board board = design_->run.design.board;
            const pcb::Wiring added = wire_up(board);
            return check_board(board, added);
        });
    }

    Change changed_by(const BoardPen::Result& result, const std::string& if_nothing) const {
        if (result.probe.refusal) throw Refusal(*result.probe.refusal);
        const auto& [gone, drawn] = result.change;
        if (drawn == pcb::Wiring{} && gone == pcb::Wiring{}) throw Refusal(if_nothing);
        Change change{with(joined(pcb::without(wiring_, gone), drawn)), {}, scene_of_wiring(bare(), drawn)};
        for (const Shape& shape : scene_of_wiring(bare(), gone).shapes) change.gone.insert(shape.id);
        for (const NetId net : result.nets) change.nets.push_back(static_cast<std::int32_t>(net));
        return change;
    }

    SharedDesign design_with(const Assembly& changed, bool reads_parts) const {
        const StoredBoard& run = design_->run;
        const auto& [name, text] = run.source;
        StoredBoard anew =
            with_source(run, run.is_kicad() ? format_kicad_assembly(text, name, run.design, assembly(), changed)
                                            : format_placed_design(text, name, run.design, changed));
        const bool is_known = !reads_parts && run.is_kicad() && have_same_nets(bare(), anew.design.board);
        return std::make_shared<BoardDesign>(std::move(anew), is_known ? std::optional(changed) : std::nullopt);
    }

    SharedDesign design_;
    pcb::Wiring wiring_;  ///< all of it
    Lazy<pcb::BoardCheck> check_;
};

}  // namespace

DocumentPtr open_board(Input input, const std::string& routes, const std::string& rules) {
    StoredBoard run = load_board(std::move(input), rules);
    skip_classes(run);
    if (!routes.empty() && run.is_kicad() && !is_store(routes)) {
        // A routed KiCad board holds all of its design, and its parts may have moved.
        run.source = {routes, read_file(routes)};
        if (!pcb::is_kicad_board(run.source.text))
            throw InputError(routes, "the routes of a KiCad board are a KiCad board");
        run = with_source(run, run.source.text);
    } else if (!routes.empty()) {
        load_board_routes(routes, run);
    }
    pcb::Wiring wiring = joined(run.design.board.wiring, std::exchange(run.added, {}));
    return std::make_shared<BoardDocument>(std::make_shared<BoardDesign>(std::move(run)), std::move(wiring));
}

}  // namespace weft::view
