#include "session/missing.hpp"

#include <array>

namespace repl {
namespace {

/// Each name in the two lists has a space on both sides.
struct MissingPart {
  std::string_view description;
  std::string_view libraries;
  std::string_view predicates;
};

constexpr auto missing_parts = std::to_array<MissingPart>({
    {"modules", " modules ",
     " current_module module_property import export reexport strip_module context_module "
     "module_transparent "},
    {"tabling", " tabling tables ", " table untable tnot abolish_all_tables "},
    {"coroutines", " when dif ",
     " freeze frozen when dif put_attr get_attr del_attr put_attrs get_attrs "},
    {"dicts", " dicts ", " get_dict put_dict del_dict dict_pairs dict_create is_dict "},
    {"CHR", " chr ", " chr_constraint chr_option chr_type find_chr_constraint "},
    {"solvers other than CLP(Q)", " clpfd clpb simplex bounds clpBNR ",
     " #= #\\= #< #> #=< #>= in ins label labeling all_different all_distinct sat taut "},
    {"this part of library(readutil)", "",
     " read_line_to_string read_line_to_codes read_stream_to_codes read_file_to_codes "
     "read_file_to_string read_term_with_history "},
    {"this part of library(random)", "", " getrand setrand set_random random_property "},
    {"this part of library(terms)", "", " term_hash term_size term_factorized "},
    {"streams", "",
     " open close see seen tell told get_char peek_char get_code set_input set_output "},
});

std::string advice_on(std::string_view description) {
  return "clpq leaves out " + std::string(description) +
         "; scripts/swipl runs SWI-Prolog with this solver";
}

std::string advice_for(std::string_view name, std::string_view MissingPart::* list) {
  const std::string word = ' ' + std::string(name) + ' ';
  for (const MissingPart& part : missing_parts) {
    if ((part.*list).find(word) != std::string_view::npos) return advice_on(part.description);
  }
  return {};
}

}  // namespace

std::string missing_predicate(std::string_view name) {
  return advice_for(name, &MissingPart::predicates);
}

std::string missing_library(std::string_view name) {
  const std::string advice = advice_for(name, &MissingPart::libraries);
  return advice.empty() ? advice_on("this library") : advice;
}

}  // namespace repl
