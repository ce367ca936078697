#pragma once

#include <string>

#include "engine/machine.hpp"

namespace repl {

/// Gathers lines until they end where a sentence does, lexing each part once.
class Gatherer {
 public:
  /// Whether the text is now whole: it ends with a full stop, or has nothing but layout.
  bool add(const std::string& line, Machine& machine) {
    text += line;
    Lexer lexer(text, machine.heap, machine.syntax.number_bits);
    for (lexer.seek(lexed_);; lexed_ = lexer.position()) {
      const Checkpoint scratch(machine);
      try {
        const Token::Kind kind = lexer.next().kind;
        if (kind == Token::Kind::end_of_text) return !in_sentence_;
        in_sentence_ = kind != Token::Kind::full_stop;
      } catch (const SyntaxError&) {
        if (lexer.position() == text.size()) return false;  // in a quote or a comment
        in_sentence_ = true;
      }
    }
  }

  std::string text;

 private:
  std::size_t lexed_ = 0;
  bool in_sentence_ = false;
};

}  // namespace repl
