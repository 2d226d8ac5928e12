#pragma once

#include "app/view/sketch.h"
#include "check/check.h"

namespace weft::view {

inline Place place_of(Site site) { return {static_cast<double>(site.x), static_cast<double>(site.y)}; }
inline Site site_of(Point point) { return {point.x, point.y}; }

Key key_of(const Module& module, const Wire& wire);

/// The wires need not be legal.
Sketch sketch_module(const Module& module, const Wiring& wiring);
void add_wire(Sketch& sketch, const Module& module, const Wire& wire);
void add_findings(Sketch& sketch, const Module& module, const Wiring& wiring, const CheckResult& check);

}  // namespace weft::view
