#include "engine/edit/document.h"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "engine/edit/lazy.h"
#include "engine/edit/module_pen.h"
#include "engine/report/bound_text.h"
#include "engine/report/report.h"
#include "engine/rework/rework.h"
#include "engine/scene/json.h"
#include "engine/scene/module_scene.h"
#include "io/error.h"
#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "place/module/module_parts.h"
#include "route/module/router.h"

namespace weft::view {
namespace {

using placing::Assembly;

struct ModuleDesign {
    LaidOutModule laid_out;
    StoredModule run;  ///< but for its module and wires
    std::string text_as_given;
    Assembly assembly{};

    std::string text() const { return format_module(laid_out.module) + format_layout(laid_out.layout); }
};

std::shared_ptr<const ModuleDesign> with_parts(ModuleDesign design) {
    design.assembly = placing::ModuleParts(design.laid_out).assembly();
    if (const TextFile& rules = design.run.rules; !rules.text.empty())
        apply_part_rules(rules.text, rules.name, design.assembly);
    return std::make_shared<ModuleDesign>(std::move(design));
}

/// Reading the text refuses chips that overlap, and pins that share a site or leave the grid.
std::shared_ptr<const ModuleDesign> with_text(ModuleDesign design, std::string_view text) {
    try {
        design.laid_out = parse_laid_out_module(text, "the module");
        if (const TextFile& rules = design.run.rules; !rules.text.empty())
            apply_rules(rules.text, rules.name, design.laid_out.module);
    } catch (const InputError& error) {
        // Nobody has seen the text.
        throw Refusal(error.cause().substr(0, error.cause().rfind(" (see line")));
    }
    return with_parts(std::move(design));
}

bool passes(const Wire& wire, Point at) {
    for (std::size_t k = 1; k < wire.corners.size(); ++k) {
        const auto [low, high] = std::minmax(wire.corners[k - 1], wire.corners[k]);
        if (low.x <= at.x && at.x <= high.x && low.y <= at.y && at.y <= high.y && low.z <= at.z && at.z <= high.z)
            return true;
    }
    return false;
}

/// Takes away wires that are not locked until all are legal, and returns the nets that lose any.
std::vector<bool> make_way(const Module& module, Wiring& wiring) {
    std::vector<bool> nets(module.nets.size());
    for (std::vector<Violation> faults; !(faults = check_module(module, wiring).violations).empty();) {
        std::set<std::size_t> doomed;
        for (const Violation& fault : faults) {
            if (!wiring[fault.wire].is_locked) doomed.insert(fault.wire);
            for (std::size_t k = 0; k < wiring.size() && wiring[fault.wire].is_locked; ++k)
                if (!wiring[k].is_locked && wiring[k].net == fault.other_net &&
                    (passes(wiring[k], fault.place) || fault.rule != Rule::point_used_twice))
                    doomed.insert(k);
        }
        if (doomed.empty())
            throw Refusal("a locked wire cannot make way: " + describe(module, faults[0]),
                          place_of(site_of(faults[0].place)));
        for (const std::size_t k : doomed) {
            if (index(wiring[k].net) < nets.size()) nets[index(wiring[k].net)] = true;
            wiring[k].corners.clear();
        }
        std::erase_if(wiring, [](const Wire& wire) { return wire.corners.empty(); });
    }
    return nets;
}

Wiring after_task(Module module, Wiring wiring, const std::vector<bool>& nets, const engine::Settings& settings,
                  const RouteHooks& hooks = {}) {
    if (std::ranges::count(nets, false) > 0) module.rules.nets.resize(module.nets.size());
    for (std::size_t k = 0; k < module.rules.nets.size(); ++k) module.rules.nets[k].is_skipped |= !nets[k];
    return engine::route({StoredModule{std::move(module), std::move(wiring), {}, {}}}, settings, hooks)
        .design.module()
        ->wiring;
}

/// Makes way for the locked wires, and routes the nets that have lost theirs, but for those in `unfinished`.
Wiring mended(const Module& module, Wiring wiring, const std::vector<OpenConnection>& unfinished) {
    std::vector<bool> nets = make_way(module, wiring);
    for (const OpenConnection& open : unfinished) nets[index(open.net)] = false;
    if (std::ranges::count(nets, true) > 0)
        return after_task(module, wiring, nets, {.options = {}, .task = engine::Task::repair});
    for (Wire& wire : wiring) wire.is_locked = false;
    return wiring;
}

class ModuleDocument final : public Document {
public:
    ModuleDocument(std::shared_ptr<const ModuleDesign> design, Wiring wiring)
        : design_(std::move(design)), wiring_(std::move(wiring)) {}

