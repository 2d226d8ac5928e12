#pragma once

#include "io/store/hdf5/hdf5.h"
#include "model/module/module.h"
#include "model/module/wiring.h"

namespace weft::store {

/// Writes the dataset that tells what takes each point [z, y, x]. Only chunks that hold something are built.
void write_occupancy(hid_t file, const Module& module, const Wiring& wiring);

}  // namespace weft::store
