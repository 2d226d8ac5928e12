#include "model/board/rules/conditions.h"

#include <algorithm>
#include <bit>

#include "geom/polygons.h"
#include "model/board/rules/regions.h"
#include "model/wildcards.h"

namespace weft::pcb {
namespace {

/// Copper must reach this far into an area, so that what merely touches it is outside.
constexpr Nanometres least_entry = 500;

struct Value {
    enum class Kind : std::uint8_t { lacking, unknown, number, text, layer, classes };

    Kind kind = Kind::lacking;
    double number = 0;
    std::string_view text{};
    const Term* literal = nullptr;
    const Classing* classing = nullptr;
};

Value number(auto value) { return {Value::Kind::number, static_cast<double>(value)}; }
Value text(std::string_view value) { return {Value::Kind::text, 0, value}; }
Value layer_value(int layer) { return {Value::Kind::layer, static_cast<double>(layer)}; }
Value value_of(Truth truth) {
    return truth == Truth::maybe ? Value{Value::Kind::unknown} : number(truth == Truth::yes);
}
Truth truth(bool holds) { return holds ? Truth::yes : Truth::no; }

Truth truth_of(const Value& value) {
    return value.kind == Value::Kind::unknown ? Truth::maybe
                                              : truth(value.kind == Value::Kind::number && value.number != 0);
}

bool selects(const Term& term, std::uint32_t number) { return std::ranges::binary_search(term.selection, number); }

std::string full_name(const Classing& classing) {
    std::string all;
    for (const std::string& name : classing.names) all += (all.empty() ? "" : ",") + name;
    return all;
}

/// Only a literal on the right is a pattern.
bool is_same_text(std::string_view left, const Value& right) {
    if (right.literal != nullptr) return matches_wildcards(right.text, left, Case::ignored);
    return left.size() == right.text.size() && matches_wildcards(right.text, left, Case::ignored);
}

bool are_equal(const Value& left, const Value& right) {
    if (left.kind == Value::Kind::classes && right.kind == Value::Kind::classes)
        return left.classing->names == right.classing->names;
    if (left.kind == Value::Kind::classes && right.kind == Value::Kind::text)
        return std::ranges::count(left.classing->names, right.text) > 0 ||
               is_same_text(full_name(*left.classing), right);
    if (left.kind == Value::Kind::text && right.kind == Value::Kind::classes)
        return is_same_text(left.text, text(full_name(*right.classing)));
    if (left.kind == Value::Kind::layer && right.literal != nullptr)
        return selects(*right.literal, static_cast<std::uint32_t>(static_cast<int>(left.number)));
    if (left.kind != right.kind) return false;
    return left.kind == Value::Kind::text ? is_same_text(left.text, right) : left.number == right.number;
}

}  // namespace

class Conditions::Evaluation {
public:
    Evaluation(const Conditions& conditions, const Expression& terms, const RuleItem* a, const RuleItem* b, int layer)
        : board_(*conditions.board_),
          book_(*board_.book),
          areas_(conditions.areas_),
          terms_(terms),
          items_{a, b},
          layer_(layer) {}

    Truth result() const { return truth_of(value(terms_.back())); }

    void write(const Term& term, std::string& signature) const {
        const Value found = value(term);
        signature += static_cast<char>(found.kind);
        signature.append(std::bit_cast<std::array<char, sizeof(double)>>(found.number).data(), sizeof(double));
        signature.append(found.classing != nullptr ? full_name(*found.classing) : found.text) += '\0';
    }

private:
    using Kind = Term::Kind;

