#include "route/board/search/path_search.h"

#include "route/board/grid/raster.h"

namespace weft::pcb {
namespace {

constexpr std::uint8_t at_source = 8;
constexpr std::uint8_t by_via = 32;
constexpr std::uint8_t is_reached = 1;
constexpr std::uint8_t is_closed = 2;
constexpr std::uint8_t is_target = 4;
constexpr std::uint8_t is_near_own = 8;
/// In the queue, it stands for the best arrival so far.
constexpr std::uint32_t arrived = 0xffffffffU;
/// Keys are coarser than costs, which keeps the queue short.
constexpr int key_shift = 1;
constexpr int most_cost = 20'000'000;
/// Before it pays a high price near its goal, a search would spread over all of its window. So after this many nodes,
/// those that lie far behind the best must wait: at first beyond `first_lag`, and less as the work grows.
constexpr std::int64_t work_before_focus = 20000;
constexpr int first_lag = 200 * step_cost;
constexpr int least_lag = 20 * step_cost;
constexpr int delay_per_lag = 12;

// In percent of a step along the layer's direction. More spares some vias, and makes each search spread further.
constexpr int across_percent = 125;
constexpr int slant_percent = 104;
/// For each step through a small pour of another net.
constexpr int small_pour_cost = 12;
constexpr int narrowing_cost = 8;
/// A via that is too near a wire counts as so many steps that are, and as one more for each of a few further wires.
constexpr int via_sharing_steps = 4;
constexpr int most_via_rivals = 3;

}  // namespace

PathSearch::PathSearch(const BoardState& state) : state_(state), column_of_tile_(state.tiles().count()) {}

void PathSearch::prepare() {
    for (std::size_t k = 0; k < columns_used_; ++k) column_of_tile_[columns_[k]->number] = nullptr;
    columns_used_ = pages_used_ = 0;
    queue_.clear();
    arrival_.reset();
    least_left_ = std::numeric_limits<int>::max();

    const Task& task = judge_->task;
    const Board& board = state_.board();
    kit_ = task.kit;
    wire_layers_ = state_.stackup.layers_for(task.net);
    pour_layers_ = 0;
    for (const Pour* pour : request_->pours) pour_layers_ |= only_layer(pour->layer);
    for (int layer = 0; layer <= board.bottom_layer(); ++layer) {
        const Direction wanted = request_->prices.minds_directions ? state_.stackup.direction(layer) : Direction::any;
        for (int way = 0; way < 8; ++way) {
            const bool is_across = (way % 4 == 0) != (wanted == Direction::horizontal);
            const int percent = wanted == Direction::any ? 100
                                : way % 2 == 1           ? slant_percent
                                : is_across              ? across_percent
                                                         : 100;
            step_costs_[layer][way] = ((way % 2 == 1 ? diagonal_cost : step_cost) * percent *
                                           (has_layer(state_.stackup.planes(), layer) ? plane_percent : 100) +
                                       5'000) /
                                      10'000;
        }
    }
    least_turn_ = board.angles == Angles::right ? 2 : 1;
    const bool is_pair = task.partner != no_net;
    bend_costs_ = {0, is_pair ? 2 * bend_cost : bend_cost, is_pair ? 12 * bend_cost : 5 * bend_cost / 2};

    const NetId family = state_.family_of(task.net);
    NetId partner = no_net;
    for (const DifferentialPair& pair : board.pairs)
        if (pair.nets[0] == family) partner = pair.nets[pair.nets[0] == task.net ? 1 : 0];
    owner_ = Cell::owner(task.net);
    kin_ = {partner == no_net ? owner_ : Cell::owner(partner), Cell::owner(family) | Cell::of_family};
    tag_ = Cell::tag(family);
    is_wary_ = !is_pair && (partner != no_net || !task.chain_pads.empty());
    via_sizes_.clear();
    for (std::size_t size = 0; size < kit_->vias.size(); ++size)
        if (state_.dear_vias.has(kit_->vias[size].type)) via_sizes_.push_back(static_cast<std::uint8_t>(size));
    via_reach_ = 0;
    for (const Kit::Via& via : kit_->vias)
        via_reach_ = std::max<int>(via_reach_,
                                   (2 * via.like.radius + state_.obstacles().rules().between_vias(via.like, via.like)) /
                                           state_.lattice().pitch() +
                                       2);
}

void PathSearch::for_each_near_own(const Column& column, const Stroke& like, const auto& visit) const {
    const Box near = column.tile->box().grown(like.radius + state_.obstacles().most_room() + state_.lattice().pitch());
    for (const Stroke& own : judge_->own) {
        const bool is_kin = own.net == like.net && own.link == like.link && !(own.is_via() && like.is_via());
        if (is_kin || (own.layers & like.layers) == 0 || !own.box().meets(near)) continue;
        const Nanometres reach =
            own.radius + like.radius + state_.obstacles().rules().around(own, like) + state_.lattice().pitch() / 3;
        for_each_near(*column.tile, own.a, own.b, static_cast<double>(reach),
                      [&](int offset, double /*squared*/) { visit(offset); });
    }
}

PathSearch::Column& PathSearch::column_at(int x, int y) {
    const std::size_t number = state_.tiles().number_at(x, y);
    if (Column* const known = column_of_tile_[number]) return *known;
    if (columns_used_ == columns_.size()) columns_.push_back(std::make_unique<Column>());
    Column& column = *columns_[columns_used_++];
    column_of_tile_[number] = &column;
    column = {.tile = &state_.tiles().tile_at(x, y),
              .number = number,
              .crowding = 0,
              .corner = {x & -tile_side, y & -tile_side},
              .pages = {},
              .via_cells = {},
              .via_ground = nullptr,
              .is_near_own = {},
              .vias_tried = {}};
    if (!state_.job(judge_->job).has_right_of_way)
        column.crowding = static_cast<int>(column.tile->standing_price +
                                           (request_->prices.minds_history ? column.tile->crowding : 0));
    if (!judge_->own.empty() && !kit_->vias.empty()) {
        Stroke like = judge_->via(kit_->vias[0], {});
        like.layers = state_.board().all_layers();
        for_each_near_own(column, like, [&](int offset) { column.is_near_own[offset] = true; });
    }
    return column;
}

PathSearch::Page& PathSearch::page_of(Column& column, int layer) {
    if (Page* const known = column.pages[layer]) [[likely]]
        return *known;
    if (pages_used_ == pages_.size()) pages_.push_back(std::make_unique<Page>());
    Page& page = *pages_[pages_used_];
    column.pages[layer] = &page;
    page.visits = {};
    page.cells = {};
    page.ground = &state_.tiles().ground(*column.tile, layer);
    page.column = &column;
    page.corner = column.corner.on(layer);
    page.number = static_cast<std::uint32_t>(pages_used_++);
    if (is_wary_)
        for_each_near_own(column, judge_->wire({}, {}, kit_->wires[0].radii[layer], layer),
                          [&](int offset) { page.visits[offset].flags = is_near_own; });
    return page;
}

inline unsigned PathSearch::sight_of(Cell cell) const {
    unsigned sight = 0;
    if (cell.fixed != 0) {
        const std::uint32_t owner = cell.fixed & ~Cell::unsure;
        if (owner != 0 && owner != owner_ && owner != kin_[0] && owner != kin_[1]) return blocked;
        if ((cell.fixed & Cell::unsure) != 0 || (is_wary_ && (owner != owner_ || kin_[0] == owner_)))
            sight = ask_design;
    }
    if (cell.drawn == 0) return sight;
    if (cell.has_stranger(tag_)) return sight | crowded;
    return (cell.drawn & Cell::unsure_mask) != 0 ? sight | ask_wires : sight;
}

inline unsigned PathSearch::sight_at(Page& page, int offset, std::size_t size) {
    if (page.cells[size] == nullptr) [[unlikely]]
        page.cells[size] = state_.tiles().cells(*page.column->tile, kit_->wires[size].maps[page.corner.layer]).data();
    return sight_of(page.cells[size][offset]);
}

inline int PathSearch::distance_left(const Node& node) const {
    const auto across = static_cast<int>(std::abs(node.x - request_->goal.x));
    const auto up = static_cast<int>(std::abs(node.y - request_->goal.y));
    return step_cost * std::max(across, up) +
           (least_turn_ == 1 ? diagonal_cost - step_cost : step_cost) * std::min(across, up);
}

inline int PathSearch::estimate(const Node& node) const {
    const std::int64_t length = distance_left(node);
    return static_cast<int>(std::min<std::int64_t>(length * request_->prices.greed_percent / 100, most_cost)) +
           (has_layer(request_->goal_layers, node.layer) ? 0 : request_->prices.via);
}

inline int PathSearch::delay_of(const Node& node, std::int64_t work) {
    const int left = distance_left(node);
    least_left_ = std::min(least_left_, left);
    if (work < work_before_focus || request_->prices.overlap == Prices::Overlap::forbidden ||
        request_->prices.greed_percent == 100)
        return 0;
    const std::int64_t lag = left - least_left_ - least_lag - first_lag * work_before_focus / work;
    return static_cast<int>(std::clamp<std::int64_t>(lag * delay_per_lag, 0, most_cost));
}

inline void PathSearch::reach(Page& page, int offset, const Node& node, Visit visit) {
    Visit& known = page.visits[offset];
    if (((known.flags & is_reached) != 0 && known.cost <= visit.cost) || (known.flags & is_closed) != 0) return;
    const int ahead = estimate(node);
    if (visit.cost + ahead * 2 / 3 > std::min(most_cost, request_->most_cost)) return;
    visit.flags = known.flags | is_reached;
    known = visit;
    queue_.push((visit.cost + ahead) >> key_shift, page.number << (2 * tile_bits) | offset);
}

void PathSearch::step_on(Page& page, int offset, const Node& node) {
    const Visit here = page.visits[offset];
    const Prices& prices = request_->prices;
    const Box& window = request_->window;
    const bool has_heading = here.from < at_source;
    const std::size_t sizes = kit_->wires.size();
    const bool checks_sizes = state_.obstacles().rules().has_areas();
    const unsigned heeded = prices.overlap == Prices::Overlap::ignored ? blocked | ask_design : 0xffU;
    std::array<unsigned, Kit::most_wires> sights_here{};
    std::size_t sizes_seen = 0;
    const Tiles::Tile& tile = *page.column->tile;
    const Vec at = tile.place(offset);
    const double longest_sure = Tiles::longest_sure_step * static_cast<double>(tile.pitch());

    for (int turn = has_heading ? -2 : 0; turn <= (has_heading ? 2 : 7); turn += least_turn_) {
        const int way = (has_heading ? here.from + turn : turn) & 7;
        const Node next{node.x + step_x[way], node.y + step_y[way], node.layer};
        if (next.x < window.low.x || next.x > window.high.x || next.y < window.low.y || next.y > window.high.y)
            continue;
        Page& next_page = ((next.x ^ node.x) | (next.y ^ node.y)) >> tile_bits == 0 ? page : page_at(next);
        const int next_offset = offset_in_tile(next.x, next.y);
        const Visit known = next_page.visits[next_offset];
        if ((known.flags & is_closed) != 0) continue;

        const bool nears_own = ((here.flags | known.flags) & is_near_own) != 0;
        const Tiles::Tile& next_tile = *next_page.column->tile;
        const Vec stride = tile.is_warped() || next_tile.is_warped() ? next_tile.place(next_offset) - at : Vec{};
        const unsigned doubts = dot(stride, stride) > longest_sure * longest_sure ? ask_design | ask_wires : 0;
        const Ground& ground = *next_page.ground;
        const int history = prices.minds_history ? ground.history[next_offset] : 0;
        const int length = step_costs_[node.layer][way];
        int base = here.cost + history +
                   next_page.column->crowding * (way % 2 == 1 ? diagonal_cost : step_cost) / step_cost +
                   (has_heading ? bend_costs_[std::abs(turn)] : 0);
        if (!ground.poured.empty() && ground.poured[next_offset] != 0 && ground.poured[next_offset] != owner_)
            base += small_pour_cost;
        int least = (known.flags & is_reached) != 0 ? known.cost : std::numeric_limits<int>::max();
        std::optional<std::uint8_t> chosen;
        for (std::size_t size = 0; size < sizes; ++size) {
            const Kit::Wire& wire = kit_->wires[size];
            int cost = base + length * wire.percent / 100 + (size > 0 ? prices.narrow : 0) +
                       (has_heading && size > here.size ? narrowing_cost : 0);
            if (cost >= least) break;
            if (wire.radii[node.layer] == 0) continue;
            unsigned sight = sight_at(next_page, next_offset, size);
            if ((sight & blocked) != 0) continue;
            if ((sizes_seen >> size & 1U) == 0) sights_here[size] = sight_at(page, offset, size);
            sizes_seen |= 1U << size;
            sight = (sight | sights_here[size] | doubts) & heeded;
            if ((sight & blocked) != 0 || ((sight & crowded) != 0 && prices.overlap == Prices::Overlap::forbidden))
                continue;
            const int sharing = prices.sharing_at(history);
            if ((sight & crowded) != 0 && cost + sharing >= least) continue;
            if ((sight & (ask_design | ask_wires)) != 0 || nears_own || (checks_sizes && size > 0)) {
                const Stroke stroke =
                    judge_->wire(at, next_tile.place(next_offset), wire.radii[node.layer], node.layer);
                if ((sight & ask_design) != 0 && !judge_->allows(stroke)) continue;
                if (checks_sizes && size > 0 && !state_.obstacles().allows_size(stroke)) continue;
                const bool meets_own = nears_own && judge_->clashes_with_own(stroke);
                if (meets_own) cost += prices.own_sharing;
                if (meets_own ||
                    ((sight & (crowded | ask_wires)) == ask_wires && judge_->clashes_with_others(stroke))) {
                    if (prices.overlap == Prices::Overlap::forbidden) continue;
                    sight |= crowded;
                }
            }
            if ((sight & crowded) != 0) cost += sharing;
            if (cost >= least) continue;
            least = cost;
            chosen = static_cast<std::uint8_t>(size);
        }
        if (chosen)
            reach(next_page, next_offset, next,
                  {least, static_cast<std::uint8_t>(way), *chosen,
                   static_cast<std::uint8_t>(std::min(here.steps_since_via + 1, 255)), 0});
    }
}

bool PathSearch::follows_a_via_too_soon(Node node, const Stroke& via) {
    for (int steps = 0; steps <= via_reach_; ++steps) {
        const Visit visit = visit_at(node);
        if (visit.from == at_source) return false;
        if (visit.from < at_source) {
            node = {node.x - step_x[visit.from], node.y - step_y[visit.from], node.layer};
            continue;
        }
        const Stroke earlier = judge_->via(kit_->vias[visit.size], state_.tiles().place(node));
        if ((earlier.layers & via.layers) != 0 && (earlier == via || state_.obstacles().are_too_near(via, earlier)))
            return true;
        node.layer = visit.from - by_via;
    }
    return false;
}

std::optional<int> PathSearch::price_via(Column& column, int offset, std::size_t size, bool& is_crowded) {
    const Kit::Via& kind = kit_->vias[size];
    const Prices& prices = request_->prices;
    if (column.via_cells[size] == nullptr) column.via_cells[size] = state_.tiles().cells(*column.tile, kind.map).data();
    const Cell cell = column.via_cells[size][offset];
    unsigned sight = sight_of(cell);
    if (prices.overlap == Prices::Overlap::ignored) sight &= blocked | ask_design;
    if ((sight & blocked) != 0 || ((sight & crowded) != 0 && prices.overlap == Prices::Overlap::forbidden))
        return std::nullopt;
    const Stroke via = judge_->via(kind, column.tile->place(offset));
    int percent = kind.percent;
    if ((sight & ask_design) != 0) {
        const std::optional<int> surcharge = judge_->pad_surcharge(via);
        if (!surcharge || !judge_->allows(via)) return std::nullopt;
        percent += *surcharge;
    }
    if (size > 0 && state_.obstacles().rules().has_areas() && !state_.obstacles().allows_size(via)) return std::nullopt;
    const bool meets_own = column.is_near_own[offset] && judge_->clashes_with_own(via);
    is_crowded = meets_own || (sight & crowded) != 0 || ((sight & ask_wires) != 0 && judge_->clashes_with_others(via));
    if (is_crowded && prices.overlap == Prices::Overlap::forbidden) return std::nullopt;
    if (column.via_ground == nullptr) column.via_ground = &state_.tiles().ground(*column.tile, any_layer);
    const int history = prices.minds_history ? column.via_ground->history[offset] : 0;
    const int rivals = is_crowded ? std::clamp<int>(cell.drawn & Cell::count_mask, 1, most_via_rivals) : 0;
    const int sharing = prices.sharing_at(history);
    return prices.via * percent / 100 + column.crowding * steps_under_via(kind.like.layers & wire_layers_) +
           via_sharing_steps * (history + (meets_own ? prices.own_sharing : 0)) +
           (is_crowded ? (via_sharing_steps + rivals - 1) * sharing : 0);
}

void PathSearch::change_layer(Page& page, int offset, const Node& node) {
    const Visit here = page.visits[offset];
    Column& column = *page.column;
    std::uint32_t& tried = column.vias_tried[offset];
    const bool stands_on_via = here.from >= by_via;
    if (stands_on_via && !kit_->vias[here.size].stacks) return;
    LayerSet served = only_layer(node.layer);
    for (const std::size_t size : via_sizes_) {
        const Kit::Via& kind = kit_->vias[size];
        const LayerSet span = kind.like.layers;
        if ((tried >> size & 1U) != 0 || !has_layer(span, node.layer)) continue;
        if (stands_on_via && (!kind.stacks || (span & kit_->vias[here.size].like.layers) != only_layer(node.layer)))
            continue;
        const LayerSet ends = only_layer(std::countr_zero(span)) | only_layer(std::bit_width(span) - 1);
        const LayerSet landings =
            span & ~served & (wire_layers_ | pour_layers_ | request_->goal_layers | (kind.stacks ? ends : 0));
        bool is_crowded = false;
        const std::optional<int> price = landings == 0 ? std::nullopt : price_via(column, offset, size, is_crowded);
        if (price && here.steps_since_via <= via_reach_ &&
            follows_a_via_too_soon(node, judge_->via(kind, column.tile->place(offset))))
            continue;
        tried |= 1U << size;
        if (!price) continue;
        if (!is_crowded) served |= span;
        for (LayerSet left = landings; left != 0; left &= left - 1) {
            const int layer = std::countr_zero(left);
            reach(page_of(column, layer), offset, node.on(layer),
                  {here.cost + *price, static_cast<std::uint8_t>(by_via + node.layer), static_cast<std::uint8_t>(size),
                   0, 0});
        }
    }
}

void PathSearch::arrive(const Page& page, int offset, const Node& node) {
    const Visit here = page.visits[offset];
    const auto offer = [&](std::uint32_t target, int cost) {
        if ((arrival_ && arrival_->cost <= cost) || cost > request_->most_cost) return;
        arrival_ = {node, target, cost};
        queue_.push(std::min(cost, most_cost) >> key_shift, arrived);
    };
    if ((here.flags & is_target) != 0)
        for (auto target = std::ranges::lower_bound(targets_, std::pair(node, 0U));
             target != targets_.end() && target->first == node; ++target)
            offer(target->second, here.cost + request_->targets[target->second].cost);
    if (!has_layer(pour_layers_, node.layer) || here.from == at_source) return;
    for (std::size_t k = 0; k < request_->pours.size(); ++k)
        if (const Pour& pour = *request_->pours[k];
            pour.layer == node.layer &&
            pour.holds(page.column->tile->place(offset),
                       kit_->wires.back().radii[node.layer] / 2 + state_.lattice().pitch() / 4))
            return offer(static_cast<std::uint32_t>(targets_.size() + k), here.cost);
}

void PathSearch::trace_back(FoundPath& path) {
    path.result = FoundPath::Result::found;
    path.target = arrival_->target;
    Node node = path.end = arrival_->node;
    for (Visit visit = visit_at(node); visit.from != at_source; visit = visit_at(node)) {
        const Node before = visit.from < at_source
                                ? Node{node.x - step_x[visit.from], node.y - step_y[visit.from], node.layer}
                                : node.on(visit.from - by_via);
        path.edges.push_back({node, before, visit.size});
        node = before;
    }
    const int cost = visit_at(node).cost;
    path.source = std::ranges::find_if(request_->sources,
                                       [&](const Terminal& each) { return each.node == node && each.cost == cost; }) -
                  request_->sources.begin();
}

void PathSearch::begin(const Judge& judge, const PathRequest& request) {
    judge_ = &judge;
    request_ = &request;
    prepare();
    targets_.clear();
    for (std::uint32_t k = 0; k < request.targets.size(); ++k) {
        targets_.emplace_back(request.targets[k].node, k);
        visit_at(request.targets[k].node).flags |= is_target;
    }
    std::ranges::sort(targets_);
    for (const auto& [node, cost] : request.sources)
        reach(page_at(node), offset_in_tile(node.x, node.y), node, {cost, at_source, 0, 255, 0});
}

bool PathSearch::advance(FoundPath& path, std::int64_t nodes) {
    // The maps catch up with the state when they are asked for again.
    for (std::size_t k = 0; k < pages_used_; ++k) pages_[k]->cells = {};
    for (std::size_t k = 0; k < columns_used_; ++k)
        std::fill_n(columns_[k]->via_cells.begin(), kit_->vias.size(), nullptr);
    for (const std::int64_t end = path.work + nodes; path.work < end;) {
        if (queue_.empty()) return true;
        const std::uint32_t entry = queue_.pop();
        if (entry == arrived) {
            trace_back(path);
            return true;
        }
        Page& page = *pages_[entry >> (2 * tile_bits)];
        const int offset = static_cast<int>(entry & (tile_nodes - 1));
        Visit& visit = page.visits[offset];
        if ((visit.flags & is_closed) != 0) continue;
        const Node node{page.corner.x + (offset & (tile_side - 1)), page.corner.y + (offset >> tile_bits),
                        page.corner.layer};
        if (const int delay = delay_of(node, path.work); delay > 0) {
            const int key = (visit.cost + estimate(node) + delay) >> key_shift;
            if (key > queue_.last_key() + step_cost) {
                queue_.push(key, entry);
                continue;
            }
        }
        visit.flags |= is_closed;
        if (++path.work > request_->most_work) {
            path.result = FoundPath::Result::given_up;
            return true;
        }
        if ((visit.flags & is_target) != 0 || pour_layers_ != 0) arrive(page, offset, node);
        if (has_layer(wire_layers_, node.layer)) step_on(page, offset, node);
        change_layer(page, offset, node);
    }
    return false;
}

}  // namespace weft::pcb
