#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/random.h"

namespace weft {

struct LogicBoard {
    std::string kicad;
    std::string rules;
};

/// Makes a board of 7400-series packages, a decoupling capacitor for each, and a connector at the edge. Each gate
/// listens to gates that are near it on a hidden plane, so a good layout exists. The start is legal and random: in the
/// places of the parts, and in which gate is in which package.
class LogicBoardMaker {
public:
    LogicBoardMaker(std::uint32_t packages, std::uint64_t seed) : random_(seed) {
        for (std::uint32_t k = 0; k < packages; ++k) add_package(kinds[k % kinds.size()]);
        wire_gates();
    }

    LogicBoard make() {
        // A third of the sites stay empty.
        const auto side = static_cast<std::uint32_t>(std::ceil(std::sqrt(1.5 * static_cast<double>(packages_.size()))));
        const double width = margin + side * site_width;
        const std::size_t connector_rows = connector_.size() / 2;
        const double height = std::max(side * site_height, pitch * static_cast<double>(connector_rows + 3));
        std::string text =
            "(kicad_pcb (version 20211014) (generator weft)\n  (general (thickness 1.6))\n"
            "  (layers (0 \"F.Cu\" signal) (31 \"B.Cu\" signal) (38 \"B.Mask\" user) (39 \"F.Mask\" user)\n"
            "    (44 \"Edge.Cuts\" user) (47 \"F.CrtYd\" user) (49 \"F.Fab\" user))\n  (setup (pad_to_mask_clearance "
            "0))\n";
        for (std::uint32_t net = 0; net < nets_; ++net) text += fmt::format("  (net {} \"{}\")\n", net, name_of(net));
        std::vector<std::uint32_t> sites(std::size_t{side} * side);
        std::iota(sites.begin(), sites.end(), 0U);
        const auto x_of = [&](std::size_t k) { return margin + site_width * (sites[k] % side); };
        const auto y_of = [&](std::size_t k) { return site_height * static_cast<int>(sites[k] / side); };
        random_.shuffle(sites);
        for (std::size_t k = 0; k < packages_.size(); ++k)
            text += two_rows("DIP-14", fmt::format("U{}", k + 1), packages_[k].kind->value, x_of(k) + 2.5,
                             y_of(k) + 6.5, 3 * pitch, packages_[k].nets);
        random_.shuffle(sites);
        for (std::size_t k = 0; k < packages_.size(); ++k)
            text += two_rows("C_Disc", fmt::format("C{}", k + 1), "100n", x_of(k) + 2.5, y_of(k) + 2.5, 2 * pitch,
                             {supply, ground});
        text += two_rows("Connector:Header", "J1", "Conn", 2.5, 2.5, pitch, connector_);
        text += fmt::format("  (gr_rect (start 0 0) (end {:.2f} {:.2f}) (layer \"Edge.Cuts\") (width 0.1))\n)\n", width,
                            height);
        return {text, rules()};
    }

private:
    /// Pins of each gate: the output, then the inputs.
    struct Kind {
        std::string_view value;
        std::string_view family;
        std::vector<std::vector<int>> gates;
    };
    struct Package {
        const Kind* kind;
        std::vector<std::uint32_t> nets;  ///< by pin, from 0
    };
    struct Unit {
        std::size_t package;
        const std::vector<int>* pins;
    };

    static constexpr std::uint32_t ground = 1, supply = 2, first_signal = 3;
    static constexpr double pitch = 2.54, margin = 10, site_width = 13, site_height = 24.5;
    static inline const std::array<Kind, 4> kinds{{
        {"7400", "nand2", {{3, 1, 2}, {6, 4, 5}, {8, 9, 10}, {11, 12, 13}}},
        {"7402", "nor2", {{1, 2, 3}, {4, 5, 6}, {10, 8, 9}, {13, 11, 12}}},
        {"7404", "not", {{2, 1}, {4, 3}, {6, 5}, {8, 9}, {10, 11}, {12, 13}}},
        {"7410", "nand3", {{12, 1, 2, 13}, {6, 3, 4, 5}, {8, 9, 10, 11}}},
    }};

    static std::string name_of(std::uint32_t net) {
        return net == 0 ? "" : net == ground ? "GND" : net == supply ? "VCC" : fmt::format("N{}", net);
    }

