#pragma once

#include "check/module/check.h"
#include "engine/scene/scene.h"

namespace weft::view {

inline Place place_of(Site site) { return {static_cast<double>(site.x), static_cast<double>(site.y)}; }
inline Site site_of(Point point) { return {point.x, point.y}; }

Key key_of(const Module& module, const Wire& wire);

/// The wires need not be legal.
Scene scene_of_module(const Module& module, const Wiring& wiring);
void add_wire(Scene& scene, const Module& module, const Wire& wire);
void add_findings(Scene& scene, const Module& module, const Wiring& wiring, const CheckResult& check);

}  // namespace weft::view
