#include "formats/vrml/syntax.hpp"

#include <charconv>

#include "formats/classic/text_scanner.hpp"
#include "formats/text.hpp"

namespace diorama::vrml {
namespace {

bool is_separator(char c) { return static_cast<uint8_t>(c) <= ' ' || c == ','; }

bool ends_token(char c) {
  return is_separator(c) || c == '{' || c == '}' || c == '[' || c == ']' || c == '"' || c == '#';
}

class Parser {
 public:
  Parser(std::string_view text, std::deque<Element>& store, LoadContext& context)
      : text_(text), store_(store), context_(context) {
    advance();
  }

  std::vector<const Element*> parse() {
    Field top;
    while (!token_.empty()) {
      if (!skip_declaration()) read_element(top);
    }
    return top.elements;
  }

 private:
  [[noreturn]] void refuse(std::string_view fault) const {
    TextScanner place(text_.substr(0, position_));
    while (!place.remaining().empty()) place.next_line();
    place.refuse("{}", fault);
  }

  [[noreturn]] void expected(std::string_view what) const {
    if (token_.empty()) fail("is truncated: it ends where {} should follow", what);
    refuse(fmt::format("expected {}, not {}", what, quote(token_)));
  }

  /// Returns the token that it moves on from.
  std::string_view advance() {
    while (position_ < text_.size() &&
           (is_separator(text_[position_]) || text_[position_] == '#')) {
      position_ = text_[position_] != '#'
                      ? position_ + 1
                      : std::min(text_.find_first_of("\r\n", position_), text_.size());
    }
    const size_t start = position_;
    if (position_ < text_.size() && text_[position_] == '"') {
      for (++position_; position_ < text_.size() && text_[position_] != '"';)
        position_ += text_[position_] == '\\' ? 2 : 1;
      if (position_++ >= text_.size()) fail("is truncated: a string never ends");
    } else if (position_ < text_.size()) {
      while (position_ < text_.size() && !ends_token(text_[position_])) ++position_;
      if (position_ == start) ++position_;  // A bracket or a brace.
    }
    return std::exchange(token_, text_.substr(start, position_ - start));
  }

  bool accept(std::string_view token) { return token_ == token && !advance().empty(); }

  std::string_view take_name() {
    if (token_.empty() || ends_token(token_[0])) expected("a name");
    return advance();
  }

  void skip_brackets(std::string_view opener, std::string_view closer) {
    if (!accept(opener)) expected(quote(opener));
    for (size_t depth = 1; depth > 0; advance()) {
      if (token_.empty()) expected(quote(closer));
      if (token_ == opener) ++depth;
      if (token_ == closer) --depth;
    }
  }

  /// Routes and prototypes may stand wherever a node or a field may.
  bool skip_declaration() {
    if (accept("ROUTE")) {
      for (int word = 0; word < 3; ++word) take_name();
      context_.warnings.add("ignoring its routes, so nothing in it moves");
      return true;
    }
    if (token_ != "PROTO" && token_ != "EXTERNPROTO") return false;
    const bool is_external = advance() != "PROTO";
    take_name();
    skip_brackets("[", "]");
    Field address;
    if (!is_external) skip_brackets("{", "}");
    if (is_external && !read_scalar(address)) skip_brackets("[", "]");
    return true;
  }

  /// Returns false if the token is no number, string or truth value.
  bool read_scalar(Field& field) {
    if (token_.starts_with('"')) {
      std::string& text = field.strings.emplace_back();
      for (size_t i = 1; i + 1 < token_.size(); ++i) {
        const bool is_escape = token_[i] == '\\' && (token_[i + 1] == '"' || token_[i + 1] == '\\');
        text += token_[is_escape ? ++i : i];
      }
    } else if (token_ == "TRUE" || token_ == "FALSE") {
      field.numbers.push_back(token_ == "TRUE" ? 1 : 0);
    } else if (uint32_t bits = 0; token_.starts_with("0x") || token_.starts_with("0X")) {
      std::from_chars(token_.begin() + 2, token_.end(), bits, 16);
      field.numbers.push_back(bits);
    } else if (!token_.empty() &&
               std::string_view("+-.0123456789").find(token_[0]) != token_.npos) {
      const double number = parse_number(token_).value_or(NAN);
      if (!(std::abs(number) < 1e15)) expected("a number");
      field.numbers.push_back(number);
    } else {
      return false;
    }
    advance();
    return true;
  }

  // NOLINTBEGIN(misc-no-recursion): the depth is limited.
  void read_value(Field& field) {
    if (accept("[")) {
      while (!accept("]")) {
        if (!read_scalar(field) && !skip_declaration()) read_element(field);
      }
    } else if (read_scalar(field)) {
      while (read_scalar(field)) {
      }
    } else {
      read_element(field);
    }
  }

  void read_element(Field& into) {
    constexpr int deepest = 500;
    if (++nesting_ > deepest) refuse("its nodes nest too deeply");
    if (accept("USE")) {
      const auto found = named_.find(token_);
      if (found == named_.end()) expected("a name that was defined");
      into.elements.push_back(found->second);
      advance();
    } else if (!accept("NULL")) {
      Element element{.name = accept("DEF") ? take_name() : std::string_view()};
      element.type = take_name();
      read_body(element);
      context_.budget.allocate(sizeof(Element) + 2 * sizeof(Field) * element.fields.size());
      into.elements.push_back(&store_.emplace_back(std::move(element)));
      named_[store_.back().name] = &store_.back();
    }
    --nesting_;
  }

  void read_body(Element& element) {
    if (element.type == "Script") return skip_brackets("{", "}");
    if (!accept("{")) expected("'{'");
    while (!accept("}")) {
      if (!skip_declaration()) read_value(element.fields[take_name()] = {});
    }
  }
  // NOLINTEND(misc-no-recursion)

  std::string_view text_;
  std::deque<Element>& store_;
  LoadContext& context_;
  size_t position_ = 0;
  std::string_view token_;  // Empty at the end.
  int nesting_ = 0;
  std::map<std::string_view, const Element*> named_;
};

}  // namespace

const Field& Element::operator[](std::string_view field) const {
  static const Field none;
  const auto found = fields.find(field);
  return found != fields.end() ? found->second : none;
}

const Element& Element::child(std::string_view field) const {
  static const Element none;
  const std::vector<const Element*>& elements = (*this)[field].elements;
  return elements.empty() ? none : *elements.front();
}

double Element::number(std::string_view field, double fallback) const {
  const std::vector<double>& numbers = (*this)[field].numbers;
  return numbers.empty() ? fallback : numbers.front();
}

std::vector<const Element*> parse(std::string_view text, std::deque<Element>& store,
                                  LoadContext& context) {
  return Parser(text, store, context).parse();
}

}  // namespace diorama::vrml
