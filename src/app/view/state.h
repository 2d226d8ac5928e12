#pragma once

#include <memory>
#include <string>

#include "app/view/document.h"

namespace weft::view {

/// What undo goes back to.
struct Version {
    DocumentPtr document;
    Keys locks{};
    std::string label{};  ///< of the edit that made it
};

/// A version, ready to be shown.
struct State : Version {
    std::shared_ptr<const Sketch> sketch;
};

/// Adds the document's parts to a sketch of it, and finishes that.
std::shared_ptr<const Sketch> finished(Sketch sketch, const Document& document);

inline State state_of(const Version& version) {
    return {version, finished(version.document->sketch(), *version.document)};
}

}  // namespace weft::view
