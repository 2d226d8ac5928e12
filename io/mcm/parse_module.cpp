#include <fmt/core.h>
#include <oneapi/tbb/parallel_invoke.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "io/error.h"
#include "io/mcm/layout.h"
#include "io/mcm/layout_lines.h"
#include "io/mcm/mcm.h"
#include "io/text/records.h"
#include "io/validity.h"

namespace weft {
namespace {

using Places = std::vector<const char*>;

/// What a stretch of the file declares, and where.
struct Declarations {
    Module module;
    Places grid_places;
    Places pairs_places;
    Places fixed_places;
    Places net_places;
    LayoutLines layout;

    const char* place_of(ModulePart part) const {
        if (part.kind == ModulePart::Kind::fixed) return fixed_places[part.index];
        if (part.kind == ModulePart::Kind::net) return net_places[part.index];
        return part.kind == ModulePart::Kind::grid ? grid_places.front() : pairs_places.front();
    }
};

/// Counts without storing anything, as a file past a limit could fill the memory before the later checks see it.
void refuse_too_many(const RecordFile& file) {
    constexpr std::size_t harmless_bytes = std::size_t{16} << 20U;
    if (file.size() <= harmless_bytes) return;
    struct Tally {
        std::string_view keyword;
        std::string_view items;
        std::size_t most = 1;
        std::size_t count = 0;
    };
    std::array<Tally, 8> tallies{{{"net", "pins", most_pins},
                                  {"fixed", "fixed sites", most_fixed_sites},
                                  {"chip", "chips", most_chips},
                                  {"io", "I/O sites", most_io_sites},
                                  {"grid", "'grid' line"},
                                  {"pairs", "'pairs' line"},
                                  {"room", "'room' line"},
                                  {"street", "'street' line"}}};
    Records records = file.records();
    while (const auto keyword = records.next_keyword()) {
        auto* const tally = std::find_if(tallies.begin(), tallies.end(),
                                         [&](const Tally& each) { return is_keyword(*keyword, each.keyword); });
        if (tally == tallies.end()) return;  // parsing stops there too
        const std::size_t words = records.skip_words(3 * (most_pins + 1));
        tally->count += tally->keyword == "net" ? words / 3 : 1;
        if (tally->count > tally->most)
            records.fail(fmt::format("more than the limit of {} {}", tally->most, tally->items));
    }
}

Pin read_pin(Records& records) {
    const Site site{records.number("a pin's x"), records.number("a pin's y")};
    const std::string_view kind = records.word("'top' or 'through'");
    if (is_keyword(kind, "top")) return {site, PinKind::top};
    if (is_keyword(kind, "through")) return {site, PinKind::through};
    records.fail(fmt::format("expected 'top' or 'through', found {}", in_quotes(kind)));
}

Declarations read_declarations(Records& records) {
    Declarations found;
    Module& module = found.module;
    std::vector<Pin> pins;
    while (const auto keyword = records.next_keyword()) {
        if (is_keyword(*keyword, "net")) {
            found.net_places.push_back(records.place());
            const std::string_view name = records.word("a net name");
            pins.assign(1, read_pin(records));
            while (records.has_word()) pins.push_back(read_pin(records));
            module.add_net(std::string(name), pins);
        } else if (is_keyword(*keyword, "fixed")) {
            found.fixed_places.push_back(records.place());
            module.fixed.push_back({records.number("the site's x"), records.number("the site's y")});
        } else if (is_keyword(*keyword, "grid")) {
            found.grid_places.push_back(records.place());
            module.width = records.number("the grid's width");
            module.height = records.number("the grid's height");
        } else if (is_keyword(*keyword, "pairs")) {
            found.pairs_places.push_back(records.place());
            module.most_pairs = records.number("the number of pairs");
            if (module.most_pairs == 0) records.fail("0 pairs; leave the line out to set no limit");
        } else if (!found.layout.read(*keyword, records)) {
            records.fail(fmt::format("unknown keyword {}: expected grid, pairs, fixed, net, chip, io, room or street",
                                     in_quotes(*keyword)));
        }
    }
    return found;
}

template <class Item>
void append(std::vector<Item>& all, const std::vector<Item>& more) {
    all.insert(all.end(), more.begin(), more.end());
}

void join_nets(std::vector<Declarations>& pieces, Declarations& all) {
    std::size_t nets = 0;
    std::size_t pins = 0;
    for (const Declarations& piece : pieces) {
        nets += piece.module.nets.size();
        pins += piece.module.pins.size();
    }
    all.module.nets.reserve(nets);
    all.module.pins.reserve(pins);
    all.net_places.reserve(nets);
    for (Declarations& piece : pieces) {
        for (Net& net : piece.module.nets) all.module.add_net(std::move(net.name), piece.module.pins_of(net));
        append(all.net_places, piece.net_places);
    }
}

void join_substrate(const std::vector<Declarations>& pieces, Declarations& all) {
    for (const Declarations& piece : pieces) {
        if (!piece.grid_places.empty()) {
            all.module.width = piece.module.width;
            all.module.height = piece.module.height;
        }
        if (!piece.pairs_places.empty()) all.module.most_pairs = piece.module.most_pairs;
        append(all.module.fixed, piece.module.fixed);
        append(all.grid_places, piece.grid_places);
        append(all.pairs_places, piece.pairs_places);
        append(all.fixed_places, piece.fixed_places);
        all.layout.append(piece.layout);
    }
}

Declarations join(std::vector<Declarations> pieces) {
    Declarations all;
    tbb::parallel_invoke([&] { join_nets(pieces, all); }, [&] { join_substrate(pieces, all); });
    return all;
}

}  // namespace

LaidOutModule parse_laid_out_module(std::string_view text, std::string_view file_name) {
    const RecordFile file(text, file_name, "mcm");
    refuse_too_many(file);
    Declarations all = join(file.parse_pieces(read_declarations));
    if (all.grid_places.empty()) file.fail(file.last_place(), "the file ends without a 'grid' line");
    refuse_repeat(file, all.grid_places, "grid");
    refuse_repeat(file, all.pairs_places, "pairs");
    if (auto flaw = find_flaw(all.module)) {
        if (flaw->earlier) flaw->cause += fmt::format(" (see line {})", file.line_of(all.place_of(*flaw->earlier)));
        file.fail(all.place_of(flaw->part), flaw->cause);
    }
    ChipLayout layout = all.layout.checked(file, all.module);
    return {std::move(all.module), std::move(layout)};
}

Module parse_module(std::string_view text, std::string_view file_name) {
    return parse_laid_out_module(text, file_name).module;
}

}  // namespace weft
