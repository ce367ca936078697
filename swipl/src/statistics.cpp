// The foreign half of the statistics in clpq_extra.pl. Each thread counts its own calls.

#include <sstream>

#include "prolog.hpp"

#include <SWI-Stream.h>

namespace swipl {
namespace {

// '$counters'(-Pairs) gives Name-Value for each counter.
bool counters(term_t first) {
  std::vector<term_t> pairs;
  for (const auto& [name, value, meaning] : thread_statistics().counters())
    pairs.push_back(compound("-", {atom(std::string(name).c_str()), number(value)}));
  return PL_unify(first, list(pairs)) != 0;
}

// '$statistics_text'(-Text)
bool statistics_text(term_t first) {
  std::ostringstream out;
  out << thread_statistics();
  return PL_unify_string_chars(first, out.str().c_str()) != 0;
}

void print_choice(std::string_view line) {
  Sfprintf(Suser_error, "%% %s\n", std::string(line).c_str());
}

// '$trace_choices'(+Boolean)
bool trace_choices(term_t first) {
  int is_on = 0;
  must(PL_get_bool_ex(first, &is_on));
  thread_statistics().trace(is_on != 0 ? print_choice : nullptr);
  return true;
}

}  // namespace

clpq::Statistics& thread_statistics() {
  thread_local clpq::Statistics statistics;
  return statistics;
}

void define_statistics() {
  define<counters>("$counters", 1);
  define<statistics_text>("$statistics_text", 1);
  define<trace_choices>("$trace_choices", 1);
}

}  // namespace swipl
