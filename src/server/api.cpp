#include "server/api.h"

#include <fmt/core.h>

#include <set>
#include <stdexcept>

#include "engine/scene/answers.h"
#include "io/error.h"
#include "io/text/counted.h"
#include "server/raster.h"

namespace weft::view {
namespace {

constexpr double most_coordinate = 1e5;
constexpr int most_pixels = 4096;
constexpr std::size_t most_waypoints = 200;
constexpr std::size_t most_listed = 200;
constexpr int most_nesting = 16;
constexpr std::size_t most_view_bytes = 16'384;

void require(bool holds, const char* cause) {
    if (!holds) throw std::invalid_argument(cause);
}

template <class Number>
Number within(const Json& value, double least, double most) {
    const auto number = value.get<double>();
    require(number >= least && number <= most, "a number is out of range");
    return static_cast<Number>(number);
}

double length_of(const Json& value) { return std::min(within<double>(value, 0, HUGE_VAL), 1000.0); }
int layer_of(const Json& value) { return within<int>(value, 0, deepest_layer); }

/// A view that is zoomed far out may reach beyond any design.
Place place_in(const Json& list, std::size_t first = 0) {
    const auto at = [&](std::size_t k) {
        return std::clamp(list.at(k).get<double>(), -most_coordinate, most_coordinate);
    };
    return {at(first), at(first + 1)};
}

Area area_of(const Json& list) {
    constexpr double far = 1e9;
    return {within<float>(list.at(0), -far, far), within<float>(list.at(1), -far, far),
            within<float>(list.at(2), -far, far), within<float>(list.at(3), -far, far)};
}

Stroke stroke_of(const Json& call) {
    Stroke stroke{{},
                  length_of(call.at("reach")),
                  length_of(call.value("width", 0.0)),
                  call.value("offer", false),
                  call.value("shove", false),
                  call.value("pair", false)};
    for (const Json& point : call.at("points")) stroke.points.push_back({place_in(point), layer_of(point.at(2))});
    require(!stroke.points.empty() && stroke.points.size() <= most_waypoints, "a wire has 1 to 200 points");
    return stroke;
}

Drag drag_of(const Json& call) {
    return {call.at("key"), place_in(call.at("from")), place_in(call.at("to")), call.value("shove", false)};
}

Selection selection_of(const Json& call) {
    Selection selection{call.value("keys", Keys{}), call.value("nets", std::vector<std::int32_t>{}),
                        call.value("parts", std::vector<std::uint32_t>{})};
    if (call.contains("region")) selection.region = area_of(call["region"]);
    selection.words = call.value("words", "");
    return selection;
}

State edited(const State& state, const Json& call) {
    const std::string op = call.at("op");
    if (op == "wire") return add_wire(state, stroke_of(call));
    if (op == "via") return add_via(state, place_in(call.at("at")), length_of(call.at("reach")), call.value("net", -1));
    if (op == "drag") return drag_wire(state, drag_of(call));
    if (op == "delete") return remove_wires(state, selection_of(call));
    if (op == "lock") return set_lock(state, selection_of(call), call.at("locked"));
    if (op == "move") return move_part(state, call.at("part"), place_in(call.at("by")), call.at("turns"));
    require(op == "swap", "there is no such edit");
    return swap_pins(state, place_in(call.at("a")), place_in(call.at("b")));
}

RunRequest run_of(const Json& call, std::int32_t threads) {
    RunRequest request{{}, selection_of(call), engine::task_named(call.value("task", "route"))};
    const std::optional<Effort> effort = effort_named(call.value("effort", "normal"));
    require(effort.has_value(), "there is no such effort");
    request.options.effort = *effort;
    request.options.threads = threads;
    request.options.only = call.value("stages", std::vector<std::string>{});
    for (const std::string& stage : request.options.only)
        require(std::ranges::count(stage_names(), stage) > 0, "there is no such stage");
    return request;
}

std::set<std::int32_t> nets_of(const std::vector<const Shape*>& shapes) {
    std::set<std::int32_t> nets;
    for (const Shape* shape : shapes)
        if (shape->net >= 0) nets.insert(shape->net);
    return nets;
}

/// With the nets that the text selects, if it is more than a name.
Json find(const State& state, const std::string& text) {
    Json found = search(*state.scene, text);
    try {
        if (text.find_first_of("*? ") == std::string::npos) return found;
        const std::vector<std::int32_t> nets = state.document->chosen(text).nets;
        Area area;
        for (const std::int32_t net : nets)
            if (const Area& own = state.scene->nets[net].area; !own.is_empty())
                for (const Place at : {Place{own.x_low, own.y_low}, Place{own.x_high, own.y_high}}) area.include(at);
        if (!nets.empty())
            found.insert(
                found.begin(),
                Json{
                    {"kind", "nets"}, {"id", 0}, {"name", counted(nets.size(), "net")}, {"box", area}, {"nets", nets}});
    } catch (const InputError&) {
        // It is still being typed.
    }
    return found;
}

Reply show_window(const Status& status, const Json& call) {
    Window window{area_of(call.at("box")), within<int>(call.at("width"), 1, most_pixels),
                  within<int>(call.at("height"), 1, most_pixels)};
    require(window.area.width() > 0 && window.area.height() > 0, "the box is empty");
    window.hidden.resize(deepest_layer + 1);
    for (const Json& layer : call.value("hidden", Json::array())) window.hidden[layer_of(layer)] = true;
    const Scene& scene = *status.shown;
    if (call.contains("nets")) window.nets.resize(scene.nets.size() + 1);
    for (const Json& net : call.value("nets", Json::array())) window.nets.at(net) = true;
    if (call.contains("layer")) window.layer = layer_of(call["layer"]);
    const std::vector<const Shape*> shapes = shapes_in(scene, window);
    const bool is_exact = call.value("exact", false);
    if (!is_exact && are_too_many(shapes)) return {200, rasterise(scene, shapes, window), "application/octet-stream"};
    Json names = Json::object();
    for (const std::int32_t net : nets_of(shapes)) names[std::to_string(net)] = scene.nets[net].name;
    return {200, fmt::format(R"({{"shapes":{},"names":{}}})",
                             format_shapes(scene, shapes, status.state.locks, is_exact ? nullptr : &window),
                             to_text(names))};
}

Json list(const Scene& scene, const Json& call) {
    std::span<const Finding> all = call.at("what") == "open" ? scene.open : scene.violations;
    all = all.subspan(std::min(call.value<std::size_t>("first", 0), all.size()));
    return std::vector(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(std::min(all.size(), most_listed)));
}

Json cause(const State& state, const Json& call) {
    const auto number = call.at("index").get<std::size_t>();
    require(number < state.scene->open.size(), "there is no such open connection");
    const NetSummary& net = state.scene->nets.at(state.scene->open[number].net);
    const Cause found = state.locks.contains(net.key()) ? Cause{"net " + net.name + " is locked"}
                                                        : state.document->causes(number, 1).at(0);
    return {{"text", found.text}, {"at", found.at ? Json(*found.at) : Json()}};
}

Json change(Workbench& bench, std::string_view name, const Json& call, std::int32_t threads) {
    if (name == "edit") {
        const bool is_quick =
            call.at("op") != "move" && call.at("op") != "swap" && call.value("parts", Json::array()).empty();
        return {{"message", bench.edit([&](const State& state) { return edited(state, call); }, is_quick)}};
    }
    if (name == "save") return {{"message", bench.save()}};
    if (name == "undo") {
        bench.undo();
    } else if (name == "redo") {
        bench.redo();
    } else if (name == "discard") {
        bench.discard();
    } else if (name == "run") {
        bench.run(run_of(call, threads));
    } else if (name == "resume") {
        bench.resume();
    } else if (name == "stop") {
        bench.stop();
    } else {
        require(name == "remember", "there is no such call");
        std::string view = to_text(call.at("view"));
        require(view.size() <= most_view_bytes, "the view is too large");
        bench.remember(std::move(view));
    }
    return Json::object();
}

Reply dispatch(Workbench& bench, std::string_view name, const Json& call, std::int32_t threads) {
    const Status status = bench.status();
    const State& state = status.state;
    const auto reply = [](const Json& value) { return Reply{200, to_text(value)}; };
    if (name == "state") return reply(status);
    if (name == "scene") return show_window(status, call);
    if (name == "net") return reply(net_info(status.shown->nets.at(call.at("net")), state.locks));
    if (name == "search") return reply(find(state, call.at("text")));
    if (name == "list") return reply(list(*state.scene, call));
    if (name == "cause") return reply(cause(state, call));
    if (name == "load")
        return reply(
            load_of(*status.shown, call.contains("layer") ? std::optional(layer_of(call["layer"])) : std::nullopt));
    if (name == "neck") return reply(state.document->neck());
    if (name == "matches") return reply(matches_of(*state.scene));
    if (name == "drag") return {200, format_probe(state.document->probe(drag_of(call)))};
    if (name == "probe") return {200, format_probe(probe(state, stroke_of(call)))};
    if (name == "partners") return reply(swap_partners(*state.document, place_in(call.at("at"))));
    return reply(change(bench, name, call, threads));
}

}  // namespace

Reply failure(int status, std::string_view cause) { return {status, to_text({{"error", cause}})}; }

Reply answer(Workbench& bench, std::string_view name, std::string_view body, std::int32_t threads) {
    const auto is_shallow = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        require(depth <= most_nesting, "the call is nested too deeply");
        return true;
    };
    try {
        return dispatch(bench, name, body.empty() ? Json::object() : Json::parse(body, is_shallow), threads);
    } catch (const Refusal& refusal) {
        Json reply{{"error", refusal.what()}};
        if (refusal.at) reply["at"] = *refusal.at;
        return {409, to_text(reply)};
    } catch (const InputError& error) {
        return failure(409, error.what());
    } catch (const Json::exception& error) {
        return failure(400, error.what());
    } catch (const std::logic_error& error) {
        return failure(400, error.what());
    } catch (const std::exception& error) {
        return failure(500, error.what());
    }
}

}  // namespace weft::view
