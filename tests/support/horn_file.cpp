#include "support/horn_file.hpp"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <stdexcept>
#include <string_view>

namespace model {
namespace {

class HornReader {
 public:
  explicit HornReader(std::string_view line) : rest_(line) {}

  HornCase read() {
    HornCase result;
    expect("horn_case(");
    result.name = word();
    expect(",");
    list([&] { result.rules.push_back(rule()); });
    expect(",");
    result.invariants.resize(predicates_.size());
    list([&] {
      const std::size_t predicate = head();
      expect("-");
      result.invariants.at(predicate) = system();
    });
    expect(").");
    return result;
  }

 private:
  using Numbers = std::map<std::string_view, std::size_t>;

  std::size_t number_in(Numbers& numbers) {
    return numbers.try_emplace(word(), numbers.size()).first->second;
  }

  HornCall call() {
    HornCall result{number_in(predicates_), {}};
    expect("-");
    list([&] { result.arguments.push_back(number_in(variables_)); });
    return result;
  }

  std::size_t head() {
    variables_.clear();
    const HornCall found = call();
    if (found.arguments.size() != variables_.size()) fail("distinct variables in a head");
    return found.predicate;
  }

  HornRule rule() {
    HornRule result;
    expect("rule(");
    result.head = head();
    result.arity = variables_.size();
    expect(",");
    list([&] { result.calls.push_back(call()); });
    expect(",");
    result.constraints = system();
    expect(")");
    result.variables = variables_.size();
    return result;
  }

  System system() {
    System rows;
    list([&] { rows.push_back(row()); });
    return rows;
  }

  Row row() {
    const Form left = sum();
    if (accept("=<")) return {left - sum(), Sign::nonpositive};
    if (accept(">=")) return {sum() - left, Sign::nonpositive};
    expect("=");
    return {left - sum(), Sign::zero};
  }

  Form sum() {
    Form form;
    for (bool minus = accept("-");; minus = accept("-")) {
      if (!minus) accept("+");
      mpq_class factor = minus ? -1 : 1;
      const bool has_number = std::isdigit(peek()) != 0;
      if (has_number) factor *= mpz_class(std::string(word()), 10);
      if (has_number && !accept("*")) {
        form.constant += factor;
      } else {
        form.add_term(number_in(variables_), factor);
      }
      if (peek() != '+' && peek() != '-') return form;
    }
  }

  template <class ReadElement>
  void list(ReadElement read_element) {
    expect("[");
    if (accept("]")) return;
    do read_element();
    while (accept(","));
    expect("]");
  }

  std::string_view word() {
    if (std::isalnum(peek()) == 0) fail("a name or a number");
    const auto ends_word = [](unsigned char c) { return std::isalnum(c) == 0 && c != '_'; };
    const std::string_view found(rest_.begin(), std::ranges::find_if(rest_, ends_word));
    rest_.remove_prefix(found.size());
    return found;
  }

  unsigned char peek() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : static_cast<unsigned char>(rest_[0]);
  }

  bool accept(std::string_view text) {
    if (peek() == '\0' || !rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) fail(text);
  }

  [[noreturn]] void fail(std::string_view wanted) const {
    throw std::runtime_error("expected " + std::string(wanted) + " before " +
                             std::string(rest_.substr(0, 40)));
  }

  std::string_view rest_;
  Numbers predicates_;
  Numbers variables_;
};

}  // namespace

std::vector<HornCase> read_horn_file(const std::string& path) {
  std::ifstream input(path);
  if (!input) throw std::runtime_error(path + ": cannot be read");
  std::vector<HornCase> cases;
  for (std::string line; std::getline(input, line);) {
    if (!line.empty() && !line.starts_with('%') && !line.starts_with(":-"))
      cases.push_back(HornReader(line).read());
  }
  return cases;
}

}  // namespace model
