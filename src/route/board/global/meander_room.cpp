#include "route/board/global/meander_room.h"

namespace weft::pcb {
namespace {

/// What a step costs more in a tile that such nets would fill on all layers.
constexpr double price_of_a_full_tile = 100.0;

}  // namespace

void keep_room_for_meanders(BoardState& state, std::span<const double> detours) {
    const Lattice& lattice = state.lattice();
    const auto wire_pitch = static_cast<double>(common_wire_pitch(state.board()));
    for (JobId id = 0; id < state.job_count(); ++id) {
        const Job& job = state.job(id);
        const double detour = detours[index(job.task->net)];
        if (detour <= 0 || job.kind == Job::Kind::fan_out) continue;
        const Box box = box_of(job);
        const Box steps = lattice.steps_of(box.grown(tile_side * lattice.pitch() / 2));
        const Box tiles{{steps.low.x >> tile_bits, steps.low.y >> tile_bits},
                        {steps.high.x >> tile_bits, steps.high.y >> tile_bits}};
        const Vec size = (tiles.high - tiles.low + Vec{1, 1});
        const double room = static_cast<double>(size.x * size.y) * std::pow(tile_side * lattice.pitch(), 2) *
                            std::max(1, std::popcount(state.stackup.layers_for(job.task->net)));
        const double needed =
            length_of(box.high - box.low) * (1 + detour) * wire_pitch * (job.kind == Job::Kind::pair ? 2 : 1);
        for (auto y = static_cast<int>(tiles.low.y); y <= tiles.high.y; ++y)
            for (auto x = static_cast<int>(tiles.low.x); x <= tiles.high.x; ++x)
                state.tiles().tile_at(x * tile_side, y * tile_side).standing_price +=
                    static_cast<float>(price_of_a_full_tile * needed / room);
    }
}

}  // namespace weft::pcb
