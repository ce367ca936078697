// How each C++ exception appears to a Prolog program.

#include <new>

#include <clpq/error.hpp>

#include "engine/machine.hpp"

namespace repl {
namespace {

Error limit_error(const clpq::LimitExceeded& exceeded) {
  const std::string name = to_string(exceeded.limit());
  std::string detail = "past the limit of " + std::to_string(exceeded.maximum());
  if (exceeded.limit() != clpq::Limit::nesting) {
    detail += "; raise it with set_prolog_flag(" + name + ", N)";
  }
  return resource_error(name, detail);
}

Error current_error(Term goal) {
  const Term culprit = goal ? goal : nil;
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return resource_error("memory", "the system has no more memory");
  } catch (const std::length_error&) {
    return resource_error("memory", "the system has no more memory");
  } catch (const SyntaxError& error) {
    return {"syntax_error", {intern(error.what())}, {}};
  } catch (const clpq::LimitExceeded& exceeded) {
    return limit_error(exceeded);
  } catch (const clpq::BadNumber& error) {
    return {"evaluation_error", {intern("undefined")}, error.what()};
  } catch (const clpq::IrrationalSolution& error) {
    return {"evaluation_error", {intern("irrational")}, error.what()};
  } catch (const clpq::NotLinear& error) {
    return domain_error("linear_constraints", culprit, error.what());
  } catch (const clpq::CyclicOrdering& error) {
    return domain_error("acyclic_ordering", culprit, error.what());
  } catch (const clpq::Error& error) {
    return {"system_error", {}, error.what()};
  } catch (const std::logic_error& error) {
    return {"system_error", {}, error.what()};
  }
}

}  // namespace

Ball Machine::current_ball() {
  try {
    throw;
  } catch (const Ball& ball) {
    return ball;
  } catch (...) {
    constexpr std::size_t longest_detail = 1000;
    const Error error = current_error(current_);
    Term* const top = spare_.top();
    const bool is_public = current_ && !text_of(current_.name()).starts_with('$');
    const Term where = is_public ? spare_.indicator(current_.functor()) : spare_.var();
    const Term detail =
        error.detail.empty() ? spare_.var() : intern(error.detail.substr(0, longest_detail));
    const Term term = spare_.make("error"_a, {spare_.make(error.kind, error.arguments),
                                              spare_.make("context"_a, {where, detail})});
    spare_.truncate(top);  // the cells stay readable for the copy
    return Ball(Copy(term));
  }
}

}  // namespace repl
