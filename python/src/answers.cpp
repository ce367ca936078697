#include "answers.hpp"

#include <algorithm>
#include <array>

namespace bind {
namespace {

constexpr std::array<std::string_view, 9> claims{"none",     "inconsistent",    "consistent",
                                                 "entailed", "not_entailed",    "inf",
                                                 "sup",      "unbounded_below", "unbounded_above"};

}  // namespace

py::object result_class(const char* name) {
  return py::module_::import("clpq._results").attr(name);
}

py::object to_python(const clpq::Optimum& optimum) {
  static constexpr std::array kinds{"attained", "approached", "unbounded", "infeasible"};
  return result_class("Optimum")(kinds.at(static_cast<std::size_t>(optimum.kind)),
                                 optimum.has_value() ? to_python(optimum.value) : py::none(),
                                 to_python(optimum.vertex));
}

py::object to_python(const clpq::Certificate& certificate, Scope& scope, const py::list& labels) {
  const py::object summand_class = result_class("Summand");
  const auto summand = [&](const clpq::Summand& each) {
    return summand_class(
        to_python(each.multiplier), scope.object(each.constraint),
        each.label ? py::object(labels[static_cast<std::size_t>(*each.label)]) : py::none());
  };
  const auto sum = [&](const clpq::Sum& summands) {
    py::list list;
    for (const clpq::Summand& each : summands) list.append(summand(each));
    return list;
  };
  const auto values = [&](const clpq::Assignment& assignment) {
    py::dict dict;
    for (const auto& [var, value] : assignment) dict[scope.object(var)] = to_python(value);
    return dict;
  };
  return result_class("Certificate")(
      std::string(claims.at(static_cast<std::size_t>(certificate.claim))),
      certificate.goal ? scope.object(*certificate.goal) : py::none(),
      make(sum_from(scope.object(certificate.objective))), to_python(certificate.value),
      sum(certificate.sum),
      certificate.disequation ? summand(*certificate.disequation) : py::none(),
      sum(certificate.opposite), values(certificate.point), values(certificate.ray));
}

clpq::Certificate certificate_from(py::handle object, Scope& scope) {
  if (!py::isinstance(object, result_class("Certificate")))
    throw py::type_error("expected a Certificate, found " + type_name(object));
  const auto summand = [&](py::handle each) {
    return clpq::Summand{number_from(each.attr("multiplier")),
                         scope.constraint(each.attr("constraint"))};
  };
  const auto sum = [&](const char* name) {
    clpq::Sum summands;
    for (const py::handle each : object.attr(name)) summands.push_back(summand(each));
    return summands;
  };
  const auto values = [&](const char* name) {
    clpq::Assignment assignment;
    for (const auto& [var, value] : py::dict(object.attr(name)))
      assignment.emplace_back(scope.var(var), number_from(value));
    return assignment;
  };
  const auto* const claim =
      std::ranges::find(claims, py::str(object.attr("claim")).cast<std::string>());
  if (claim == claims.end()) throw py::value_error("the certificate has an unknown claim");
  const py::object goal = object.attr("goal");
  const py::object disequation = object.attr("disequation");
  return {static_cast<clpq::Certificate::Claim>(claim - claims.begin()),
          goal.is_none() ? std::nullopt : std::optional(scope.constraint(goal)),
          scope.expr(object.attr("objective")),
          number_from(object.attr("value")),
          sum("sum"),
          disequation.is_none() ? std::nullopt : std::optional(summand(disequation)),
          sum("opposite"),
          values("point"),
          values("ray")};
}

}  // namespace bind
