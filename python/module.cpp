#include <fmt/core.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <future>
#include <mutex>

#include "arrays.h"
#include "engine/files/sources.h"
#include "engine/generate/generate.h"
#include "engine/report/report.h"
#include "engine/report/summary.h"
#include "engine/scene/draw.h"
#include "io/error.h"
#include "io/mcm/mcm.h"
#include "io/text/encoding.h"
#include "io/text/records.h"

namespace weft::python {
namespace {

namespace py = pybind11;
using namespace pybind11::literals;
using Path = std::filesystem::path;
using Words = std::vector<std::string>;

/// How often a run looks for Ctrl-C and a cancellation, and hands over its progress.
constexpr std::chrono::milliseconds look_pause{20};

auto without_lock(const auto& work) {
    const py::gil_scoped_release release;
    return work();
}

py::object from_json(const std::string& text) { return py::module_::import("json").attr("loads")(text); }

Words readable(Words lines) {
    for (std::string& line : lines) line = in_utf8(line);
    return lines;
}

struct Verdict {
    bool complete_and_legal;
    Words open;
    Words skipped;
    Words violations;
    std::string text;
    std::string report;
};

struct Progress {
    std::string stage;
    double seconds = 0;
    std::int64_t open = 0;
    std::int64_t overlaps = 0;
};

/// Never changes once it is made, so that threads may share it.
struct Design {
    engine::Design design;
    engine::Sources sources{};
    /// As it was read, without what a run's settings have done to it.
    std::shared_ptr<const Design> origin{};
    std::string report{};
    Words run_warnings{};

