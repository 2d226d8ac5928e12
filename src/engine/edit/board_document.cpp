#include "engine/edit/document.h"

#include <unordered_map>
#include <utility>

#include "engine/edit/board_pen.h"
#include "engine/files/board_files.h"
#include "engine/files/edited_source.h"
#include "engine/report/report.h"
#include "engine/scene/board_scene.h"
#include "engine/scene/json.h"
#include "io/error.h"
#include "io/kicad/assembly/assembly.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "io/specctra/assembly/assembly.h"

namespace weft::view {
namespace {

using pcb::Board;
using placing::Assembly;
/// Its `added` is empty, and its board's wiring is that of its source.
using SharedBoard = std::shared_ptr<const StoredBoard>;

SharedBoard shared_with_source(const StoredBoard& old, std::string text) {
    return std::make_shared<StoredBoard>(with_source(old, std::move(text)));
}

/// Only locked wiring is in the parts' way, as the rest makes room.
std::shared_ptr<const Assembly> assembly_of(SharedBoard design) {
    // Its dies lie where its description says.
    if (design->is_package()) return std::make_shared<Assembly>();
    if (design->design.board.wiring != pcb::Wiring{})
        design = shared_with_source(*design, without_unlocked_wiring(*design));
    const auto read = design->is_kicad() ? pcb::read_kicad_assembly : pcb::read_specctra_assembly;
    Assembly assembly = read(design->source.text, design->source.name, design->design);
    if (!design->rules.text.empty()) apply_part_rules(design->rules.text, design->rules.name, assembly);
    return std::make_shared<Assembly>(std::move(assembly));
}

void erase_from(pcb::Wiring& wiring, const auto& is_unwanted) {
    std::erase_if(wiring.tracks, is_unwanted);
    std::erase_if(wiring.vias, is_unwanted);
}

/// A session repeats all that is not locked anyway, so nothing is lost if that counts as added.
std::pair<SharedBoard, pcb::Wiring> with_loose_wiring_added(const StoredBoard& design, const pcb::Wiring& added) {
    pcb::Wiring loose = design.design.board.wiring;
    erase_from(loose, [](const auto& item) { return item.lock != pcb::Lock::none; });
    loose.append(added);
    SharedBoard bare = shared_with_source(design, without_unlocked_wiring(design));
    return {bare, renumbered(std::move(loose), design.design.board, bare->design.board)};
}

class BoardDocument final : public Document {
public:
    BoardDocument(SharedBoard design, std::shared_ptr<const Assembly> assembly, pcb::Wiring added)
        : design_(std::move(design)),
          assembly_(std::move(assembly)),
          added_(std::move(added)),
          check_(check_board(board(), added_)) {}

    Scene scene() const override {
        Scene scene = scene_of_design(board(), added_);
        add_wiring(scene, board(), board().wiring);
        add_wiring(scene, board(), added_);
        add_findings(scene, board(), added_, check_);
        return scene;
    }
    std::vector<std::string> warnings() const override {
        std::vector<std::string> all = design_->design.warnings;
        for (const pcb::UnmatchedGroup& group : check_.unmatched) all.push_back(describe(board(), group));
        return all;
    }
    std::string report() const override { return engine::format_check_report(board(), check_, 0); }
    const std::vector<StageFigures>& stages() const override { return design_->stages; }

    std::vector<Cause> causes(std::size_t first, std::size_t count) const override {
        std::vector<std::array<std::uint32_t, 2>> pads;
        for (const auto [from, to] : std::span(check_.open).subspan(first, count)) pads.push_back({from, to});
        std::vector<Cause> found;
        for (pcb::OpenCause& cause : explain_open(board(), added_, pads, count))
            found.push_back({std::move(cause.text), place_of(cause.at)});
        return found;
    }

    Probe probe(const Stroke& stroke) const override { return pen().draw(stroke).probe; }

