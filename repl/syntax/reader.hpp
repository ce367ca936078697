#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include <clpq/control.hpp>

#include "syntax/lexer.hpp"
#include "syntax/operators.hpp"
#include "syntax/source.hpp"

namespace repl {

/// What "text" reads as: the flag double_quotes.
enum class Quotes : std::uint8_t { string, codes, chars, atom };

/// The settings that reading and writing depend on.
struct Syntax {
  Operators operators;
  Quotes double_quotes = Quotes::string;
  std::size_t number_bits = clpq::Limits().number_bits;  // follows the flag
};

Term make_text(Heap& heap, std::string_view text, Quotes form);

struct NamedVariable {
  std::string_view name;  // points into the text that was read
  Term variable;
  std::size_t offset;  // of its first occurrence
  bool repeated = false;
};

/// A term with its full stop.
struct Sentence {
  Term term;
  std::vector<NamedVariable> variables{};  // in order of first occurrence, without `_`
  std::size_t offset = 0;
};

/// An operator-precedence parser. Unfinished terms wait on an explicit stack, so that nesting is
/// limited by memory alone.
class Reader {
 public:
  /// Whether the last sentence of the text may go without a full stop.
  enum class LastStop : std::uint8_t { required, optional };

  Reader(std::string_view text, Heap& heap, const Syntax& syntax,
         LastStop last_stop = LastStop::required)
      : lexer_(text, heap, syntax.number_bits),
        heap_(heap),
        syntax_(syntax),
        last_stop_(last_stop) {
    // Only a program that names setarg/3 or nb_setarg/3 pays for the cells that they need.
    if (text.find("setarg") != text.npos) heap.separates_variables = true;
  }

  /// The next sentence, or nothing at the end. After a SyntaxError, goes on with the next one.
  std::optional<Sentence> read();
  /// Whether only layout is left.
  bool at_end() const;

 private:
  /// What may stand at the current position.
  struct Context {
    int priority;
    bool in_arguments;  // a comma or a bar ends the term
  };
  /// A term that waits for its next part.
  struct Frame {
    enum class Kind : std::uint8_t { op, parentheses, braces, arguments, list, list_tail };
    Kind kind;
    Atom name;
    int priority;
    Context outer;
    std::size_t first_part;  // in parts_
  };

  Term parse();
  Term operand();
  Term named_operand(const Token& name);
  bool starts_operand(const Token& token) const;
  bool apply_operator(Term& left);
  Term close(Term last);
  void open(Frame::Kind kind, Context inner, Atom name = {}, int priority = 0);
  Term variable(const Token& token);
  Token advance();
  void split_sign();
  [[noreturn]] void unexpected(std::string_view wanted);
  void skip_sentence();

  Lexer lexer_;
  Heap& heap_;
  const Syntax& syntax_;
  LastStop last_stop_;
  Token previous_;
  Token token_;  // the first one not yet consumed
  Context context_{};
  int priority_ = 0;  // of the term just completed
  std::vector<Frame> frames_;
  std::vector<Term> parts_;
  std::vector<NamedVariable> variables_;
  std::unordered_map<std::string_view, std::size_t> variable_indices_;
};

/// The one term in `text`, whose full stop is optional. Throws SyntaxError.
Sentence read_term(std::string_view text, Heap& heap, const Syntax& syntax);

}  // namespace repl
