#include "io/wires/wires.h"

#include <fmt/core.h>

#include <iterator>
#include <unordered_map>
#include <vector>

#include "io/error.h"
#include "io/text/lines.h"
#include "io/text/records.h"

namespace weft {
namespace {

using NetsByName = std::unordered_map<std::string_view, NetId>;

/// Ten times those of a module with 200,000 nets.
constexpr std::size_t most_corners = std::size_t{1} << 25U;

void refuse_too_many_corners(const RecordFile& file) {
    constexpr std::string_view shortest_corner = " 0 0 0";
    if (file.size() <= most_corners * shortest_corner.size()) return;
    Records records = file.records();
    for (std::size_t corners = 0; records.next_keyword();) {
        corners += records.skip_words(3 * (most_corners + 1)) / 3;
        if (corners > most_corners) records.fail(fmt::format("more than the limit of {} corners", most_corners));
    }
}

Point read_corner(Records& records) {
    return {records.number("a corner's x"), records.number("a corner's y"), records.number("a corner's z")};
}

Wiring read_wires(Records& records, const NetsByName& nets, NetId unknown_net) {
    Wiring wires;
    std::vector<Point> corners;
    while (const auto keyword = records.next_keyword()) {
        if (!is_keyword(*keyword, "wire"))
            records.fail(fmt::format("unknown keyword {}: expected wire", in_quotes(*keyword)));
        const auto net = nets.find(records.word("a net name"));
        corners.assign(1, read_corner(records));
        while (records.has_word()) corners.push_back(read_corner(records));
        wires.push_back({net == nets.end() ? unknown_net : net->second, corners});
    }
    return wires;
}

}  // namespace

Wiring parse_wiring(std::string_view text, std::string_view file_name, const Module& module) {
    const RecordFile file(text, file_name, "wires");
    refuse_too_many_corners(file);
    NetsByName nets(module.nets.size());
    for (std::size_t k = 0; k < module.nets.size(); ++k) nets.emplace(module.nets[k].name, static_cast<NetId>(k));
    const auto unknown_net = static_cast<NetId>(module.nets.size());

    Wiring wiring;
    for (Wiring& piece : file.parse_pieces([&](Records& records) { return read_wires(records, nets, unknown_net); }))
        wiring.insert(wiring.end(), std::make_move_iterator(piece.begin()), std::make_move_iterator(piece.end()));
    return wiring;
}

std::string format_wiring(const Module& module, const Wiring& wiring) {
    std::string text = "wires 1\n";
    append_lines(text, wiring.size(), [&](std::size_t k, std::string& lines) {
        lines += "wire ";
        lines += module.nets.at(index(wiring[k].net)).name;
        for (const Point& corner : wiring[k].corners) {
            lines += ' ';
            append_numbers(lines, corner.x, corner.y, corner.z);
        }
        lines += '\n';
    });
    return text;
}

}  // namespace weft
