#pragma once

#include <string_view>

#include <clpq/store.hpp>

namespace clpq::detail {

/// A polyhedron as the paper's method needs it: closed, linear, and over variables of its own.
class Operand {
 public:
  /// Appends to `list` the closure of `cxs` over `xs`, on new variables of `store`, and tells the
  /// store nothing. The closure of an empty polyhedron is empty.
  /// Throws RepeatedTarget or NotLinear; `role` names the operand in the message.
  Operand(const Vars& xs, const Constraints& cxs, std::string_view role, Store& store,
          Constraints& list);

  [[nodiscard]] const Vars& vars() const noexcept { return vars_; }
  /// Its own part of the list.
  [[nodiscard]] std::span<Constraint> constraints() const noexcept {
    return std::span(*list_).subspan(first_, count_);
  }

 private:
  Vars vars_;
  Constraints* list_;
  std::size_t first_;
  std::size_t count_;
};

/// Throws DimensionMismatch.
void require_same_length(const Vars& xs, const Vars& ys, const Vars& zs);

/// Multiplies out what is linear only in normal form. The variables are those of `store`.
/// Throws NotLinear, also for a disequation.
void require_convex(const Store& store, std::span<Constraint> constraints, std::string_view role);

inline bool is_strict(const Constraint& constraint) noexcept {
  return constraint.relation() == Relation::less || constraint.relation() == Relation::greater;
}

/// Orders constraints by how they are written.
inline bool is_written_before(const Constraint& a, const Constraint& b) {
  return std::is_lt(a.relation() != b.relation() ? a.relation() <=> b.relation()
                                                 : compare(a.expr(), b.expr()));
}

struct WrittenBefore {
  bool operator()(const Constraint& a, const Constraint& b) const {
    return is_written_before(a, b);
  }
};

/// Makes strict inequalities weak, which gives the closure of a polyhedron that is not empty.
void close(std::span<Constraint> constraints);

}  // namespace clpq::detail