    DocumentPtr with_wire(const Stroke& stroke) const override {
        const BoardPen::Result result = pen().draw(stroke);
        if (result.probe.refusal) throw Refusal(*result.probe.refusal);
        const bool takes_offer = stroke.wants_offer && !result.probe.arrives;
        const pcb::Wiring& wiring = takes_offer ? result.offer : result.drawn;
        if (wiring == pcb::Wiring{})
            throw Refusal(takes_offer ? "the router finds no way on from here" : "the wire has no length");
        return with_more(wiring);
    }
    DocumentPtr with_via(Place at, double reach, std::int32_t net) const override {
        return with_more({{}, {pen().via(at, reach, net)}});
    }

    DocumentPtr without(const Keys& wires) const override {
        const auto places_in = [&](const auto& items) {
            std::vector<bool> doomed;
            doomed.reserve(items.size());
            for (const auto& item : items) doomed.push_back(wires.contains(key_of(board(), item)));
            return doomed;
        };
        const std::vector<bool> tracks = places_in(board().wiring.tracks);
        const std::vector<bool> vias = places_in(board().wiring.vias);
        SharedBoard design = design_;
        pcb::Wiring added = added_;
        if (std::ranges::count(tracks, true) + std::ranges::count(vias, true) > 0) {
            if (design_->is_kicad()) {
                design = shared_with_source(
                    *design_, pcb::without_kicad_items(design_->source.text, design_->source.name, tracks, vias));
                added = renumbered(added_, board(), design->design.board);
            } else {
                std::tie(design, added) = with_loose_wiring_added(*design_, added_);
            }
        }
        erase_from(added, [&](const auto& item) { return wires.contains(key_of(design->design.board, item)); });
        return std::make_shared<BoardDocument>(design, assembly_, std::move(added));
    }

    /// The router takes all wires that are there as part of the design, so none of them moves.
    DocumentPtr routed(const Job& job) const override {
        StoredBoard stored;
        Board& task = stored.design.board = board();
        task.wiring.append(added_);
        for (std::size_t k = 0; k < task.nets.size(); ++k) task.nets[k].is_skipped |= !job.nets[k];
        Scene start = scene_of_design(board(), added_);
        add_wiring(start, task, task.wiring);
        RouteHooks hooks = job.hooks;
        hooks.on_tracks = [&](const pcb::Wiring& found) {
            Scene scene = start;
            add_wiring(scene, board(), found);
            job.show(std::move(scene));
        };
        const engine::Settings settings{.options = job.options, .explains_open = false};
        return with_more(engine::route({std::move(stored)}, settings, hooks).design.board()->added);
    }

    const Assembly& assembly() const override { return *assembly_; }
    double unit() const override { return pcb::millimetre; }
    DocumentPtr with_assembly(const Assembly& changed) const override {
        if (design_->is_package()) throw Refusal("the dies of a package are moved in its description");
        const auto& [name, text] = design_->source;
        const SharedBoard design = shared_with_source(
            *design_, design_->is_kicad() ? format_kicad_assembly(text, name, design_->design, *assembly_, changed)
                                          : format_placed_design(text, name, design_->design, changed));
        return std::make_shared<BoardDocument>(design, assembly_of(design),
                                               renumbered(added_, board(), design->design.board));
    }

    std::string extension() const override { return design_->is_kicad() ? ".kicad_pcb" : ".ses"; }
    ResultFormat format_of(const std::filesystem::path& output) const override {
        return board_format_of(output, *design_);
    }
    std::vector<std::string> save(const std::filesystem::path& output, FileGuard& guard) const override {
        StoredBoard run = *design_;
        run.added = added_;
        const ResultFormat format = format_of(output);
        if (format == ResultFormat::store) {
            const std::size_t known = run.parse_source(pcb::IfUnmodelled::note).board.padstacks.size();
            if (std::ranges::any_of(added_.vias, [&](const pcb::Via& via) { return via.padstack >= known; }))
                throw InputError(output.string(), "a store cannot hold vias of a kind that the design lacks");
        }
        return {save_board(output, format, run, guard).string()};
    }

