#include "support/horn_file.hpp"

#include <utility>

#include "support/line_reader.hpp"

namespace model {
namespace {

class HornReader : LineReader {
 public:
  explicit HornReader(LineReader line) : LineReader(std::move(line)) {}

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
      result.invariants.at(predicate) = system(variables_);
    });
    expect(").");
    return result;
  }

 private:
  std::size_t number_in(Names& numbers) {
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
    result.constraints = system(variables_);
    expect(")");
    result.variables = variables_.size();
    return result;
  }

  Names predicates_;
  Names variables_;
};

}  // namespace

std::vector<HornCase> read_horn_file(const std::string& path) {
  std::vector<HornCase> cases;
  for_each_fact(path,
                [&](LineReader line) { cases.push_back(HornReader(std::move(line)).read()); });
  return cases;
}

}  // namespace model
