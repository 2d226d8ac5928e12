#include "app/view/document.h"

#include <utility>

#include "app/view/board_document.h"
#include "app/view/module_document.h"

namespace weft::view {

DocumentPtr open_document(const std::string& input, const std::string& routes, const std::string& rules) {
    Input file = read_input(input);
    return file.is_board() ? open_board(std::move(file), routes, rules) : open_module(std::move(file), routes, rules);
}

}  // namespace weft::view
