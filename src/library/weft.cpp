#include "weft/weft.h"

#include <utility>

#include "engine/files/sources.h"
#include "engine/run.h"
#include "io/error.h"

namespace weft {

struct Design::Data {
    engine::Design design;  ///< without wires
    engine::Sources sources;
};

struct Routing::Data {
    engine::Design design;
    engine::Sources sources;
    engine::Verdict verdict;  ///< kept, as it may hold what only the reading of a session shows
};

/// The one way into the opaque types.
struct Access {
    template <class Handle>
    static Handle wrap(auto... members) {
        Handle handle;
        handle.data_.reset(new typename Handle::Data{std::move(members)...});
        return handle;
    }
    static const auto& open(const auto& handle) { return *handle.data_; }
};

namespace {

template <class Work>
auto with_public_errors(const Work& work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw Error(Error::Cause::input, error.what());
    } catch (const std::runtime_error& error) {
        throw Error(Error::Cause::machine, error.what());
    }
}

}  // namespace

Design read_design(const std::filesystem::path& path, const std::filesystem::path& rules) {
    return with_public_errors([&] {
        engine::Sources sources;
        sources.add(path);
        engine::Design design = engine::read_design(path, rules);
        design.drop_wires();
        if (design.board() != nullptr) design.board()->skipped_classes.clear();
        return Access::wrap<Design>(std::move(design), sources);
    });
}

std::vector<std::string> warnings(const Design& design) { return Access::open(design).design.warnings(); }

Routing read_routing(const Design& design, const std::filesystem::path& path) {
    return with_public_errors([&] {
        auto own = Access::open(design);
        own.sources.add(path);
        engine::Verdict verdict = read_routes(path, own.design);
        return Access::wrap<Routing>(std::move(own.design), own.sources, std::move(verdict));
    });
}

Routing route(const Design& design, const Settings& settings) {
    return with_public_errors([&] {
        const RouteOptions options = engine::options_from(settings.effort, settings.threads, settings.seed,
                                                          settings.time_limit, settings.pairs, settings.via_cost);
        engine::Run run = engine::route(Access::open(design).design, {.options = options, .explains_open = false});
        return Access::wrap<Routing>(std::move(run.design), Access::open(design).sources, std::move(run.verdict));
    });
}

Verdict check(const Routing& routing) {
    const auto& own = Access::open(routing);
    engine::Findings lines = findings_of(own.design, own.verdict);
    Verdict verdict{0, std::move(lines.open), std::move(lines.skipped), std::move(lines.violations)};
    const bool is_board = own.design.board() != nullptr;
    if (!is_board) verdict.pairs = own.verdict.of_module().pairs;
    std::visit(
        [&](const auto& found) {
            verdict.connections = found.connections;
            verdict.length = is_board ? pcb::in_mm(found.length) : static_cast<double>(found.length);
            verdict.vias = found.vias;
        },
        own.verdict.check);
    return verdict;
}

std::vector<std::string> write(const Routing& routing, const std::filesystem::path& path) {
    return with_public_errors([&] { return Access::open(routing).sources.save(Access::open(routing).design, path); });
}

}  // namespace weft