    void add_package(const Kind& kind) {
        Package& package = packages_.emplace_back(Package{&kind, std::vector<std::uint32_t>(14)});
        package.nets[6] = ground;
        package.nets[13] = supply;
        for (const std::vector<int>& pins : kind.gates) units_.push_back({packages_.size() - 1, &pins});
    }

    /// One gate in sixteen is spare, with its inputs on ground.
    void wire_gates() {
        random_.shuffle(units_);
        const auto used = static_cast<int>(units_.size() - units_.size() / 16);
        const int side = static_cast<int>(std::ceil(std::sqrt(used)));
        const auto near = [&](int gate) {
            for (;;) {
                const int x = gate % side + static_cast<int>(random_.below(5)) - 2;
                const int other = (gate / side + static_cast<int>(random_.below(5)) - 2) * side + x;
                if (x >= 0 && x < side && other >= 0 && other < used && other != gate) return other;
            }
        };
        for (int gate = 0; gate < std::ssize(units_); ++gate) {
            const std::vector<int>& pins = *units_[gate].pins;
            std::vector<std::uint32_t>& nets = packages_[units_[gate].package].nets;
            if (gate < used) nets[pins[0] - 1] = first_signal + gate;
            for (std::size_t k = 1; k < pins.size(); ++k)
                nets[pins[k] - 1] = gate < used ? first_signal + near(gate) : ground;
        }
        nets_ = first_signal + used;
        for (int gate = 0; gate < used; gate += side) connector_.push_back(first_signal + gate);
        connector_.resize((connector_.size() / 2 + 2) * 2);
        random_.shuffle(connector_);
        connector_.insert(connector_.begin(), {supply, ground});
    }

    /// Pins run down the left row and up the right one.
    static std::string two_rows(std::string_view footprint, std::string_view reference, std::string_view value,
                                double x, double y, double gap, const std::vector<std::uint32_t>& nets) {
        const std::size_t rows = nets.size() / 2;
        std::string text = fmt::format("  (footprint \"{}\" (layer \"F.Cu\") (at {:.2f} {:.2f})\n", footprint, x, y);
        for (const auto& [field, word] : {std::pair{"reference", reference}, {"value", value}})
            text += fmt::format(
                "    (fp_text {} \"{}\" (at 0 0) (layer \"F.Fab\") (effects (font (size 1 1) (thickness 0.15))))\n",
                field, word);
        text += fmt::format("    (fp_rect (start -1.2 -1.2) (end {:.2f} {:.2f}) (layer \"F.CrtYd\") (width 0.05))\n",
                            gap + 1.2, pitch * static_cast<double>(rows - 1) + 1.2);
        for (std::size_t k = 0; k < nets.size(); ++k)
            text += fmt::format(
                "    (pad \"{}\" thru_hole circle (at {:.2f} {:.2f}) (size 1.4 1.4) (drill 0.8) (layers *.Cu "
                "*.Mask){})\n",
                k + 1, k < rows ? 0 : gap, pitch * static_cast<double>(std::min(k, nets.size() - 1 - k)),
                nets[k] == 0 ? "" : fmt::format(" (net {} \"{}\")", nets[k], name_of(nets[k])));
        return text + "  )\n";
    }

    std::string rules() const {
        std::string text = fmt::format("rules 1\nparts J1\npool edge 3..{}\n", connector_.size());
        for (std::size_t k = 0; k < std::min(kinds.size(), packages_.size()); ++k) {
            text += fmt::format("parts value {}\n", kinds[k].value);
            for (const std::vector<int>& pins : kinds[k].gates) {
                std::string inputs;
                for (std::size_t pin = 1; pin < pins.size(); ++pin) inputs += fmt::format(" {}", pins[pin]);
                text += fmt::format("gate {} {}{}\n", kinds[k].family, pins[0], inputs);
                if (pins.size() > 2) text += "swap" + inputs + '\n';
            }
        }
        return text;
    }

    Random random_;
    std::vector<Package> packages_;
    std::vector<Unit> units_;
    std::vector<std::uint32_t> connector_;
    std::uint32_t nets_ = 0;
};

/// It has twice as many parts as `packages`, and one more.
inline LogicBoard logic_board(std::uint32_t packages, std::uint64_t seed = 1) {
    return LogicBoardMaker(packages, seed).make();
}

}  // namespace weft