    /// Made when it is first asked for.
    const engine::Verdict& verdict() const {
        std::call_once(is_checked, [&] {
            if (!known_verdict) known_verdict = engine::check(design);
        });
        return *known_verdict;
    }
    mutable std::optional<engine::Verdict> known_verdict{};
    mutable std::once_flag is_checked{};
};
using DesignPtr = std::shared_ptr<Design>;

DesignPtr load(const Path& path, const std::optional<Path>& routes, const std::optional<Path>& rules) {
    auto loaded = std::make_shared<Design>();
    loaded->sources.add(path);
    if (routes) loaded->sources.add(*routes);
    loaded->design = engine::read_design(path, rules.value_or(Path{}));
    if (StoredBoard* board = loaded->design.board(); board != nullptr && (routes || !board->skipped_classes.empty())) {
        const auto origin = std::make_shared<Design>();
        origin->design = loaded->design;
        loaded->origin = origin;
        skip_classes(*board);
    }
    if (routes) loaded->known_verdict = read_routes(*routes, loaded->design);
    return loaded;
}

DesignPtr generate(const GeneratorOptions& options) {
    auto made = std::make_shared<Design>();
    made->design = {StoredModule{generate_module(options), {}, {}, {}}};
    return made;
}

engine::Design start_of(const Design& from, bool keeps_wires) {
    if (keeps_wires && (!from.origin || !from.design.fits_source)) return from.design;
    engine::Design start = (from.origin ? *from.origin : from).design;
    start.drop_wires();
    if (keeps_wires && start.board() != nullptr) {
        take_wires(*from.design.board(), *start.board());
        start.board()->design.board.wiring = from.design.board()->design.board.wiring;
        start.board()->design.board.planes = from.design.board()->design.board.planes;
    }
    if (keeps_wires && start.module() != nullptr) {
        const ModuleRules rules = start.module()->module.rules;
        start = from.design;
        start.module()->module.rules = rules;
    }
    return start;
}

/// The router has a thread of its own, so that the caller's can run callbacks and take Ctrl-C.
DesignPtr route(const DesignPtr& from, const engine::Settings& settings, bool keeps_wires, const py::object& progress,
                const py::object& cancel) {
    auto routed = std::make_shared<Design>();
    routed->sources = from->sources;
    routed->origin = from->origin ? from->origin : from;
    std::atomic<bool> must_stop = !cancel.is_none() && py::bool_(cancel.attr("is_set")());
    std::mutex mutex;
    std::vector<Progress> news;
    const auto start = std::chrono::steady_clock::now();
    const auto tell = [&](std::string stage, std::int64_t open, std::int64_t overlaps) {
        const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
        const std::lock_guard lock(mutex);
        news.push_back({std::move(stage), seconds.count(), open, overlaps});
    };
    RouteHooks hooks{[&](const StageFigures& stage) { tell(stage.stage, stage.open, 0); }, &must_stop,
                     [&](std::int64_t open, std::int64_t overlaps) { tell("negotiate", open, overlaps); }};
    hooks.on_warning = [&](const std::string& text) { routed->run_warnings.push_back(text); };
    std::future<void> work = std::async(std::launch::async, [&] {
        engine::Run run = engine::route(start_of(*from, keeps_wires), settings, hooks);
        routed->report = format_route_report(run);
        routed->design = std::move(run.design);
        routed->known_verdict = std::move(run.verdict);
    });
    try {
        for (bool is_done = false; !is_done;) {
            is_done = without_lock([&] { return work.wait_for(look_pause) == std::future_status::ready; });
            if (PyErr_CheckSignals() != 0) throw py::error_already_set();
            const std::vector<Progress> latest = [&] {
                const std::lock_guard lock(mutex);
                return std::exchange(news, {});
            }();
            for (const Progress& step : latest)
                if (!progress.is_none()) progress(step);
            if (!cancel.is_none() && py::bool_(cancel.attr("is_set")())) must_stop = true;
        }
    } catch (...) {
        must_stop = true;
        without_lock([&] { work.wait(); });
        throw;
    }
    work.get();
    return routed;
}

Verdict check(const Design& self) {
    const engine::Verdict& verdict = self.verdict();
    const engine::Findings lines = findings_of(self.design, verdict);
    return {verdict.complete_and_legal(),
            readable(lines.open),
            readable(lines.skipped),
            readable(lines.violations),
            in_utf8(tell_of_check(self.design, verdict)),
            format_check_report(self.design, verdict, 0)};
}

void save(const Design& self, const Path& path) {
    const Words warnings = without_lock([&] {
        if (self.design.module() == nullptr || !is_keyword(path.extension().string(), ".mcm"))
            return self.sources.save(self.design, path);
        // A module's own file may have lines that are not kept in memory.
        Words told;
        FileGuard guard([&](const std::string& text) { told.push_back(text); });
        const std::string text = format_module(self.design.module()->module);
        if (std::error_code error; std::filesystem::is_regular_file(path, error) && read_file(path) == text)
            return told;
        guard.make_room(path);
        guard.write(path, text);
        return told;
    });
    for (const std::string& text : readable(warnings)) py::module_::import("warnings").attr("warn")(text);
}

py::list stages_of(const Design& self) {
    py::list stages;
    for (const StageFigures& stage : std::visit([](const auto& each) { return each.stages; }, self.design.content))
        stages.append(py::dict("stage"_a = stage.stage,
                               "pair"_a = stage.pair < 0 ? std::nullopt : std::optional(stage.pair),
                               "seconds"_a = stage.seconds, "routed"_a = stage.routed, "open"_a = stage.open));
    return stages;
}

py::dict options_of(const Design& self) {
    const RouteOptions options = std::visit([](const auto& each) { return each.options; }, self.design.content);
    return py::dict("effort"_a = name_of(options.effort), "threads"_a = options.threads, "seed"_a = options.seed,
                    "time_limit"_a = options.time_limit, "pairs"_a = options.most_pairs,
                    "via_cost"_a = options.via_cost, "only"_a = options.only, "also"_a = options.with,
                    "skip"_a = options.skip);
}

void define_errors(py::module_& module) {
    const py::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
    input_error.doc() =
        "A file or an option must be mended. It has `file`, `line` (None if there is none) and `cause`.";
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const InputError& error) {
            const py::object kind = py::module_::import("weft").attr("InputError");
            const py::object raised = kind(in_utf8(error.what()));
            raised.attr("file") = in_utf8(error.file());
            raised.attr("line") = error.line() == 0 ? std::nullopt : std::optional(error.line());
            raised.attr("cause") = in_utf8(error.cause());
            PyErr_SetObject(kind.ptr(), raised.ptr());
        } catch (const MachineError& error) {
            PyErr_SetString(PyExc_OSError, in_utf8(error.what()).c_str());
        }
    });
}

