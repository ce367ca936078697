#include "syntax/writer.hpp"

#include <algorithm>
#include <unordered_set>
#include <vector>

#include "syntax/unicode.hpp"
#include "term/inspect.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

constexpr int argument_priority = 999;

bool needs_quotes(std::string_view name) {
  if (name == "[]" || name == "{}" || name == "!" || name == ";") return false;
  if (name == "≤" || name == "≥" || name == "≠") return false;
  if (name.empty() || name == "." || name.starts_with("/*") || name.starts_with("#!")) return true;
  std::size_t position = 0;
  const CharClass kind = classify(next_utf8(name, position));
  if (kind != CharClass::lower && kind != CharClass::symbol) return true;
  while (position < name.size()) {
    const char32_t code = next_utf8(name, position);
    if (kind == CharClass::lower ? !is_alphanumeric(code) : classify(code) != kind) return true;
  }
  return false;
}

std::string in_quotes(std::string_view text, char quote) {
  static constexpr std::string_view special = "\a\b\f\n\r\t\v\\", names = "abfnrtv\\";
  std::string quoted(1, quote);
  for (const char c : text) {
    if (const std::size_t index = special.find(c); index != special.npos) {
      quoted += {'\\', names[index]};
    } else if (c == quote) {
      quoted += {'\\', c};
    } else if (static_cast<unsigned char>(c) < ' ' || c == 0x7F) {
      quoted += '\\' + mpz_class(c).get_str(8) + '\\';
    } else {
      quoted += c;
    }
  }
  return quoted + quote;
}

/// Writes from a stack of tasks, so that depth is limited by memory alone.
class Writer {
 public:
  Writer(const Operators& operators, const WriteOptions& options)
      : operators_(operators), options_(options) {}

