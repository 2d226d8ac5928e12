#pragma once

#include <array>

#include "io/picture/picture.h"

namespace weft::picture::palette {

inline constexpr Colour page = 0x0d1117;
inline constexpr Colour substrate = 0x161c26;
inline constexpr Colour outline = 0x3a4556;
inline constexpr Colour text = 0xe6eaf0;
inline constexpr Colour faint_text = 0x93a0b2;

inline constexpr Colour pin = 0xf2f4f7;
inline constexpr Colour via = 0xb4bfcd;
inline constexpr Colour fixed = 0x566274;
inline constexpr Colour open = 0xffffff;
inline constexpr Colour laminate = 0x1f2937;
inline constexpr Colour fault = 0xff3b4e;
inline constexpr Colour unchosen = 0x3f4a5a;
inline constexpr Colour removed = 0xff7a45;
inline constexpr Colour added = 0x4cc9ff;
inline constexpr Colour bottleneck = 0x3dfcd0;

/// From the top layer down, then repeating. The first seven are Okabe and Ito's set for colour-blind readers,
/// in an order that puts colours far apart on layers that run the same way.
inline constexpr std::array<Colour, 8> layers{0xe69f00, 0x56b4e9, 0xcc79a7, 0x009e73,
                                              0x0072b2, 0xf0e442, 0xd55e00, 0x9a8cff};

constexpr Colour of_layer(int layer) { return layers[layer % layers.size()]; }

/// From empty to full. Lightness rises at every step, so the order survives any colour blindness.
inline constexpr std::array<Colour, 10> heat{0x1b1b3a, 0x35205e, 0x562578, 0x7a2b80, 0xa1347c,
                                             0xc7436e, 0xe6605c, 0xf68c5f, 0xfcba7c, 0xfde9a9};

}  // namespace weft::picture::palette
