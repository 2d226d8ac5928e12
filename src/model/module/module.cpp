#include "model/module/module.h"

#include <utility>

namespace weft {

NetId Module::add_net(std::string name, std::span<const Pin> members) {
    const auto id = static_cast<NetId>(nets.size());
    nets.push_back({std::move(name), static_cast<PinId>(pins.size()), static_cast<std::uint32_t>(members.size())});
    for (const Pin& member : members) pins.push_back({member.site, member.kind, id});
    return id;
}

}  // namespace weft
