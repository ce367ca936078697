#include "vocabulary.hpp"

namespace swipl {

Vocabulary::Vocabulary() {
  using enum clpq::Relation;
  for (const auto& [name, relation] : {std::pair{"=", equal},
                                       {"=<", less_equal},
                                       {">=", greater_equal},
                                       {"<", less},
                                       {">", greater},
                                       {"=\\=", not_equal},
                                       {"=:=", equal},
                                       {"<=", less_equal}}) {
    relations.emplace_back(functor(name, 2), relation);
  }
  using enum clpq::Operator;
  for (const auto& [name, op] : {std::pair{"*", multiply},
                                 {"/", divide},
                                 {"rdiv", divide},
                                 {"rat", divide},
                                 {"^", power},
                                 {"**", power},
                                 {"pow", power},
                                 {"exp", power},
                                 {"min", min},
                                 {"max", max},
                                 {"abs", abs},
                                 {"sin", sin},
                                 {"cos", cos},
                                 {"tan", tan}}) {
    operators.emplace_back(functor(name, op >= abs ? 1 : 2), op);
  }
}

const Vocabulary& words() {
  static const Vocabulary vocabulary;
  return vocabulary;
}

}  // namespace swipl
