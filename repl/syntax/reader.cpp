#include "syntax/reader.hpp"

#include <algorithm>

#include "syntax/unicode.hpp"
#include "term/number.hpp"
#include "term/poll.hpp"

namespace repl {
namespace {

constexpr int top_priority = 1200;

std::string shown(const Token& token) {
  if (token.kind == Token::Kind::end_of_text) return "the end of the text";
  if (token.kind == Token::Kind::full_stop) return "the full stop";
  constexpr std::size_t longest = 30;
  const std::u32string codes = to_codes(token.text.substr(0, 4 * longest));
  const std::size_t size = std::min(codes.find('\n'), longest);
  return to_utf8(codes.substr(0, size)) + (size < codes.size() ? "..." : "");
}

/// The fix for a likely slip that puts `token` straight after a complete term, if there is one.
std::string slip(const Token& previous, const Token& token) {
  using enum Token::Kind;
  const std::string text = shown(token);
  if (text == "=>") return "=> is not an operator; write >= for \"at least\"";
  if (text == "/=" || text == "<>" || text == "!") {
    return "expected an operator before " + text + "; write =\\= for \"not equal\"";
  }
  const bool is_factor = previous.kind == number || previous.kind == variable || previous.is(')');
  const bool adjoins = !token.starts_line && (!token.spaced || previous.kind == number);
  const bool is_word = token.kind == name && is_alphanumeric(to_codes(text)[0]);
  if (is_factor && adjoins && (token.kind == variable || token.is('(') || is_word)) {
    return "a product needs a star; write " + shown(previous) + '*' + text;
  }
  if (previous.is_name() && token.is('(') && !token.starts_line) {
    return "remove the space between " + shown(previous) + " and its (";
  }
  if (text == ".") return "a full stop needs a space or a line break after it";
  return {};
}

/// Names the feature of SWI-Prolog that an unexpected token belongs to, if there is one.
std::string_view foreign_feature(const Token& previous, const Token& token) {
  const bool follows_tag = previous.kind == Token::Kind::variable || previous.is_name();
  if (token.is('{') && follows_tag && previous.end() == token.offset) return "dicts";
  const std::string_view name = token.is_name() ? text_of(token.value.atom()) : "";
  if (name == "<=>" || name == "==>") return "CHR";
  if (name == "#=" || name == "#<" || name == "#>" || name == "#=<" || name == "#>=" ||
      name == "#\\=")
    return "solvers other than CLP(Q)";
  return {};
}

}  // namespace

Term make_text(Heap& heap, std::string_view text, Quotes form) {
  if (form == Quotes::string) return heap.string(text);
  if (form == Quotes::atom) return intern(text);
  std::vector<Term> items;
  for (const char32_t code : to_codes(text)) {
    items.push_back(form == Quotes::codes ? Term::small(code) : intern(to_utf8({&code, 1})));
  }
  return heap.list(items);
}

std::optional<Sentence> Reader::read() {
  frames_.clear();
  parts_.clear();
  variables_.clear();
  if (!variable_indices_.empty()) variable_indices_ = decltype(variable_indices_)();
  try {
    advance();
    if (token_.kind == Token::Kind::end_of_text) return std::nullopt;
    const std::size_t offset = token_.offset;
    const Term term = parse();
    return Sentence{term, std::move(variables_), offset};
  } catch (...) {
    skip_sentence();
    throw;
  }
}

bool Reader::at_end() const {
  try {
    return Lexer(lexer_).next().kind == Token::Kind::end_of_text;
  } catch (const SyntaxError&) {
    return false;
  }
}

void Reader::skip_sentence() {
  while (!token_.ends_clause()) {
    Term* const top = heap_.top();
    try {
      advance();
    } catch (const SyntaxError&) {  // NOLINT(bugprone-empty-catch): one report for each sentence
    }
    heap_.truncate(top);
  }
}

Token Reader::advance() {
  previous_ = token_;
  token_.kind = Token::Kind::name;  // if the lexer throws, the sentence has not ended
  token_ = lexer_.next();
  return previous_;
}

Term Reader::parse() {
  context_ = {top_priority, false};
  for (Term term;; poll()) {  // an empty `term` means that an operand comes next
    if (!term) {
      priority_ = 0;
      term = operand();
    } else if (apply_operator(term)) {
      continue;
    } else if (!frames_.empty()) {
      term = close(term);
    } else if (token_.kind == Token::Kind::full_stop ||
               (token_.ends_clause() && last_stop_ == LastStop::optional)) {
      return term;
    } else {
      unexpected("an operator");
    }
  }
}

void Reader::open(Frame::Kind kind, Context inner, Atom name, int priority) {
  frames_.push_back({kind, name, priority, context_, parts_.size()});
  context_ = inner;
}

/// Reads a term that is complete in itself, or opens a frame and returns nothing.
Term Reader::operand() {
  using enum Token::Kind;
  if (token_.ends_clause() || (token_.kind == punctuation && !starts_operand(token_))) {
    throw SyntaxError("expected a term before " + shown(token_),
                      token_.kind == end_of_text ? previous_.end() : token_.offset);
  }
  Token token = advance();
  switch (token.kind) {
    case variable: return this->variable(token);
    case number: return token.value;
    case string: return make_text(heap_, token.value.string_value(), syntax_.double_quotes);
    case codes: return make_text(heap_, token.value.string_value(), Quotes::codes);
    case punctuation: break;
    default: return named_operand(token);
  }
  if ((token.is('[') && token_.is(']')) || (token.is('{') && token_.is('}'))) {
    token.value = token.is('[') ? "[]"_a : "{}"_a;
    advance();
    return named_operand(token);
  }
  open(token.is('[')   ? Frame::Kind::list
       : token.is('{') ? Frame::Kind::braces
                       : Frame::Kind::parentheses,
       {top_priority, token.is('[')});
  return {};
}

Term Reader::named_operand(const Token& name) {
  const Atom atom = name.value.atom();
  if (token_.is('(') && !token_.spaced) {
    advance();
    open(Frame::Kind::arguments, {top_priority, true}, atom);
    return {};
  }
  if (name.kind != Token::Kind::name) return atom;
  if (atom == "-"_a && token_.kind == Token::Kind::number && !token_.spaced) {
    return negated(heap_, advance().value);
  }
  const Operator op = syntax_.operators.find(atom, Fixity::prefix);
  if (!op || !starts_operand(token_)) return atom;
  // X = \+a is accepted, by lowering the operator to what its place allows.
  open(Frame::Kind::op, {std::min(op.right, context_.priority), context_.in_arguments}, atom,
       std::min(op.priority, context_.priority));
  return {};
}

/// Whether the current token can begin the operand of a prefix operator.
bool Reader::starts_operand(const Token& token) const {
  if (token.kind == Token::Kind::punctuation)
    return token.is('(') || token.is('[') || token.is('{');
  if (token.kind != Token::Kind::name) return !token.ends_clause();
  const Atom name = token.value.atom();
  return !syntax_.operators.find(name, Fixity::infix) ||
         syntax_.operators.find(name, Fixity::prefix) || lexer_.touches('(');
}

/// Reads X>=-1 as X >= -1, which is how papers print it.
void Reader::split_sign() {
  const std::string_view name = text_of(token_.value.atom());
  if (name.size() < 2 || name.back() != '-' || syntax_.operators.priority(token_.value.atom())) {
    return;
  }
  const Atom relation = intern(name.substr(0, name.size() - 1));
  if (!syntax_.operators.find(relation, Fixity::infix)) return;
  token_.value = relation;
  token_.text.remove_suffix(token_.text.back() == '-' ? 1 : std::string_view("−").size());
  lexer_.seek(token_.end());
}

/// Takes an operator that can follow `left`. An infix one opens a frame and empties `left`.
bool Reader::apply_operator(Term& left) {
  const bool separator = token_.is(',') || token_.is('|');
  if (separator ? context_.in_arguments : !token_.is_name()) return false;
  if (token_.kind == Token::Kind::quoted_name && token_.value == ","_a) return false;
  if (token_.kind == Token::Kind::name) split_sign();
  const Atom name = token_.value.atom();
  const auto fits = [&](const Operator& op) {
    return op && op.priority <= context_.priority && priority_ <= op.left;
  };
  if (const Operator op = syntax_.operators.find(name, Fixity::infix); fits(op)) {
    advance();
    open(Frame::Kind::op, {op.right, context_.in_arguments}, name, op.priority);
    parts_.push_back(std::exchange(left, Term()));
    return true;
  }
  if (const Operator op = syntax_.operators.find(name, Fixity::postfix); fits(op)) {
    advance();
    left = heap_.make(name, {left});
    priority_ = op.priority;
    return true;
  }
  return false;
}

/// Gives `last` to the top frame. Returns the finished term, or nothing if more parts follow.
Term Reader::close(Term last) {
  using enum Frame::Kind;
  Frame& frame = frames_.back();
  const auto expect = [&](char bracket, std::string_view wanted) {
    if (!token_.is(bracket)) unexpected(wanted);
    advance();
  };
  parts_.push_back(last);
  if ((frame.kind == arguments || frame.kind == list) && token_.is(',')) {
    advance();
    return {};
  }
  if (frame.kind == list && token_.is('|')) {
    advance();
    frame.kind = list_tail;
    return {};
  }

  const auto parts = std::span(parts_).subspan(frame.first_part);
  Term term = last;
  switch (frame.kind) {
    case parentheses: expect(')', "an operator or )"); break;
    case braces:
      expect('}', "an operator or }");
      term = heap_.make("{}"_a, parts);
      break;
    case list:
      expect(']', "an operator, a comma or ]");
      term = heap_.list(parts);
      break;
    case list_tail:
      expect(']', "an operator or ]");
      term = heap_.list(parts.first(parts.size() - 1), last);
      break;
    case arguments: expect(')', "an operator, a comma or )"); [[fallthrough]];
    case op: term = heap_.make(frame.name, parts);
  }
  parts_.resize(frame.first_part);
  context_ = frame.outer;
  priority_ = frame.priority;
  frames_.pop_back();
  return term;
}

Term Reader::variable(const Token& token) {
  if (token.text == "_") return heap_.var();
  const auto [entry, is_new] = variable_indices_.try_emplace(token.text, variables_.size());
  if (is_new) variables_.push_back({token.text, heap_.var(), token.offset});
  variables_[entry->second].repeated = !is_new;
  return variables_[entry->second].variable;
}

/// Reports that the current token cannot follow the complete term before it.
void Reader::unexpected(std::string_view wanted) {
  const bool at_end = token_.kind == Token::Kind::end_of_text;
  const bool closes = token_.kind == Token::Kind::punctuation && !starts_operand(token_);
  if (frames_.empty() && (at_end || (token_.starts_line && !token_.indented && !closes))) {
    // The token begins the next sentence, which can still be read.
    lexer_.seek(token_.offset);
    token_.kind = Token::Kind::full_stop;
    throw SyntaxError("missing full stop at the end of this clause", previous_.end());
  }
  if (token_.starts_line && !closes && !token_.ends_clause()) {
    throw SyntaxError(frames_.empty() ? "missing comma or full stop at the end of this line"
                                      : "missing comma or closing bracket at the end of this line",
                      previous_.end());
  }
  std::string message = token_.ends_clause() ? "" : slip(previous_, token_);
  if (token_.is_name() && syntax_.operators.find(token_.value.atom(), Fixity::infix)) {
    message = "operator priority clash at " + shown(token_) +
              "; add brackets, or write a chain such as 0 =< X =< 1 as 0 =< X, X =< 1";
  }
  if (const std::string_view feature = foreign_feature(previous_, token_); !feature.empty()) {
    message = "unexpected " + shown(token_) + "; clpq leaves out " + std::string(feature) +
              "; scripts/swipl runs SWI-Prolog with this solver";
  }
  if (message.empty()) message = "expected " + std::string(wanted) + " before " + shown(token_);
  throw SyntaxError(message, at_end ? previous_.end() : token_.offset);
}

Sentence read_term(std::string_view text, Heap& heap, const Syntax& syntax) {
  Reader reader(text, heap, syntax, Reader::LastStop::optional);
  std::optional<Sentence> sentence = reader.read();
  if (!sentence) throw SyntaxError("expected a term before the end of the text", text.size());
  if (const auto more = reader.read()) throw SyntaxError("expected only one term", more->offset);
  return std::move(*sentence);
}

}  // namespace repl