    Scene scene() const override {
        Scene scene = scene_of_module(module(), wiring_);
        add_findings(scene, module(), wiring_, check());
        if (design_->laid_out.layout.chips.empty())
            scene.why_parts_stay = "This module has no chip lines, which say what moves together.";
        return scene;
    }
    void warm_up() const override {}
    std::vector<std::string> warnings() const override { return {}; }
    std::string report() const override { return engine::format_check_report(module(), check(), 0); }
    const std::vector<StageFigures>& stages() const override { return design_->run.stages; }

    std::vector<Cause> causes(std::size_t first, std::size_t count) const override {
        std::vector<Cause> found;
        for (const OpenConnection& open : std::span(check().open).subspan(first, count))
            found.push_back(pen().cause_of(open));
        return found;
    }

    Neck neck() const override {
        const PairBound bound = bound_for_wanted_nets(module());
        Neck neck{explain(module(), bound)};
        if (bound.bottleneck)
            for (const Site corner : {bound.bottleneck->low, bound.bottleneck->high})
                (neck.outline ? *neck.outline : neck.outline.emplace()).include(place_of(corner));
        return neck;
    }

    Selection chosen(const std::string& words) const override {
        StoredModule stored{module(), wiring_, {}, {}};
        engine::rework::confine(stored, select(words, "the selection", module()));
        Selection selection;
        for (const Wire& wire : stored.wiring)
            if (!wire.is_locked) selection.wires.insert(key_of(module(), wire));
        for (std::int32_t net = 0; net < std::ssize(module().nets); ++net)
            if (!stored.module.rules.nets[net].is_skipped) selection.nets.push_back(net);
        return selection;
    }

    Probe probe(const Stroke& stroke) const override { return drawn(stroke).probe; }
    Probe probe(const Drag& drag) const override { refuse(drag); }
    Change dragged(const Drag& drag) const override { refuse(drag); }

    Change with_wire(const Stroke& stroke) const override {
        const ModulePen::Result result = drawn(stroke);
        if (result.probe.refusal) throw Refusal(*result.probe.refusal);
        const Wire& wire = result.probe.arrives ? result.drawn : result.offer;
        if (wire.corners.empty())
            throw Refusal(
                stroke.wants_offer ? "the router finds no way on from here" : "a wire ends at another pin of its net",
                result.probe.points.back().at);
        const bool pushes = !result.probe.note.empty();
        Wiring wiring = pushes ? with_locks_of(stroke.locks) : wiring_;
        wiring.push_back({wire.net, wire.corners, pushes});
        Change change{nullptr, {}, {}, {result.probe.net}};
        if (pushes) wiring = mended(module(), std::move(wiring), {});
        for (std::size_t k = 0; k < wiring_.size() && pushes; ++k) change.gone.insert(key_of(module(), wiring_[k]));
        for (const Wire& each : std::span(wiring).last(pushes ? wiring.size() : 1))
            if (change.gone.erase(key_of(module(), each)) == 0) add_wire(change.drawn, module(), each);
        change.document = with(std::move(wiring));
        return change;
    }
    Change with_via(Place at, double /*reach*/, std::int32_t /*net*/) const override {
        throw Refusal("on a module a via belongs to a wire: change the layer while you draw", at);
    }
    Change without(const Keys& wires) const override {
        Wiring wiring = wiring_;
        std::erase_if(wiring, [&](const Wire& wire) { return wires.contains(key_of(module(), wire)); });
        return {with(std::move(wiring)), wires, {}};
    }
    std::optional<Change> with_locks(const Keys& /*wires*/, bool /*are_locked*/) const override { return std::nullopt; }

    DocumentPtr routed(const Job& job) const override {
        if (!check().violations.empty())
            throw Refusal("the router needs legal wires to start from: delete those that break the rules");
        RouteHooks hooks = job.hooks;
        hooks.on_wires = [&](const Wiring& found) { job.show(scene_of_module(module(), found)); };
        Wiring start = with_locks_of(job.pinned);
        for (Wire& wire : start) wire.is_locked |= !job.nets[index(wire.net)];
        return with(
            after_task(module(), std::move(start), job.nets, {.options = job.options, .task = job.task}, hooks));
    }

    const Assembly& assembly() const override { return design_->assembly; }
    double unit() const override { return placing::grid_step; }
    DocumentPtr with_assembly(const Assembly& changed, const Job& job) const override {
        ModuleDesign design = *design_;
        const ChipLayout& was = design_->laid_out.layout;
        design.laid_out = placing::ModuleParts(design_->laid_out).design_of(changed);
        ChipLayout& layout = design.laid_out.layout;
        layout.room = was.room;
        for (std::size_t k = 0; k < layout.chips.size() && was.room; ++k)
            if (const SiteBox& box = layout.chips[k].box;
                box != was.chips[k].box && !(was.room->holds(box.low) && was.room->holds(box.high)))
                throw Refusal(fmt::format("chip {} would leave the room from ({}, {}) to ({}, {})",
                                          layout.chips[k].name, was.room->low.x, was.room->low.y, was.room->high.x,
                                          was.room->high.y));
        const std::shared_ptr<const ModuleDesign> anew = with_text(design, design.text());
        return std::make_shared<ModuleDocument>(anew,
                                                mended(anew->laid_out.module, with_locks_of(job.pinned), check().open));
    }
    DocumentPtr with_part_locks(const std::vector<std::uint32_t>& /*parts*/, bool /*are_locked*/) const override {
        return nullptr;
    }