    Value value(const Term& term) const {
        const RuleItem* const item = items_[term.is_of_b ? 1 : 0];
        switch (term.kind) {
            case Kind::number:
                return number(term.number);
            case Kind::text:
                return {Value::Kind::text, 0, term.text, &term};
            case Kind::null:
                return {};
            case Kind::tested_layer:
                return layer_value(layer_);
            case Kind::property:
                return item == nullptr ? Value{} : property(term, *item);
            case Kind::predicate:
                if (term.predicate == Predicate::field) return item == nullptr ? text("") : field(term, *item);
                return value_of(item == nullptr ? Truth::no : predicate(term, *item));
            case Kind::negation:
                return value_of(static_cast<Truth>(2 - index(truth_of(value(terms_[term.left])))));
            case Kind::both:
            case Kind::either: {
                const Truth left = truth_of(value(terms_[term.left]));
                if (left == truth(term.kind == Kind::either)) return value_of(left);
                const Truth right = truth_of(value(terms_[term.right]));
                return value_of(term.kind == Kind::both ? std::min(left, right) : std::max(left, right));
            }
            default:
                return combined(term, value(terms_[term.left]), value(terms_[term.right]));
        }
    }

    Value combined(const Term& term, const Value& left, const Value& right) const {
        if (left.kind == Value::Kind::unknown || right.kind == Value::Kind::unknown) return {Value::Kind::unknown};
        const bool is_lacking = left.kind == Value::Kind::lacking || right.kind == Value::Kind::lacking;
        switch (term.kind) {
            case Kind::equal:
                return number(!is_lacking && are_equal(left, right));
            case Kind::unequal:
                return number(!is_lacking && !are_equal(left, right));
            case Kind::less:
                return number(left.number < right.number);
            case Kind::less_or_equal:
                return number(left.number <= right.number);
            case Kind::greater:
                return number(left.number > right.number);
            case Kind::greater_or_equal:
                return number(left.number >= right.number);
            case Kind::sum:
                return number(left.number + right.number);
            case Kind::difference:
                return number(left.number - right.number);
            case Kind::product:
                return number(left.number * right.number);
            default:
                return number(left.number / right.number);
        }
    }

    const Net* net_of(const RuleItem& item) const {
        return item.net == no_net ? nullptr : &board_.nets[index(item.net)];
    }
    const Classing& classing_of(const RuleItem& item) const {
        return book_.classings[item.net == no_net ? 0 : net_of(item)->classing];
    }

    Value property(const Term& term, const RuleItem& item) const {
        constexpr std::array<std::string_view, 8> types{"Track",   "Via",  "Pad",     "Zone",
                                                        "Graphic", "Text", "Barcode", "Footprint"};
        const Entry& entry = book_[item.origin];
        switch (term.property) {
            case Property::type:
                return text(types[index(item.type)]);
            case Property::net:
                return item.has_net() ? number(item.is_stranger     ? -1.0
                                               : item.net == no_net ? 0
                                                                    : index(item.net) + 1.0)
                                      : Value{};
            case Property::net_name:
                return item.has_net() ? text(item.net == no_net ? std::string_view() : net_of(item)->name) : Value{};
            case Property::net_class:
                return item.has_net() ? Value{.kind = Value::Kind::classes, .classing = &classing_of(item)} : Value{};
            case Property::layer:
                if (item.other_layer) return layer_value(static_cast<int>(*item.other_layer));
                return item.type == ItemType::via || item.layers == 0 ? Value{}
                                                                      : layer_value(std::countr_zero(item.layers));
            case Property::locked:
                return number(entry.is_locked);
            case Property::width:
                if (item.type == ItemType::track) return track_property(term.property, item);
                if (item.type == ItemType::via) return via_property(term.property, item);
                [[fallthrough]];
            case Property::stated: {
                const auto fact = entry.facts.find(term.text);
                if (fact == entry.facts.end()) return {};
                const double* const amount = std::get_if<double>(&fact->second);
                return amount != nullptr ? number(*amount) : text(std::get<std::string>(fact->second));
            }
            case Property::position_x:
            case Property::position_y:
                if (item.type == ItemType::track) return {};
                if (item.is_planned()) return {Value::Kind::unknown};
                return number(term.property == Property::position_x ? item.at.x : -item.at.y);
            default:
                return item.type == ItemType::via     ? via_property(term.property, item)
                       : item.type == ItemType::track ? track_property(term.property, item)
                                                      : Value{};
        }
    }

