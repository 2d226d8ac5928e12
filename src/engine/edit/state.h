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
};

/// Adds the document's parts to a scene of it, and finishes that.
std::shared_ptr<const Scene> finished(Scene scene, const Document& document);

inline State state_of(const Version& version) {
    return {version, finished(version.document->scene(), *version.document)};
}

}  // namespace weft::view
