#pragma once

#include <cstddef>
#include <deque>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "geom/figure.h"

namespace weft::pcb::specctra {

struct Word {
    std::string_view text;      ///< without quotes
    std::string_view spelling;  ///< as written
};

/// A list in parentheses.
struct Node {
    std::string tag;  ///< its first word, in lower case
    std::size_t line = 0;
    std::size_t end = 0;  ///< the offset of its closing parenthesis
    std::vector<Word> words;
    std::vector<Node> children;

    bool is(auto... tags) const { return ((tag == std::string_view(tags)) || ...); }
    explicit operator bool() const { return line != 0; }

    /// The first such child, or an empty node that converts to false.
    const Node& one(std::string_view wanted) const;
    std::vector<const Node*> all(std::string_view wanted) const;
    /// The first word of the first such child, in lower case; empty if there is none.
    std::string setting(std::string_view wanted) const;
};

std::string lower_case(std::string_view word);

/// The keyword of the list with which a file opens, in lower case; empty if it opens otherwise.
std::string opening_keyword(std::string_view bytes);

/// A Specctra or KiCad file as a tree, and what there is to say about it. The bytes must outlive this.
class Source {
public:
    /// The file must be one list with the keyword `tag`. `quote` holds unless it declares its own.
    Source(std::string_view bytes, std::string_view name, std::string_view tag, char quote);
    /// A file of KiCad's, whose strings have escapes.
    Source(std::string_view bytes, std::string_view name);
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;

    const Node& root() const { return root_; }
    std::string_view name() const { return name_; }
    /// Of a file of KiCad's, into which the tree's offsets point.
    std::string_view text() const { return text_; }
    char quote() const { return quote_; }

    /// `what` names the word in the message if it is missing or wrong.
    const Word& word(const Node& node, std::size_t position, std::string_view what) const;
    /// A word that is copied for each pad or net that it applies to, and so may not be long.
    std::string name(const Node& node, std::size_t position, std::string_view what) const;
    double number(const Node& node, std::size_t position, std::string_view what) const;

    [[noreturn]] void fail(const Node& node, std::string_view cause) const;
    /// Each cause is given once, with the first line that has it.
    void warn(const Node& node, const std::string& cause);
    std::vector<std::string> warnings() const;

    /// Counts shapes against the limit, as a small file can place a large part many times.
    void count_shape(const Node& node, std::size_t corners);
    void count(const Node& node, const Figure& figure) {
        for (const std::vector<Vec>& ring : figure.rings) count_shape(node, ring.size());
    }

private:
    std::string_view name_;
    std::string_view text_;
    char quote_;
    std::deque<std::string> rewritten_;  ///< text that words point to and the bytes do not hold
    Node root_;
    std::set<std::string> causes_;
    std::vector<std::pair<std::size_t, std::string>> warnings_;
    std::size_t shapes_ = 0;
    std::size_t corners_ = 0;
};

}  // namespace weft::pcb::specctra
