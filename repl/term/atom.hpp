#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace repl {

/// An index into the process's table of names. Atoms are never freed.
enum class Atom : std::uint32_t {};

Atom intern(std::string_view name);
std::string_view text_of(Atom atom);

/// Interned first and in this order, so that their indices are compile-time constants.
inline constexpr std::string_view known_atoms =
    "[] [|] {} , ; | -> *-> \\+ ! : :- ?- --> => true fail false call catch error context "
    "$frame $catch_exit $soft_cut $cleanup $VAR "
    "= =< <= >= < > =:= =\\= ≤ ≥ ≠ + - * / ^ ** // >> << /\\ \\/ \\ xor rdiv rat pow exp "
    "mod rem div gcd lcm abs sign min max msb succ numerator denominator rational rationalize "
    "float integer truncate round ceiling floor float_integer_part float_fractional_part "
    "sqrt log log2 sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh log10 "
    "copysign "
    "pi e inf nan epsilon max_tagged_integer min_tagged_integer max_integer min_integer "
    "cputime random random_float infinite end_of_file "
    "term_expansion if elif else endif test library atom string codes chars ";

/// A known atom, such as "true"_a. Any other name does not compile.
consteval Atom operator""_a(const char* text, std::size_t size) {
  std::uint32_t index = 0;
  for (std::size_t start = 0;; ++index) {
    std::size_t end = start;
    while (known_atoms.at(end) != ' ') ++end;
    if (known_atoms.substr(start, end - start) == std::string_view(text, size)) return Atom{index};
    start = end + 1;
  }
}

}  // namespace repl