    Json freeze() const override {
        const std::string& text = design_->source.text;
        Json frozen{
            {"source", Json::binary({text.begin(), text.end()})}, {"tracks", Json::array()}, {"vias", Json::array()}};
        const auto name_of = [&](NetId net) {
            return net == pcb::no_net ? Json() : Json(board().nets[index(net)].name);
        };
        for (const pcb::Track& track : added_.tracks) {
            Json row{name_of(track.net), track.lock, track.layer, track.width};
            for (const pcb::Vec at : track.points) row.insert(row.end(), {at.x, at.y});
            frozen["tracks"].push_back(std::move(row));
        }
        for (const pcb::Via& via : added_.vias)
            frozen["vias"].push_back(
                {name_of(via.net), via.lock, board().padstacks[via.padstack].name, via.at.x, via.at.y});
        return frozen;
    }
    DocumentPtr thawed(const Json& frozen) const override {
        const auto& text = frozen.at("source").get_binary();
        const SharedBoard design = shared_with_source(*design_, {text.begin(), text.end()});
        const Board& anew = design->design.board;
        const auto find = [](const auto& items, const Json& name) {
            const auto found = std::ranges::find_if(items, [&](const auto& item) { return name == item.name; });
            if (found == items.end()) throw Refusal("the design has no " + to_text(name));
            return static_cast<std::uint32_t>(found - items.begin());
        };
        const auto net_of = [&](const Json& name) {
            return name.is_null() ? pcb::no_net : NetId{find(anew.nets, name)};
        };
        pcb::Wiring added;
        for (const Json& row : frozen.at("tracks")) {
            added.tracks.push_back({net_of(row.at(0)), row.at(2), row.at(3), {}, row.at(1)});
            for (std::size_t k = 4; k < row.size(); k += 2)
                added.tracks.back().points.push_back({row.at(k), row.at(k + 1)});
        }
        for (const Json& row : frozen.at("vias"))
            added.vias.push_back(
                {net_of(row.at(0)), find(anew.padstacks, row.at(2)), {row.at(3), row.at(4)}, row.at(1)});
        return std::make_shared<BoardDocument>(design, assembly_of(design), std::move(added));
    }

private:
    const Board& board() const { return design_->design.board; }
    BoardPen pen() const { return {board(), added_, check_.open}; }

    DocumentPtr with_more(const pcb::Wiring& more) const {
        pcb::Wiring added = added_;
        added.append(more);
        return std::make_shared<BoardDocument>(design_, assembly_, std::move(added));
    }

    SharedBoard design_;
    std::shared_ptr<const Assembly> assembly_;
    pcb::Wiring added_;
    pcb::BoardCheck check_;
};

}  // namespace

DocumentPtr open_board(Input input, const std::string& routes, const std::string& rules) {
    StoredBoard run = load_board(std::move(input), rules);
    skip_classes(run);
    const pcb::Wiring own = run.design.board.wiring;
    if (!routes.empty() && run.is_kicad() && !is_store(routes)) {
        // A routed KiCad board holds all of its design, and its parts may have moved.
        run.source = {routes, read_file(routes)};
        if (!pcb::is_kicad_board(run.source.text))
            throw InputError(routes, "the routes of a KiCad board are a KiCad board");
        run.added = {};
        run = *shared_with_source(run, run.source.text);
    } else if (!routes.empty()) {
        load_board_routes(routes, run);
    }
    pcb::Wiring added = std::exchange(run.added, {});
    SharedBoard design = std::make_shared<StoredBoard>(std::move(run));
    if (!design->is_kicad() && design->design.board.wiring != own)
        std::tie(design, added) = with_loose_wiring_added(*design, added);
    return std::make_shared<BoardDocument>(design, assembly_of(design), std::move(added));
}

}  // namespace weft::view
