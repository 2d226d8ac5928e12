#include "io/gds/stream.h"

#include <cmath>

namespace weft::gds {
namespace {

/// The type of each record, and then that of its data.
enum Record : std::uint16_t {
    header = 0x0002,
    begin_library = 0x0102,
    library_name = 0x0206,
    units = 0x0305,
    end_library = 0x0400,
    begin_cell = 0x0502,
    cell_name = 0x0606,
    end_cell = 0x0700,
    boundary = 0x0800,
    label = 0x0c00,
    layer_number = 0x0d02,
    data_type = 0x0e02,
    places = 0x1003,
    end_element = 0x1100,
    text_type = 0x1602,
    label_text = 0x1906,
};
constexpr std::size_t longest_cell_name = 32;
constexpr std::size_t longest_label = 512;

/// Seven bits for a power of 16, in excess of 64, and 56 for the fraction.
std::int64_t real_of(double number) {
    std::int64_t exponent = 64;
    for (; number < 1.0 / 16; number *= 16) --exponent;
    return exponent << 56U | std::llround(std::ldexp(number, 56));
}

}  // namespace

Stream::Stream(std::string_view cell) {
    std::string name(cell.substr(0, longest_cell_name));
    for (char& c : name) c = std::isalnum(static_cast<unsigned char>(c)) != 0 ? c : '_';
    const std::vector<std::int64_t> dates{2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0};
    add_numbers(header, 2, {600});
    add_numbers(begin_library, 2, dates);
    add_record(library_name, name);
    add_numbers(units, 8, {real_of(1e-3), real_of(1e-9)});
    add_numbers(begin_cell, 2, dates);
    add_record(cell_name, name);
}

void Stream::add_record(std::uint16_t kind, std::string_view data) {
    const std::size_t size = 4 + data.size() + data.size() % 2;
    for (const std::size_t word : {size, std::size_t{kind}})
        bytes_ += {static_cast<char>(word >> 8U), static_cast<char>(word)};
    bytes_.append(data).append(data.size() % 2, '\0');
}

void Stream::add_numbers(std::uint16_t kind, int bytes_each, const std::vector<std::int64_t>& numbers) {
    std::string data;
    for (const std::int64_t number : numbers)
        for (int byte = bytes_each - 1; byte >= 0; --byte) data += static_cast<char>(number >> (8 * byte));
    add_record(kind, data);
}

void Stream::add_boundary(package::GdsLayer layer, const std::vector<pcb::Vec>& ring) {
    std::vector<std::int64_t> numbers;
    for (const pcb::Vec at : ring) numbers.insert(numbers.end(), {at.x, at.y});
    numbers.insert(numbers.end(), {ring[0].x, ring[0].y});
    add_record(boundary);
    add_numbers(layer_number, 2, {layer[0]});
    add_numbers(data_type, 2, {layer[1]});
    add_numbers(places, 4, numbers);
    add_record(end_element);
}

void Stream::add_label(package::GdsLayer layer, pcb::Vec at, std::string_view text) {
    add_record(label);
    add_numbers(layer_number, 2, {layer[0]});
    add_numbers(text_type, 2, {layer[1]});
    add_numbers(places, 4, {at.x, at.y});
    add_record(label_text, text.substr(0, longest_label));
    add_record(end_element);
}

std::string Stream::close() && {
    add_record(end_cell);
    add_record(end_library);
    return std::move(bytes_);
}

}  // namespace weft::gds
