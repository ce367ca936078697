// Terms, and a reader for a small part of Prolog's syntax.
#pragma once

#include <cctype>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <clpq/clpq.hpp>

struct Node;
using Term = std::shared_ptr<Node>;

// A variable, a number, or a name with arguments.
struct Node {
  enum class Kind : std::uint8_t { variable, number, compound };

  Kind kind = Kind::variable;
  std::string name{};
  std::vector<Term> arguments{};
  clpq::Rational value{};
  Term binding{};                  // Of a bound variable.
  std::optional<clpq::Var> var{};  // Of a variable that the store knows.

  [[nodiscard]] bool is(const std::string& functor, std::size_t arity) const {
    return kind == Kind::compound && name == functor && arguments.size() == arity;
  }
};

inline Term number(clpq::Rational value) {
  return std::make_shared<Node>(Node{.kind = Node::Kind::number, .value = std::move(value)});
}

inline Term compound(std::string name, std::vector<Term> arguments = {}) {
  return std::make_shared<Node>(Node{Node::Kind::compound, std::move(name), std::move(arguments)});
}

inline Term deref(Term term) {
  while (term->binding) term = term->binding;
  return term;
}

// Reads clauses with whole numbers, braces, and the operators of `priorities`.
class Reader {
 public:
  explicit Reader(std::string text) : text_(std::move(text)) { advance(); }

  [[nodiscard]] bool is_done() const { return token_.empty(); }

  Term clause() {
    variables_.clear();
    Term term = read(1200);
    expect(".");
    return term;
  }

 private:
  static int priority(const std::string& name) {
    static const std::map<std::string, int> priorities{
        {":-", 1200}, {",", 1000}, {"=", 700}, {"=\\=", 700}, {"<", 700}, {"=<", 700},
        {">", 700},   {">=", 700}, {"+", 500}, {"-", 500},    {"*", 400}, {"/", 400}};
    return priorities.contains(name) ? priorities.at(name) : INT32_MAX;
  }

  void advance() {
    const auto skip = [&](auto is_part) {
      while (at_ < text_.size() && is_part(static_cast<unsigned char>(text_[at_]))) ++at_;
    };
    for (skip(::isspace); text_[at_] == '%'; skip(::isspace)) skip([](int c) { return c != '\n'; });
    const std::size_t start = at_;
    skip([](int c) { return std::isalnum(c) != 0 || c == '_'; });
    if (at_ == start)
      skip([](int c) {
        return std::string(":?-=\\<>").find(static_cast<char>(c)) != std::string::npos;
      });
    if (at_ == start && at_ < text_.size()) ++at_;
    token_ = text_.substr(start, at_ - start);
  }

  bool accept(const std::string& token) {
    const bool is_next = token_ == token;
    if (is_next) advance();
    return is_next;
  }

  void expect(const std::string& token) {
    if (!accept(token))
      throw std::runtime_error("expected " + token + " at byte " + std::to_string(at_));
  }

  Term read(int most) {
    Term left = operand();
    while (priority(token_) <= most) {
      const std::string name = token_;
      advance();
      left = compound(name, {left, read(priority(name) - (name == "," ? 0 : 1))});
    }
    return left;
  }

  Term operand() {
    if (is_done()) expect("a term");
    const std::string name = token_;
    advance();
    if (name == "?-") return compound(name, {read(1199)});
    if (name == "-") return compound(name, {number(0), operand()});
    if (name == "(" || name == "{") {
      Term inner = read(1200);
      expect(name == "(" ? ")" : "}");
      return name == "(" ? inner : compound("{}", {inner});
    }
    if (std::isdigit(name[0]) != 0) return number(clpq::Rational(name));
    if (std::isupper(name[0]) != 0 || name[0] == '_') {
      Term& variable = variables_[name];
      if (!variable || name == "_") variable = std::make_shared<Node>(Node{.name = name});
      return variable;
    }
    Term term = compound(name);
    if (!accept("(")) return term;
    do term->arguments.push_back(read(999));
    while (accept(","));
    expect(")");
    return term;
  }

  std::string text_;
  std::size_t at_ = 0;
  std::string token_;
  std::map<std::string, Term> variables_;
};
