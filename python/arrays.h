#pragma once

#include <pybind11/numpy.h>

#include "engine/verdict.h"

/// A design's wires as rows for NumPy: in millimetres as the CAD tool shows them, or in grid steps.
namespace weft::python {

struct TrackRow {
    std::int32_t net;
    std::int32_t layer;
    double x1;
    double y1;
    double x2;
    double y2;
    double width;
};

struct ViaRow {
    std::int32_t net;
    std::int32_t first_layer;
    std::int32_t last_layer;
    double x;
    double y;
};

struct PinRow {
    std::int32_t net;
    double x;
    double y;
};

struct NetRow {
    double length;
    std::int64_t vias;
    std::int64_t open;
};

struct Rows {
    std::vector<TrackRow> tracks;
    std::vector<ViaRow> vias;
    std::vector<PinRow> pins;
};

void register_row_types();

Rows rows_of(const engine::Design& design);
std::vector<NetRow> net_rows_of(const engine::Design& design, const engine::Verdict& verdict);
std::vector<std::string> net_names_of(const engine::Design& design);

template <class Row>
pybind11::array_t<Row> array_of(const std::vector<Row>& rows) {
    return pybind11::array_t<Row>(std::ssize(rows), rows.data());
}

}  // namespace weft::python
