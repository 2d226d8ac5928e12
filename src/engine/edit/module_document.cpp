#include "engine/edit/document.h"

#include <set>
#include <utility>

#include "engine/edit/module_patch.h"
#include "engine/edit/module_pen.h"
#include "engine/report/report.h"
#include "engine/scene/json.h"
#include "engine/scene/module_scene.h"
#include "io/error.h"
#include "io/mcm/layout.h"
#include "io/mcm/mcm.h"
#include "io/rules/part_rules.h"
#include "io/rules/rules.h"
#include "place/module/module_parts.h"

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
        throw Refusal(error.cause());
    }
    return with_parts(std::move(design));
}

/// `kept`, and those of `found` that join other pins.
Wiring merged(Wiring kept, const Wiring& found, const std::vector<bool>& nets) {
    std::set<std::pair<Site, Site>> joined;
    for (const Wire& wire : kept) joined.insert(ends_of(wire));
    for (const Wire& wire : found)
        if (nets[index(wire.net)] && !joined.contains(ends_of(wire))) kept.push_back(wire);
    return kept;
}

/// Takes away wires from `first_new` on until all are legal.
void drop_clashing(const Module& module, Wiring& wiring, std::size_t first_new) {
    for (;;) {
        const std::vector<Violation> faults = check_module(module, wiring).violations;
        if (faults.empty()) return;
        std::set<NetId> nets;
        for (const Violation& fault : faults)
            nets.insert(fault.wire >= first_new ? fault.net : fault.other_net.value_or(fault.net));
        const auto end = std::remove_if(wiring.begin() + static_cast<std::ptrdiff_t>(first_new), wiring.end(),
                                        [&](const Wire& wire) { return nets.contains(wire.net); });
        wiring.resize(end == wiring.end() ? first_new : end - wiring.begin());
    }
}

class ModuleDocument final : public Document {
public:
    ModuleDocument(std::shared_ptr<const ModuleDesign> design, Wiring wiring)
        : design_(std::move(design)), wiring_(std::move(wiring)), check_(check_module(module(), wiring_)) {}

    Scene scene() const override {
        Scene scene = scene_of_module(module(), wiring_);
        add_findings(scene, module(), wiring_, check_);
        return scene;
    }
    std::vector<std::string> warnings() const override { return {}; }
    std::string report() const override { return engine::format_check_report(module(), check_, 0); }
    const std::vector<StageFigures>& stages() const override { return design_->run.stages; }

    std::vector<Cause> causes(std::size_t first, std::size_t count) const override {
        std::vector<Cause> found;
        for (const OpenConnection& open : std::span(check_.open).subspan(first, count))
            found.push_back(pen().cause_of(open));
        return found;
    }

    Probe probe(const Stroke& stroke) const override { return pen().draw(stroke).probe; }

    DocumentPtr with_wire(const Stroke& stroke) const override {
        const ModulePen::Result result = pen().draw(stroke);
        if (result.probe.refusal) throw Refusal(*result.probe.refusal);
        const Wire& wire = result.probe.arrives ? result.drawn : result.offer;
        if (wire.corners.empty())
            throw Refusal(
                stroke.wants_offer ? "the router finds no way on from here" : "a wire ends at another pin of its net",
                result.probe.points.back().at);
        Wiring wiring = wiring_;
        wiring.push_back(wire);
        return with(std::move(wiring));
    }
    DocumentPtr with_via(Place at, double /*reach*/, std::int32_t /*net*/) const override {
        throw Refusal("on a module a via belongs to a wire: change the layer while you draw", at);
    }
    DocumentPtr without(const Keys& wires) const override {
        Wiring wiring = wiring_;
        std::erase_if(wiring, [&](const Wire& wire) { return wires.contains(key_of(module(), wire)); });
        return with(std::move(wiring));
    }

    DocumentPtr routed(const Job& job) const override {
        if (!check_.violations.empty())
            throw Refusal("the router needs legal wires to start from: delete those that break the rules");
        Module task = module();
        const bool has_all_nets = std::ranges::count(job.nets, false) == 0;
        if (!has_all_nets) task.rules.nets.resize(task.nets.size());
        for (std::size_t k = 0; k < task.rules.nets.size(); ++k) task.rules.nets[k].is_skipped |= !job.nets[k];
        RouteHooks hooks = job.hooks;
        hooks.on_wires = [&](const Wiring& found) { job.show(scene_of_module(module(), found)); };
        const auto wires_after = [&](const RouteOptions& options) {
            return engine::route({StoredModule{task, wiring_, {}, {}}}, {options}, hooks).design.module()->wiring;
        };
        Wiring kept = wiring_;
        std::erase_if(kept, [&](const Wire& wire) {
            return job.nets[index(wire.net)] && !job.pinned.contains(key_of(module(), wire));
        });

        // The router may move any wire. Its result counts if it gets on with those that must stay.
        if (kept.empty() || has_all_nets || !job.options.only.empty()) {
            Wiring wiring = merged(kept, wires_after(job.options), job.nets);
            const CheckResult check = check_module(module(), wiring);
            if (check.violations.empty() && check.open.size() <= check_.open.size()) return with(std::move(wiring));
        }
        Wiring wiring = merged(wiring_, wires_after(adding_only(job.options)), job.nets);
        drop_clashing(module(), wiring, wiring_.size());
        return with(std::move(wiring));
    }

    const Assembly& assembly() const override { return design_->assembly; }
    double unit() const override { return placing::grid_step; }
    DocumentPtr with_assembly(const Assembly& changed) const override {
        ModuleDesign design = *design_;
        design.laid_out = placing::ModuleParts(design_->laid_out).design_of(changed);
        return std::make_shared<ModuleDocument>(with_text(design, design.text()), wiring_);
    }

    std::string extension() const override { return ".wires"; }
    ResultFormat format_of(const std::filesystem::path& output) const override { return result_format_of(output); }
    std::vector<std::string> save(const std::filesystem::path& output, FileGuard& guard) const override {
        if (std::ranges::count(check_.violations, Rule::unknown_net, &Violation::rule) > 0)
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
    ModulePen pen() const { return {module(), wiring_, check_}; }
    DocumentPtr with(Wiring wiring) const { return std::make_shared<ModuleDocument>(design_, std::move(wiring)); }

    std::shared_ptr<const ModuleDesign> design_;
    Wiring wiring_;
    CheckResult check_;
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
