#include <ostream>

#include <clpq/certificate.hpp>

namespace clpq {
namespace {

void write_summands(std::ostream& out, const Sum& sum) {
  for (const auto& [multiplier, constraint, label] : sum) {
    out << "  " << Expr(multiplier) << " * (" << constraint << ')';
    if (label) out << ", label " << static_cast<std::uint64_t>(*label);
    out << '\n';
  }
}

void write_assignment(std::ostream& out, const char* name, const Assignment& assignment) {
  if (assignment.empty()) return;
  out << name;
  for (const auto& [var, value] : assignment) out << ' ' << Expr(var) << '=' << Expr(value);
  out << '\n';
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Certificate& certificate) {
  using Claim = Certificate::Claim;
  switch (certificate.claim) {
    case Claim::none: out << "no certificate"; break;
    case Claim::inconsistent: out << "inconsistent"; break;
    case Claim::consistent: out << "consistent"; break;
    case Claim::entailed: out << "entailed"; break;
    case Claim::not_entailed: out << "not entailed"; break;
    case Claim::inf:
    case Claim::sup:
      out << (certificate.claim == Claim::inf ? "inf(" : "sup(") << certificate.objective
          << ") = " << Expr(certificate.value);
      break;
    case Claim::unbounded_below: out << "unbounded below: " << certificate.objective; break;
    case Claim::unbounded_above: out << "unbounded above: " << certificate.objective; break;
  }
  if (certificate.goal) out << ": " << *certificate.goal;
  out << '\n';
  write_summands(out, certificate.sum);
  if (certificate.disequation) {
    write_summands(out << "and\n", certificate.opposite);
    out << "exclude " << certificate.disequation->constraint << '\n';
  }
  write_assignment(out, "at", certificate.point);
  write_assignment(out, "along", certificate.ray);
  return out;
}

}  // namespace clpq
