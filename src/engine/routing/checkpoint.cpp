#include "engine/routing/checkpoint.h"

#include <fmt/format.h>
#include <link.h>

#include <span>
#include <utility>

#include "engine/routing/packed_wires.h"
#include "io/error.h"
#include "io/store/store.h"
#include "io/text/hash.h"

namespace weft::engine {
namespace {

/// Between two saves: at least so long, and so many times as long as the last one took.
constexpr std::chrono::milliseconds least_pause{500};
constexpr int pause_per_save = 20;

/// Of all that decides the result, but for the design, which the store holds.
std::string signature_of(const Settings& settings, const TextFile& rules) {
    const RouteOptions& options = settings.options;
    const std::string words =
        fmt::format("{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}\n{}", name_of(options.effort), options.seed,
                    options.most_pairs, fmt::join(options.only, ","), fmt::join(options.with, ","),
                    fmt::join(options.skip, ","), fmt::join(settings.skipped_classes, ","),
                    fmt::join(settings.allowed_vias, ","), settings.single_layer, settings.layer, rules.text) +
        settings.layers + settings.selection + (options.via_cost > 0 ? fmt::format("\n{}", options.via_cost) : "");
    return fmt::format("{:016x}", hash_of(words));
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

[[noreturn]] void refuse_checkpoint(const std::string& store, const BadPacking& error) {
    throw InputError(store, std::string("cannot read the checkpoint: ") + error.what());
}

}  // namespace

Checkpoint::Checkpoint(std::string store, bool resumes, const Settings& settings, const TextFile& rules,
                       FileGuard& guard, Warn warn)
    : store_(std::move(store)), guard_(&guard), warn_(std::move(warn)), signature_(signature_of(settings, rules)) {
    const TextFile stored = resumes ? read_checkpoint(store_) : TextFile{};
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
            warn_(store_ + " was written by another build of Weft, so the run starts again");
        state_ = State::unfinished;
    } catch (const BadPacking& error) {
        refuse_checkpoint(store_, error);
    }
}

template <class Wires, class Subject>
void Checkpoint::begin(Wires& start, const Subject& subject, RouteHooks& hooks) {
    guard_->make_room(store_);
    try {
        if (state_ == State::unfinished)
            start = unpack_wiring(Unpacker(start_), subject);
        else
            start_ = packed(start);
    } catch (const BadPacking& error) {
        refuse_checkpoint(store_, error);
    }
    hooks.log = &log_;
    next_save_ = Clock::now() + least_pause;
    hooks.wants_wires = [this] { return !log_.has_more() && Clock::now() >= next_save_; };
}

template void Checkpoint::begin(Wiring&, const Module&, RouteHooks&);
template void Checkpoint::begin(pcb::Wiring&, const pcb::Board&, RouteHooks&);

std::filesystem::path Checkpoint::write(const StoredModule& stored, const Totals& totals, bool has_finished) const {
    return guard_->write_with(store_, [&](const std::filesystem::path& name) {
        write_store(name, stored.module, stored.wiring, stored.options, stored.stages, stored.rules, file(has_finished),
                    totals);
    });
}

std::filesystem::path Checkpoint::write(const StoredBoard& stored, const Totals& totals, bool has_finished) const {
    return guard_->write_with(store_, [&](const std::filesystem::path& name) {
        write_board_store(name, stored, file(has_finished), totals);
    });
}

void Checkpoint::save_meanwhile(const std::function<void()>& save) {
    const Clock::time_point began = Clock::now();
    try {
        save();
    } catch (const MachineError& error) {
        if (!std::exchange(has_warned_, true)) warn_(std::string("no checkpoint: ") + error.what());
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

}  // namespace weft::engine
