#pragma once

#include <memory>
#include <string>

#include "engine/edit/document.h"

namespace weft::view {

/// What undo goes back to.
struct Version {
    DocumentPtr document;
    Keys locks{};
    std::string label{};  ///< of the edit that made it
};

/// A version, ready to be shown.
struct State : Version {
    std::shared_ptr<const Scene> scene;
    /// While the scene is only patched, and the whole is yet to be checked: the scene before the edit.
    std::shared_ptr<const Scene> unjudged_since{};
    /// The only nets that the edit may leave less complete, if it must add no violation either.
    std::optional<std::vector<std::int32_t>> may_open{};
    std::string remark{};  ///< on what the edit has done besides
};

/// In the part's own coordinates: round its courtyard, or else round its pads.
std::optional<pcb::Box> bounds_of(const placing::Part& part);

/// Adds the document's parts to a scene of it, and finishes that.
std::shared_ptr<const Scene> finished(Scene scene, const Document& document);

inline State state_of(const Version& version) {
    return {version, finished(version.document->scene(), *version.document)};
}

}  // namespace weft::view