  std::string write(Term root) {
    const auto size = root.is_compound() ? unfolded_size(root) : 0;
    cyclic_ = !size;
    const bool is_cut_short = options_.max_size != std::string::npos || options_.max_depth > 0;
    if (size > max_unfolded_size && !is_cut_short) expect_unfoldable(root);
    tasks_.push_back({options_.priority < argument_priority ? Step::operand : Step::term, root,
                      options_.priority});
    while (!tasks_.empty() && text_.size() <= options_.max_size) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      const std::size_t older = tasks_.size();
      perform(task);
      for (std::size_t i = older; i < tasks_.size(); ++i) tasks_[i].depth = task.depth + 1;
      poll();
    }
    if (text_.size() <= options_.max_size) return std::move(text_);
    return to_utf8(to_codes(text_).substr(0, options_.max_size)) + "...";
  }

 private:
  enum class Step : std::uint8_t {
    term,
    operand,    // a term beside an operator
    infix,      // the operator of this compound
    postfix,    // likewise
    separator,  // the comma between arguments
    list_tail,
    bracket,  // the character in `priority`
    leave,    // this compound is no longer being written
  };
  struct Task {
    Step step;
    Term term;
    int priority = 0;
    std::size_t depth = 1;
  };

  bool is_too_deep(std::size_t depth) const {
    return options_.max_depth > 0 && depth > options_.max_depth;
  }

  void perform(const Task& task) {
    switch (task.step) {
      case Step::term:
      case Step::operand:
        if (is_too_deep(task.depth)) return token("...");
        return term(task.term, task.priority, task.step == Step::operand);
      case Step::infix: return infix(task.term.name());
      case Step::postfix: return atom(task.term.name());
      case Step::separator: text_ += options_.spaced ? ", " : ","; return;
      case Step::list_tail:
        if (task.term != nil && is_too_deep(task.depth + 1)) {
          text_ += "|...";
          return;
        }
        return list_tail(task.term);
      case Step::bracket: text_ += static_cast<char>(task.priority); return;
      case Step::leave: open_.erase(task.term.cell());
    }
  }

  /// Appends a token, apart from the one before if the two would read as something else.
  void token(std::string_view text) {
    const auto kind = [](char c) {
      const auto code = static_cast<unsigned char>(c);
      return code >= 0x80 || is_alphanumeric(code) ? CharClass::lower : classify(code);
    };
    if (text.empty()) return;
    if (!text_.empty()) {
      const char last = text_.back(), first = text.front();
      const bool after_prefix = text_.size() == prefix_end_;
      const bool is_digit = first >= '0' && first <= '9';
      const bool joins = kind(last) == kind(first) &&
                         (kind(last) == CharClass::lower || kind(last) == CharClass::symbol);
      if (joins || (first == '\'' && (last == '\'' || (last >= '0' && last <= '9'))) ||
          (after_prefix && (first == '(' || (is_digit && last == '-')))) {
        text_ += ' ';
      }
    }
    text_ += text;
  }

  void atom(Atom name) {
    const std::string_view text = text_of(name);
    token(options_.quoted && needs_quotes(text) ? in_quotes(text, '\'') : text);
  }

  void bracket(char open, char close) {
    token({&open, 1});
    tasks_.push_back({Step::bracket, {}, close});
  }

  void term(Term term, int priority, bool is_operand) {
    if (term.is_var()) {
      token(options_.variable_name ? options_.variable_name(term) : "_");
    } else if (term.is_number()) {
      token(number_text(term));
    } else if (term.is(Box::string)) {
      token(options_.quoted ? in_quotes(term.string_value(), '"') : term.string_value());
    } else if (term.is_atom()) {
      if (is_operand && operators_.priority(term.atom()) > 0) bracket('(', ')');
      atom(term.atom());
    } else if (enter(term)) {
      compound(term, priority);
    }
  }

  /// False, after writing "...", if the compound lies inside itself.
  bool enter(Term term) {
    if (!cyclic_) return true;
    const bool is_new = open_.insert(term.cell()).second;
    if (is_new)
      tasks_.push_back({Step::leave, term});
    else
      text_ += "...";
    return is_new;
  }

  void compound(Term term, int priority) {
    if (term.is_cons()) {
      bracket('[', ']');
      return list_item(term);
    }
    if (options_.number_vars && term.is("$VAR"_a / 1) && term[0].is_small() &&
        term[0].small_value() >= 0) {
      return token(letter_name(term[0].payload()));
    }
    if (term.is("{}"_a / 1)) {
      bracket('{', '}');
      return tasks_.push_back({Step::term, term[0], 1200});
    }
    if (!options_.ignore_ops && operation(term, priority)) return;
    atom(term.name());
    text_ += '(';
    tasks_.push_back({Step::bracket, {}, ')'});
    for (std::size_t i = term.arity(); i-- > 0;) {
      tasks_.push_back({Step::term, term[i], argument_priority});
      if (i > 0) tasks_.push_back({Step::separator, {}});
    }
  }

  /// Writes a compound in operator form, if it has one.
  bool operation(Term term, int priority) {
    const auto find = [&](std::size_t arity, Fixity fixity) {
      return term.arity() == arity ? operators_.find(term.name(), fixity) : Operator{};
    };
    const Operator between = find(2, Fixity::infix), before = find(1, Fixity::prefix);
    const Operator op = between ? between : before ? before : find(1, Fixity::postfix);
    if (!op) return false;
    if (op.priority > priority) bracket('(', ')');
    if (between || before) tasks_.push_back({Step::operand, term[term.arity() - 1], op.right});
    if (before) {
      atom(term.name());
      prefix_end_ = text_.size();
    } else {
      tasks_.push_back({between ? Step::infix : Step::postfix, term});
      tasks_.push_back({Step::operand, term[0], op.left});
    }
    return true;
  }

  void infix(Atom name) {
    if (name == ","_a) return perform({Step::separator, {}});
    if (name == "|"_a) return token("|");
    const bool is_word = !text_of(name).empty() && is_alphanumeric(to_codes(text_of(name))[0]);
    if (is_word) text_ += ' ';
    atom(name);
    if (is_word) text_ += ' ';
  }

  void list_item(Term cons) {
    tasks_.push_back({Step::list_tail, cons[1]});
    tasks_.push_back({Step::term, cons[0], argument_priority});
  }

  void list_tail(Term tail) {
    if (tail.is_cons() && !(cyclic_ && open_.contains(tail.cell()))) {
      perform({Step::separator, {}});
      enter(tail);
      list_item(tail);
    } else if (tail != nil) {
      text_ += '|';
      tasks_.push_back({Step::term, tail, argument_priority});
    }
  }

  const Operators& operators_;
  const WriteOptions& options_;
  std::string text_;
  std::size_t prefix_end_ = 0;  // where the last prefix operator ended
  std::vector<Task> tasks_;
  bool cyclic_ = false;
  std::unordered_set<const Term*> open_;  // only for a cyclic term
};

}  // namespace

std::string to_text(Term term, const Operators& operators, const WriteOptions& options) {
  return Writer(operators, options).write(term.deref());
}

std::string letter_name(std::size_t number) {
  return static_cast<char>('A' + number % 26) + (number < 26 ? "" : std::to_string(number / 26));
}

}  // namespace repl
