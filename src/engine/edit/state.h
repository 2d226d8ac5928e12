#pragma once

#include <memory>
#include <set>
#include <string>

#include "engine/edit/document.h"

namespace weft::view {

/// What undo goes back to.
struct Version {
    DocumentPtr document;
    Keys locks{};
    std::string label{};  ///< of the edit that made it
};

/// What the check of the whole design is to hold against the edits since the last such check.
struct Unjudged {
    std::shared_ptr<const Scene> since;
    std::set<std::int32_t> cut_nets{};  ///< that have lost wires at the user's wish, and answer for nothing
    bool adds_copper = false;
};

/// A version, ready to be shown.
struct State : Version {
    std::shared_ptr<const Scene> scene;
    std::optional<Unjudged> unjudged{};  ///< while the scene is only patched
    std::string remark{};                ///< on what the edit has done besides
};

/// In the part's own coordinates: round its courtyard, or else round its pads.
std::optional<pcb::Box> bounds_of(const placing::Part& part);

/// Adds the document's parts to a scene of it, and finishes that.
std::shared_ptr<const Scene> finished(Scene scene, const Document& document);

inline State state_of(const Version& version) {
    return {version, finished(version.document->scene(), *version.document)};
}

}  // namespace weft::view
