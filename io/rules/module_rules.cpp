#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "io/error.h"
#include "io/rules/rules.h"
#include "io/rules/subject.h"

namespace weft {
namespace {

class ModuleSubject : public rules::Subject {
public:
    explicit ModuleSubject(Module& module) : module_(module) {}

    std::int64_t read_length(Records& records) const override {
        const std::int32_t steps = records.number("a length in grid steps");
        if (steps <= 0) records.fail(fmt::format("expected a length above 0, found {}", steps));
        return steps;
    }

    void skip(NetId net) override { rules_of(net).is_skipped = true; }
    void set_priority(NetId net, int priority, const Records&) override { rules_of(net).priority = priority; }
    void set_most_length(NetId net, std::int64_t length, const Records&) override {
        rules_of(net).most_length = length;
    }
    void set_via_spacing(std::int64_t length, const Records&) override {
        module_.rules.via_spacing = static_cast<std::int32_t>(std::min<std::int64_t>(length, most_grid_points));
    }

    void read_chain(NetId id, Records& records) override {
        const Net& net = module_.net(id);
        std::map<Site, PinId> left;
        auto number = static_cast<std::uint32_t>(net.first_pin);
        for (const Pin& pin : module_.pins_of(net)) left.emplace(pin.site, PinId{number++});
        std::vector<PinId> chain;
        do {
            const Site site = read_site(records);
            const auto pin = left.extract(site);
            if (!pin)
                records.fail(fmt::format("net {} has no pin at ({}, {}), or it is named twice", in_quotes(net.name),
                                         site.x, site.y));
            chain.push_back(pin.mapped());
        } while (records.has_word());
        if (!left.empty())
            records.fail(
                fmt::format("the chain leaves out the pin at ({}, {})", left.begin()->first.x, left.begin()->first.y));
        rules_of(id).chain = std::move(chain);
    }

    void read_board_rule(rules::BoardKeyword /*keyword*/, const rules::Selector& /*names*/, Records& records) override {
        records.fail("this rule is for printed boards, not for modules");
    }

    void read_region_without_vias(Records& records) override {
        const Site a = read_site(records);
        const Site b = read_site(records);
        const SiteBox box{{std::min(a.x, b.x), std::min(a.y, b.y)}, {std::max(a.x, b.x), std::max(a.y, b.y)}};
        if (box.high.x < 0 || box.high.y < 0 || box.low.x >= module_.width || box.low.y >= module_.height)
            records.fail("the region lies outside the grid");
        module_.rules.without_vias.push_back(box);
    }

private:
    static Site read_site(Records& records) { return {records.number("x"), records.number("y")}; }

    NetRules& rules_of(NetId net) {
        module_.rules.nets.resize(module_.nets.size());
        return module_.rules.nets[index(net)];
    }

    Module& module_;
};

}  // namespace

void apply_rules(std::string_view text, std::string_view file_name, Module& module) {
    ModuleSubject subject(module);
    read_rules(RecordFile(text, file_name, "rules", rules::newest_version), rules::Selector(module), subject);
}

}  // namespace weft
