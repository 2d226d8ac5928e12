#include "io/artwork/netlist.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "io/artwork/decimal.h"
#include "io/text/encoding.h"

namespace weft::artwork {
namespace {

/// A ten-thousandth of an inch. The format has a metric unit too, which some testers ignore.
constexpr Nanometres unit = 2'540;
constexpr std::size_t net_columns = 14;
constexpr std::size_t long_name_columns = 58;
constexpr int most_access_layer = 99;
constexpr std::string_view unconnected = "N/C";
constexpr std::string_view alias_prefix = "NNAME";

Nanometres units(Nanometres length) { return rounded(length, unit) / unit; }
Nanometres four_digits(Nanometres length) { return std::min<Nanometres>(units(length), 9999); }

/// A name that the records cannot hold as it is gets an alias, which is declared in `text`.
std::vector<std::string> name_nets(const std::vector<std::string>& nets, std::string& text) {
    std::vector<std::string> names;
    std::size_t aliases = 0;
    for (const std::string& net : nets) {
        std::string name = escaped_to_ascii(net, net == unconnected ? "/" : " ");
        if (name == net && !name.empty() && name.size() <= net_columns && !name.starts_with(alias_prefix)) {
            names.push_back(net);
            continue;
        }
        const std::string& alias = names.emplace_back(fmt::format("{}{}", alias_prefix, ++aliases));
        if (name.size() > long_name_columns) {
            for (std::size_t done = 0; done < name.size(); done += long_name_columns)
                text += fmt::format("C  name {}: {}\n", aliases, name.substr(done, long_name_columns));
            const std::string mark = fmt::format("~{}", aliases);
            name.replace(long_name_columns - mark.size(), name.size(), mark);
        }
        text += fmt::format("P  {:<10} {}\n", alias, name);
    }
    return names;
}

struct Record {
    std::string_view net;
    std::string part;
    std::string pin;
    const Drill* drill = nullptr;
    int access = 0;  ///< the layer, counted from 1, or 0 for both sides
    Vec at;          ///< unless it has a hole
    Vec size;
    Faces bare = both_faces;
    double degrees = 0;
};

std::string format_record(const Record& record) {
    const Drill* const drill = record.drill;
    const int code = drill == nullptr ? 327 : drill->is_plated ? 317 : 367;
    const std::string hole =
        drill == nullptr || drill->hole.diameter == 0
            ? ""
            : fmt::format("D{:04}{}", four_digits(drill->hole.diameter), drill->is_plated ? 'P' : 'U');
    const Vec at = drill == nullptr ? record.at : middle(drill->hole.from, drill->hole.to);
    return fmt::format("{}{:<14}   {:<6.6}{}{:<4.4}{}{:<6}A{:02}X{:+07}Y{:+07}X{:04}Y{:04}R{:03} S{}\n", code,
                       record.net, record.part, record.pin.empty() ? ' ' : '-', record.pin,
                       drill != nullptr && drill->is_via ? 'M' : ' ', hole, record.access, units(at.x), units(at.y),
                       four_digits(record.size.x), four_digits(record.size.y),
                       (std::llround(record.degrees) % 360 + 360) % 360, both_faces & ~record.bare);
}

}  // namespace

std::string format_netlist(const Artwork& artwork) {
    std::string text =
        std::string(netlist_job_line) + "P  CODE  00\nP  UNITS CUST 0\nP  VER   IPC D 356A\nP  IMAGE PRIMARY\n";
    const std::vector<std::string> names = name_nets(artwork.nets, text);
    const auto name_of = [&](NetId net) { return net == no_net ? unconnected : std::string_view(names[index(net)]); };
    const int last = static_cast<int>(artwork.layers.size()) - 1;
    const auto access_to = [&](Span span) { return span.top > 0 ? span.bottom + 1 : span.bottom == last ? 0 : 1; };

    std::vector<Record> records;
    for (const Terminal& each : artwork.terminals) {
        const Drill* const drill = each.drill ? &artwork.drills[*each.drill] : nullptr;
        records.push_back({name_of(each.net), escaped_to_ascii(each.part, " "), escaped_to_ascii(each.pin, " "), drill,
                           drill != nullptr ? access_to(drill->span) : each.layer + 1, each.at, each.size, each.bare,
                           each.degrees});
    }
    for (const Drill& drill : artwork.drills) {
        const bool is_buried = drill.span.top > 0 && drill.span.bottom < last;
        if (drill.is_backdrill) continue;
        if (!drill.is_plated || (drill.is_via && !is_buried && access_to(drill.span) <= most_access_layer))
            records.push_back({name_of(drill.net),
                               drill.is_via ? "VIA" : "",
                               "",
                               &drill,
                               access_to(drill.span),
                               drill.hole.from,
                               {std::max(drill.land, drill.hole.diameter), 0},
                               drill.bare});
    }
    std::stable_sort(records.begin(), records.end(), [](const Record& a, const Record& b) { return a.net < b.net; });
    for (const Record& record : records) text += format_record(record);
    return text + "999\n";
}

}  // namespace weft::artwork