void define_results(py::module_& module) {
    py::class_<Progress>(module, "Progress", "How a run stands after a stage, or a round of negotiation.")
        .def_readonly("stage", &Progress::stage, "The stage's name.")
        .def_readonly("seconds", &Progress::seconds, "Since the run began.")
        .def_readonly("open", &Progress::open, "Connections without a wire.")
        .def_readonly("overlaps", &Progress::overlaps, "Places or wires that a round leaves in conflict.")
        .def("__repr__", [](const Progress& self) {
            return fmt::format("<weft.Progress {:.1f} s, {}: {} open, {} overlaps>", self.seconds, self.stage,
                               self.open, self.overlaps);
        });
    py::class_<Verdict>(module, "Verdict", "What the checker finds. As text, it is what `weft check` prints.")
        .def_readonly("complete_and_legal", &Verdict::complete_and_legal, "Whether the wires can go to the factory.")
        .def_readonly("open", &Verdict::open, "A line for each connection that is missing.")
        .def_readonly("skipped", &Verdict::skipped, "The same for nets that the rules leave alone.")
        .def_readonly("violations", &Verdict::violations, "A line for each broken rule, whoever drew the wire.")
        .def_property_readonly(
            "report", [](const Verdict& self) { return from_json(self.report); }, "As `weft check --json`.")
        .def("__bool__", [](const Verdict& self) { return self.complete_and_legal; })
        .def("__repr__", [](const Verdict& self) { return self.text; });
}

void define_contents(py::class_<Design, DesignPtr>& design) {
    const auto add_rows = [&](const char* name, auto member, const char* help) {
        design.def_property_readonly(
            name,
            [member](const Design& self) {
                return array_of(without_lock([&] { return rows_of(self.design); }).*member);
            },
            help);
    };
    add_rows("pins", &Rows::pins, "A row for each pin or pad: net, x, y. A net is an index into `nets`, or -1.");
    add_rows("tracks", &Rows::tracks, "A row for each straight piece of wire: net, layer, x1, y1, x2, y2, width.");
    add_rows("vias", &Rows::vias, "A row for each via: net, first_layer, last_layer, x, y.");
    design
        .def_property_readonly(
            "kind", [](const Design& self) { return self.design.board() != nullptr ? "board" : "module"; },
            "'board', in millimetres as the CAD tool shows them, or 'module', in grid steps.")
        .def_property_readonly(
            "nets", [](const Design& self) { return net_names_of(self.design); }, "The nets' names.")
        .def_property_readonly(
            "net_figures",
            [](const Design& self) {
                return array_of(without_lock([&] { return net_rows_of(self.design, self.verdict()); }));
            },
            "A row for each of `nets`: length, vias, open.")
        .def_property_readonly(
            "layers",
            [](const Design& self) {
                Words names;
                if (const StoredBoard* board = self.design.board())
                    for (const pcb::Layer& layer : board->design.board.layers) names.push_back(layer.name);
                return readable(names);
            },
            "A board's copper layers from the top. A module's have no names.")
        .def_property_readonly(
            "warnings",
            [](const Design& self) {
                Words all = self.design.warnings();
                all.insert(all.end(), self.run_warnings.begin(), self.run_warnings.end());
                return readable(all);
            },
            "What was read but is not honoured as written, and what the run warned of.")
        .def_property_readonly("options", options_of, "Those of the run that made the wires, also from a store.")
        .def_property_readonly("stages", stages_of, "The stages of that run.")
        .def_property_readonly(
            "report", [](const Design& self) { return self.report.empty() ? py::none() : from_json(self.report); },
            "As `weft route --report`, for a result of `route`; else None.")
        .def("__repr__", [](const Design& self) {
            return fmt::format("<weft.Design: a {} of {} nets>", self.design.board() != nullptr ? "board" : "module",
                               net_names_of(self.design).size());
        });
}

