#pragma once

#include <fmt/core.h>

#include <chrono>
#include <memory>
#include <thread>

#include "engine/scene/json.h"
#include "io/files.h"
#include "server/api.h"
#include "support/command_test.h"

namespace weft::view {

/// A KiCad footprint with one pad.
inline std::string part(const char* name, const char* at, const char* net) {
    return fmt::format(R"((footprint "x" (layer "F.Cu") (at {}) (fp_text reference "{}" (at 0 0) (layer "F.SilkS"))
        (pad "1" smd rect (at 0 0) (size 1 1) (layers "F.Cu") (net {}))))",
                       at, name, net);
}

/// Makes the page's calls on files in a scratch folder.
class BenchTest : public CommandTest {
public:
    void open(const Files& files) {
        bench.reset();
        bench = std::make_unique<Workbench>(files);
    }

    Json call(std::string_view name, std::string_view body = "") {
        return Json::parse(answer(*bench, name, body, 1).body);
    }
    /// The message of an edit that is made, or the reason for one that is not.
    std::string edit(std::string_view body) {
        const Json reply = call("edit", body);
        while (bench->status().is_checking) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return reply.contains("error") ? "refused: " + reply["error"].get<std::string>()
                                       : reply["message"].get<std::string>();
    }
    std::int64_t figure(const char* name) { return call("state")["figures"][name]; }

    std::string saved() {
        const Json reply = call("save");
        return reply.contains("error") ? reply["error"].get<std::string>() : read_file(bench->status().output);
    }

    /// Returns the run's last message.
    std::string run(std::string_view body) {
        if (const Json reply = call("run", body); reply.contains("error")) return reply["error"];
        return wait();
    }
    std::string wait() const {
        while (bench->status().run.is_active) std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return bench->status().run.message;
    }

    std::vector<Key> wires_of(std::int32_t net) const {
        const Status status = bench->status();
        std::vector<Key> keys;
        for (const Shape& shape : status.shown->shapes)
            if (shape.is_wiring() && shape.net == net) keys.push_back(shape.id);
        return keys;
    }

    std::unique_ptr<Workbench> bench;
};

}  // namespace weft::view
