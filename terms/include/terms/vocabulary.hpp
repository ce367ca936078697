#pragma once

// The names of which constraints are made, for every host.

#include <algorithm>
#include <array>
#include <string_view>

#include <clpq/constraint.hpp>

namespace terms {

enum class Kind : std::uint8_t {
  name,     // A variable, or anything else that the host may give a clpq::Var.
  unknown,  // A compound that the vocabulary lacks.
  plus,
  minus,
  identity,
  negation,
  operation,
  relation,
  conjunction,
  disjunction,
};

/// What the top of a term means, unless the term is a number.
struct Symbol {
  constexpr Symbol(Kind plain = Kind::unknown) : kind(plain) {}
  constexpr Symbol(clpq::Operator which) : kind(Kind::operation), op(which) {}
  constexpr Symbol(clpq::Relation which) : kind(Kind::relation), relation(which) {}
  constexpr bool operator==(const Symbol&) const = default;

  Kind kind;
  clpq::Operator op{};        // Of an operation.
  clpq::Relation relation{};  // Of a relation.
};

struct Word {
  std::string_view name;  // In UTF-8.
  std::size_t arity;
  Symbol symbol;
};

/// Answers use the first word for a symbol. The most frequent words come first, for a host that
/// searches the table.
inline constexpr auto vocabulary = std::to_array<Word>({
    {"+", 2, Kind::plus},
    {"*", 2, clpq::Operator::multiply},
    {"-", 2, Kind::minus},
    {"=", 2, clpq::Relation::equal},
    {"=<", 2, clpq::Relation::less_equal},
    {">=", 2, clpq::Relation::greater_equal},
    {"/", 2, clpq::Operator::divide},
    {"-", 1, Kind::negation},
    {"<", 2, clpq::Relation::less},
    {">", 2, clpq::Relation::greater},
    {"=\\=", 2, clpq::Relation::not_equal},
    {",", 2, Kind::conjunction},
    {";", 2, Kind::disjunction},
    {"+", 1, Kind::identity},
    {"^", 2, clpq::Operator::power},
    {"min", 2, clpq::Operator::min},
    {"max", 2, clpq::Operator::max},
    {"abs", 1, clpq::Operator::abs},
    {"sin", 1, clpq::Operator::sin},
    {"cos", 1, clpq::Operator::cos},
    {"tan", 1, clpq::Operator::tan},
    {"rdiv", 2, clpq::Operator::divide},
    {"rat", 2, clpq::Operator::divide},
    {"**", 2, clpq::Operator::power},
    {"pow", 2, clpq::Operator::power},
    {"exp", 2, clpq::Operator::power},
    {"=:=", 2, clpq::Relation::equal},
    {"<=", 2, clpq::Relation::less_equal},
    {"≤", 2, clpq::Relation::less_equal},
    {"≥", 2, clpq::Relation::greater_equal},
    {"≠", 2, clpq::Relation::not_equal},
});

/// The position in the vocabulary of the word that answers use for a symbol.
constexpr std::size_t word_for(Symbol symbol) {
  return static_cast<std::size_t>(std::ranges::find(vocabulary, symbol, &Word::symbol) -
                                  vocabulary.begin());
}

}  // namespace terms
