// Atoms, strings and the conversions between text and terms.

#include <cwctype>

#include <clpq/error.hpp>

#include "builtins/builtins.hpp"
#include "syntax/unicode.hpp"
#include "term/number.hpp"

namespace repl {
namespace {

/// The number that the text spells, or no term.
Term parse_number(Machine& m, std::string_view text) {
  try {
    Lexer lexer(text, m.heap, m.syntax.number_bits);
    Token token = lexer.next();
    const bool is_negative = token.text == "-", is_signed = is_negative || token.text == "+";
    if (is_signed) token = lexer.next();
    if (token.kind != Token::Kind::number || token.end() != text.size()) return {};
    if (is_signed && token.spaced) return {};
    return is_negative ? negated(m.heap, token.value) : token.value;
  } catch (const NumberTooLong&) {
    throw clpq::LimitExceeded(clpq::Limit::number_bits, m.syntax.number_bits);
  } catch (const SyntaxError&) {
    return {};
  }
}

/// Relates an atomic first argument to its text in another form, in either direction.
Builtin conversion(Quotes first, Quotes second) {
  return [=](Machine& m, Term goal) {
    if (goal[0].is_var()) return m.unify(goal[0], make_text(m.heap, any_text(goal[1]), first));
    const std::string text = goal[0].is_cons() ? any_text(goal[0]) : atomic_text(goal[0]);
    return m.unify(goal[1], make_text(m.heap, text, second));
  };
}

Builtin number_conversion(Quotes form) {
  return [=](Machine& m, Term goal) {
    if (!goal[0].is_var() && !variables_of(goal[1]).empty()) {
      if (!goal[0].is_number()) throw type_error("number", goal[0]);
      return m.unify(goal[1], make_text(m.heap, number_text(goal[0]), form));
    }
    const Term number = parse_number(m, any_text(goal[1]));
    if (!number) throw SyntaxError("illegal_number", 0);
    return m.unify(goal[0], number);
  };
}

bool atom_number(Machine& m, Term goal) {
  if (goal[0].is_var()) {
    if (!goal[1].is_number()) throw type_error("number", goal[1]);
    return m.unify(goal[0], intern(number_text(goal[1])));
  }
  const Term number = parse_number(m, atomic_text(goal[0]));
  return number && m.unify(goal[1], number);
}

/// sub_atom(Text, Before, Length, After, Part). A retry's count is where the next part lies.
Builtin sub_text(Quotes form) {
  return [=](Machine& m, Term goal) {
    const std::u32string text = to_codes(atomic_text(goal[0]));
    const std::size_t size = text.size();
    const auto given = [](Term term) {
      return term.is_var() ? std::nullopt
                           : std::optional(static_cast<std::size_t>(expect_integer(term)));
    };
    auto before = given(goal[1]), length = given(goal[2]);
    const auto after = given(goal[3]);
    const bool is_search = !goal[4].is_var();
    const std::u32string wanted = is_search ? to_codes(atomic_text(goal[4])) : U"";
    if (is_search) length = wanted.size();
    if (before > size || length > size || after > size) return false;
    if (!before && length && after) before = size - *length - *after;

    // The first part at or after the position start * (size + 1) + count.
    const auto part_from = [&](std::size_t position) -> std::optional<std::size_t> {
      std::size_t start = std::max(position / (size + 1), before.value_or(0));
      for (std::size_t least = position % (size + 1);
           start <= std::min(size, before.value_or(size)); ++start, least = 0) {
        const std::size_t count = length ? *length : after ? size - start - *after : least;
        if (count < least || count > size - start) continue;
        if (!is_search || text.compare(start, count, wanted) == 0)
          return start * (size + 1) + count;
      }
      return std::nullopt;
    };
    const auto position = part_from(m.take_retry().count);
    if (!position) return false;
    if (const auto next = part_from(*position + 1)) m.retry_with({*next});
    const std::size_t start = *position / (size + 1), count = *position % (size + 1);
    return m.unify(goal[1], Term::small(start)) && m.unify(goal[2], Term::small(count)) &&
           m.unify(goal[3], Term::small(size - start - count)) &&
           (is_search ||
            m.unify(goal[4], make_text(m.heap, to_utf8(text.substr(start, count)), form)));
  };
}

/// '$join'(Items, Separator, Form, Whole), where Form is atom or string.
bool join(Machine& m, Term goal) {
  const std::string separator = atomic_text(goal[1]);
  std::string whole;
  for (const Term item : expect_list(goal[0])) {
    whole += atomic_text(item) + separator;
    poll();
  }
  if (goal[0] != nil) whole.resize(whole.size() - separator.size());
  if (!goal[3].is_var()) return whole == atomic_text(goal[3]);
  return m.unify(goal[3],
                 make_text(m.heap, whole, goal[2] == "atom"_a ? Quotes::atom : Quotes::string));
}

bool split_atom(Machine& m, Term goal) {
  const std::string whole = atomic_text(goal[0]), separator = atomic_text(goal[1]);
  if (separator.empty()) throw domain_error("non_empty_atom", goal[1]);
  std::vector<Term> parts;
  for (std::size_t start = 0, end = 0; end != whole.npos; start = end + separator.size()) {
    end = whole.find(separator, start);
    parts.emplace_back(intern(whole.substr(start, end - start)));
  }
  return m.unify(goal[2], m.heap.list(parts));
}

bool split_string(Machine& m, Term goal) {
  const std::u32string whole = to_codes(any_text(goal[0]));
  const std::u32string separators = to_codes(any_text(goal[1])),
                       padding = to_codes(any_text(goal[2]));
  const auto trimmed = [&](std::u32string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(padding), text.size()));
    return text.substr(0, text.find_last_not_of(padding) + 1);
  };
  std::vector<Term> parts;
  for (std::u32string_view rest = trimmed(whole);;) {
    const std::size_t end = rest.find_first_of(separators);
    parts.push_back(m.heap.string(to_utf8(trimmed(rest.substr(0, end)))));
    if (end == rest.npos) return m.unify(goal[3], m.heap.list(parts));
    rest = trimmed(rest.substr(end + 1));
  }
}