    static Value via_property(Property property, const RuleItem& via) {
        constexpr std::array<std::string_view, 4> types{"Through", "Blind", "Buried", "Micro"};
        const Padstack& stack = *via.stack;
        switch (property) {
            case Property::layer_top:
                return layer_value(stack.figures.front().layer);
            case Property::layer_bottom:
                return layer_value(stack.figures.back().layer);
            case Property::diameter:
                return number(2 * stack.figures.front().figure.radius);
            case Property::hole:
                return number(stack.drill);
            case Property::via_type:
                return text(types[index(stack.type)]);
            default:
                return {};
        }
    }

    static Value track_property(Property property, const RuleItem& track) {
        if (property != Property::width && property < Property::start_x) return {};
        if (track.is_planned()) return {Value::Kind::unknown};
        if (property == Property::width) return number(track.track->width);
        const Vec at = property < Property::end_x ? track.line.front() : track.line.back();
        return number(property == Property::start_x || property == Property::end_x ? at.x : -at.y);
    }

    Value field(const Term& term, const RuleItem& item) const {
        if (item.type != ItemType::footprint) return text("");
        const auto& fields = book_.parts[book_[item.origin].part].fields;
        const auto found = fields.find(term.text);
        return text(found == fields.end() ? std::string_view() : found->second);
    }

    Truth predicate(const Term& term, const RuleItem& item) const {
        const auto is_via = [&](ViaType type) { return item.stack != nullptr && item.stack->type == type; };
        switch (term.predicate) {
            case Predicate::has_class:
                return truth(item.has_net() && std::ranges::any_of(classing_of(item).names, [&](const auto& name) {
                                 return matches_wildcards(term.text, name);
                             }));
            case Predicate::has_exact_class:
                return truth(item.has_net() && full_name(classing_of(item)) == term.text);
            case Predicate::in_pair:
                return truth(is_in_pair(term.text, item));
            case Predicate::is_coupled_pair:
                return truth(items_[0] != nullptr && items_[1] != nullptr &&
                             are_partners(board_, *items_[0], *items_[1]));
            case Predicate::exists_on_layer:
                return truth(std::ranges::any_of(term.selection, [&](int layer) { return is_on(item, layer); }));
            case Predicate::is_plated:
                return truth(item.type == ItemType::via || (item.pad != nullptr && item.pad->hole));
            case Predicate::is_micro_via:
                return truth(is_via(ViaType::micro));
            case Predicate::is_blind_via:
                return truth(is_via(ViaType::blind));
            case Predicate::is_buried_via:
                return truth(is_via(ViaType::buried));
            case Predicate::is_blind_or_buried_via:
                return truth(is_via(ViaType::blind) || is_via(ViaType::buried));
            case Predicate::member_of_part:
                return truth(selects(term, book_[item.origin].part));
            case Predicate::member_of_group:
                return truth(selects(term, book_[item.origin].group));
            case Predicate::from_to:
                return item.is_between == nullptr ? Truth::maybe : truth((*item.is_between)(term, item.number));
            default:
                return lies_in(term, item);
        }
    }

    bool is_on(const RuleItem& item, int layer) const {
        if (layer < most_layers) return has_layer(item.layers, layer);
        const auto other = static_cast<OtherLayer>(layer);
        if (item.other_layer == other || other < OtherLayer::front_mask) return item.other_layer == other;
        const Exposure exposure = item.pad != nullptr     ? item.pad->exposure
                                  : item.stack != nullptr ? item.stack->exposure
                                                          : Exposure{};
        return has_layer(exposure.sides, other == OtherLayer::front_mask ? 0 : board_.bottom_layer());
    }

