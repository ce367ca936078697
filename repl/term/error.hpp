#pragma once

#include <exception>
#include <string>
#include <string_view>
#include <vector>

#include "term/term.hpp"

namespace repl {

/// An ISO error on its way to the machine, which throws it into the program as
/// error(Kind(Arguments...), context(Predicate, Detail)).
struct Error : std::exception {
  Error(std::string_view error_kind, std::vector<Term> error_arguments, std::string error_detail)
      : kind(intern(error_kind)),
        arguments(std::move(error_arguments)),
        detail(std::move(error_detail)) {}

  Atom kind;
  std::vector<Term> arguments;
  std::string detail;  // the cause or the fix, in words; may be empty
};

Error instantiation_error(std::string detail = {});
/// An instantiation error if `found` is a variable.
Error type_error(std::string_view expected, Term found, std::string detail = {});
Error domain_error(std::string_view expected, Term found, std::string detail = {});
Error existence_error(std::string_view kind, Term culprit, std::string detail = {});
Error permission_error(std::string_view action, std::string_view kind, Term culprit);
Error evaluation_error(std::string_view kind);
Error resource_error(std::string_view limit, std::string detail);

// Each of these returns the value of a term of that type, and throws for any other.
Atom expect_atom(Term term);
Term expect_callable(Term term);
std::int64_t expect_integer(Term term);
std::size_t expect_natural(Term term);
std::vector<Term> expect_list(Term term);
/// The items of a list, or else the term alone.
std::vector<Term> one_or_list(Term term);

}  // namespace repl
