#include "io/store/board_layout.h"

#include <cstddef>

#include "geom/figure.h"

namespace weft::store {
namespace {

h5::Handle origin_type() { return h5::enum_type({"router", "design"}); }

}  // namespace

h5::Handle net_rules_type() {
    return h5::record_type(sizeof(NetRulesRow), {{"width", offsetof(NetRulesRow, width), H5T_NATIVE_INT64},
                                                 {"clearance", offsetof(NetRulesRow, clearance), H5T_NATIVE_INT64},
                                                 {"most_length", offsetof(NetRulesRow, most_length), H5T_NATIVE_INT64},
                                                 {"priority", offsetof(NetRulesRow, priority), H5T_NATIVE_INT32},
                                                 {"skipped", offsetof(NetRulesRow, skipped), H5T_NATIVE_INT32}});
}

h5::Handle pad_type() {
    return h5::record_type(sizeof(PadRow), {{"net", offsetof(PadRow, net), H5T_NATIVE_INT32},
                                            {"x", offsetof(PadRow, x), H5T_NATIVE_INT64},
                                            {"y", offsetof(PadRow, y), H5T_NATIVE_INT64}});
}

h5::Handle track_type() {
    return h5::record_type(sizeof(TrackRow), {{"net", offsetof(TrackRow, net), H5T_NATIVE_INT32},
                                              {"layer", offsetof(TrackRow, layer), H5T_NATIVE_INT32},
                                              {"width", offsetof(TrackRow, width), H5T_NATIVE_INT64},
                                              {"first_corner", offsetof(TrackRow, first_corner), H5T_NATIVE_INT32},
                                              {"corner_count", offsetof(TrackRow, corner_count), H5T_NATIVE_INT32},
                                              {"origin", offsetof(TrackRow, origin), origin_type()}});
}

h5::Handle via_type() {
    return h5::record_type(sizeof(ViaRow), {{"net", offsetof(ViaRow, net), H5T_NATIVE_INT32},
                                            {"padstack", offsetof(ViaRow, padstack), H5T_NATIVE_INT32},
                                            {"x", offsetof(ViaRow, x), H5T_NATIVE_INT64},
                                            {"y", offsetof(ViaRow, y), H5T_NATIVE_INT64},
                                            {"origin", offsetof(ViaRow, origin), origin_type()}});
}

h5::Handle place_type() {
    return h5::record_type(sizeof(pcb::Vec), {{"x", offsetof(pcb::Vec, x), H5T_NATIVE_INT64},
                                              {"y", offsetof(pcb::Vec, y), H5T_NATIVE_INT64}});
}

}  // namespace weft::store
