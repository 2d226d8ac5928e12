#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/files/design_files.h"
#include "engine/scene/scene.h"
#include "engine/settings.h"
#include "model/assembly/assembly.h"
#include "route/common/hooks.h"

namespace weft::view {

/// An edit that the rules do not allow, or that cannot be made.
class Refusal : public std::runtime_error {
public:
    explicit Refusal(const std::string& reason, std::optional<Place> where = {})
        : std::runtime_error(reason), at(where) {}

    std::optional<Place> at;
};

/// A place that the user has chosen, and the layer on which the wire is to arrive there.
struct Waypoint {
    Place at;
    int layer = 0;
};

struct Stroke {
    std::vector<Waypoint> points;  ///< at least one
    double reach = 0;              ///< how far the first and the last may jump to snap
    double width = 0;              ///< 0 for the net's
    bool wants_offer = false;
    bool shoves = false;   ///< wires that are not locked make way
    bool is_pair = false;  ///< it is the middle line of a differential pair
    Keys locks{};          ///< the user's, on a module
};

struct Drag {
    Key wire = 0;
    Place from;
    Place to;
    bool shoves = false;
};

/// What would become of a stroke or a drag.
struct Probe {
    std::int32_t net = -1;
    std::vector<Waypoint> points{};
    Scene drawn{};
    std::optional<Refusal> refusal{};
    bool arrives = false;
    Scene offer{};   ///< the whole wire, with the router's way for the rest
    Scene pushed{};  ///< other wires in their new places
    Scene gone{};
    double clearance = 0;
    std::string note{};
};

/// Where a design is fullest.
struct Neck {
    std::string text;
    std::optional<Area> outline{};
};

struct Selection {
    Keys wires{};
    std::vector<std::int32_t> nets{};
    std::vector<std::uint32_t> parts{};
    std::optional<Area> region{};
    std::string words{};  ///< as `--select` takes them, in place of the others

    bool is_empty() const { return wires.empty() && nets.empty() && parts.empty() && !region && words.empty(); }
};

struct Cause {
    std::string text;
    std::optional<Place> at{};
};

struct Job {
    RouteOptions options;
    engine::Task task = engine::Task::route;
    std::string words;  ///< of the selection, if it has any
    std::vector<bool> locked_nets;
    std::vector<bool> nets;  ///< those to work on
    Keys pinned;             ///< wires that must stay as they are
    RouteHooks hooks;
    /// Gets the wires so far, which may overlap, when `hooks.wants_wires` says so.
    std::function<void(Scene)> show;
};

class Document;
using DocumentPtr = std::shared_ptr<const Document>;

/// An edit of a few wires, which has been judged by its surroundings alone.
struct Change {
    DocumentPtr document;
    Keys gone;
    Scene drawn;
    std::vector<std::int32_t> nets{};  ///< that it is meant for
};

/// A module or a board with its wires. It never changes: an edit makes another, which shares what it can.
/// Any member may throw `Refusal`.
class Document {
public:
    Document() = default;
    Document(const Document&) = delete;
    Document& operator=(const Document&) = delete;
    virtual ~Document() = default;

    /// With the checker's findings, but without the parts, and not yet finished.
    virtual Scene scene() const = 0;
    /// Does now what would else delay the first probe.
    virtual void warm_up() const = 0;
    virtual std::vector<std::string> warnings() const = 0;
    /// As `weft check --json` prints it.
    virtual std::string report() const = 0;
    virtual const std::vector<StageFigures>& stages() const = 0;
    /// Of `count` open connections from `first` on.
    virtual std::vector<Cause> causes(std::size_t first, std::size_t count) const = 0;

    virtual Neck neck() const = 0;
    /// The wires that the words choose, and the nets that have a chosen wire or pin.
    virtual Selection chosen(const std::string& words) const = 0;

    virtual Probe probe(const Stroke& stroke) const = 0;
    virtual Probe probe(const Drag& drag) const = 0;
    virtual Change with_wire(const Stroke& stroke) const = 0;
    virtual Change with_via(Place at, double reach, std::int32_t net) const = 0;
    virtual Change dragged(const Drag& drag) const = 0;
    virtual Change without(const Keys& wires) const = 0;
    /// Nothing if its files cannot hold the locks of wires.
    virtual std::optional<Change> with_locks(const Keys& wires, bool are_locked) const = 0;
    /// No net loses by it.
    virtual DocumentPtr routed(const Job& job) const = 0;

    virtual const placing::Assembly& assembly() const = 0;
    /// The design's unit, in the assembly's.
    virtual double unit() const = 0;
    /// The wires follow their pins and make way, as far as the router finds room. Only `job.pinned` stay.
    virtual DocumentPtr with_assembly(const placing::Assembly& changed, const Job& job) const = 0;
    /// Null if its files cannot hold the locks of parts.
    virtual DocumentPtr with_part_locks(const std::vector<std::uint32_t>& parts, bool are_locked) const = 0;

    /// The extension of the native result.
    virtual std::string extension() const = 0;
    /// Throws InputError if it cannot be saved so.
    virtual ResultFormat format_of(const std::filesystem::path& output) const = 0;
    /// Returns the files written, the result first. Throws InputError or MachineError.
    virtual std::vector<std::string> save(const std::filesystem::path& output, FileGuard& guard) const = 0;
    /// All that edits can change.
    virtual nlohmann::json freeze() const = 0;
    virtual DocumentPtr thawed(const nlohmann::json& frozen) const = 0;
};

/// After the name of saved wires, for the module whose chips or pins have moved.
inline constexpr const char* moved_module_extension = ".mcm";

DocumentPtr open_board(Input input, const std::string& routes, const std::string& rules);
DocumentPtr open_module(Input input, const std::string& routes, const std::string& rules);

/// `routes` and `rules` may be empty. Throws InputError.
inline DocumentPtr open_document(const std::string& input, const std::string& routes, const std::string& rules) {
    Input file = read_input(input);
    const auto open = file.is_board() ? open_board : open_module;
    return open(std::move(file), routes, rules);
}

}  // namespace weft::view