    /// The pattern is for the name without its sign, and may leave out an underscore before that.
    bool is_in_pair(std::string_view pattern, const RuleItem& item) const {
        if (item.net == no_net || net_of(item)->partner == no_net) return false;
        std::string_view base = net_of(item)->name;
        base = base.substr(0, base.find_last_not_of("0123456789_"));
        return matches_wildcards(pattern, base) ||
               (base.ends_with('_') && matches_wildcards(pattern, base.substr(0, base.size() - 1)));
    }

    Truth lies_in(const Term& term, const RuleItem& item) const {
        std::vector<Figure> figures;
        Truth found = Truth::no;
        for (const std::uint32_t area : term.selection) {
            const LayerSet layers = book_.areas[area].layers;
            if ((layers & item.layers) == 0 || (layer_ != any_layer && !has_layer(layers, layer_))) continue;
            if (item.is_planned()) {
                if (area == item.area_entered && term.predicate == Predicate::intersects) return Truth::yes;
                if ((*item.areas_in_reach)[area]) found = Truth::maybe;
                continue;
            }
            if (board_.is_package && item.type != ItemType::zone) {
                const bool is_line = !item.line.empty();
                if (lies_in_region(areas_[area].box(), is_line ? item.line.front() : item.at,
                                   is_line ? item.line.back() : item.at))
                    return Truth::yes;
                continue;
            }
            if (figures.empty())
                figures = item.figures(has_layer(item.layers, std::max(layer_, 0)) ? layer_ : any_layer);
            const auto enters = [&](const Figure& figure) {
                return figure.box().meets(areas_[area].box()) && Body(figure).enters(areas_[area], least_entry);
            };
            const auto is_enclosed = [&](const Figure& figure) {
                return areas_[area].box().holds(figure.box()) &&
                       without(polygons_of(figure), polygons_of(book_.areas[area].figure)).empty();
            };
            if (term.predicate == Predicate::intersects ? std::ranges::any_of(figures, enters)
                                                        : !figures.empty() && std::ranges::all_of(figures, is_enclosed))
                return Truth::yes;
        }
        return found;
    }

    const Board& board_;
    const RuleBook& book_;
    const std::vector<Body>& areas_;
    const Expression& terms_;
    std::array<const RuleItem*, 2> items_;
    int layer_;
};

Conditions::Conditions(const Board& board) : board_(&board) {
    if (!board.book) return;
    for (const RuleArea& area : board.book->areas) areas_.emplace_back(area.figure);
    const auto is_literal = [](const Term& term) {
        return term.kind == Term::Kind::text || term.kind == Term::Kind::number;
    };
    for (const CustomRule& rule : board.book->rules) {
        const Expression& terms = rule.condition;
        // Of a property that is compared with a literal, only the outcome counts.
        std::vector<bool> is_compared(terms.size());
        for (const Term& term : terms)
            if (term.kind >= Term::Kind::equal && term.kind <= Term::Kind::greater_or_equal &&
                terms[term.left].kind == Term::Kind::property && is_literal(terms[term.right])) {
                is_compared[term.left] = true;
                questions_.emplace_back(&terms, &term);
            }
        for (std::size_t k = 0; k < terms.size(); ++k)
            if (terms[k].kind == Term::Kind::predicate ||
                (terms[k].kind == Term::Kind::property && !is_compared[k] && terms[k].property != Property::net))
                questions_.emplace_back(&terms, &terms[k]);
    }
}

std::string Conditions::signature(const RuleItem& item, int layer) const {
    std::string answers;
    for (const auto& [terms, question] : questions_)
        Evaluation(*this, *terms, &item, &item, layer).write(*question, answers);
    return answers;
}

Truth Conditions::hold(const Expression& condition, const RuleItem& a, const RuleItem* b, int layer) const {
    if (condition.empty()) return Truth::yes;
    const Truth first = Evaluation(*this, condition, &a, b, layer).result();
    if (first == Truth::yes || b == nullptr) return first;
    return std::max(first, Evaluation(*this, condition, b, &a, layer).result());
}

}  // namespace weft::pcb
