#include "engine/routing/packed_wires.h"

#include "check/module/check.h"

namespace weft {
namespace {

void pack(std::string& bytes, std::initializer_list<std::int64_t> numbers) {
    for (const std::int64_t number : numbers) weft::pack(bytes, number);
}

}  // namespace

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

}  // namespace weft
