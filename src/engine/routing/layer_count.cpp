#include "engine/routing/layer_count.h"

#include <fmt/core.h>

#include <charconv>

#include "io/error.h"
#include "route/board/board_router.h"

namespace weft::engine {
namespace {

/// Of the connections. A quick run that leaves more open rules a stack-up out.
constexpr double hopeful_share = 0.05;

/// First those whose pads cannot be left by a via, then those that have wiring, and then from the top.
std::vector<int> by_need(const pcb::Board& board, pcb::LayerSet signals) {
    std::vector<int> needs(board.layers.size());
    for (const pcb::Pad& pad : board.pads)
        if (int& need = needs[pad.figures[0].layer]; pad.kind == pcb::Copper::smd && pad.net != pcb::no_net)
            need = std::max(need, board.via_at_smd && pad.attach ? 0 : 2);
    for (const pcb::Track& track : board.wiring.tracks) needs[track.layer] = std::max(needs[track.layer], 1);
    std::vector<int> layers;
    pcb::for_each_layer(signals, [&](int layer) { layers.push_back(layer); });
    std::ranges::stable_sort(layers, std::greater{}, [&](int layer) { return needs[layer]; });
    return layers;
}

}  // namespace

pcb::Board with_layers(pcb::Board board, const LayerCount& layers) {
    pcb::for_each_layer(board.all_layers() & ~layers.used,
                        [&](int layer) { board.layers[layer].role = pcb::LayerRole::plane; });
    for (pcb::Net& net : board.nets) net.wire_layers &= layers.used | ~layers.signals;
    return board;
}

LayerCount try_layers(const pcb::Board& board, const std::string& wanted, bool may_probe,
                      const std::function<LayerTrial(pcb::Board, pcb::LayerSet, bool)>& route,
                      const std::function<void()>& keep) {
    const pcb::LayerNeed need = pcb::find_layer_need(board);
    const std::vector<int> layers = by_need(board, need.signal_layers);
    const int most = static_cast<int>(layers.size());
    int count = std::min(need.least, most);
    const char* const end = wanted.data() + wanted.size();
    const bool seeks = wanted == "fewest";
    if (!seeks && (std::from_chars(wanted.data(), end, count).ptr != end || count < 1 || count > most))
        throw InputError("--layers",
                         fmt::format("expected 'fewest' or a number of signal layers from 1 to {}, found {}", most,
                                     in_quotes(wanted)));

    LayerCount best{need.least, 0, need.signal_layers};
    std::size_t least_open = std::numeric_limits<std::size_t>::max();
    for (int too_few = count - 1, enough = most + 1;;) {
        pcb::LayerSet open = 0;
        for (const int layer : std::span(layers).first(count)) open |= pcb::only_layer(layer);
        const auto attempt = [&](bool is_probe) {
            const LayerTrial found = route(with_layers(board, {need.least, open, need.signal_layers}), open, is_probe);
            if (found.open <= least_open) {
                least_open = found.open;
                best.used = open;
                keep();
            }
            return found;
        };
        const bool probes = seeks && may_probe && count < most;
        LayerTrial trial = attempt(probes);
        if (probes && !trial.must_stop &&
            static_cast<double>(trial.open) <= hopeful_share * static_cast<double>(trial.connections))
            trial = attempt(false);
        (trial.open == 0 ? enough : too_few) = count;
        if (!seeks || trial.must_stop || too_few + 1 >= enough) return best;
        // The more is open, the longer the stride. Halving then finds what it has stepped over.
        const auto stride = static_cast<int>(count * static_cast<std::int64_t>(trial.open) /
                                             std::max<std::int64_t>(trial.connections, 1));
        count = enough <= most ? (too_few + enough) / 2 : std::min(count + std::max(stride, 1), most);
    }
}

}  // namespace weft::engine
