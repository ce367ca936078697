#include "prolog.hpp"

#include <clpq/clpq.hpp>
#include <clpq/interop.hpp>

namespace swipl {
namespace {

foreign_t raise(term_t formal, const char* detail) {
  const term_t context = compound("context", {fresh(), atom(detail)});
  return static_cast<foreign_t>(PL_raise_exception(compound("error", {formal, context})));
}

clpq::Integer integer_in(term_t term) {
  if (std::int64_t word = 0; PL_get_int64(term, &word) != 0) return word;
  mpz_class value;
  must(PL_get_mpz(term, value.get_mpz_t()));
  // The check comes before a fraction is reduced, which takes long.
  constexpr std::size_t most = clpq::Limits().number_bits;
  if (mpz_sizeinbase(value.get_mpz_t(), 2) > most)
    throw clpq::LimitExceeded(clpq::Limit::number_bits, most);
  return clpq::from_mpz(value);
}

foreign_t raise_as_term() {
  try {
    throw;
  } catch (const clpq::LimitExceeded& error) {
    return raise(compound("resource_error", {atom(to_string(error.limit()).c_str())}),
                 error.what());
  } catch (const clpq::NotLinear& error) {
    return raise(compound("domain_error", {atom("linear_constraints"), fresh()}), error.what());
  } catch (const clpq::CyclicOrdering& error) {
    return raise(compound("domain_error", {atom("acyclic_ordering"), fresh()}), error.what());
  } catch (const clpq::DimensionMismatch& error) {
    return raise(compound("domain_error", {atom("list_of_same_length"), fresh()}), error.what());
  } catch (const clpq::BadFile& error) {
    return raise(compound("syntax_error", {atom("bad_polyhedron_file")}), error.what());
  } catch (const clpq::IrrationalSolution& error) {
    return raise(compound("evaluation_error", {atom("irrational")}), error.what());
  } catch (const clpq::BadNumber& error) {
    return raise(compound("evaluation_error", {atom("undefined")}), error.what());
  } catch (const std::bad_alloc&) {
    return static_cast<foreign_t>(PL_resource_error("memory"));
  } catch (const std::exception& error) {
    return raise(compound("system_error", {atom(error.what())}), error.what());
  }
}

}  // namespace

functor_t functor(std::string_view name, std::size_t arity) {
  return PL_new_functor(PL_new_atom_mbchars(REP_UTF8, name.size(), name.data()), arity);
}

functor_t functor_of(term_t term) {
  functor_t found = 0;
  return PL_is_compound(term) != 0 && PL_get_functor(term, &found) != 0 ? found : 0;
}

term_t fresh() {
  const term_t term = PL_new_term_ref();
  must(term != 0 ? TRUE : FALSE);
  return term;
}

term_t argument(std::size_t position, term_t compound) {
  const term_t term = fresh();
  if (PL_get_arg(position, compound, term) == 0) must(PL_type_error("compound", compound));
  return term;
}

std::size_t natural(term_t term) {
  std::size_t value = 0;
  must(PL_get_size_ex(term, &value));
  return value;
}

std::vector<term_t> items_of(term_t list) {
  std::size_t length = 0;
  if (PL_skip_list(list, 0, &length) != PL_LIST) must(PL_type_error("list", list));
  std::vector<term_t> items(length);
  const term_t rest = fresh();
  must(PL_put_term(rest, list));
  for (term_t& item : items) must(PL_get_list(rest, item = fresh(), rest));
  return items;
}

std::string text_of(term_t term) {
  std::size_t length = 0;
  char* text = nullptr;
  must(PL_get_nchars(term, &length, &text, CVT_ATOMIC | CVT_WRITE | CVT_EXCEPTION | REP_UTF8));
  return {text, length};
}

// As in the stock library, a float stands for the simplest fraction that rounds to it.
clpq::Rational number_in(term_t term) {
  const int type = PL_term_type(term);
  if (type == PL_INTEGER) return integer_in(term);
  // PL_get_mpq crashes in SWI-Prolog 9.0.4, so rational/3 takes the fraction apart.
  static predicate_t const take_apart = PL_predicate("rational", 3, "system");
  static predicate_t const evaluate = PL_predicate("is", 2, "system");
  const term_t parts = PL_new_term_refs(3);
  must(parts != 0 ? TRUE : FALSE);
  {
    const NumbersOf numbers(NumbersOf::Owner::prolog);
    constexpr int flags = PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION;
    if (type == PL_FLOAT) {
      must(PL_put_term(parts + 1, compound("rationalize", {term})));
      must(PL_call_predicate(nullptr, flags, evaluate, parts));
      must(PL_put_variable(parts + 1));
    } else {
      must(PL_put_term(parts, term));
    }
    must(PL_call_predicate(nullptr, flags, take_apart, parts));
  }
  return clpq::Rational(integer_in(parts + 1), integer_in(parts + 2));
}

term_t atom(const char* name) {
  const term_t term = fresh();
  must(PL_put_chars(term, PL_ATOM | REP_UTF8, static_cast<std::size_t>(-1), name));
  return term;
}

term_t number(const clpq::Rational& value) {
  const term_t term = fresh();
  if (!value.is_integer()) {
    must(PL_unify_mpq(term, clpq::to_mpq(value).get_mpq_t()));
  } else if (const auto word = value.numerator().to_int64()) {
    must(PL_put_int64(term, *word));
  } else {
    must(PL_unify_mpz(term, clpq::to_mpz(value.numerator()).get_mpz_t()));
  }
  return term;
}

term_t numbers(std::span<const clpq::Rational> values) {
  std::vector<term_t> items;
  items.reserve(values.size());
  for (const clpq::Rational& value : values) items.push_back(number(value));
  return list(items);
}

term_t list(std::span<const term_t> items) {
  const term_t term = fresh();
  must(PL_put_nil(term));
  for (std::size_t i = items.size(); i-- > 0;) must(PL_cons_list(term, items[i], term));
  return term;
}

term_t compound(const char* name, std::initializer_list<term_t> arguments) {
  const term_t term = fresh();
  const atom_t label = PL_new_atom(name);
  const functor_t functor = PL_new_functor(label, arguments.size());
  PL_unregister_atom(label);
  must(arguments.size() == 1
           ? PL_cons_functor(term, functor, arguments.begin()[0])
           : PL_cons_functor(term, functor, arguments.begin()[0], arguments.begin()[1]));
  return term;
}

const clpq::Control& interruptible() {
  thread_local const clpq::Control control{
      .progress = [](const clpq::Progress&) { handle_signals(); },
      .progress_interval = 1024,
      .statistics = &thread_statistics()};
  return control;
}

// If building the error term runs out of stack, that error is pending instead.
foreign_t raise_current() noexcept {
  try {
    return raise_as_term();
  } catch (...) {
    return FALSE;
  }
}

}  // namespace swipl

extern "C" install_t install_clpq4pl() {
  swipl::install_allocator_switch();
  swipl::define_batches();
  swipl::define_store();
  swipl::define_settle();
  swipl::define_polyhedra();
  swipl::define_statistics();
}