    std::string extension() const override { return ".wires"; }
    ResultFormat format_of(const std::filesystem::path& output) const override { return result_format_of(output); }
    std::vector<std::string> save(const std::filesystem::path& output, FileGuard& guard) const override {
        if (std::ranges::count(check().violations, Rule::unknown_net, &Violation::rule) > 0)
            throw InputError(output.string(), "cannot write a wire whose net is not in the design: delete it first");
        const ResultFormat format = result_format_of(output);
        const std::string text = design_->text();
        std::vector<Companion> moved;
        // One that an earlier save has written must not go stale.
        if (format == ResultFormat::wires &&
            (text != design_->text_as_given || std::filesystem::exists(output.string() + moved_module_extension) ||
             std::filesystem::exists(guard.place_for(output).string() + moved_module_extension)))
            moved.push_back({Companion::Kind::work, output.extension().string() + moved_module_extension, text});
        StoredModule run = design_->run;
        run.module = module();
        run.wiring = wiring_;
        const std::string written = save_result(output, format, run, guard, moved);
        if (moved.empty()) return {written};
        return {written, written + moved_module_extension};
    }

    Json freeze() const override {
        Json frozen{{"source", design_->text()}, {"wires", Json::array()}};
        for (const Wire& wire : wiring_) {
            std::vector<std::int64_t> row{static_cast<std::int64_t>(wire.net)};
            for (const Point at : wire.corners) row.insert(row.end(), {at.x, at.y, at.z});
            frozen["wires"].push_back(row);
        }
        return frozen;
    }
    DocumentPtr thawed(const Json& frozen) const override {
        Wiring wiring;
        for (const Json& row : frozen.at("wires")) {
            wiring.push_back({row.at(0), {}});
            for (std::size_t k = 1; k < row.size(); k += 3)
                wiring.back().corners.push_back({row.at(k), row.at(k + 1), row.at(k + 2)});
        }
        return std::make_shared<ModuleDocument>(with_text(*design_, frozen.at("source").get<std::string>()),
                                                std::move(wiring));
    }

private:
    const Module& module() const { return design_->laid_out.module; }
    const CheckResult& check() const {
        return check_.get([&] { return check_module(module(), wiring_); });
    }
    [[noreturn]] static void refuse(const Drag& drag) {
        throw Refusal("a module's wire keeps to its channels: delete it and draw it again", drag.from);
    }

    Wiring with_locks_of(const Keys& locks) const {
        Wiring wiring = wiring_;
        for (Wire& wire : wiring)
            wire.is_locked =
                locks.contains(key_of(module(), wire)) ||
                (index(wire.net) < module().nets.size() && locks.contains(key_of(module().net(wire.net).name)));
        return wiring;
    }

    /// A stroke that shoves is judged by the wires that cannot make way.
    ModulePen::Result drawn(Stroke stroke) const {
        ModulePen::Result result = pen().draw(stroke);
        if (!result.probe.refusal || !stroke.shoves || !check().violations.empty()) return result;
        Wiring held = with_locks_of(stroke.locks);
        std::erase_if(held, [&](const Wire& wire) { return !wire.is_locked && wire.net != result.drawn.net; });
        stroke.wants_offer = false;
        ModulePen::Result pushing = ModulePen(module(), held, check()).draw(stroke);
        pushing.probe.note = "The wires in its way are routed again.";
        return pushing.probe.refusal ? result : pushing;
    }

    ModulePen pen() const { return {module(), wiring_, check()}; }
    DocumentPtr with(Wiring wiring) const { return std::make_shared<ModuleDocument>(design_, std::move(wiring)); }

    std::shared_ptr<const ModuleDesign> design_;
    Wiring wiring_;
    Lazy<CheckResult> check_;
};

}  // namespace

DocumentPtr open_module(Input input, const std::string& routes, const std::string& rules) {
    ModuleDesign design;
    if (input.text) design.laid_out = parse_laid_out_module(*input.text, input.path.string());
    design.run = load_module(std::move(input), routes, rules);
    design.laid_out.module = std::exchange(design.run.module, {});
    design.text_as_given = design.text();
    Wiring wiring = std::exchange(design.run.wiring, {});
    return std::make_shared<ModuleDocument>(with_parts(std::move(design)), std::move(wiring));
}

}  // namespace weft::view
