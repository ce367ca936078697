#pragma once

#include <clpq/hull.hpp>

namespace clpq {

/// A convex polyhedron, not necessarily closed, as an immutable value for program analysis.
///
/// Dimension i is Var(i). Operations on two polyhedra throw DimensionMismatch unless their
/// dimensions agree.
class Polyhedron {
 public:
  [[nodiscard]] static Polyhedron universe(std::size_t dimension);
  [[nodiscard]] static Polyhedron empty(std::size_t dimension);
  /// The points that satisfy `constraints`, with xs[i] as dimension i; other variables are
  /// existential. Throws RepeatedTarget or NotLinear.
  Polyhedron(const Vars& xs, const Constraints& constraints, const Control& control = {});

  [[nodiscard]] std::size_t dimension() const noexcept { return dimension_; }
  [[nodiscard]] bool is_empty() const noexcept { return is_empty_; }
  /// In the form that Store::dump gives. The empty polyhedron has the one constraint 0 = 1.
  [[nodiscard]] const Constraints& constraints() const& noexcept { return constraints_; }
  [[nodiscard]] Constraints constraints() const&& { return constraints_; }
  /// The same with xs[i] for dimension i. Throws DimensionMismatch.
  [[nodiscard]] Constraints constraints(const Vars& xs) const;

  /// Whether every point of `other` is in this one.
  [[nodiscard]] bool includes(const Polyhedron& other, const Control& control = {}) const;
  /// Whether the two are the same set. Polyhedra of different dimensions are not.
  [[nodiscard]] bool equals(const Polyhedron& other, const Control& control = {}) const;
  friend bool operator==(const Polyhedron& a, const Polyhedron& b) { return a.equals(b); }

  /// The intersection.
  [[nodiscard]] Polyhedron meet(const Polyhedron& other, const Control& control = {}) const;
  /// The closure of the convex hull.
  [[nodiscard]] Polyhedron join(const Polyhedron& other, const Control& control = {}) const;
  /// The standard widening of this one's closure by its join with `next`.
  [[nodiscard]] Polyhedron widen(const Polyhedron& next, const Control& control = {}) const;

  /// The shadow on the dimensions `kept`: kept[i] becomes dimension i.
  /// Throws UnknownVariable or RepeatedTarget.
  [[nodiscard]] Polyhedron project(const Vars& kept, const Control& control = {}) const;
  /// Moves dimension i to images[i], in a space of `dimension` whose other dimensions are free.
  /// Throws DimensionMismatch, UnknownVariable or RepeatedTarget.
  [[nodiscard]] Polyhedron rename(const Vars& images, std::size_t dimension,
                                  const Control& control = {}) const;

 private:
  Polyhedron(std::size_t dimension, std::optional<Constraints> answer);

  std::size_t dimension_;
  bool is_empty_;
  Constraints constraints_;
};

/// Such as "{X0>=0, X0-X1=<0}".
[[nodiscard]] std::string to_string(const Polyhedron& polyhedron);
std::ostream& operator<<(std::ostream& out, const Polyhedron& polyhedron);

}  // namespace clpq