void define_actions(py::class_<Design, DesignPtr>& design) {
    design.def(
        "route",
        [](const DesignPtr& self, const std::string& task, const std::string& select, const std::string& effort,
           int threads, std::uint64_t seed, double time_limit, int pairs, int via_cost, const Words& only,
           const Words& also, const Words& skip, const Words& skip_classes, const Words& allow_vias, bool single_layer,
           const std::string& layer, const py::object& layers, bool keep_wires, const py::object& progress,
           const py::object& cancel) {
            engine::Settings settings{engine::options_from(effort, threads, seed, time_limit, pairs, via_cost),
                                      skip_classes,
                                      allow_vias,
                                      single_layer || !layer.empty(),
                                      layer,
                                      layers.is_none() ? "" : std::string(py::str(layers))};
            std::tie(settings.options.only, settings.options.with, settings.options.skip) = std::tie(only, also, skip);
            settings.task = engine::task_named(task);
            settings.selection = select;
            return route(self, settings, keep_wires || settings.is_partial(), progress, cancel);
        },
        py::kw_only(), "task"_a = "route", "select"_a = "", "effort"_a = "normal", "threads"_a = 0, "seed"_a = 1,
        "time_limit"_a = 0.0, "pairs"_a = 0, "via_cost"_a = 0, "only"_a = Words{}, "also"_a = Words{},
        "skip"_a = Words{}, "skip_classes"_a = Words{}, "allow_vias"_a = Words{}, "single_layer"_a = false,
        "layer"_a = "", "layers"_a = py::none(), "keep_wires"_a = false, "progress"_a = py::none(),
        "cancel"_a = py::none(),
        R"(Returns the routed design. Its new wires are legal, and may leave connections open.

The options are those of `weft route`, with `also` for --with. With `keep_wires`, a `task` or `select`, the run goes on
from the design's wires.
`progress` is called on this thread with each `Progress`. Once the threading.Event `cancel` is set, the best legal result
so far is returned. Ctrl-C, or an exception from `progress`, ends the run and is raised.)");
    design.def("check", check, py::call_guard<py::gil_scoped_release>(), "Judges the wires, as `weft check` does.");
    design.def("save", save, "path"_a,
               R"(Writes the wires as .kicad_pcb, .ses or .wires, all as a .h5 store, or a module as .mcm.

A file that the design was read from stays if it has changed since: the result gets another name, which InputError tells.)");
    design.def(
        "draw",
        [](const Design& self, const Path& path, int size, int pair, bool congestion, bool bottleneck,
           const std::string& select, bool panels, const Design* diff) {
            write_file(path, draw(self.design, self.verdict(),
                                  {size, pair, congestion, bottleneck, select, panels,
                                   diff != nullptr ? &diff->design : nullptr},
                                  engine::back_end_for(path)));
        },
        py::call_guard<py::gil_scoped_release>(), "path"_a, py::kw_only(), "size"_a = engine::DrawOptions{}.width,
        "pair"_a = 0, "congestion"_a = false, "bottleneck"_a = false, "select"_a = "", "panels"_a = false,
        "diff"_a = py::none(), "Writes a .png or .svg picture, as `weft draw` does.");
    design.def("_repr_png_", [](const Design& self) {
        constexpr int notebook_width = 900;
        return py::bytes(
            without_lock([&] { return draw(self.design, self.verdict(), {notebook_width}, picture::to_png); }));
    });
}

}  // namespace

PYBIND11_MODULE(weft, module) {
    module.doc() =
        "Weft, a parallel router for multi-chip modules and printed boards. Start with `load` or `generate`.";
    module.attr("__version__") = WEFT_VERSION;
    register_row_types();
    define_errors(module);
    define_results(module);
    py::class_<Design, DesignPtr> design(
        module, "Design", "A module or a board, with its wires. It never changes, so threads may share it.");
    define_contents(design);
    define_actions(design);

    module.def(
        "load", load, py::call_guard<py::gil_scoped_release>(), "path"_a, "routes"_a = py::none(),
        "rules"_a = py::none(),
        "Reads a .kicad_pcb, .dsn or .mcm design or a .h5 store, with any router's `routes` and a `rules` file.");
    const GeneratorOptions usual;
    module.def(
        "generate",
        [](int size, int rim, int chips, int street, int pitch, int nets, double power, double io, double buses,
           double branched, double reach, std::uint64_t seed) {
            return generate({size, rim, chips, street, pitch, nets, power, io, buses, branched, reach, seed});
        },
        py::call_guard<py::gil_scoped_release>(), py::kw_only(), "size"_a = usual.size, "rim"_a = usual.rim,
        "chips"_a = usual.chips, "street"_a = usual.street, "pitch"_a = usual.pitch, "nets"_a = usual.nets,
        "power"_a = usual.power, "io"_a = usual.io, "buses"_a = usual.buses, "branched"_a = usual.branched,
        "reach"_a = usual.reach, "seed"_a = usual.seed,
        "Makes a module, as `weft generate` does. Raises ValueError for options that cannot be met.");
}

}  // namespace weft::python
