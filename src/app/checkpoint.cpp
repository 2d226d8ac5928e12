#include "app/checkpoint.h"

#include <fmt/format.h>
#include <link.h>

#include <span>
#include <utility>

#include "check/check.h"
#include "io/error.h"
#include "io/store/store.h"
#include "kernels/hash.h"

namespace weft {
namespace {

/// Between two saves: at least so long, and so many times as long as the last one took.
constexpr std::chrono::milliseconds least_pause{500};
constexpr int pause_per_save = 20;

/// Of all that decides the result, but for the design, which the store holds.
std::string signature_of(const RouteRequest& request, const TextFile& rules) {
    const RouteOptions& options = request.options;
    const std::string words =
        fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}", name_of(options.effort), options.seed, options.most_pairs,
                    fmt::join(options.only, ","), fmt::join(options.with, ","), fmt::join(options.skip, ","),
                    fmt::join(request.skipped_classes, ","), request.single_layer, request.layer, rules.text);
    return fmt::format("{:016x}", hash_of(words));
}

/// A log means something only to the very code that wrote it. The program's notes hold the linker's hash of that.
std::int64_t build_mark() {
    std::string notes;
    dl_iterate_phdr(
        [](dl_phdr_info* program, std::size_t /*size*/, void* found) {
            for (const ElfW(Phdr) & part : std::span(program->dlpi_phdr, program->dlpi_phnum))
                if (part.p_type == PT_NOTE)
                    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
                    static_cast<std::string*>(found)->append(
                        reinterpret_cast<const char*>(program->dlpi_addr + part.p_vaddr), part.p_memsz);
            return 1;
        },
        &notes);
    return static_cast<std::int64_t>(hash_of(notes));
}

void pack(std::string& bytes, std::initializer_list<std::int64_t> numbers) {
    for (const std::int64_t number : numbers) weft::pack(bytes, number);
}

std::string packed(const Wiring& wiring) {
    std::string bytes;
    pack(bytes, {std::ssize(wiring)});
    for (const Wire& wire : wiring) {
        pack(bytes, {static_cast<std::int64_t>(wire.net), std::ssize(wire.corners)});
        for (const Point at : wire.corners) pack(bytes, {at.x, at.y, at.z});
    }
    return bytes;
}

std::string packed(const pcb::Wiring& wiring) {
    std::string bytes;
    const auto number_of = [](NetId net) { return net == pcb::no_net ? 0 : static_cast<std::int64_t>(net) + 1; };
    pack(bytes, {std::ssize(wiring.tracks)});
    for (const pcb::Track& track : wiring.tracks) {
        pack(bytes, {number_of(track.net), track.layer, track.width, std::ssize(track.points)});
        for (const pcb::Vec at : track.points) pack(bytes, {at.x, at.y});
    }
    pack(bytes, {std::ssize(wiring.vias)});
    for (const pcb::Via& via : wiring.vias) pack(bytes, {number_of(via.net), via.padstack, via.at.x, via.at.y});
    return bytes;
}

Wiring unpack_wiring(Unpacker bytes, const Module& module) {
    Wiring wiring(bytes.count());
    for (Wire& wire : wiring) {
        wire.net = bytes.below<NetId>(module.nets.size());
        wire.corners.resize(bytes.count());
        for (Point& at : wire.corners)
            at = {bytes.below<int>(module.width), bytes.below<int>(module.height),
                  bytes.below<int>(2 * most_plane_pairs)};
    }
    if (!check_module(module, wiring).violations.empty()) throw BadPacking();
    return wiring;
}

pcb::Wiring unpack_wiring(Unpacker bytes, const pcb::Board& board) {
    const auto net = [&] { return NetId{bytes.below(board.nets.size() + 1) - 1}; };
    const auto length = [&] {
        return bytes.below<pcb::Nanometres>(2 * pcb::most_extent, pcb::most_extent) - pcb::most_extent;
    };
    pcb::Wiring wiring;
    wiring.tracks.resize(bytes.count());
    for (pcb::Track& track : wiring.tracks) {
        track = {net(), bytes.below<int>(board.layers.size()), length(), std::vector<pcb::Vec>(bytes.count())};
        if (track.points.empty()) throw BadPacking();
        for (pcb::Vec& at : track.points) at = {length(), length()};
    }
    wiring.vias.resize(bytes.count());
    for (pcb::Via& via : wiring.vias) via = {net(), bytes.below(board.padstacks.size()), {length(), length()}};
    return wiring;
}

}  // namespace

Checkpoint::Checkpoint(const RouteRequest& request, const TextFile& rules, const Console& console)
    : request_(request), console_(console), signature_(signature_of(request, rules)) {
    const TextFile stored = request.resumes() ? read_checkpoint(request.store) : TextFile{};
    if (stored.name != signature_) return;
    try {
        Unpacker bytes(stored.text);
        if (bytes.next() != 0) {
            state_ = State::finished;
            return;
        }
        // Without the log the run is made again from its start.
        const bool is_own = bytes.next() == build_mark();
        const std::size_t size = bytes.count();
        start_ = bytes.rest().substr(0, size);
        if (is_own) log_ = SearchLog(std::string(bytes.rest().substr(start_.size())));
        if (!is_own)
            console.err << "warning: " << request.store
                        << " was written by another build of Weft, so the run starts again\n";
        state_ = State::unfinished;
    } catch (const BadPacking& error) {
        throw InputError(request.store, std::string("cannot read the checkpoint: ") + error.what());
    }
}

void Checkpoint::start_from(auto& wiring, const auto& design) {
    if (state_ != State::unfinished) {
        if (!request_.store.empty()) start_ = packed(wiring);
        return;
    }
    try {
        wiring = unpack_wiring(Unpacker(start_), design);
    } catch (const BadPacking& error) {
        throw InputError(request_.store, std::string("cannot read the checkpoint: ") + error.what());
    }
}

void Checkpoint::start_module(Wiring& wiring, const Module& module) { start_from(wiring, module); }
void Checkpoint::start_board(pcb::Wiring& wiring, const pcb::Board& board) { start_from(wiring, board); }

void Checkpoint::attach(RouteHooks& hooks) {
    if (request_.store.empty()) return;
    hooks.log = &log_;
    next_save_ = Clock::now() + least_pause;
    hooks.wants_wires = [this] { return !log_.has_more() && Clock::now() >= next_save_; };
}

void Checkpoint::save(const std::function<void()>& write) {
    const Clock::time_point began = Clock::now();
    try {
        write();
    } catch (const MachineError& error) {
        if (!std::exchange(has_warned_, true)) console_.err << "warning: no checkpoint: " << error.what() << '\n';
    }
    next_save_ = Clock::now() + std::max<Clock::duration>(least_pause, pause_per_save * (Clock::now() - began));
}

TextFile Checkpoint::file(bool has_finished) const {
    TextFile file{signature_, {}};
    if (has_finished) {
        pack(file.text, {1});
    } else {
        pack(file.text, {0, build_mark(), std::ssize(start_)});
        file.text.append(start_).append(log_.bytes());
    }
    return file;
}

}  // namespace weft
