#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "io/rules/allowance.h"
#include "io/text/records.h"
#include "model/ids.h"

namespace weft::rules {

/// Version 2 gives places as the CAD tool shows them, and version 1 with y upwards.
inline constexpr int newest_version = 2;

/// A design's name as a rules file, which is read as UTF-8, would spell it.
std::string as_plain_text(const std::string& name);

/// Finds the nets that the words of a rule stand for. Fails the record where a word stands for none.
class NetNames {
public:
    /// `classes` has an entry for each net, or none.
    NetNames(std::vector<std::string> nets, std::vector<std::string> classes);
    NetNames(const NetNames&) = delete;
    NetNames& operator=(const NetNames&) = delete;

    std::size_t size() const { return nets_.size(); }
    NetId read_one(Records& records) const;
    /// Names, patterns and classes, to the end of the record.
    std::vector<NetId> read_list(Records& records) const;

private:
    /// Whether there was any.
    bool add_matches(const std::vector<std::string>& names, const Records::Name& wanted, const Records& records,
                     std::vector<NetId>& nets) const;

    std::vector<std::string> nets_;
    std::vector<std::string> classes_;
    std::unordered_map<std::string_view, NetId> by_name_;
    mutable Allowance allowance_;
};

}  // namespace weft::rules
