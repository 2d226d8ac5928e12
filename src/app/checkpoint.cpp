#include "app/checkpoint.h"

#include <fmt/format.h>
#include <link.h>

#include <span>
#include <utility>

#include "app/packed_wires.h"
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
    return fmt::format("{:016x}", hash_of(fmt::format("{}{}", words, fmt::join(request.allowed_vias, ","))));
}

/// A log means something only to the very code that wrote it. The program's notes hold the linker's hash of that.
std::int64_t build_mark() {
    std::string notes;
    dl_iterate_phdr(
        [](dl_phdr_info* program, std::size_t /*size*/, void* found) {
            for (const ElfW(Phdr) & part : std::span(program->dlpi_phdr, program->dlpi_phnum))
                if (part.p_type == PT_NOTE)
                    static_cast<std::string*>(found)->append(
                        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
                        reinterpret_cast<const char*>(program->dlpi_addr + part.p_vaddr), part.p_memsz);
            return 1;
        },
        &notes);
    return static_cast<std::int64_t>(hash_of(notes));
}

std::string text_of_finished_run() {
    std::string text;
    pack(text, 1);
    return text;
}

[[noreturn]] void refuse_checkpoint(const RouteRequest& request, const BadPacking& error) {
    throw InputError(request.store, std::string("cannot read the checkpoint: ") + error.what());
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
        if (is_own)
            log_ = SearchLog(std::string(bytes.rest().substr(start_.size())));
        else
            console.err << "warning: " << request.store
                        << " was written by another build of Weft, so the run starts again\n";
        state_ = State::unfinished;
    } catch (const BadPacking& error) {
        refuse_checkpoint(request, error);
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
        refuse_checkpoint(request_, error);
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
    if (has_finished) return {signature_, text_of_finished_run()};
    TextFile file{signature_, {}};
    pack(file.text, 0);
    pack(file.text, build_mark());
    pack(file.text, std::ssize(start_));
    file.text.append(start_).append(log_.bytes());
    return file;
}

bool holds_finished_run(const std::filesystem::path& store) {
    return read_checkpoint(store).text == text_of_finished_run();
}

}  // namespace weft
