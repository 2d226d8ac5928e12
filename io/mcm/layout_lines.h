#pragma once

#include <string_view>
#include <vector>

#include "io/text/records.h"
#include "model/module/chip_layout.h"

namespace weft {

/// Each is compared with its neighbours, and each free site is a pin to the placer.
inline constexpr std::size_t most_chips = 65536;
inline constexpr std::int64_t most_io_sites = 1 << 20;

/// The `chip`, `io`, `room` and `street` lines of a stretch of a module's file.
class LayoutLines {
public:
    /// Reads the rest of the record, if the keyword is one of those.
    bool read(std::string_view keyword, Records& records);
    void append(const LayoutLines& later);
    /// Throws InputError for lines that do not fit the module or each other.
    ChipLayout checked(const RecordFile& file, const Module& module) const;

private:
    void check_chips(const RecordFile& file) const;

    ChipLayout layout_;
    std::vector<const char*> chip_places_, io_places_, room_places_, street_places_;
};

/// For a keyword that a file may have once.
void refuse_repeat(const RecordFile& file, const std::vector<const char*>& places, std::string_view keyword);

}  // namespace weft
