#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

/// Weft as a library:
///
///     const weft::Design design = weft::read_design("board.dsn");
///     const weft::Routing routing = weft::route(design);
///     if (weft::check(routing).complete_and_legal()) weft::write(routing, "board.ses");
///
/// Designs and routings never change, are cheap to copy and may be shared between threads.
namespace weft {

/// What the functions below throw, apart from std::bad_alloc. The message names the file, the line and the cause.
class Error : public std::runtime_error {
public:
    enum class Cause : std::uint8_t { input, machine };

    Error(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
    Cause cause() const { return cause_; }

private:
    Cause cause_;
};

/// What is to be routed: a printed board or a module.
class Design {
    friend struct Access;
    struct Data;
    Design() = default;
    std::shared_ptr<const Data> data_;
};

/// Wires, together with their design.
class Routing {
    friend struct Access;
    struct Data;
    Routing() = default;
    std::shared_ptr<const Data> data_;
};

/// As the options of `weft route`.
struct Settings {
    std::string effort = "normal";  ///< "fast", "normal" or "best"
    int threads = 0;                ///< 0 for every core
    std::uint64_t seed = 1;
    double time_limit = 0;  ///< seconds; 0 for none
    int pairs = 0;          ///< the most plane pairs of a module to use; 0 for as many as it allows
    int via_cost = 0;       ///< the grid steps that a module's via is worth; 0 for the usual
};

struct Verdict {
    std::int64_t connections = 0;
    std::vector<std::string> open;        ///< a line for each connection that is missing
    std::vector<std::string> skipped;     ///< the same for nets that the rules leave alone
    std::vector<std::string> violations;  ///< a line for each broken rule, whoever drew the wire
    int pairs = 0;                        ///< 0 for a board
    double length = 0;                    ///< in millimetres, or a module's grid steps
    std::int64_t vias = 0;

    bool complete_and_legal() const { return open.empty() && violations.empty(); }
};

/// Reads a .kicad_pcb or .dsn board, a .mcm module or the design in a .h5 store, and a rules file as `--rules` does.
Design read_design(const std::filesystem::path& path, const std::filesystem::path& rules = {});
/// A line for each rule that was read but is not honoured as written.
std::vector<std::string> warnings(const Design& design);
/// Reads a design's wires, legal or not, from a routed .kicad_pcb, a .ses session, a .wires file or a .h5 store.
Routing read_routing(const Design& design, const std::filesystem::path& path);
/// The new wires are always legal, and may leave connections open. Faults of the design's own wiring stay.
Routing route(const Design& design, const Settings& settings = {});
Verdict check(const Routing& routing);
/// Writes .kicad_pcb, .ses, .wires or .h5, by the extension. A failure leaves an existing file as it was.
/// If that is a file which the routing was read or made from, and it has changed since, it stays: the result goes under
/// another name, which the Error tells. Returns a warning for each KiCad project file that had to be set aside.
std::vector<std::string> write(const Routing& routing, const std::filesystem::path& path);

}  // namespace weft