Builtin change_case(std::wint_t (*change)(std::wint_t), Quotes form) {
  return [=](Machine& m, Term goal) {
    std::u32string codes = to_codes(atomic_text(goal[0]));
    for (char32_t& code : codes) code = change(code);
    return m.unify(goal[1], make_text(m.heap, to_utf8(codes), form));
  };
}

bool atom_to_term(Machine& m, Term goal) {
  const std::string text = any_text(goal[0]);
  const Sentence sentence = read_term(text, m.heap, m.syntax);
  std::vector<Term> names;
  names.reserve(sentence.variables.size());
  for (const NamedVariable& named : sentence.variables) {
    names.push_back(m.heap.make("="_a, {intern(named.name), named.variable}));
  }
  return m.unify(goal[1], sentence.term) && m.unify(goal[2], m.heap.list(names));
}

}  // namespace

char32_t expect_character(Term term) {
  if (term.is_small() && term.payload() <= max_code_point)
    return static_cast<char32_t>(term.payload());
  if (term.is_integer()) throw Error("representation_error", {intern("character_code")}, {});
  const std::u32string codes = term.is_atom() ? to_codes(text_of(term.atom())) : U"";
  if (codes.size() != 1) throw type_error("character", term);
  return codes[0];
}

std::string atomic_text(Term term) {
  if (term.is_atom()) return std::string(text_of(term.atom()));
  if (term.is(Box::string)) return std::string(term.string_value());
  if (!term.is_number()) throw type_error("text", term);
  return number_text(term);
}

std::string any_text(Term term) {
  if (term != nil && !term.is_cons()) return atomic_text(term);
  std::string text;
  for (const Term item : expect_list(term)) append_utf8(text, expect_character(item));
  return text;
}

void add_text(const Registry& add) {
  // '$in_class'(Code, Class) tests a class of the C library, such as alpha.
  add("$in_class", 2, [](Machine&, Term goal) {
    const std::wctype_t kind = std::wctype(atomic_text(goal[1]).c_str());
    return std::iswctype(static_cast<std::wint_t>(expect_natural(goal[0])), kind) != 0;
  });
  using enum Quotes;
  add("atom_codes", 2, conversion(atom, codes));
  add("atom_chars", 2, conversion(atom, chars));
  add("atom_string", 2, conversion(atom, string));
  add("string_codes", 2, conversion(string, codes));
  add("string_chars", 2, conversion(string, chars));
  add("string_to_atom", 2, conversion(string, atom));
  add("number_codes", 2, number_conversion(codes));
  add("number_chars", 2, number_conversion(chars));
  add("atom_number", 2, atom_number);
  add("char_code", 2, [](Machine& m, Term goal) {
    const char32_t code = expect_character(goal[0].is_var() ? goal[1] : goal[0]);
    return m.unify(goal[0], intern(to_utf8({&code, 1}))) && m.unify(goal[1], Term::small(code));
  });
  for (const std::string_view name : {"atom_length", "string_length"}) {
    add(name, 2, [](Machine& m, Term goal) {
      if (!goal[1].is_var()) expect_natural(goal[1]);
      return m.unify(goal[1], Term::small(count_characters(atomic_text(goal[0]))));
    });
  }
  add("sub_atom", 5, sub_text(atom));
  add("sub_string", 5, sub_text(string));
  add("$join", 4, join);
  add("$split_atom", 3, split_atom);
  add("split_string", 4, split_string);
  add("upcase_atom", 2, change_case(std::towupper, atom));
  add("downcase_atom", 2, change_case(std::towlower, atom));
  add("string_upper", 2, change_case(std::towupper, string));
  add("string_lower", 2, change_case(std::towlower, string));
  add("atom_to_term", 3, atom_to_term);
}

}  // namespace repl
